"""Symbolic numbers: ints, Fractions and floats that depend on the counts.

A float is its exact value and a bound on its rounding error. It compares as the exact value does,
except where rounding could change the result. There the solver may choose either result.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from axiomatics.prover.logic import terms
from axiomatics.prover.logic.building import (
    above,
    all_of,
    any_of,
    at_least,
    backed,
    both,
    choice,
    either,
    equal,
    free,
    implies,
    product,
    product_above,
    quotient,
    same,
    truth,
)
from axiomatics.prover.logic.terms import FALSE, ONE, TRUE, ZERO, Formula, Linear

VOTERS = terms.unknown("voters")
"""The number of voters. It bounds every count and threshold, and so the error of a float."""
FLOATS_ARE_PRECISE = ~above(VOTERS, 1)
"""While nothing links VOTERS to the counts, assuming this lets rounding affect only exact ties."""
_PRECISION = 2**50
"""A float has 53 bits. The three spare bits cover all errors of second order."""
_WIDE_MARGIN = 64
_SIMPLE_DENOMINATOR = 10**6
_FLOAT_RANKS: WeakKeyDictionary[Formula, Linear] = WeakKeyDictionary()
_serials = count()


@dataclass(frozen=True)
class Magnitude:
    """An upper bound factor · n ** degree, where n is VOTERS, or 1 plus the sum of `unknowns`."""

    factor: int
    degree: int = 0
    unknowns: frozenset[terms.Variable] = frozenset()

    def __add__(self, other: Magnitude) -> Magnitude:
        return replace(self | other, factor=self.factor + other.factor)

    def __or__(self, other: Magnitude) -> Magnitude:
        """Return a bound on the larger of the two."""
        degree = max(self.degree, other.degree)
        return Magnitude(max(self.factor, other.factor), degree, self.unknowns | other.unknowns)

    def __mul__(self, other: Magnitude) -> Magnitude:
        degree = self.degree + other.degree
        return Magnitude(self.factor * other.factor, degree, self.unknowns | other.unknowns)


@lru_cache(maxsize=1 << 14)
def _magnitude(form: Linear) -> Magnitude:
    factors = {each: math.ceil(max(k, -k)) for each, k in form.terms.items()}
    unknowns = frozenset([each for each in factors if not each.forms])
    size = Magnitude(sum(map(factors.pop, unknowns)), bool(unknowns), unknowns)
    size += Magnitude(max(math.ceil(max(form.constant, -form.constant)), 1))
    for each, factor in factors.items():
        sizes = list(map(_magnitude, each.forms))
        own = sizes[0] * sizes[1] if each.definition == "product" else sizes[0] | sizes[-1]
        size += own * Magnitude(factor)
    return size


class Rounding(NamedTuple):
    """What is known about the rounding error of a float."""

    origin: object
    """It identifies the computation. Floats with the same origin are equal."""
    error: Magnitude = Magnitude(0)
    """The bound on the error, in units of 1 / (_PRECISION · denominator)."""
    grain: int = 1
    """The numerator, and each intermediate numerator, is a multiple of 1 / grain."""
    happened: Formula = FALSE
    """If this is false, every intermediate result was exact, unless it was very large."""
    once: bool = False
    """Whether it was rounded only once, and so is the float nearest to the exact value."""


@dataclass(frozen=True)
class Number:
    """A symbolic number: its exact value as a fraction, and conditions for its Python type."""

    numerator: Linear
    denominator: Linear = ONE
    """It is a positive integer."""
    is_fraction: Formula = FALSE
    """The condition that it is a Fraction. `is_float` takes precedence."""
    is_float: Formula = FALSE
    float_rounding: Rounding | None = None
    """It is None if the number has its exact value."""

    @property
    def rounding(self) -> Rounding:
        if self.float_rounding:
            return self.float_rounding
        # 1 / 3 is not Fraction(1) / 3, so the kind is part of the origin.
        origin = self.numerator, self.denominator, self.is_fraction, self.is_float
        return Rounding(origin, grain=self.numerator.denominator, once=self.is_fraction is FALSE)

    @property
    def is_int(self) -> Formula:
        return both(~self.is_fraction, ~self.is_float)

    def __bool__(self) -> bool:
        raise TypeError("a symbolic number is neither true nor false")


def is_finite(value: object) -> bool:
    """Return whether this is a concrete int, Fraction or finite float. A bool is not."""
    return type(value) in (int, Fraction) or (type(value) is float and math.isfinite(value))


def constant(value: int | Fraction | float) -> Number:
    if not isinstance(value, float):
        return Number(ZERO + value, is_fraction=truth(isinstance(value, Fraction)))
    # Treat 0.05 as a rounded 1/20, which keeps the coefficients small.
    simple = Fraction(value).limit_denominator(_SIMPLE_DENOMINATOR)
    form = ZERO + (simple if float(simple) == value else Fraction(value))
    rounding = Rounding(value.hex(), _magnitude(form), form.denominator, TRUE, once=True)
    return Number(form, is_float=TRUE, float_rounding=rounding if form.constant != value else None)


def simplest(number: Number) -> Any:
    """Return a plain int or Fraction if the number is such a constant, and else the number."""
    if number.numerator.terms or number.denominator is not ONE or number.is_float is not FALSE:
        return number
    if number.is_fraction is FALSE:
        return number.numerator.constant
    return Fraction(number.numerator.constant) if number.is_fraction is TRUE else number


def negative(a: Number) -> Number:
    rounding = a.float_rounding and a.rounding._replace(origin=free(("-", a.rounding.origin)))
    return replace(a, numerator=a.numerator * -1, float_rounding=rounding)


def add(a: Number, b: Number, method: str = "+") -> Number:
    if a.denominator is b.denominator:
        exact, scales = (a.numerator + b.numerator, a.denominator), (ONE, ONE)
    else:
        scales = b.denominator, a.denominator
        exact = product(a.numerator, scales[0]) + product(b.numerator, scales[1]), product(*scales)
    if a.is_float is FALSE and b.is_float is FALSE:
        return Number(*exact, any_of((a.is_fraction, b.is_fraction)))
    error = _error(a) * _magnitude(scales[0]) + _error(b) * _magnitude(scales[1])
    return _rounded(method, a, b, exact, error, math.lcm(a.rounding.grain, b.rounding.grain))


def by_another_method(a: Number, method: str) -> Number:
    """Return a float that is as near to the exact value as `a`, but may be rounded differently."""
    return add(a, constant(0.0), method)


def multiply(a: Number, b: Number) -> Number:
    exact = _cancelled([a.numerator, b.numerator], [a.denominator, b.denominator])
    if a.is_float is FALSE and b.is_float is FALSE:
        return Number(*exact, any_of((a.is_fraction, b.is_fraction)))
    error = _error(a) * _magnitude(b.numerator) + _error(b) * _magnitude(a.numerator)
    return _rounded("*", a, b, exact, error, a.rounding.grain * b.rounding.grain)


def divide(a: Number, b: Number) -> Number:
    """Return a / b. The exact value of `b` must be positive."""
    content = _content(b.numerator)
    whole = b.numerator * (1 / content)
    exact = _cancelled([a.numerator * (1 / content), b.denominator], [a.denominator, whole])
    is_float = any_of((a.is_float, b.is_float, both(~a.is_fraction, ~b.is_fraction)))
    if is_float is FALSE:
        return Number(*exact, TRUE)
    # The divisor is at least 1 / grain, which bounds its relative error.
    spread = _error(a) + _magnitude(a.numerator) * b.rounding.error * Magnitude(b.rounding.grain)
    error = spread * _magnitude(b.denominator) * Magnitude(content.denominator)
    result = _rounded("/", a, b, exact, error, a.rounding.grain * content.numerator)
    rounding = result.rounding._replace(
        happened=any_of((result.rounding.happened, _may_not_fit(result))),
        once=all(each.is_fraction is FALSE is each.rounding.happened for each in (a, b)),
    )
    return replace(result, is_float=is_float, float_rounding=rounding)


def _content(form: Linear) -> Fraction:
    """Return the greatest common divisor of the form's coefficients and constant."""
    numbers = (int(k * form.denominator) for k in (form.constant, *form.terms.values()))
    return Fraction(math.gcd(*numbers), form.denominator)


def _cancelled(above_line: list[Linear], below_line: list[Linear]) -> tuple[Linear, Linear]:
    """Multiply out a fraction's factors, after cancelling the common ones."""
    for index, form in enumerate(above_line):
        if form.terms and (whole := form * (1 / _content(form))) in below_line:
            above_line[index], below_line[below_line.index(whole)] = ZERO + _content(form), ONE
    return product(*above_line), product(*below_line)


def _error(operand: Number) -> Magnitude:
    """Return an operand's error, with that of converting it to a float and rounding the result."""
    return operand.rounding.error + _magnitude(operand.numerator)


def _may_not_fit(a: Number) -> Formula:
    """Return the condition that the exact value may not be representable as a float."""
    fits = a.denominator is ONE and a.numerator.denominator.bit_count() == 1
    return FALSE if fits else ~equal(a.numerator, 0)


def _rounded(
    symbol: str, a: Number, b: Number, exact: tuple[Linear, Linear], error: Magnitude, grain: int
) -> Number:
    converted = (both(each.is_fraction, _may_not_fit(each)) for each in (a, b))
    happened = any_of((a.rounding.happened, b.rounding.happened, *converted))
    origin = free((symbol, a.rounding.origin, b.rounding.origin))
    rounding = Rounding(origin, error, math.lcm(grain, exact[0].denominator), happened)
    kinds = any_of((a.is_fraction, b.is_fraction)), any_of((a.is_float, b.is_float))
    return Number(*exact, *kinds, rounding)


def less(a: Number, b: Number) -> Formula:
    """Return the condition a < b, which is left open where rounding could decide it."""
    exactly = _exactly_less(a, b)
    if not (a.float_rounding or b.float_rounding):
        return exactly
    one, other = a.rounding, b.rounding
    if one.origin == other.origin:
        return FALSE
    tie = both(~exactly, ~_exactly_less(b, a))
    rounded = FALSE if one.once and other.once else any_of((one.happened, other.happened))
    may_differ = any_of((both(tie, rounded), _may_be_misordered(a, b)))
    in_doubt = both(any_of((a.is_float, b.is_float)), may_differ)
    if in_doubt is FALSE:
        return exactly
    # Real floats are in some order. Saying so keeps a sorted list sorted, whatever the rounding.
    origins = free(one.origin), free(other.origin)
    as_rounded = above(_float_rank(origins[1]), _float_rank(origins[0]))
    is_sure = all_of((~in_doubt, above(a.denominator, 0), above(b.denominator, 0)))
    facts = [implies(is_sure, same(as_rounded, exactly))]
    if TRUE in (a.is_int, b.is_int):
        # However a float is rounded, if one int reaches it, then every larger int does.
        facts.append(same(as_rounded, above(_half_steps(b), _half_steps(a))))
    return backed(as_rounded, all_of(facts), origins)


def _float_rank(origin: Formula) -> Linear:
    """Return an unknown for a number's position among all that are compared with floats."""
    if origin not in _FLOAT_RANKS:
        _FLOAT_RANKS[origin] = terms.unknown(f"place-{next(_serials)}")
    return _FLOAT_RANKS[origin]


def _half_steps(a: Number) -> Linear:
    """Return the floor plus the ceiling of a number, which fixes how it compares with each int."""
    if a.is_int is TRUE:
        return a.numerator * 2
    name = terms.variable_of(_float_rank(free(a.rounding.origin))).name
    return terms.unknown(f"{name}-up") - terms.unknown(f"{name}-down")


def _exactly_less(a: Number, b: Number) -> Formula:
    if a.denominator is b.denominator:
        return above(b.numerator, a.numerator)
    # In this form, `products.py` infers that a larger share has more votes or fewer against it.
    rest_of_a, rest_of_b = a.denominator - a.numerator, b.denominator - b.numerator
    return product_above(b.numerator, rest_of_a, a.numerator, rest_of_b)


def _may_be_misordered(a: Number, b: Number) -> Formula:
    """Return the condition that the errors may exceed the distance between the exact values."""
    scales = (ONE, ONE) if a.denominator is b.denominator else (b.denominator, a.denominator)
    error = a.rounding.error * _magnitude(scales[0]) + b.rounding.error * _magnitude(scales[1])
    large = _is_large(error, math.lcm(a.rounding.grain, b.rounding.grain))
    if error.degree > 1:
        return large
    distance = product(a.numerator, scales[0]) - product(b.numerator, scales[1])
    # A wider margin is sound too, and z3 is much faster with small numbers.
    distance *= min(_PRECISION // (2 * error.factor), _PRECISION if large is TRUE else _WIDE_MARGIN)
    reach = terms.linear(dict.fromkeys(error.unknowns, 1), 1)
    return all_of((large, at_least(reach, distance), at_least(reach, distance * -1)))


def _is_large(error: Magnitude, grain: int) -> Formula:
    """Return the condition that there are enough voters for the error to reach half a grain."""
    if not error.factor:
        return FALSE
    limit = _PRECISION // (2 * error.factor * grain)
    if not limit or not error.degree:
        return truth(not limit)
    return above(VOTERS, 10 ** ((len(str(limit)) - 1) // error.degree))


def may_overflow(a: Number, headroom: int) -> Formula:
    """Return the condition that a float may not hold `a`, or this multiple of it, exactly."""
    return _is_large(_error(a), a.rounding.grain * max(headroom, 1))


def is_imprecise(a: Number, scale: int = 1) -> Formula:
    """Return the condition that `a` is a float whose error may reach 1 / (2 · grain · scale)."""
    if a.is_float is FALSE:
        return FALSE
    return both(a.is_float, _is_large(a.rounding.error, a.rounding.grain * scale))


def floor(a: Number) -> Number:
    """Round a number down. The caller must have ruled out `is_imprecise`."""
    whole = Number(quotient(a.numerator, a.denominator))
    if a.is_float is FALSE:
        return whole
    return lowered_at_a_tie(Number(a.numerator, a.denominator), less(a, whole))


def lowered_at_a_tie(exact: Number, is_lowered: Formula) -> Number:
    """Return the floor, minus 1 if `is_lowered`. That may be true only if `exact` is an integer."""
    top, bottom = exact.numerator, exact.denominator
    whole = quotient(top, bottom)
    if bottom is ONE:
        return Number(whole - choice(is_lowered, ONE, ZERO))
    # The two sides differ only at a tie, so elsewhere the non-linear condition does not matter.
    return Number(choice(is_lowered, quotient(top - Fraction(1, top.denominator), bottom), whole))


def chosen(condition: Formula, a: Number, b: Number) -> Number:
    """Return the number "if condition, then a, else b"."""
    one, other, rounding = a.rounding, b.rounding, None
    if a.float_rounding or b.float_rounding:
        origin = free((condition, one.origin, other.origin))
        rounding = Rounding(
            one.origin if one.origin == other.origin else origin,
            one.error | other.error,
            math.lcm(one.grain, other.grain),
            either(condition, one.happened, other.happened),
            one.once and other.once,
        )
    return Number(
        choice(condition, a.numerator, b.numerator),
        choice(condition, a.denominator, b.denominator),
        either(condition, a.is_fraction, b.is_fraction),
        either(condition, a.is_float, b.is_float),
        rounding,
    )
