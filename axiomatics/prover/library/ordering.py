"""Models of `sorted`, `min`, `max` and `sum`, built from a condition for each pair of items."""

import operator
import sys
from collections.abc import Callable
from functools import cache, partial, reduce

from axiomatics.prover.interpreter import numbers
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number, chosen
from axiomatics.prover.interpreter.run import Exit, Run
from axiomatics.prover.interpreter.values import DECLINED, TEXT, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.arithmetic import is_less, is_numeric
from axiomatics.prover.library.contents import concrete_items, items_in, kind_of, node_of
from axiomatics.prover.library.native import call_natively
from axiomatics.prover.library.registry import Model, models
from axiomatics.prover.library.sequences import list_of
from axiomatics.prover.logic.building import any_of, at_least, both, choice, truth
from axiomatics.prover.logic.terms import FALSE, ONE, TRUE, ZERO, Formula, Linear, total

_INFINITIES = (float("inf"), float("-inf"))
_MOST_SWAPPED = 6


class _InList(tuple[Value, ...]):
    """A sort key that was a list, copied into a tuple."""


def _as_container(run: Run, source: Value) -> tuple[Value, contents.Items]:
    source = source if items_in(run, source) else run.call(list, source)
    return source, items_in(run, source) or contents.NO_ITEMS


def _key_of(run: Run, key: Value, item: Value) -> Value:
    value = item if key is None else run.call(key, item)
    return value if sym.is_number(value) else run.split(value)


def _frozen(run: Run, key: Value) -> Value:
    """Return an immutable copy of a sort key. A scalar of NumPy sorts as its number does."""
    if type(key) is sym.Instance:
        return key.parts[0]
    if type(key) is sym.Seq or (type(key) is sym.Ref and kind_of(run, key) is list):
        parts = (_frozen(run, each) for each in concrete_items(run, key))
        return (tuple if type(key) is sym.Seq else _InList)(parts)
    return tuple(_frozen(run, each) for each in key) if type(key) is tuple else key


def _frozen_key_of(run: Run, key: Value, item: Value) -> Value:
    return _frozen(run, _key_of(run, key, item))


def _keys(run: Run, found: contents.Items, key: Value) -> list[Value] | None:
    """Return each item's key, or None if a side effect may make the order of the calls matter."""
    if found.is_concrete:
        # A later call may change a list that an earlier one returned, so all calls come first.
        returned = [_key_of(run, key, item) for item in found.items]
        return [_frozen(run, each) for each in returned]
    keys = []
    for guard, item in found.pairs:
        keys.append(run.evaluate_if(guard, partial(_frozen_key_of, run, key, item)))
        if keys[-1] is DECLINED:
            return None
    return keys


def _are_ordered(keys: list[Value]) -> bool:
    """Return whether `<` is a total preorder on the keys, so that all stable sorts agree."""
    if all(is_numeric(key) or (type(key) is float and key in _INFINITIES) for key in keys):
        return True
    kinds = set(map(type, keys))
    if len(kinds) > 1 or not all(kind in (str, _InList) or _is_tuple(kind) for kind in kinds):
        return False
    places = range(0 if str in kinds else max(map(len, keys)))
    return all(_are_ordered([key[at] for key in keys if len(key) > at]) for at in places)


def _is_tuple(kind: type) -> bool:
    return issubclass(kind, tuple) and kind.__lt__ is tuple.__lt__ and kind.__eq__ is tuple.__eq__


def _is_less(a: Value, b: Value) -> Formula:
    if not isinstance(a, tuple):
        return truth(a < b) if type(a) is str else is_less(a, b)
    result = truth(len(a) < len(b))
    for x, y in reversed(list(zip(a, b, strict=False))):
        result = any_of((_is_less(x, y), both(~_is_less(y, x), result)))
    return result


def _sorted_items(
    run: Run, source: Value, key: Value, reverse: bool
) -> contents.Items | list[Value]:
    """Return the items in sorted order, or pairs of key and item if `<` is no total preorder."""
    found = items_in(run, source) or contents.NO_ITEMS
    keys = _keys(run, found, key)
    if keys is None or not _are_ordered(keys):
        if keys is not None and found.is_concrete:
            return list(zip(keys, found.items, strict=True))
        return _sorted_items(run, tuple(concrete_items(run, source)), key, reverse)
    slots: dict[int, Linear] = run.once(dict)

    def slot(i: int) -> Linear:
        """Return a symbolic position in a set. One bit for each pair could give a cycle."""
        if i not in slots:
            bits, line = range((len(keys) - 1).bit_length()), found.location or run.location
            slots[i] = total(choice(run.order_bit(line), ONE * 2**b, ZERO) for b in bits)
        return slots[i]

    def earlier(i: int, j: int) -> Formula:
        if found.before:
            return found.before(i, j)
        return ~earlier(j, i) if i > j else at_least(slot(j), slot(i))

    @cache
    def before(i: int, j: int) -> Formula:
        a, b = (keys[j], keys[i]) if reverse else (keys[i], keys[j])
        wins, loses = _is_less(a, b), _is_less(b, a)
        if wins is TRUE or loses is TRUE:
            return wins
        is_earlier = earlier(i, j)
        return ~loses if is_earlier is TRUE else any_of((wins, both(~loses, is_earlier)))

    if not (sym.is_plain(tuple(keys)) and (found.is_in_order or len(set(keys)) == len(keys))):
        return contents.Items(found.items, found.guards, before)
    order = sorted(range(len(keys)), key=keys.__getitem__, reverse=reverse)
    items, guards = tuple(found.items[n] for n in order), tuple(found.guards[n] for n in order)
    return contents.in_given_order(items, guards)


def _thawed(run: Run, key: Value) -> Value:
    """Undo `_frozen`."""
    if type(key) not in (tuple, _InList):
        return key
    parts = tuple(_thawed(run, each) for each in key)
    return parts if type(key) is tuple else run.new(sym.Seq(list, parts))


def _by_python(run: Run, function: Value, pairs: list[Value], **options: Value) -> Value:
    """Run Python's own algorithm on pairs of key and item, forking at each comparison."""
    keyed = tuple((_thawed(run, key), number) for number, (key, _) in enumerate(pairs))
    return call_natively(run, function, keyed, key=operator.itemgetter(0), **options)


def _are_numbers(found: contents.Items) -> bool:
    return found.is_concrete and all(map(sym.is_number, found.items))


def _in_rising_order(items: tuple[Value, ...], reverse: bool) -> tuple[Value, ...]:
    """Sort numbers by swapping neighbours, which is stable and needs no fork."""
    row = list(items)
    for end in range(1, len(row)):
        for at in range(end, 0, -1):
            a, b = row[at - 1 : at + 1]
            swaps = is_less(a, b) if reverse else is_less(b, a)
            row[at - 1 : at + 1] = chosen(swaps, b, a), chosen(swaps, a, b)
    return tuple(row)


@models(sorted)
def _sorted(run: Run, source: Value, /, *, key: Value = None, reverse: Value = False) -> Value:
    reverse = run.is_true(reverse)
    source, given = _as_container(run, source)
    if key is None and len(given.items) <= _MOST_SWAPPED and _are_numbers(given):
        return run.new(sym.Seq(list, _in_rising_order(given.items, reverse)))
    found = _sorted_items(run, source, key, reverse)
    if isinstance(found, contents.Items):
        return list_of(run, found)
    ordered = concrete_items(run, _by_python(run, sorted, found, reverse=reverse))
    return run.new(sym.Seq(list, tuple(found[number][1] for _, number in ordered)))


@models(list.sort)
def _sort(run: Run, owner: Value, /, **options: Value) -> None:
    """Sort in place. As in Python, a key function that looks at the list finds it empty."""
    items = run.new(node_of(run, owner))
    if (kind := kind_of(run, owner)) is not list:
        run.refuse(f"it sorts a {kind.__name__} in place; use sorted()")
    run.write(owner, sym.Seq(list, ()))
    try:
        items = _sorted(run, items, **options)
    except Exit as stop:
        if stop.kind == "raise":
            run.refuse("it raises while it sorts a list in place; use sorted()")
        raise
    if contents.sequence(run, owner).parts:
        run.refuse("it changes a list while it sorts it; use sorted()")
    run.write(owner, node_of(run, items))


def _extreme(
    function: Callable[..., Value], run: Run, *given: Value, key: Value = None, **default: Value
) -> Value:
    if default.keys() - {"default"} or (default and len(given) != 1):
        run.fail(TypeError, TEXT)
    source = run.split(given[0]) if len(given) == 1 else given
    if key is not None and not items_in(run, source):
        # Python takes each key before the next item, as a group of `groupby` needs.
        pairs = run.call(prelude.with_keys, source, key)
        if default and not run.is_true(pairs):
            return default["default"]
        return run.split(_extreme(function, run, pairs, key=Model(lambda _, pair: pair[0])))[1]
    source, found = _as_container(run, source)
    if key is None and found.items and _are_numbers(found):

        def better(best: Value, other: Value) -> Value:
            wins = is_less(best, other) if function is max else is_less(other, best)
            return chosen(wins, other, best)

        return reduce(better, found.items)
    is_ranked = isinstance(node_of(run, source), sym.PermutedList)
    ranked = _sorted_items(run, source, key, reverse=function is max)
    if not is_ranked and _as_container(run, source)[1].guards != found.guards:
        run.refuse("its key changes a container while min or max reads it; pass a copy")
    if not isinstance(ranked, contents.Items):
        return ranked[_by_python(run, function, ranked)[1]][1]
    first = contents.choose_first(run, ranked, range(len(ranked.items)))
    if first is None:
        return default["default"] if default else run.fail(ValueError, TEXT)
    return ranked.items[first]


for _function in (min, max):
    models(_function, takes_cases=True)(partial(_extreme, _function))


def _may_be_float(value: Value) -> bool:
    return is_numeric(value) and as_number(value).is_float is not FALSE


def _plus(run: Run, so_far: Value, item: Value) -> Value:
    """Add as `sum` does, which from Python 3.12 on rounds less than a chain of `+`."""
    is_float = _may_be_float(so_far) or _may_be_float(item)
    if is_float and is_numeric(so_far) and is_numeric(item) and sys.version_info >= (3, 12):
        return numbers.add(as_number(so_far), as_number(item), "sum")
    return run.call(operator.add, so_far, item)


@models(sum)
def _sum(run: Run, source: Value, /, start: Value = 0) -> Value:
    found = items_in(run, source)
    if found and found.is_concrete and sym.is_plain((*found.items, start)):
        return call_natively(run, sum, found.items, start)
    if _may_be_float(start):
        start = _plus(run, 0, start)
    if not found or not all(is_numeric(t) and not _may_be_float(t) for t in (*found.items, start)):
        return run.call(prelude.added_up, source, start, Model(_plus, takes_cases=True))
    for guard, item in found.pairs:
        start = run.call(operator.add, start, chosen(guard, run.call(operator.add, 0, item), 0))
    return start
