"""Models of lists, tuples and deques. Python runs their other methods on a concrete copy."""

import operator
from collections import deque
from functools import partial

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import DECLINED, TEXT, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.arithmetic import is_numeric
from axiomatics.prover.library.contents import concrete_items, items_in, kind_of, node_of
from axiomatics.prover.library.iteration import in_order
from axiomatics.prover.library.operators import are_equal, holds
from axiomatics.prover.library.registry import methods, models
from axiomatics.prover.logic.building import all_of, any_of, both, either, truth
from axiomatics.prover.logic.terms import FALSE, Formula

_MOST_UNORDERED = 8


def new_sequence(run: Run, items: sym.Seq) -> Value:
    if (base := contents.built_in_base(items.label)) is not items.label:
        items = sym.Seq(base, items.parts, items.guards)
    if items.label is not tuple:
        return run.new(items)
    return items.parts if items.is_sure else items


def list_of(run: Run, found: contents.Items) -> Value:
    """Return a new list of these items, whose order stays symbolic until it is needed."""
    if found.is_in_order or len(found.items) < 2:
        return run.new(sym.Seq(list, found.items, found.guards))
    numbers, before = range(len(found.items)), found.before
    if before is None:
        return run.new(sym.PermutedList(run.location, (found.items, found.guards, None)))
    order = tuple(tuple(before(i, j) if i != j else FALSE for j in numbers) for i in numbers)
    return run.new(sym.PermutedList("", (found.items, found.guards, order)))


@models(list)
def _list(run: Run, source: Value) -> Value:
    if isinstance(node := node_of(run, source), sym.PermutedList):
        return run.new(node)
    found = items_in(run, source)
    if found is None:
        return run.call(prelude.listed, source)
    # A loop over a few ballots in an unknown order would still have a path for each order.
    is_long = len(found.items) > _MOST_UNORDERED or any(type(k) is tuple for k in found.items)
    if found.before and not found.is_in_order and is_long:
        return run.new(in_order(run, source))
    return list_of(run, found)


@models(list.__new__)
def _empty(run: Run, kind: type, /, *given: Value, **more: Value) -> Value:
    if contents.built_in_base(kind) is not list:
        run.refuse(f"it makes a {kind.__name__}, which extends a built-in; use a plain one")
    return run.new(sym.Seq(kind, ()))


@models(tuple)
def _tuple(run: Run, source: Value) -> Value:
    items = contents.sequence(run, run.call(list, source))
    return new_sequence(run, sym.Seq(tuple, items.parts, items.guards))


@models(tuple.__new__)
def _named_tuple(run: Run, kind: type, source: Value = ()) -> Value:
    return tuple.__new__(kind, concrete_items(run, source))


@models(*methods("append", list, deque), takes_cases=True)
def _append(run: Run, owner: Value, item: Value) -> None:
    owner = run.split(owner)
    items = contents.sequence(run, owner).plus(sym.Seq(list, (item,)))
    if (maxlen := contents.maxlen_of(items)) is not None:
        contents.invalidate_iterators(run, owner)
        if len(items.parts) > maxlen:
            items = sym.Seq(items.label, tuple(deque(concrete_items(run, items), maxlen)))
    run.write(owner, items)


@models(*methods("extend", list, deque))
def _extend(run: Run, owner: Value, source: Value) -> None:
    if contents.maxlen_of(node_of(run, owner)) is not None:
        items = run.call(list, source) if source is owner else source
        run.call(prelude.one_by_one, deque.append, owner, items)
    elif items_in(run, source):
        more = contents.sequence(run, run.call(list, source))
        run.write(owner, contents.sequence(run, owner).plus(more))
    else:
        run.call(prelude.one_by_one, list.append, owner, source)


@models(list.__iadd__)
def _extended(run: Run, owner: Value, source: Value) -> Value:
    _extend(run, owner, source)
    return owner


@models(*methods("__add__", list, tuple))
def _concatenated(run: Run, a: Value, b: Value) -> Value:
    left = contents.sequence(run, a)
    if not issubclass(kind_of(run, b), contents.built_in_base(left.label)):
        return NotImplemented
    return new_sequence(run, left.plus(contents.sequence(run, b)))


@models(list.copy)
def _copy(run: Run, owner: Value) -> Value:
    node = node_of(run, owner)
    return new_sequence(run, node) if isinstance(node, sym.Seq) else run.new(node)


@models(*methods("__getitem__", list, tuple, deque))
def _getitem(run: Run, owner: Value, index: Value) -> Value:
    if type(index) is slice:
        if kind_of(run, owner) is deque:
            run.fail(TypeError, TEXT)
        if index == slice(None) and kind_of(run, owner) is list:
            return _copy(run, owner)
        items = contents.sequence(run, owner)
        if index == slice(None, None, -1):
            return new_sequence(run, sym.Seq(items.label, items.parts[::-1], items.guards[::-1]))
        return new_sequence(run, sym.Seq(items.label, tuple(concrete_items(run, items))[index]))
    if type(index := contents.concrete_int(run, index)) not in (int, bool):
        return DECLINED
    items = contents.sequence(run, owner)
    left = index if index >= 0 else ~index
    if items.is_sure:
        return items.parts[index] if left < len(items.parts) else run.fail(IndexError, TEXT)
    for guard, item in items.items if index >= 0 else reversed(list(items.items)):
        if run.decide(guard) and (left := left - 1) < 0:
            return item
    return run.fail(IndexError, TEXT)


@models(slice)
def _slice(run: Run, *ends: Value) -> slice:
    return slice(*(contents.concrete_int(run, each) for each in ends))


@models(*methods("__contains__", list, tuple, deque, type({}.items())), takes_cases=True)
def _contains(run: Run, owner: Value, item: Value) -> Value:
    if (found := items_in(run, owner)) is None:
        return DECLINED
    return sym.as_bool(any_of(both(g, are_equal(run, each, item)) for g, each in found.pairs))


@models(list.remove)
def _remove(run: Run, owner: Value, item: Value) -> None:
    left = list(contents.sequence(run, owner).items)
    for number, (guard, each) in enumerate(left):
        if run.decide(both(guard, are_equal(run, each, item))):
            del left[number]
            break
    else:
        run.fail(ValueError, TEXT)
    run.write(owner, sym.seq(kind_of(run, owner), left))


def _compare(name: str, run: Run, a: Value, b: Value) -> Value:
    """Compare two sequences by their first items that differ, or else by length."""
    if not issubclass(kind_of(run, b), contents.built_in_base(contents.sequence(run, a).label)):
        return NotImplemented
    left, right = concrete_items(run, a), concrete_items(run, b)
    function = getattr(operator, name)
    if name in ("eq", "ne") and len(left) != len(right):
        return name == "ne"
    steps: list[tuple[Formula, Formula]] = []
    for x, y in zip(left, right, strict=False):
        # Numbers and names can be compared whether or not Python would get that far.
        is_safe = type(x) is type(y) is str or (is_numeric(x) and is_numeric(y))
        if not is_safe and not run.decide(all_of(is_same for is_same, _ in steps)):
            break
        is_same = are_equal(run, x, y)
        if name in ("eq", "ne"):
            steps.append((is_same, truth(name == "ne")))
        elif is_safe:
            steps.append((is_same, holds(run, function, x, y)))
        elif not run.decide(is_same):
            return run.call(function, x, y)
        if is_same is FALSE:
            break
    result = truth(function(len(left), len(right)))
    for is_same, differ in reversed(steps):
        result = either(is_same, result, differ)
    return sym.as_bool(result)


for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    models(*methods(f"__{_name}__", list, tuple))(partial(_compare, _name))
