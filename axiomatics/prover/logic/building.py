"""Constructors for formulas and linear forms. Each simplifies, and keeps the meaning exactly."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, gcd, inf, lcm

from axiomatics.prover.logic.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Exact,
    Formula,
    Linear,
    Term,
    Variable,
    by_rank,
    combination,
    formula,
    linear,
    nodes,
    variable,
)

_cached = lru_cache(maxsize=1 << 14)


def truth(value: bool | Formula) -> Formula:
    """Convert a bool to a formula. A formula is returned as it is."""
    return value if isinstance(value, Formula) else TRUE if value else FALSE


def free(about: object) -> Formula:
    """Return a Boolean unknown. The same `about` gives the same unknown."""
    return formula("free", about=about)


def backed(claim: Formula, fact: Formula, about: object) -> Formula:
    """Return a formula that means `claim`, and that makes the solver assume `fact` too."""
    return formula("backed", (claim, fact), about=about)


def all_of(formulas: Iterable[Formula]) -> Formula:
    given = tuple([each for each in formulas if each is not TRUE])
    return _conjunction(given) if len(given) > 1 else given[0] if given else TRUE


@_cached
def _conjunction(given: tuple[Formula, ...]) -> Formula:
    """Return the conjunction, without the parts that others imply."""
    parts = {part for each in given for part in each.conjuncts}
    denials = [part for part in parts if part.operator == "not"]
    if FALSE in parts or not parts.isdisjoint([part.parts[0] for part in denials]):
        return FALSE
    absent, present = [p for p in denials if p.zeros], [p for p in parts if p.support]
    zeros = frozenset[Variable]().union(*(part.zeros for part in absent))
    if len(absent) + len(present) > 1:
        if any(part.support <= zeros for part in present):
            return FALSE
        parts -= {part for part in present if any(each.support < part.support for each in present)}
        if len(absent) > 1:
            # "Nobody casts a, and nobody casts b" is one fact about their sum.
            parts = parts.difference(absent) | {~at_least(linear(dict.fromkeys(zeros, 1)), 1)}
    shorter = []
    for part in sorted([each for each in denials if each.parts[0].operator == "and"], key=by_rank):
        denied = part.parts[0].parts
        if any(each.negation in parts or _is_among(each.support, zeros) for each in denied):
            parts.remove(part)
            continue
        rest = [each for each in denied if not (each in parts or _is_among(each.zeros, zeros))]
        if len(rest) < len(denied):
            parts.remove(part)
            shorter.append(~all_of(rest))
    if shorter:
        return all_of([*parts, *shorter])
    ordered = tuple(sorted(parts, key=by_rank))
    return formula("and", ordered) if len(ordered) > 1 else ordered[0]


def _is_among(unknowns: frozenset[Variable], others: frozenset[Variable]) -> bool:
    return bool(unknowns) and unknowns <= others


def any_of(formulas: Iterable[Formula]) -> Formula:
    given = [each for each in formulas if each is not FALSE]
    if len(given) < 2:
        return given[0] if given else FALSE
    if common := set(given[0].conjuncts).intersection(*(each.conjuncts for each in given)):
        given = [all_of(part for part in each.conjuncts if part not in common) for each in given]
    return all_of([*common, ~all_of(~each for each in given)])


def both(one: Formula, other: Formula) -> Formula:
    return all_of((one, other))


def implies(premise: Formula, conclusion: Formula) -> Formula:
    return ~both(premise, ~conclusion)


def either(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    """Return the formula "if condition, then `then`, else `otherwise`"."""
    if then is otherwise:
        return then
    if then is TRUE or otherwise is TRUE:
        return implies(~condition, otherwise) if then is TRUE else implies(condition, then)
    sides = (~then).conjuncts, (~otherwise).conjuncts
    if common := set(sides[0]).intersection(sides[1]):
        # What both sides have as an alternative stays outside, so a growing guard stays flat.
        rests = (~all_of(part for part in side if part not in common) for side in sides)
        return ~all_of([*common, ~either(condition, *rests)])
    return any_of((both(condition, then), both(~condition, otherwise)))


def same(one: Formula, other: Formula) -> Formula:
    """Return the formula "one if and only if other"."""
    return TRUE if one is other else either(one, other, ~other)


def at_least(form: Linear, bound: Linear | Exact) -> Formula:
    return _nonnegative(form - bound)


def above(form: Linear, bound: Linear | Exact) -> Formula:
    return ~_nonnegative((form - bound) * -1)


def equal(form: Linear, other: Linear | Exact) -> Formula:
    return both(at_least(form, other), ~above(form, other))


def product_above(a: Linear, b: Linear, c: Linear, d: Linear) -> Formula:
    """Return the formula a·b > c·d."""
    if {a, b} == {c, d}:
        return FALSE
    if (a.terms and b.terms) or (c.terms and d.terms):
        return formula("product above", forms=(a, b, c, d))
    return above(product(a, b), product(c, d))


@_cached
def _nonnegative(form: Linear) -> Formula:
    """Return form ≥ 0 in a normal form, so that a comparison and its negation share an atom."""
    form = _grouped(form)
    low, high = form.bounds
    if low >= 0 or high < 0:
        return truth(low >= 0)
    first = min(form.terms, key=by_rank)
    if len(form.terms) == 1 and first.condition is not None:
        sides = [each * form.terms[first] + form.constant for each in first.forms]
        if all(not side.terms or _is_a_ratio(side) for side in sides):
            return either(first.condition, *map(_nonnegative, sides))
    if _is_a_ratio(form):
        # A quotient of two counts reaches a fixed number if the dividend reaches that multiple.
        (dividend, divisor), bound = first.forms, Fraction(-form.constant, form.terms[first])
        is_rising = form.terms[first] > 0
        whole = ceil(bound) if is_rising else floor(bound) + 1
        reaches = either(above(divisor, 0), at_least(dividend, divisor * whole), truth(whole <= 0))
        return reaches if is_rising else ~reaches
    form *= form.denominator
    factor = gcd(*map(int, form.terms.values())) * (1 if form.terms[first] > 0 else -1)
    base = linear({each: k // factor for each, k in form.terms.items()})
    if factor > 0:
        return formula("at least", forms=(base,), bound=-(form.constant // factor))
    return ~formula("at least", forms=(base,), bound=form.constant // -factor + 1)


def _is_a_ratio(form: Linear) -> bool:
    """Return whether the form's only variable is a quotient with a non-constant divisor."""
    if len(form.terms) != 1:
        return False
    (only,) = form.terms
    return only.definition == "quotient" and bool(only.forms[1].terms)


def _grouped(form: Linear) -> Linear:
    """Combine the form's if-then-else variables that have the same condition into one."""
    groups: dict[Formula, list[Variable]] = defaultdict(list)
    for each in form.terms:
        if each.condition is not None:
            groups[each.condition].append(each)
    for condition, members in groups.items():
        if len(members) > 1:
            terms = {each: form.terms.get(each, 0) for each in members}
            sides = (combination((v.forms[n], k) for v, k in terms.items()) for n in (0, 1))
            form = form - linear(terms) + choice(condition, *sides)
    return form


@_cached
def choice(condition: Formula, then: Linear, otherwise: Linear) -> Linear:
    """Return the number "if condition, then `then`, else `otherwise`"."""
    if then is otherwise or condition is TRUE or condition is FALSE:
        return otherwise if condition is FALSE else then
    if then.terms.keys() < otherwise.terms.keys():
        condition, then, otherwise = ~condition, otherwise, then
    for each in otherwise.variables if otherwise.terms.keys() < then.terms.keys() else ():
        if each.condition is not None and both(each.condition, condition) is FALSE:
            # Adding one number under two exclusive conditions is adding it once, under either.
            added = then - otherwise
            if each in (earlier := _new_choice(each.condition, added, ZERO)).terms:
                widened = any_of((each.condition, condition))
                return otherwise - earlier + _new_choice(widened, added, ZERO)
    return _new_choice(condition, then, otherwise)


def _new_choice(condition: Formula, then: Linear, otherwise: Linear) -> Linear:
    """Return the if-then-else as the part that both sides share, plus at most one new variable."""
    outside: dict[Variable, Exact] = {}
    inside: list[dict[Variable, Exact]] = [{}, {}]
    for each in {**then.terms, **otherwise.terms}:
        one, other = then.terms.get(each, 0), otherwise.terms.get(each, 0)
        # This makes `if count: total += count` a plain sum, without an if-then-else.
        if one == other or _is_zero_if(~condition, each):
            outside[each] = one
        elif _is_zero_if(condition, each):
            outside[each] = other
        else:
            inside[0][each], inside[1][each] = one, other
    shared = min(then.constant, otherwise.constant)
    left = linear(inside[0], then.constant - shared)
    right = linear(inside[1], otherwise.constant - shared)
    if left is right:
        return linear(outside, shared)
    if left is ZERO:
        condition, left, right = ~condition, right, left
    if right is ZERO and not left.constant:
        inner, *others = left.terms
        if inner.condition is not None and inner.forms[1] is ZERO and not others:
            nested = choice(both(condition, inner.condition), inner.forms[0], ZERO)
            return linear(outside, shared) + nested * left.terms[inner]
        # "If somebody casts the ballot" makes no difference to the number who cast it.
        condition = all_of(c for c in condition.conjuncts if not left.terms.keys() <= c.support)
    scale = lcm(left.denominator, right.denominator)
    left, right = left * scale, right * scale
    bounds = min(left.bounds[0], right.bounds[0]), max(left.bounds[1], right.bounds[1])
    chosen = variable("choice", (left, right), condition, bounds=bounds)
    return linear(outside, shared) + chosen * Fraction(1, scale)


def _is_zero_if(given: Formula, each: Variable) -> bool:
    """Return True if it is evident that the variable is 0 whenever `given` holds."""
    if each.condition is None:
        return each in given.zeros
    then, otherwise = each.forms
    if otherwise is not ZERO or then.constant or any(v.forms for v in then.terms):
        return False
    given = both(given, each.condition)
    return given is FALSE or given.zeros.issuperset(then.terms)


def named(form: Linear) -> Linear:
    """Return one variable for a long sum of integers, which keeps comparisons of it short."""
    if len(form.terms) < 2 or form.denominator > 1:
        return form
    # Multiples of one sum share its variable, so they also share their comparisons.
    factor = gcd(int(form.constant), *map(int, form.terms.values()))
    form *= Fraction(1, factor)
    return variable("sum", (form,), bounds=form.bounds) * factor


def product(one: Linear, other: Linear) -> Linear:
    if not (one.terms and other.terms):
        return other * one.constant if other.terms else one * other.constant
    factors = sorted((each * each.denominator for each in (one, other)), key=by_rank)
    is_natural = one is other or min(one.bounds[0], other.bounds[0]) >= 0
    whole = variable("product", tuple(factors), bounds=(0 if is_natural else -inf, inf))
    return whole * Fraction(1, one.denominator * other.denominator)


def quotient(dividend: Linear, divisor: Linear = ONE) -> Linear:
    """Return the quotient, rounded down. The divisor must be positive."""
    if not divisor.terms:
        dividend, divisor = dividend * Fraction(1, divisor.constant), ONE
        if all(k.denominator == 1 for k in dividend.terms.values()):
            return linear(dividend.terms, floor(dividend.constant))
    scale = lcm(dividend.denominator, divisor.denominator)
    low = 0 if dividend.bounds[0] >= 0 else -inf
    high = dividend.bounds[1] if divisor is ONE else inf
    return variable("quotient", (dividend * scale, divisor * scale), bounds=(low, high))


def substitute(roots: Iterable[Formula], unknowns: Callable[[Linear], Linear]) -> list[Formula]:
    """Replace the unknowns in formulas. `unknowns` maps a form to the new sum of its unknowns."""
    roots = list(roots)
    formulas: dict[Term, Formula] = {}
    numbers: dict[Term, Linear] = {}
    for term in nodes(roots):
        if isinstance(term, Linear):
            parts = [(numbers[each], k) for each, k in term.terms.items() if each.forms]
            numbers[term] = combination([(unknowns(term), 1), *parts], term.constant)
            continue
        new = [numbers[each] for each in term.forms]
        if isinstance(term, Formula):
            formulas[term] = _rebuilt(term, [formulas[each] for each in term.parts], new)
        elif term.condition is not None:
            numbers[term] = choice(formulas[term.condition], *new)
        elif term.definition == "sum":
            numbers[term] = named(*new)
        elif term.definition == "product":
            numbers[term] = product(*new)
        elif term.definition == "quotient":
            numbers[term] = quotient(*new) if new[1].bounds[1] > 0 else ZERO
    return [formulas[root] for root in roots]


def _rebuilt(old: Formula, parts: list[Formula], forms: list[Linear]) -> Formula:
    match old.operator:
        case "not":
            return ~parts[0]
        case "and":
            return all_of(parts)
        case "backed":
            return backed(parts[0], parts[1], old.about)
        case "at least":
            return at_least(forms[0], old.bound)
        case "product above":
            return product_above(*forms)
    return old
