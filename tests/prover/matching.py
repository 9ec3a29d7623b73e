"""The condition that a symbolic value equals a concrete one, without the library's models."""

import math
from fractions import Fraction
from itertools import combinations, permutations

from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.values import Cases, DictOrSet, PermutedList, Ref, Seq
from axiomatics.prover.logic.building import above, all_of, any_of, at_least, both, equal, truth
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

_TOLERANCE = Fraction(1, 10**6)


def matches(value, plain, heap):
    node = heap[value] if type(value) is Ref else value
    if type(node) is Cases:
        return any_of(both(guard, matches(each, plain, heap)) for guard, each in node.cases)
    if type(node) is Formula:
        return node if plain is True else ~node if plain is False else FALSE
    if type(node) is Number:
        return _number(node, plain)
    if type(node) is tuple:
        node = Seq(tuple, node)
    if type(node) is Seq:
        return _items(node.items, plain, heap) if type(plain) is node.label else FALSE
    if type(node) is PermutedList:
        return _permuted(*node.parts, plain, heap) if type(plain) is list else FALSE
    if type(node) is DictOrSet:
        return _dict_or_set(node, plain, heap) if type(plain) is node.label else FALSE
    return truth(type(node) is type(plain) and node == plain)


def _number(number, plain):
    if type(plain) is float and math.isfinite(plain):
        gap = number.numerator - number.denominator * Fraction(plain)
        margin = number.denominator * (_TOLERANCE * (1 + abs(Fraction(plain))))
        return all_of([number.is_float, at_least(margin, gap), at_least(margin, gap * -1)])
    if type(plain) not in (int, Fraction):
        return FALSE
    is_of_kind = number.is_fraction if type(plain) is Fraction else ~number.is_fraction
    is_equal = equal(number.numerator, number.denominator * plain)
    return all_of([~number.is_float, is_of_kind, is_equal, above(number.denominator, 0)])


def _items(items, plain, heap):
    reached = [TRUE] + [FALSE] * len(plain)
    for guard, item in items:
        taken = [
            FALSE if before is FALSE else all_of([before, guard, matches(item, each, heap)])
            for before, each in zip(reached, plain, strict=False)
        ]
        pairs = zip(reached, [FALSE, *taken], strict=True)
        reached = [any_of([both(skipped, ~guard), new]) for skipped, new in pairs]
    return reached[-1]


def _permuted(items, guards, before, plain, heap):
    fits = [[matches(item, each, heap) for each in plain] for item in items]
    return any_of(
        all_of(
            [
                *(truth(guard) if n in order else ~truth(guard) for n, guard in enumerate(guards)),
                *(fits[n][place] for place, n in enumerate(order)),
                *(truth(before[i][j]) for i, j in combinations(order, 2) if before),
            ]
        )
        for order in permutations(range(len(items)), len(plain))
        if all(fits[n][place] is not FALSE for place, n in enumerate(order))
    )


def _dict_or_set(table, plain, heap):
    if table.order is None:
        guards = [guard for guard, _ in table.entries.values()]
        return _permuted(list(table.entries), guards, None, list(plain), heap)
    items = ((guard, (key, table.entries[key][1])) for guard, key in table.order.items)
    there = (guard if key in plain else ~guard for key, (guard, _) in table.entries.items())
    return all_of([_items(items, list(plain.items()), heap), *there])
