"""Boolean formulas over linear forms. Equal formulas are one object, and share their parts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Literal
from weakref import WeakValueDictionary

from axiomatics.prover.linear import Exact, Linear, Values, Variable

Operator = Literal["true", "not", "and", "ite", "nonnegative", "product"]


@dataclass(frozen=True, eq=False)
class Formula:
    """`nonnegative` has one form. `product` has four, and says a·b > c·d."""

    operator: Operator
    parts: tuple[Formula, ...] = ()
    forms: tuple[Linear, ...] = ()

    def __invert__(self) -> Formula:
        return self.parts[0] if self.operator == "not" else _node("not", (self,))

    def __and__(self, other: Formula) -> Formula:
        return all_of([self, other])

    def __or__(self, other: Formula) -> Formula:
        return any_of([self, other])

    def implies(self, other: Formula) -> Formula:
        return ~self | other


_FORMULAS: WeakValueDictionary[object, Formula] = WeakValueDictionary()


def _node(
    operator: Operator, parts: tuple[Formula, ...] = (), forms: tuple[Linear, ...] = ()
) -> Formula:
    key = operator, parts, forms
    return _FORMULAS.get(key) or _FORMULAS.setdefault(key, Formula(*key))


TRUE = _node("true")
FALSE = ~TRUE


def truth(value: bool) -> Formula:
    return TRUE if value else FALSE


def all_of(formulas: Iterable[Formula]) -> Formula:
    parts = tuple(dict.fromkeys(each for each in formulas if each is not TRUE))
    if FALSE in parts:
        return FALSE
    return _node("and", parts) if len(parts) > 1 else next(iter(parts), TRUE)


def any_of(formulas: Iterable[Formula]) -> Formula:
    return ~all_of(~each for each in formulas)


def either(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    if then is otherwise or condition is TRUE:
        return then
    if condition is FALSE:
        return otherwise
    if then in (TRUE, FALSE):
        return condition | otherwise if then is TRUE else ~condition & otherwise
    if otherwise in (TRUE, FALSE):
        return ~condition | then if otherwise is TRUE else condition & then
    return _node("ite", (condition, then, otherwise))


def same(one: Formula, other: Formula) -> Formula:
    return TRUE if one is other else either(one, other, ~other)


def at_least(form: Linear, bound: Linear | Exact) -> Formula:
    return _nonnegative(form - bound)


def above(form: Linear, bound: Linear | Exact) -> Formula:
    return ~_nonnegative((form - bound) * -1)


def equal(form: Linear, other: Linear | Exact) -> Formula:
    return at_least(form, other) & ~above(form, other)


def product_above(a: Linear, b: Linear, c: Linear, d: Linear) -> Formula:
    """a·b > c·d."""
    return FALSE if {a, b} == {c, d} else _node("product", forms=(a, b, c, d))


@lru_cache(maxsize=1 << 14)
def _nonnegative(form: Linear) -> Formula:
    """In a normal form, so that a comparison and its opposite share one atom."""
    if not form.terms:
        return truth(form.constant >= 0)
    form *= form.denominator
    if form.terms[min(form.terms, key=lambda each: each.name)] < 0:
        return ~_nonnegative(form * -1 - 1)
    if (divisor := gcd(*map(int, form.terms.values()))) > 1:
        form = (form - form.constant) * Fraction(1, divisor) + form.constant // divisor
    if form.constant >= 0 and all(k > 0 and not each.quotient for each, k in form.terms.items()):
        return TRUE
    return _node("nonnegative", forms=(form,))


def nodes(roots: Iterable[Formula]) -> list[Formula]:
    """Every formula within these, once, and each after its parts."""
    ordered: dict[Formula, None] = {}
    waiting = [(root, False) for root in reversed(list(roots))]
    while waiting:
        formula, ready = waiting.pop()
        if ready:
            ordered[formula] = None
        elif formula not in ordered:
            waiting.append((formula, True))
            waiting.extend((part, False) for part in reversed(formula.parts))
    return list(ordered)


def substitute(roots: Iterable[Formula], forms: Mapping[Variable, Linear]) -> list[Formula]:
    roots = list(roots)
    image: dict[Formula, Formula] = {}
    for formula in nodes(roots):
        parts = [image[part] for part in formula.parts]
        changed = [form.substitute(forms) for form in formula.forms]
        image[formula] = _BUILDERS[formula.operator](*parts, *changed)
    return [image[root] for root in roots]


_BUILDERS: dict[Operator, Callable[..., Formula]] = {
    "true": lambda: TRUE,
    "not": Formula.__invert__,
    "and": lambda *parts: all_of(parts),
    "ite": either,
    "nonnegative": _nonnegative,
    "product": product_above,
}


class Truth(dict[Formula, bool]):
    """Whether each formula is true under these values."""

    def __init__(self, values: Values) -> None:
        self.of_variables = values

    def __missing__(self, formula: Formula) -> bool:
        parts = formula.parts
        numbers = [form.value(self.of_variables) for form in formula.forms]
        match formula.operator:
            case "true":
                answer = True
            case "not":
                answer = not self[parts[0]]
            case "and":
                answer = all(map(self.__getitem__, parts))
            case "ite":
                answer = self[parts[1] if self[parts[0]] else parts[2]]
            case "nonnegative":
                answer = numbers[0] >= 0
            case "product":
                answer = numbers[0] * numbers[1] > numbers[2] * numbers[3]
        self[formula] = answer
        return answer
