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

_cached = lru_cache(maxsize=1 << 16)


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


@_cached
def constant(value: int) -> Polynomial:
    return ONE if value == 1 else Polynomial([((), value)])


ONE = Polynomial([((), 1)])


@_cached
def unknown(name: str) -> Polynomial:
    return Polynomial([((name,), 1)])


@_cached
def add(one: Polynomial, other: Polynomial, times: int) -> Polynomial:
    """Return `one + times * other`."""
    terms = dict(one.terms)
    for monomial, factor in other.terms.items():
        terms[monomial] = terms.get(monomial, 0) + times * factor
    return Polynomial(terms.items())


@_cached
def multiply(one: Polynomial, other: Polynomial) -> Polynomial:
    if one is ONE or other is ONE:
        return other if one is ONE else one
    terms: dict[Monomial, int] = {}
    for left, factor in one.terms.items():
        for right, other_factor in other.terms.items():
            monomial = tuple(sorted(left + right))
            terms[monomial] = terms.get(monomial, 0) + factor * other_factor
    return Polynomial(terms.items())


@_cached
def cancel(numerator: Polynomial, denominator: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the same ratio, without the common divisor of its coefficients."""
    if numerator.terms == denominator.terms:
        return ONE, ONE
    divisor = gcd(*numerator.terms.values(), *denominator.terms.values())
    top, bottom = (
        Polynomial((monomial, factor // divisor) for monomial, factor in each.terms.items())
        for each in (numerator, denominator)
    )
    return top, ONE if bottom.terms == ONE.terms else bottom


class Form:
    """The left side of an inequality: a polynomial without a constant or a common divisor."""

    __slots__ = ("is_linear", "polynomial", "text")

    def __init__(self, terms: list[tuple[Monomial, int]]) -> None:
        self.polynomial = Polynomial(terms)
        self.is_linear = self.polynomial.degree == 1
        products = (f"(* {numeral(factor)} {' '.join(monomial)})" for monomial, factor in terms)
        self.text = f"(+ 0 {' '.join(products)})"
        """The polynomial in SMT-LIB, the language that z3 reads. Equal forms have equal texts."""


class Inequality(NamedTuple):
    """The statement `form >= bound`. `opposite` is minus the form, for the negation."""

    text: str
    bound: int
    form: Form
    opposite: Form

    @property
    def negation(self) -> "Inequality":
        return Inequality(self.opposite.text, 1 - self.bound, self.opposite, self.form)

    def is_met_by(self, values: Values) -> bool:
        return self.form.polynomial.at(values) >= self.bound


@_cached
def at_least(one: Polynomial, other: Polynomial) -> Inequality | None:
    """Return the inequality `one >= other`, or None if it is always true or always false."""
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
    """Write a whole number in SMT-LIB, which has no negative literals."""
    return str(value) if value >= 0 else f"(- {-value})"
