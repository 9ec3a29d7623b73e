"""Models of arithmetic and rounding, for numbers that depend on the counts."""

import math
import operator
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from axiomatics.prover.interpreter import numbers
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number, cases_of, one_of
from axiomatics.prover.interpreter.numbers import Number, less, simplest
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import DECLINED, TEXT, Value
from axiomatics.prover.library import prelude
from axiomatics.prover.library.contents import concrete_int, is_small, kind_of
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import above, any_of, both, equal, quotient, truth
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

_MOST_PAIRS = 4_500
_FEW_VALUES = 13
_HIGHEST_POWER = 4
_ZERO = numbers.constant(0)
_HALF = Fraction(1, 2)
_MOST_DIGITS = 9
_TOO_IMPRECISE = "it rounds a float that may be far from its exact value; use Fraction"
Unary = Callable[[Run, Number], Number]


def is_numeric(value: Value) -> bool:
    """Return whether the value is a finite number or a bool, concrete or symbolic."""
    return sym.is_number(value) or sym.is_bool(value)


def case_by_case(function: Callable[[Any, Any], Any], a: Value, b: Value) -> Value:
    """Apply a function to each pair of constant alternatives, without a fork. Else DECLINED."""
    left, right = list(cases_of(a)), list(cases_of(b))
    if len(left) * len(right) > _MOST_PAIRS or not all(sym.is_constant(v) for _, v in left + right):
        return DECLINED
    try:
        results = [(g, h, function(x, y)) for g, x in left for h, y in right]
    except (ArithmeticError, TypeError):
        return DECLINED
    if all(type(result) is bool for _, _, result in results):
        return sym.as_bool(any_of(both(g, h) for g, h, result in results if result))
    return one_of((both(g, h), result) for g, h, result in results)


def calculate(run: Run, name: str, a: Value, b: Value) -> Value:
    """Apply the operator with this name, such as `add`, to two numeric values."""
    function = getattr(operator, f"__{name}__")
    if (result := case_by_case(function, a, b)) is not DECLINED:
        return result
    if name in ("and", "or", "xor") and sym.is_bool(a) and sym.is_bool(b):
        joint, some = both(truth(a), truth(b)), any_of((truth(a), truth(b)))
        return sym.as_bool({"and": joint, "or": some, "xor": both(some, ~joint)}[name])
    if name in ("add", "sub"):
        other = as_number(b) if name == "add" else numbers.negative(as_number(b))
        return simplest(numbers.add(as_number(a), other))
    if name == "mul" and Formula in (type(a), type(b)):
        flag, factor = (a, as_number(b)) if type(a) is Formula else (b, as_number(a))
        return numbers.chosen(flag, factor, numbers.multiply(factor, _ZERO))
    # If one operand can be made concrete, the result stays linear.
    b = _known_if_few(run, b) if name != "mul" or not sym.is_constant(a) else b
    a = _known_if_few(run, a) if not sym.is_constant(b) else a
    if sym.is_constant(a) and sym.is_constant(b):
        return run.call(function, a, b)
    if type(b) is Number and (name != "mul" or type(a) is Number):
        run.product_at = run.product_at or run.location
    if name == "mul":
        return simplest(numbers.multiply(as_number(a), as_number(b)))
    if name == "truediv":
        return simplest(_divided(run, as_number(a), as_number(b)))
    if name in ("floordiv", "mod"):
        return _with_remainder(run, as_number(a), as_number(b))[name == "mod"]
    if name == "pow" and type(b) is int and 1 <= b <= _HIGHEST_POWER:
        power = base = as_number(a)
        for _ in range(b - 1):
            power = numbers.multiply(power, base)
        return power if base.is_float is FALSE else run.refuse("it takes a power of a float")
    return run.call(function, concrete_int(run, a), concrete_int(run, b))


def _known_if_few(run: Run, value: Value) -> Value:
    """Fork on the value of a number that has only few possible values."""
    is_few = type(value) is Number and is_small(value, _FEW_VALUES)
    return concrete_int(run, value) if is_few or type(value) in (sym.Cases, Formula) else value


def _divided(run: Run, a: Number, b: Number) -> Number:
    if run.decide(is_equal(b, _ZERO)):
        run.fail(ZeroDivisionError, TEXT)
    if run.decide(numbers.is_imprecise(b)) or run.decide(equal(b.numerator, 0)):
        run.refuse("it divides by a float that rounding may have spoilt; use Fraction")
    if run.decide(above(b.numerator, 0)):
        return numbers.divide(a, b)
    return numbers.divide(numbers.negative(a), numbers.negative(b))


def _with_remainder(run: Run, a: Number, b: Number) -> tuple[Value, Value]:
    """Return a // b and a % b."""
    if run.decide(any_of((a.is_float, b.is_float))):
        # Python rounds the quotient of the two floats down before it rounds it to a float.
        times = _floor(run, numbers.by_another_method(_divided(run, a, b), "//"))
        rest = numbers.add(a, numbers.negative(numbers.multiply(times, b)))
        return _as_float(run, times), numbers.by_another_method(rest, "%")
    exact = [Number(each.numerator, each.denominator, TRUE) for each in (a, b)]
    times = numbers.floor(_divided(run, *exact))
    return simplest(times), simplest(numbers.add(a, numbers.negative(numbers.multiply(times, b))))


def is_equal(a: Number, b: Number) -> Formula:
    return both(~less(a, b), ~less(b, a))


def is_less(a: Value, b: Value) -> Formula:
    """Return the condition a < b. Each side is numeric, infinite or NaN."""
    if (result := case_by_case(operator.lt, a, b)) is not DECLINED:
        return truth(result)
    if not (is_numeric(a) and is_numeric(b)):
        return truth((0 if is_numeric(a) else a) < (0 if is_numeric(b) else b))
    return less(as_number(a), as_number(b))


def _on_a_number(*originals: object) -> Callable[[Unary], Unary]:
    """Register the model of functions that take one symbolic number."""

    def register(function: Unary) -> Unary:
        @models(*originals)
        def model(run: Run, *given: Value, **keywords: Value) -> Value:
            if len(given) != 1 or keywords or type(given[0]) not in (Number, Formula):
                return DECLINED
            return simplest(function(run, as_number(given[0])))

        return function

    return register


@_on_a_number(math.floor)
def _floor(run: Run, a: Number) -> Number:
    if run.decide(numbers.is_imprecise(a)):
        run.refuse(_TOO_IMPRECISE)
    return numbers.floor(a)


@_on_a_number(math.ceil)
def _ceil(run: Run, a: Number) -> Number:
    return numbers.negative(_floor(run, numbers.negative(a)))


@_on_a_number(float)
def _as_float(run: Run, a: Number) -> Number:
    return a if a.is_float is TRUE else numbers.multiply(a, numbers.constant(1.0))


_on_a_number(operator.neg)(lambda run, a: numbers.negative(a))
_on_a_number(operator.pos)(lambda run, a: a)
_on_a_number(abs, operator.abs)(lambda _, a: numbers.chosen(less(a, _ZERO), numbers.negative(a), a))


@_on_a_number(int, math.trunc)
def _towards_zero(run: Run, a: Number) -> Number:
    return numbers.chosen(less(a, _ZERO), _ceil(run, a), _floor(run, a))


@models(round)
def _round(run: Run, number: Value, ndigits: Value = None) -> Value:
    if type(number) not in (Number, Formula):
        return DECLINED
    a, digits = as_number(number), concrete_int(run, ndigits)
    if digits is None:
        return simplest(_half_to_even(run, a, 1))
    if type(digits) is not int or not 0 <= digits <= _MOST_DIGITS:
        run.refuse(f"it rounds a count to other than 0 to {_MOST_DIGITS} digits; use //")
    if run.decide(a.is_int):
        return simplest(a)
    scale = 10**digits if run.decide(a.is_float) else Fraction(10**digits)
    return simplest(numbers.divide(_half_to_even(run, a, 10**digits), numbers.constant(scale)))


def _half_to_even(run: Run, a: Number, scale: int) -> Number:
    """Return the integer nearest to a · scale, and the even one at a tie."""
    if run.decide(numbers.is_imprecise(a, 2 * scale)):
        run.refuse(_TOO_IMPRECISE)
    raised = Number(a.numerator * scale + a.denominator * _HALF, a.denominator)
    up = quotient(raised.numerator, raised.denominator)
    half = Number((up - _HALF) * Fraction(1, scale), is_fraction=TRUE)
    is_odd = above(up, quotient(up * _HALF) * 2)
    is_lowered = any_of((less(a, half), both(is_odd, ~less(half, a))))
    return numbers.lowered_at_a_tie(raised, is_lowered)


@models(prelude.float_near)
def _float_near(run: Run, a: Value, method: str) -> Value:
    if not is_numeric(a):
        run.refuse(f"it uses a value of type {kind_of(run, a).__name__} in {method}(); use sum()")
    return numbers.by_another_method(as_number(a), method)


def with_infinity(run: Run, name: str, a: Value, b: Value) -> Value:
    """Add or subtract a symbolic number and a float that is infinite or NaN."""
    if name not in ("add", "sub"):
        run.refuse("it calculates with a count and infinity; only add, subtract and compare")
    return getattr(operator, name)(*(0 if is_numeric(each) else each for each in (a, b)))


@models(divmod)
def _divmod(run: Run, a: Value, b: Value) -> Value:
    return run.call(operator.floordiv, a, b), run.call(operator.mod, a, b)


@models(Fraction)
def _fraction(run: Run, numerator: Value = 0, denominator: Value = 1) -> Value:
    if not (is_numeric(numerator) and is_numeric(denominator)):
        return DECLINED
    if run.decide(any_of(as_number(each).is_float for each in (numerator, denominator))):
        run.refuse("it makes a Fraction of a float; write Fraction(a, b) with ints")
    exact = replace(as_number(numerator), is_fraction=TRUE, is_float=FALSE, float_rounding=None)
    below = as_number(_known_if_few(run, denominator))
    return simplest(_divided(run, exact, Number(below.numerator, below.denominator)))


def attribute_of_number(run: Run, number: Number, name: str) -> Value:
    if name not in ("numerator", "denominator", "real") or not run.decide(number.is_int):
        run.refuse(f"it uses .{name} of a number that depends on the counts")
    return 1 if name == "denominator" else number
