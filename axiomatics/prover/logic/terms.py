"""Linear forms, formulas and variables. They are hash-consed: equal terms are the same object.

Each has a `rank`, a hash of its content. Sorting by it makes the solver's input the same in every
process.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import inf, lcm
from operator import attrgetter
from typing import Literal, NoReturn
from weakref import WeakValueDictionary
from zlib import crc32

from axiomatics.prover.logic.lazy import lazy

Exact = int | Fraction
by_rank = attrgetter("rank")
Definition = Literal["unknown", "sum", "choice", "quotient", "product"]
Operator = Literal["true", "not", "and", "at least", "free", "product above", "backed"]


@dataclass(frozen=True, eq=False)
class Variable:
    """An integer variable between `low` and `high`. Its `definition` is one of these:

    - `unknown`: any non-negative integer.
    - `sum`: a name for its one form.
    - `choice`: its first form if the condition is true, and else its second.
    - `quotient`: its first form divided by its second, which is positive, and rounded down.
    - `product`: the product of its two forms.
    """

    definition: Definition
    name: str
    forms: tuple[Linear, ...]
    condition: Formula | None
    rank: int
    low: Exact | float
    high: Exact | float

    @lazy
    def inputs(self) -> tuple[Formula | Linear, ...]:
        return self.forms if self.condition is None else (self.condition, *self.forms)


@dataclass(frozen=True, eq=False)
class Linear:
    """A linear form: a constant plus a rational multiple of each of some variables."""

    terms: Mapping[Variable, Exact]
    constant: Exact

    def __add__(self, other: Linear | Exact) -> Linear:
        return _plus(self, 1, other)

    def __sub__(self, other: Linear | Exact) -> Linear:
        return _plus(self, -1, other)

    def __mul__(self, factor: Exact) -> Linear:
        return self if factor == 1 else _plus(ZERO, factor, self)

    @lazy
    def rank(self) -> int:
        return hash((self.constant, sum(hash((v.rank, 2 * k)) for v, k in self.terms.items())))

    @lazy
    def variables(self) -> tuple[Variable, ...]:
        return tuple(sorted(self.terms, key=by_rank))

    @lazy
    def denominator(self) -> int:
        """Return the least factor that makes the constant and all coefficients integers."""
        return lcm(self.constant.denominator, *(k.denominator for k in self.terms.values()))

    @lazy
    def bounds(self) -> tuple[Exact | float, Exact | float]:
        low = sum(k * (v.low if k > 0 else v.high) for v, k in self.terms.items())
        high = sum(k * (v.high if k > 0 else v.low) for v, k in self.terms.items())
        return self.constant + low, self.constant + high


@dataclass(frozen=True, eq=False)
class Formula:
    """A Boolean formula. Beside `true`, `not` and `and`, its `operator` is one of these:

    - `at least`: its one form is at least `bound`.
    - `product above`: its four forms satisfy a·b > c·d.
    - `free`: a Boolean unknown, for which `about` says what it stands for.
    - `backed`: it means its first part, and the solver assumes its second part as a fact.
    """

    operator: Operator
    parts: tuple[Formula, ...]
    forms: tuple[Linear, ...]
    bound: int
    about: object
    rank: int

    @lazy
    def negation(self) -> Formula:
        if self.operator == "not":
            return self.parts[0]
        return Formula("not", (self,), (), 0, None, ~self.rank)

    def __invert__(self) -> Formula:
        return self.negation

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula is neither true nor false")

    @lazy
    def support(self) -> frozenset[Variable]:
        """If the formula only says that one of some unknowns is positive, return those unknowns."""
        if self.bound != 1 or self.forms[0].bounds[0] < 0:
            return _NONE
        terms = self.forms[0].terms
        return _NONE if any(each.forms for each in terms) else frozenset(terms)

    @lazy
    def conjuncts(self) -> tuple[Formula, ...]:
        return self.parts if self.operator == "and" else () if self is TRUE else (self,)

    @lazy
    def zeros(self) -> frozenset[Variable]:
        """Return the unknowns that the formula explicitly requires to be 0."""
        if self.operator == "not":
            return self.parts[0].support
        return _NONE.union(*[p.zeros for p in self.parts]) if self.operator == "and" else _NONE


_NONE: frozenset[Variable] = frozenset()
_FORMS: WeakValueDictionary[object, Linear] = WeakValueDictionary()
_VARIABLES: WeakValueDictionary[object, Variable] = WeakValueDictionary()
_FORMULAS: WeakValueDictionary[object, Formula] = WeakValueDictionary()


def linear(terms: Mapping[Variable, Exact], constant: Exact = 0) -> Linear:
    terms = {v: k if k.denominator > 1 else k.numerator for v, k in terms.items() if k}
    constant = constant if constant.denominator > 1 else constant.numerator
    key = frozenset(terms.items()), constant
    return _FORMS.get(key) or _FORMS.setdefault(key, Linear(terms, constant))


def variable(
    definition: Definition,
    forms: tuple[Linear, ...] = (),
    condition: Formula | None = None,
    name: str = "",
    bounds: tuple[Exact | float, Exact | float] = (-inf, inf),
) -> Linear:
    key = definition, name, forms, condition
    if (known := _VARIABLES.get(key)) is None:
        within = [each.rank for each in (*forms, condition) if each is not None]
        rank = hash((crc32(f"{definition} {name}".encode()), *within))
        known = _VARIABLES.setdefault(key, Variable(*key, rank, *bounds))
    return linear({known: 1})


def formula(
    operator: Operator,
    parts: tuple[Formula, ...] = (),
    forms: tuple[Linear, ...] = (),
    bound: int = 0,
    about: object = None,
) -> Formula:
    key = operator, parts, forms, bound, about
    if (known := _FORMULAS.get(key)) is None:
        ranks = [each.rank for each in parts or forms] or [getattr(about, "rank", 0)]
        rank = hash((len(operator), 2 * bound, *ranks))
        known = _FORMULAS.setdefault(key, Formula(*key, rank))
    return known


ZERO, ONE = linear({}), linear({}, 1)
TRUE = formula("true")
FALSE = ~TRUE


def unknown(name: str) -> Linear:
    return variable("unknown", name=name, bounds=(0, inf))


def variable_of(form: Linear) -> Variable:
    (only,) = form.terms
    return only


def combination(parts: Iterable[tuple[Linear, Exact]], constant: Exact = 0) -> Linear:
    """Return the sum of the forms, each multiplied by its factor, plus the constant."""
    terms: dict[Variable, Exact] = {}
    for form, factor in parts:
        constant += factor * form.constant
        for each, k in form.terms.items():
            terms[each] = terms.get(each, 0) + factor * k
    return linear(terms, constant)


def total(forms: Iterable[Linear]) -> Linear:
    return combination((form, 1) for form in forms)


@lru_cache(maxsize=1 << 13)
def _plus(form: Linear, factor: Exact, other: Linear | Exact) -> Linear:
    if not isinstance(other, Linear):
        return linear(form.terms, form.constant + factor * other)
    terms = dict(form.terms)
    for each, k in other.terms.items():
        terms[each] = terms.get(each, 0) + factor * k
    return linear(terms, form.constant + factor * other.constant)


Term = Formula | Linear | Variable


def within(term: Term) -> Sequence[Term]:
    """Return the immediate subterms of a term."""
    if type(term) is Formula:
        return term.parts or term.forms
    return term.variables if type(term) is Linear else term.inputs  # type: ignore[union-attr]


def nodes(roots: Iterable[Term], parts: Callable[[Term], Sequence[Term]] = within) -> list[Term]:
    """Return all subterms of the roots, each once and after its own subterms."""
    ordered: dict[Term, None] = {}
    trail: list[tuple[Term | None, Iterator[Term]]] = [(None, iter(roots))]
    while trail:
        for term in trail[-1][1]:
            if term not in ordered:
                if inner := parts(term):
                    trail.append((term, iter(inner)))
                    break
                ordered[term] = None
        else:
            if (done := trail.pop()[0]) is not None:
                ordered[done] = None
    return list(ordered)
