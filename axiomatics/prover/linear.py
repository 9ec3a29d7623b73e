"""Linear forms over integer variables. Equal forms are one object, so they compare by identity."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from hashlib import sha256
from math import floor, lcm
from weakref import WeakValueDictionary

Exact = int | Fraction


@dataclass(frozen=True, eq=False)
class Variable:
    """An unknown natural number, or else the `quotient` of a form by a constant, rounded down."""

    name: str
    quotient: tuple[Linear, int] | None = None


@dataclass(frozen=True, eq=False)
class Linear:
    terms: Mapping[Variable, Exact]
    constant: Exact

    def __add__(self, other: Linear | Exact) -> Linear:
        return _plus(self, 1, other)

    def __sub__(self, other: Linear | Exact) -> Linear:
        return _plus(self, -1, other)

    def __mul__(self, factor: Exact) -> Linear:
        return _plus(ZERO, factor, self)

    @cached_property
    def denominator(self) -> int:
        """The least factor that makes all its numbers whole."""
        return lcm(self.constant.denominator, *(each.denominator for each in self.terms.values()))

    def floor(self) -> Linear:
        if self.denominator == 1 or not self.terms:
            return _interned(self.terms, floor(self.constant))
        return _quotient(self * self.denominator, self.denominator)

    def substitute(self, forms: Mapping[Variable, Linear]) -> Linear:
        def image(each: Variable) -> Linear:
            if each.quotient is None:
                return forms.get(each) or unknown(each.name)
            dividend, divisor = each.quotient
            return (dividend.substitute(forms) * Fraction(1, divisor)).floor()

        return combination(((image(each), k) for each, k in self.terms.items()), self.constant)

    def value(self, values: Values) -> Exact:
        return self.constant + sum(k * values[each] for each, k in self.terms.items())


class Values(dict[Variable, int]):
    """A value for each variable. Those not listed are 0."""

    def __missing__(self, variable: Variable) -> int:
        if variable.quotient is None:
            return 0
        dividend, divisor = variable.quotient
        return dividend.value(self) // divisor


_FORMS: WeakValueDictionary[object, Linear] = WeakValueDictionary()
_UNKNOWNS: dict[str, Linear] = {}


def _interned(terms: Mapping[Variable, Exact], constant: Exact) -> Linear:
    terms = {each: k if k.denominator > 1 else k.numerator for each, k in terms.items() if k}
    constant = constant if constant.denominator > 1 else constant.numerator
    return _FORMS.setdefault((frozenset(terms.items()), constant), Linear(terms, constant))


def constant(value: Exact) -> Linear:
    return _interned({}, value)


ZERO = constant(0)


def unknown(name: str) -> Linear:
    if name not in _UNKNOWNS:
        _UNKNOWNS.setdefault(name, _interned({Variable(name): 1}, 0))
    return _UNKNOWNS[name]


def variable_of(form: Linear) -> Variable:
    """The variable behind `unknown(name)`."""
    (variable,) = form.terms
    return variable


def combination(parts: Iterable[tuple[Linear, Exact]], offset: Exact = 0) -> Linear:
    terms: dict[Variable, Exact] = {}
    for form, factor in parts:
        offset += factor * form.constant
        for each, k in form.terms.items():
            terms[each] = terms.get(each, 0) + factor * k
    return _interned(terms, offset)


def total(forms: Iterable[Linear]) -> Linear:
    return _total(tuple(forms))


@lru_cache(maxsize=1 << 12)
def _total(forms: tuple[Linear, ...]) -> Linear:
    return combination((form, 1) for form in forms)


@lru_cache(maxsize=1 << 14)
def _plus(form: Linear, factor: Exact, other: Linear | Exact) -> Linear:
    if isinstance(other, Linear):
        return combination([(form, 1), (other, factor)])
    return _interned(form.terms, form.constant + factor * other)


@cache
def _quotient(dividend: Linear, divisor: int) -> Linear:
    content = sorted((each.name, k) for each, k in dividend.terms.items()), dividend.constant
    name = f"quotient.{sha256(repr((content, divisor)).encode()).hexdigest()[:32]}"
    return _interned({Variable(name, (dividend, divisor)): 1}, 0)
