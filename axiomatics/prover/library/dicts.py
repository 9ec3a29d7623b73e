"""Models of `dict`, `defaultdict`, `Counter`, `OrderedDict` and `MappingProxyType`."""

import gc
import operator
from collections import Counter, OrderedDict, defaultdict
from functools import partial
from types import FunctionType, MappingProxyType

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import chosen
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import DECLINED, NOTHING, TEXT, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.contents import kind_of, node_of
from axiomatics.prover.library.operators import are_equal
from axiomatics.prover.library.registry import methods, models
from axiomatics.prover.library.sets import as_key, membership
from axiomatics.prover.logic.building import all_of, both, implies
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

_BOTH = (dict, OrderedDict)
_NUMBERS = (int, float)


def _dict_node(run: Run, owner: Value) -> sym.DictOrSet:
    node = node_of(run, run.split(owner))
    if not isinstance(node, sym.DictOrSet):
        run.refuse(f"it uses a {kind_of(run, owner).__name__}; use a plain dict")
    return node


def _entry(run: Run, owner: sym.DictOrSet, key: Value) -> tuple[Value, Formula, Value]:
    """Look up a key, and return it, the condition that it is present, and its value."""
    key = as_key(run, key)
    if not (owner.has_constant_keys and sym.is_constant(key)):
        for each, (guard, value) in owner.entries.items():
            if run.decide(both(guard, are_equal(run, each, key))):
                return each, TRUE, value
    guard, value = owner.entries.get(key, (FALSE, None))
    known = run.state.path.truth(guard)
    return key, guard if known is None else TRUE if known else FALSE, value


@models(*methods("__setitem__", *_BOTH), takes_cases=True)
def _put(run: Run, owner: Value, key: Value, value: Value) -> None:
    old = _dict_node(run, owner := run.split(owner))
    key, is_there, _ = _entry(run, old, key)
    if sym.has_lookalike(old.entries, key):
        old, is_there = (old, TRUE) if run.decide(is_there) else (_without(old, key), FALSE)
    order, version = old.order, old.version
    if order and is_there is not TRUE:
        order, version = order.plus(sym.Seq(list, (key,), (~is_there,))), version + 1
    new = sym.DictOrSet(old.label, {**old.entries, key: (TRUE, value)}, order, old.factory, version)
    new.has_constant_keys = old.has_constant_keys and sym.is_constant(key)
    run.write(owner, new)


@models(dict.get)
def _get(run: Run, owner: Value, key: Value, default: Value = None, /) -> Value:
    _, is_there, value = _entry(run, _dict_node(run, owner), key)
    if sym.is_number(value) and sym.is_number(default):
        return chosen(is_there, value, default)
    return value if run.decide(is_there) else default


@models(dict.__getitem__)
def _getitem(run: Run, owner: Value, key: Value) -> Value:
    node = _dict_node(run, owner)
    key, is_there, value = _entry(run, node, key)
    if is_there is TRUE:
        return value
    missing = contents.inherited(node.label, "__missing__")
    if (node.label is Counter or node.factory in _NUMBERS) and sym.is_number(value):
        # A missing count is 0, so no fork is needed on whether the key is there.
        value = chosen(is_there, value, node.factory() if node.factory else 0)
    elif run.decide(is_there):
        return value
    elif node.label is Counter or node.factory is not None:
        value = 0 if node.label is Counter else run.call(node.factory)
    elif node.label is defaultdict or missing is NOTHING:
        run.fail(KeyError, key)
    elif type(missing) is FunctionType:
        return run.call(missing, owner, key)
    else:
        run.refuse("its __missing__ is no plain method; write it with def")
    if node.label is defaultdict:
        _put(run, owner, key, value)
    return value


@models(*methods("setdefault", *_BOTH))
def _setdefault(run: Run, owner: Value, key: Value, default: Value = None, /) -> Value:
    if _entry(run, _dict_node(run, owner), key)[1] is not TRUE:
        _put(run, owner, key, _get(run, owner, key, default))
    return _get(run, owner, key)


@models(*methods("pop", *_BOTH))
def _pop(run: Run, owner: Value, key: Value, default: Value = NOTHING, /) -> Value:
    old = _dict_node(run, owner)
    key, is_there, value = _entry(run, old, key)
    if not run.decide(is_there):
        return run.fail(KeyError, key) if default is NOTHING else default
    run.write(owner, _without(old, key))
    return value


def _without(old: sym.DictOrSet, key: Value) -> sym.DictOrSet:
    entries = {each: entry for each, entry in old.entries.items() if each != key}
    order = old.order and sym.seq(list, (item for item in old.order.items if item[1] != key))
    return sym.DictOrSet(old.label, entries, order, old.factory, old.version + 1)


@models(*methods("__delitem__", *_BOTH))
def _delete(run: Run, owner: Value, key: Value) -> None:
    _pop(run, owner, key)


@models(dict.__contains__)
def _contains(run: Run, owner: Value, key: Value) -> Value:
    return sym.as_bool(membership(run, _dict_node(run, owner), as_key(run, key)))


models(type({}.keys()).__contains__)(lambda run, keys, key: _contains(run, keys.parts[0], key))
for _shown in ("keys", "values", "items"):
    models(*methods(_shown, *_BOTH))(partial(lambda shown, run, d: sym.View(shown, (d,)), _shown))


@models(*methods("copy", *_BOTH, defaultdict))
def _copy(run: Run, owner: Value) -> Value:
    old = _dict_node(run, owner)
    kind = contents.built_in_base(old.label)
    return run.new(old if kind is old.label else sym.DictOrSet(kind, old.entries, old.order))


@models(*methods("update", *_BOTH), dict.__init__)
def _update(run: Run, owner: Value, source: Value = (), /, **more: Value) -> None:
    old, other = _dict_node(run, owner), node_of(run, source)
    if not old.entries and isinstance(other, sym.DictOrSet) and other.order:
        new = sym.DictOrSet(old.label, other.entries, other.order, old.factory, old.version + 1)
        run.write(owner, new)
    elif source != ():
        has_keys = contents.class_attribute(run, source, "keys") is not NOTHING
        run.call(prelude.copy_entries if has_keys else prelude.put_pairs, owner, source)
    for key, value in more.items():
        _put(run, owner, key, value)


def _new(kind: type, run: Run, /, *given: Value, **more: Value) -> Value:
    factory, *source = (given or [None]) if kind is defaultdict else (None, *given)
    _update(run, owner := run.new(contents.known_dict(kind, [], factory)), *source, **more)
    return owner


for _kind in (dict, defaultdict, OrderedDict):
    models(_kind)(partial(_new, _kind))


@models(dict.__new__)
def _empty(run: Run, kind: type, /, *given: Value, **more: Value) -> Value:
    if contents.built_in_base(kind) not in contents.DICTS:
        run.refuse(f"it makes a {kind.__name__}; use a plain dict")
    return run.new(contents.known_dict(kind, []))


@models(dict.__or__)
def _merged(run: Run, a: Value, b: Value) -> Value:
    if contents.built_in_base(kind_of(run, b)) not in contents.DICTS:
        return NotImplemented
    _update(run, both_together := _new(dict, run, a), b)
    return both_together


@models(dict.__ior__)
def _updated(run: Run, owner: Value, source: Value) -> Value:
    _update(run, owner, source)
    return owner


@models(dict.__eq__)
def _is_equal(run: Run, a: Value, b: Value) -> Value:
    if contents.built_in_base(kind_of(run, b)) not in contents.DICTS:
        return NotImplemented
    left, right = _dict_node(run, a), _dict_node(run, b)
    if not (left.has_constant_keys and right.has_constant_keys):
        return DECLINED
    facts = [implies(guard, membership(run, left, k)) for k, (guard, _) in right.entries.items()]
    for key, (guard, value) in left.entries.items():
        is_there, other = right.entries.get(key, (FALSE, value))
        facts.append(implies(guard, both(is_there, are_equal(run, value, other))))
    return sym.as_bool(all_of(facts))


models(dict.__ne__)(lambda run, a, b: run.call(object.__ne__, a, b))


@models(takes_cases=True)
def build_dict(run: Run, *given: Value) -> Value:
    owner = run.new(contents.known_dict(dict, []))
    for key, value in zip(given[::2], given[1::2], strict=True):
        _put(run, owner, key, value)
    return owner


@models(takes_cases=True)
def build_dict_of_keys(run: Run, *given: Value) -> Value:
    return run.new(contents.known_dict(dict, zip(given[-1], given[:-1], strict=True)))


@models()
def add_keywords(run: Run, source: Value, owner: Value) -> None:
    if _dict_node(run, owner).entries.keys() & _dict_node(run, source).entries.keys():
        run.fail(TypeError, TEXT)
    _update(run, owner, source)


@models(MappingProxyType)
def _read_only(run: Run, mapping: Value) -> Value:
    return run.new(sym.ReadOnly(None, (_behind(run, mapping),)))


def _behind(run: Run, value: Value) -> Value:
    """Return the dict that a mapping proxy shows. A dict is returned as it is."""
    while type(value) is MappingProxyType:
        (value,) = gc.get_referents(value)
    if isinstance(node := node_of(run, value), sym.ReadOnly):
        value = run.split(node.parts[0])
    if _dict_node(run, value).order is None:
        run.refuse("it uses a set as a mapping; use a plain dict")
    return value


def _delegated(name: str, run: Run, proxy: Value, /, *given: Value) -> Value:
    return run.call(run.call(getattr, _behind(run, proxy), name), *given)


def _compare_behind(function: Value, run: Run, proxy: Value, other: Value) -> Value:
    return run.call(function, _behind(run, proxy), _behind(run, other))


for _name in ("get", "keys", "values", "items", "copy", "__getitem__", "__contains__"):
    models(getattr(MappingProxyType, _name))(partial(_delegated, _name))
models(MappingProxyType.__len__)(lambda run, proxy: run.call(len, _behind(run, proxy)))
models(MappingProxyType.__iter__)(lambda run, proxy: run.call(iter, _behind(run, proxy)))
models(MappingProxyType.__eq__)(partial(_compare_behind, operator.eq))
models(MappingProxyType.__ne__)(partial(_compare_behind, operator.ne))
