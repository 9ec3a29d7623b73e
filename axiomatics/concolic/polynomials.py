"""Polynomials in the unknown counts of an election, and inequalities between them.

Each unknown is a whole number from 0 up, and each coefficient is a whole number. The runs of one
search repeat the same arithmetic, so each operation remembers its results.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from math import gcd
from typing import NamedTuple

Monomial = tuple[str, ...]
"""The sorted names of the unknowns in a product. The empty product is the constant 1."""
Values = Mapping[str, int]
"""A value for each unknown. One that is left out is 0."""

_remembered = lru_cache(maxsize=1 << 16)


class Polynomial:
    """A sum of monomials with their coefficients. It never changes, and is hashed by identity."""

    __slots__ = ("degree", "terms")

    def __init__(self, terms: Iterable[tuple[Monomial, int]]) -> None:
        self.terms = {monomial: factor for monomial, factor in terms if factor}
        self.degree = max(map(len, self.terms), default=0)

    def at(self, values: Values) -> int:
        total = 0
        for monomial, product in self.terms.items():
            for name in monomial:
                product *= values.get(name, 0)
            total += product
        return total


@_remembered
def constant(value: int) -> Polynomial:
    return ONE if value == 1 else Polynomial([((), value)])


ONE = Polynomial([((), 1)])


@_remembered
def unknown(name: str) -> Polynomial:
    return Polynomial([((name,), 1)])


@_remembered
def add(one: Polynomial, other: Polynomial, times: int) -> Polynomial:
    """The first plus so many times the second."""
    terms = dict(one.terms)
    for monomial, factor in other.terms.items():
        terms[monomial] = terms.get(monomial, 0) + times * factor
    return Polynomial(terms.items())


@_remembered
def multiply(one: Polynomial, other: Polynomial) -> Polynomial:
    if one is ONE or other is ONE:
        return other if one is ONE else one
    terms: dict[Monomial, int] = {}
    for left, factor in one.terms.items():
        for right, other_factor in other.terms.items():
            monomial = tuple(sorted(left + right))
            terms[monomial] = terms.get(monomial, 0) + factor * other_factor
    return Polynomial(terms.items())


@_remembered
def cancel(numerator: Polynomial, denominator: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The same ratio, without the common divisor of its coefficients."""
    if numerator.terms == denominator.terms:
        return ONE, ONE
    divisor = gcd(*numerator.terms.values(), *denominator.terms.values())
    top, bottom = (
        Polynomial((monomial, factor // divisor) for monomial, factor in each.terms.items())
        for each in (numerator, denominator)
    )
    return top, ONE if bottom.terms == ONE.terms else bottom


class Form:
    """A polynomial without a constant or a common divisor. Equal forms have the same `text`."""

    __slots__ = ("is_linear", "polynomial", "text")

    def __init__(self, terms: list[tuple[Monomial, int]]) -> None:
        self.polynomial = Polynomial(terms)
        self.is_linear = self.polynomial.degree == 1
        products = (f"(* {numeral(factor)} {' '.join(monomial)})" for monomial, factor in terms)
        self.text = f"(+ 0 {' '.join(products)})"
        """It is written in SMT-LIB, the language that z3 reads."""


class Inequality(NamedTuple):
    """It says that a form is at least `bound`, and knows the opposite form for its negation."""

    text: str
    bound: int
    form: Form
    opposite: Form

    @property
    def negation(self) -> "Inequality":
        return Inequality(self.opposite.text, 1 - self.bound, self.opposite, self.form)

    def is_met_by(self, values: Values) -> bool:
        return self.form.polynomial.at(values) >= self.bound


@_remembered
def at_least(one: Polynomial, other: Polynomial) -> Inequality | None:
    """The first is at least the second. None if no value of the unknowns changes the answer."""
    terms = dict(add(one, other, -1).terms)
    bound = -terms.pop((), 0)
    if bound <= 0 <= min(terms.values(), default=0) or bound > 0 >= max(terms.values(), default=0):
        return None
    divisor = gcd(*terms.values())
    form, opposite = (
        Form([(monomial, sign * factor // divisor) for monomial, factor in sorted(terms.items())])
        for sign in (1, -1)
    )
    return Inequality(form.text, -(-bound // divisor), form, opposite)


def numeral(value: int) -> str:
    """A whole number in SMT-LIB, which has no negative literals."""
    return str(value) if value >= 0 else f"(- {-value})"
