"""Models of sets. An operation combines the guards of the members, and so needs no fork."""

from collections.abc import Callable, Hashable, Iterable
from functools import cache, partial
from types import MappingProxyType

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import TEXT, Guarded, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.contents import items_in, kind_of, node_of
from axiomatics.prover.library.operators import are_equal
from axiomatics.prover.library.registry import methods, models
from axiomatics.prover.logic.building import all_of, any_of, both, implies
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

_KEYS: type = type({}.keys())
Operation = Callable[[Run, sym.DictOrSet, sym.DictOrSet], Iterable[Guarded]]


def as_key(run: Run, value: Value) -> Value:
    """Concretize a value for use as a key, with a TypeError if it is not hashable."""
    if type(value) in sym.ATOMS:
        return value
    value = contents.concretize(run, value)
    if isinstance(value, tuple):
        for each in value:
            as_key(run, each)
    elif value is TEXT:
        run.refuse("it uses text that is made from counts or sets as a key; use a tuple")
    elif type(value) is not Number and kind_of(run, value) is MappingProxyType:
        run.refuse("it uses a mappingproxy as a key; use a tuple")
    elif type(value) is not Number and contents.class_attribute(run, value, "__hash__") is None:
        run.fail(TypeError, TEXT)
    return value


def membership(run: Run, owner: sym.DictOrSet, key: Value) -> Formula:
    """Return the condition that the key is present. `==` decides, as hashes must agree with it."""
    if owner.has_constant_keys and sym.is_constant(key):
        return owner.entries.get(key, (FALSE,))[0]
    return any_of(both(g, are_equal(run, each, key)) for each, (g, _) in owner.entries.items())


def _items(owner: sym.DictOrSet) -> Iterable[Guarded]:
    return ((guard, key) for key, (guard, _) in owner.entries.items())


def _set_of(run: Run, items: Iterable[Guarded]) -> sym.DictOrSet:
    entries: dict[Value, Guarded] = {}
    are_constant = True
    for guard, item in items:
        if guard is TRUE and are_constant and type(item) is str:
            entries[item] = contents.SURE
            continue
        if run.state.path.truth(guard) is False:
            continue
        if not (sym.is_constant(item) or run.decide(guard)):
            continue
        key = as_key(run, item)
        if not (are_constant := are_constant and sym.is_constant(key)):
            guard = both(guard, ~membership(run, sym.DictOrSet(set, entries), key))
        if sym.has_lookalike(entries, key) and not run.decide(entries[key][0]):
            del entries[key]
        if guard is not FALSE:
            entries[key] = any_of((entries[key][0], guard)) if key in entries else guard, None
    return sym.DictOrSet(set, entries)


def _as_set(run: Run, source: Value) -> sym.DictOrSet:
    if isinstance(node := node_of(run, source), sym.DictOrSet) and node.order is None:
        return node
    if found := items_in(run, source):
        return _set_of(run, found.pairs)
    return _as_set(run, run.call(prelude.gathered, source))


def new_set(run: Run, kind: type, owner: sym.DictOrSet) -> Value:
    owner = sym.DictOrSet(kind, owner.entries)
    if kind is set:
        return run.new(owner)
    return frozenset(owner.entries) if owner.is_known_set else owner


def _replace(run: Run, owner: Value, new: sym.DictOrSet) -> None:
    old = node_of(run, owner)
    version = old.version + (old.entries != new.entries)
    run.write(owner, sym.DictOrSet(set, new.entries, version=version))


for _kind in contents.SETS:
    models(_kind)(partial(lambda kind, run, s: new_set(run, kind, _as_set(run, s)), _kind))
    models(_kind.copy)(partial(lambda kind, run, s: new_set(run, kind, node_of(run, s)), _kind))


@models()
def build_set(run: Run, *items: Value) -> Value:
    return run.new(_set_of(run, ((TRUE, item) for item in items)))


def _union(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Iterable[Guarded]:
    return [*_items(a), *_items(b)]


def _intersection(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Iterable[Guarded]:
    if len({_kinds(key) for key in (*a.entries, *b.entries) if type(key) is not str} - {None}) > 1:
        run.refuse("it intersects sets that mix ints with other numbers; use one kind")
    return _shared(run, a, b)


def _kinds(key: Value) -> Hashable:
    """Return the types of the numbers in a key. Python may keep either of 1 and 1.0."""
    if isinstance(key, tuple | frozenset):
        return frozenset(map(_kinds, key)) - {None} or None
    if sym.is_number(key):
        return as_number(key).is_fraction, as_number(key).is_float
    return bool if type(key) is bool else None


def _shared(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Iterable[Guarded]:
    return [(both(guard, membership(run, b, key)), key) for guard, key in _items(a)]


def _difference(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Iterable[Guarded]:
    return [(both(guard, ~membership(run, b, key)), key) for guard, key in _items(a)]


def _symmetric_difference(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Iterable[Guarded]:
    return [*_difference(run, a, b), *_difference(run, b, a)]


_ONE_BY_ONE: dict[Operation, object] = {_union: set.add, _difference: set.discard}


def _is_set(run: Run, value: Value) -> bool:
    return type(value) is not Number and kind_of(run, value) in contents.SETS


@cache
def _stops_early(method: Callable[..., object]) -> bool:
    """Return whether this Python's method stops iterating once it has seen the whole set."""
    method({1}, items := iter([1, 2]))
    return any(items)


def _read_by(run: Run, method: Callable[..., object], owner: sym.DictOrSet, source: Value) -> Value:
    """Advance an iterator as far as the method would, and return the items that matter to it."""
    if items_in(run, source) or not _stops_early(method):
        return source
    return run.call(prelude.until_all_seen, new_set(run, frozenset, owner), source)


def _combine(operation: Operation, in_place: bool, run: Run, owner: Value, *others: Value) -> Value:
    if in_place and operation in _ONE_BY_ONE and not all(items_in(run, each) for each in others):
        for other in others:
            run.call(prelude.one_by_one, _ONE_BY_ONE[operation], owner, other)
        return None
    result = _as_set(run, owner)
    for other in others:
        if operation is _intersection and kind_of(run, owner) in contents.SETS:
            other = _read_by(run, set.intersection, result, other)
        result = _set_of(run, operation(run, result, _as_set(run, other)))
    if in_place:
        return _replace(run, owner, result)
    return new_set(run, frozenset if kind_of(run, owner) is frozenset else set, result)


def _operator(operation: Operation, in_place: bool, run: Run, owner: Value, other: Value) -> Value:
    if not (_is_set(run, other) or kind_of(run, owner) is _KEYS):
        return NotImplemented
    result = _combine(operation, in_place, run, owner, other)
    return owner if in_place else result


_OPERATIONS = {"or": _union, "and": _intersection, "sub": _difference, "xor": _symmetric_difference}
for _symbol, _operation in _OPERATIONS.items():
    _name = _operation.__name__[1:]
    _update = "update" if _name == "union" else f"{_name}_update"
    models(*methods(_name, *contents.SETS))(partial(_combine, _operation, False))
    models(getattr(set, _update))(partial(_combine, _operation, True))
    models(*methods(f"__{_symbol}__", *contents.SETS, _KEYS))(partial(_operator, _operation, False))
    models(getattr(set, f"__i{_symbol}__"))(partial(_operator, _operation, True))


@models(set.add)
def _add(run: Run, owner: Value, item: Value) -> None:
    old, key = node_of(run, owner), as_key(run, item)
    if old.has_constant_keys and sym.is_constant(key) and sym.key_in(old.entries, key) is key:
        return _replace(run, owner, sym.DictOrSet(set, {**old.entries, key: contents.SURE}))
    return _replace(run, owner, _set_of(run, [*_items(old), (TRUE, key)]))


@models(set.discard)
def _discard(run: Run, owner: Value, item: Value) -> None:
    _combine(_difference, True, run, owner, (_sought(run, item),))


@models(set.remove)
def _remove(run: Run, owner: Value, item: Value) -> None:
    if not run.decide(_contains(run, owner, item)):
        run.fail(KeyError, item)
    _discard(run, owner, item)


@models(set.pop)
def _pop(run: Run, owner: Value) -> Value:
    found = items_in(run, owner) or contents.NO_ITEMS
    if (first := contents.choose_first(run, found, range(len(found.items)))) is None:
        run.fail(KeyError, TEXT)
    _discard(run, owner, found.items[first])
    return found.items[first]


def _sought(run: Run, item: Value) -> Value:
    """Return the key for looking up an item. Python looks up a set as a frozenset."""
    is_set = type(item) not in sym.ATOMS and type(item) is not Number and kind_of(run, item) is set
    return as_key(run, run.call(frozenset, item) if is_set else item)


@models(*methods("__contains__", *contents.SETS))
def _contains(run: Run, owner: Value, item: Value) -> Value:
    return sym.as_bool(membership(run, node_of(run, owner), _sought(run, item)))


def _is_within(run: Run, a: sym.DictOrSet, b: sym.DictOrSet) -> Formula:
    return all_of(implies(guard, membership(run, b, key)) for guard, key in _items(a))


def _relation(name: str, run: Run, owner: Value, other: Value) -> Value:
    if name.startswith("__") and not (_is_set(run, other) or kind_of(run, other) is _KEYS):
        return NotImplemented
    if name in _SEARCHES and not items_in(run, other):
        return run.call(_SEARCHES[name], owner, other)
    a = _as_set(run, owner)
    b = _as_set(run, _read_by(run, set.issubset, a, other) if name == "issubset" else other)
    if name == "isdisjoint":
        return sym.as_bool(~any_of(guard for guard, _ in _shared(run, a, b)))
    return sym.as_bool(_RELATIONS[name](_is_within(run, a, b), _is_within(run, b, a)))


_SEARCHES = {"isdisjoint": prelude.has_none_of, "issuperset": prelude.has_all_of}
"""These methods stop reading an iterator at the first item that decides the answer."""
_RELATIONS: dict[str, Callable[[Formula, Formula], Formula]] = {
    "__eq__": both,
    "__ne__": lambda within, around: ~both(within, around),
    "__le__": lambda within, around: within,
    "__ge__": lambda within, around: around,
    "__lt__": lambda within, around: both(within, ~around),
    "__gt__": lambda within, around: both(around, ~within),
}
for _name in [*_RELATIONS, "isdisjoint"]:
    models(*methods(_name, *contents.SETS, _KEYS))(partial(_relation, _name))
for _name, _like in {"issubset": "__le__", "issuperset": "__ge__"}.items():
    _RELATIONS[_name] = _RELATIONS[_like]
    models(*methods(_name, *contents.SETS))(partial(_relation, _name))
