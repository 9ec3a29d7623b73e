"""Calls of pure library functions that have no model, which Python itself runs.

The function gets concrete copies of containers, and a proxy in place of each other symbolic value.
Whatever it does with a proxy is forwarded to the interpreter. Its result, and its changes to the
copies, are then converted back.
"""

import gc
import inspect
import math
import operator
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from enum import Enum
from functools import cached_property, lru_cache
from itertools import combinations, islice, permutations, product
from numbers import Complex
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

from axiomatics.checking.definition import label
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import TEXT, Value
from axiomatics.prover.library import contents, prelude
from axiomatics.prover.library.contents import concrete_items, kind_of, node_of
from axiomatics.prover.library.iteration import cursor
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.terms import TRUE
from axiomatics.supervision import inspection

PURE_MODULES = inspection.PURE_MODULES | {"types"}
_IMPURE_NAMES = inspection.IMPURE_BUILTINS | {"tee", "__hash__", "__sizeof__"}
_OURS = ("axiomatics.axioms.", "axiomatics.model.ballot", "axiomatics.model.notions")
_GRAPH_MODULES = tuple(f"networkx.{each}" for each in ("algorithms", "classes", "exception"))
_MOST_ITEMS = 200_000
_DRAINING = (deque, combinations, permutations, product)
"""These consume a whole iterator before they do anything else, so it need not be passed lazily."""
_KEY_ITERATOR: type = type(iter({}))
_END = object()


def module_of(function: Any) -> str:
    owner = function.__self__ if type(function) is BuiltinFunctionType else None
    owner = getattr(function, "__objclass__", owner)
    if isinstance(owner, ModuleType):
        return owner.__name__
    if owner is not None and not isinstance(function, type):
        function = owner if isinstance(owner, type) else type(owner)
    return str(getattr(function, "__module__", None) or type(function).__module__)


@lru_cache(maxsize=1 << 12)
def is_pure(function: Any) -> bool:
    """Return whether the function is trusted to depend on nothing but its arguments."""
    is_written = isinstance(function, FunctionType)
    module = function.__globals__.get("__name__", "") if is_written else module_of(function)
    is_listed = module.partition(".")[0].lstrip("_") in PURE_MODULES or module.startswith(_OURS)
    if is_written and function.__closure__:
        return False  # It may be a wrapper around the user's code.
    return is_listed and getattr(function, "__name__", "") not in _IMPURE_NAMES


def is_networkx(function: Any) -> bool:
    """Return whether it is part of networkx, which is too large to execute, and is trusted."""
    return module_of(function).startswith(_GRAPH_MODULES)


def is_numpy(run: Run, value: Value) -> bool:
    """Return whether the value is an array or a scalar of NumPy."""
    node = run.state.heap[value] if type(value) is sym.Ref else value
    return (node.label[0] if type(node) is sym.Instance else type(node)).__module__ == "numpy"


def call_numpy(run: Run, function: Any, /, *given: Value, **keywords: Value) -> Value:
    from axiomatics.prover.library import arrays

    return arrays.call(run, function, *given, **keywords)


def is_declaration(value: Value) -> bool:
    """Return whether the value is a class, or a type such as `list[int]`."""
    is_alias = type(value).__module__ in ("typing", "types", "collections.abc")
    return isinstance(value, type) or (is_alias and type(value).__name__ != "SimpleNamespace")


def call_natively(
    run: Run, function: Any, /, *given: Value, declares: bool = False, **keywords: Value
) -> Value:
    """Let Python run the call. With `declares`, it only makes a type, and may see user classes."""
    bridge = _Bridge(run, declares=declares)
    bridge.function = function
    if declares:
        arguments = bridge.arguments(given, keywords)
        return run.once(lambda: bridge.calling(function, *arguments))
    if sym.is_plain(given) and sym.is_plain(tuple(keywords.values())):
        return bridge.from_native(bridge.calling(function, given, keywords))
    return bridge.finish(bridge.calling(function, *bridge.arguments(given, keywords)))


def call_networkx(run: Run, function: Any, /, *given: Value, **keywords: Value) -> Value:
    """Call networkx. An algorithm must give the same result under two opposite orders of sets."""
    if not module_of(function).startswith("networkx.algorithms"):
        return call_natively(run, function, *given, **keywords)
    if "seed" in _parameters(function):
        run.refuse(f"it calls {function.__name__}(), which is random", is_nondeterministic=True)
    given = tuple(run.call(list, each) if _is_iterator(run, each) else each for each in given)
    bridges = [_Bridge(run, step=step) for step in (1, -1)]
    results = [each.calling(function, *each.arguments(given, keywords)) for each in bridges]
    if _canonical(results[0]) != _canonical(results[1]):
        why = f"what {function.__name__}() gives follows the order of a Python set"
        run.refuse(why, is_nondeterministic=True)
    return bridges[0].finish(results[0])


_parameters = lru_cache(lambda function: inspect.signature(function).parameters)


def _is_iterator(run: Run, value: Value) -> bool:
    return type(value) is sym.Ref and isinstance(node_of(run, value), sym.Cursor | sym.Suspended)


def _canonical(result: Any) -> Any:
    """Return a form of a result that can be compared across the two orders of sets."""
    if hasattr(type(result), "add_edge"):
        return _canonical([list(result.nodes(data=True)), list(result.edges(data=True))])
    if isinstance(result, dict):
        return _canonical(list(result.items()))
    if isinstance(result, set | frozenset):
        return sorted(map(repr, map(_canonical, _contents(result))))
    if isinstance(result, list | tuple):
        return list(map(_canonical, result))
    if type(result) is _Proxy:
        return sym.identity(result.value)
    return str.__str__(result) if isinstance(result, str) else result


class _Name(str):
    """A party's name with a chosen hash, which fixes its position in every set."""

    __slots__ = ("slot",)
    slot: int

    def __hash__(self) -> int:
        return self.slot


class _Drained(list[Any]):
    """The items of an iterator that a library returned."""

    error: sym.ExceptionValue | None = None
    """The exception that the iterator raised after these items, if any."""
    keys_of: object = None
    """The dict, if the iterator only goes through the keys of one."""


class _Proxy:
    """A symbolic value as a library sees it. Its operators are added below."""

    __slots__ = ("bridge", "value")
    bridge: "_Bridge"
    value: Value

    def __call__(self, *given: Any, **keywords: Any) -> Any:
        return self.bridge.forward(self.value, *given, **keywords)

    def __getattr__(self, name: str) -> Any:
        return self.bridge.forward(getattr, self, name)

    def __bool__(self) -> bool:
        return bool(self.bridge.forward(self.bridge.run.syntax("decide"), self))

    def __iter__(self) -> Iterator[Any]:
        return self.bridge.lazily(self.value)

    def __index__(self) -> Any:
        return contents.concrete_int(self.bridge.run, self.value)

    def _refuse(self, *_: Any) -> Any:
        name = getattr(self.bridge.function, "__name__", "a library")
        self.bridge.run.refuse(f"it hands {name}() a value that depends on the counts; " + _ADVICE)

    __hash__ = __float__ = __repr__ = __format__ = __round__ = _refuse


_ADVICE = "use sums, products and comparisons"


def _forwarding(function: Any, *, mirrored: bool = False) -> Callable[..., Any]:
    def method(self: _Proxy, *others: Any) -> Any:
        return self.bridge.forward(function, *((*others, self) if mirrored else (self, *others)))

    return method


for _name in ("lt", "le", "eq", "ne", "gt", "ge", "neg", "abs", "getitem", "contains"):
    setattr(_Proxy, f"__{_name}__", _forwarding(getattr(operator, _name)))
for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod"):
    setattr(_Proxy, f"__{_name}__", _forwarding(getattr(operator, _name)))
    setattr(_Proxy, f"__r{_name}__", _forwarding(getattr(operator, _name), mirrored=True))
for _name, _function in {"len": len, "floor": math.floor, "ceil": math.ceil}.items():
    setattr(_Proxy, f"__{_name}__", _forwarding(_function))


def _unordered(kind: type) -> type:
    """Return a subclass of a set type that forks on its order only when it is iterated."""

    def in_some_order(self: Any) -> Iterator[Any]:
        bridge, stored = self.bridge, sorted(_contents(self), key=label)
        items = {bridge.from_native(each): (TRUE, None) for each in stored}
        return map(bridge.to_native, concrete_items(bridge.run, sym.DictOrSet(frozenset, items)))

    return type(kind.__name__, (kind,), {"__iter__": in_some_order})


_UNORDERED = {kind: _unordered(kind) for kind in contents.SETS}
_KINDS = {lazy: kind for kind, lazy in _UNORDERED.items()}


class _Bridge:
    """Converts the values of one native call in both directions."""

    def __init__(self, run: Run, *, declares: bool = False, step: int = 0) -> None:
        """With `step`, party names get hashes that rise (1) or fall (-1) with the alphabet."""
        self.run, self._declares, self._step = run, declares, step
        self.function: Any = None
        self._copies: dict[int, Any] = {}
        self._originals: dict[int, tuple[Any, Value, list[Any]]] = {}
        """For the id of each copy: the copy, its original, and its contents when last seen."""
        self._has_proxies = False
        self._alive: list[Value] = []

    def arguments(self, given: tuple[Value, ...], keywords: dict[str, Value]) -> tuple[Any, Any]:
        positional = [self.to_native(each) for each in given]
        return positional, {name: self.to_native(each) for name, each in keywords.items()}

    def calling(self, function: Any, given: Any, keywords: dict[str, Any]) -> Any:
        self.function = function
        try:
            result = function(*given, **keywords)
            if isinstance(result, Iterator) and type(result) is not _Proxy:
                result = self._drained(result)
        except Exception as error:
            failure = self._failure(error)
            self._write_back()
            self.run.fail(failure.label, *failure.parts)
        if result is NotImplemented and self._has_proxies and isinstance(given[0], Complex):
            self.run.refuse(f"it calls {function.__name__}() on a count; use the operator")
        if type(result) is _Drained and len(result) > _MOST_ITEMS:
            self.run.refuse(f"it goes through more than {_MOST_ITEMS:,} items")
        return result

    def _failure(self, error: Exception) -> sym.ExceptionValue:
        if self._has_proxies and isinstance(error, TypeError | AttributeError):
            name = getattr(self.function, "__name__", "a library")
            self.run.refuse(f"it hands {name}() a value that is not modelled there; {_ADVICE}")
        arguments = tuple(each if sym.is_plain(each) else TEXT for each in error.args)
        return sym.ExceptionValue(type(error), arguments)

    def _drained(self, iterator: Iterator[Any]) -> _Drained:
        items = _Drained()
        if type(iterator) is _KEY_ITERATOR:
            items.keys_of = next(iter(gc.get_referents(iterator)), None)
        try:
            items.extend(islice(iterator, _MOST_ITEMS + 1))
        except Exception as error:
            items.error = self._failure(error)
        return items

    def forward(self, function: Value, /, *given: Any, **keywords: Any) -> Any:
        """Let the interpreter do an operation that the library applied to a proxy."""
        named = {name: self.from_native(each) for name, each in keywords.items()}
        return self.to_native(self._call_back(function, *map(self.from_native, given), **named))

    def lazily(self, source: Value) -> Iterator[Any]:
        """Yield each item only when the library asks, since it may stop or change something."""
        iterator = self._call_back(iter, source)
        while (item := self.run.split(self._call_back(next, iterator, _END))) is not _END:
            yield self.to_native(item)

    def _call_back(self, function: Value, /, *given: Value, **keywords: Value) -> Value:
        """Call back into the user's code, which sees the library's changes but must make none."""
        run = self.run
        self._write_back()
        before = run.once(lambda: run.state.heap)
        result = run.call(function, *given, **keywords)
        refs = (each for _, each, _ in self._originals.values() if type(each) is sym.Ref)
        if not run.once(lambda: all(_is_as_before(run.state.heap[r], before[r]) for r in refs)):
            run.refuse("it changes a container from inside a library's call")
        return result

    def finish(self, result: Any) -> Value:
        self._write_back()
        return self.from_native(result)

    def _write_back(self) -> None:
        """Apply the library's changes to the copies to their originals on the heap."""
        for copy, original, held in list(self._originals.values()):
            now = _contents(copy)
            if len(now) != len(held) or any(map(operator.is_not, now, held)):
                node = self._node(copy)
                if contents.built_in_base(kind := kind_of(self.run, original)) is not kind:
                    node.label = kind
                if isinstance(node, sym.DictOrSet):
                    node.version = node_of(self.run, original).version + 1
                self.run.write(original, node)
                self._originals[id(copy)] = copy, original, now

    def to_native(self, value: Value) -> Any:
        if type(value) is str and self._step and len(value) == 1:
            name = self._copies.setdefault(-ord(value), _Name(value))
            name.slot = ord(value) * self._step % 8
            return name
        if type(value) in sym.ATOMS or type(value) is slice:
            return value
        if id(value) in self._copies:
            return self._copies[id(value)]
        value = contents.concretize(self.run, value)
        if type(value) is Number and contents.is_small(value):
            return contents.concrete_int(self.run, value)
        if isinstance(value, tuple) and sym.is_constant(tuple.__new__(type(value))):
            return tuple.__new__(type(value), [self.to_native(each) for each in value])
        if value is TEXT:
            self.run.refuse("it uses text that is made from counts or sets; use those themselves")
        if _is_iterator(self.run, value):
            if any(self.function is each for each in _DRAINING):
                return map(self.to_native, concrete_items(self.run, value))
            return self.lazily(value)
        return value if type(value) in sym.ATOMS or self._is_harmless(value) else self._copy(value)

    def _is_harmless(self, value: Value) -> bool:
        """Return whether the library may get the value itself, instead of a copy or a proxy."""
        if isinstance(value, sym.Node | sym.Ref | Number | list | dict | set | frozenset):
            return False
        if self._declares or isinstance(value, Enum | operator.itemgetter):
            return True
        is_empty_maker = any(value is each for each in (dict, list, set, NotImplemented))
        return is_empty_maker or (isinstance(value, type | FunctionType) and is_networkx(value))

    def _copy(self, value: Value) -> Any:
        run, node = self.run, node_of(self.run, value)
        self._alive.append(value)
        if isinstance(node, sym.View):
            return getattr(self.to_native(node.parts[0]), node.label)()
        if type(node) is sym.Cell and node.label is weakref.ref:
            return weakref.ref(self.to_native(node.parts[0]))
        is_graph = isinstance(node, sym.Instance) and is_networkx(node.label[0])
        is_container = isinstance(node, sym.Seq | sym.PermutedList | sym.DictOrSet)
        if not (is_graph or is_container) or isinstance(value, tuple):
            copy: Any = _Proxy()
            copy.bridge, copy.value, self._has_proxies = self, value, True
            return self._copies.setdefault(id(value), copy)
        kind = contents.built_in_base(own := kind_of(run, value))
        # A subclass is copied as its base, which is safe only for the base's own methods.
        if kind is not own and getattr(self.function, "__objclass__", None) is not kind:
            run.refuse(f"it hands a {own.__name__} to a library; use a plain {kind.__name__}")
        if kind in contents.SETS:
            copy = _UNORDERED[kind](map(self.to_native, contents.concrete_members(run, value)))
            copy.bridge = self
        elif kind is deque:
            contents.invalidate_iterators(run, value)
            copy = self._copies[id(value)] = deque(maxlen=contents.maxlen_of(node))
        else:
            copy = self._copies[id(value)] = object.__new__(kind) if is_graph else kind()
        if is_graph:
            for name, each in node.fields.items():
                _set_field(copy, name, self.to_native(each))
        elif kind in contents.DICTS:
            for key, each in concrete_items(run, sym.View("items", (value,))):
                copy[self.to_native(key)] = self.to_native(each)
            if node.factory is not None:
                copy.default_factory = self.to_native(node.factory)
        elif kind not in contents.SETS:
            copy.extend(map(self.to_native, concrete_items(run, value)))
        self._originals[id(copy)] = copy, value, _contents(copy)
        return self._copies.setdefault(id(value), copy)

    def from_native(self, made: Any) -> Value:
        kind = type(made)
        if kind in sym.ATOMS:
            return made
        if kind is _Proxy:
            return made.value
        if kind is _Name:
            return str.__str__(made)
        if id(made) in self._originals:
            return self._originals[id(made)][1]
        if isinstance(made, tuple):
            return tuple.__new__(kind, [self.from_native(each) for each in made])
        if kind is _Drained:
            return self._iterator(made)
        if kind is frozenset:
            items = tuple(map(self.from_native, made))
            return frozenset(items) if sym.is_constant(items) else self.run.call(frozenset, items)
        if kind in (list, set, deque, *contents.DICTS) or is_networkx(kind):
            ref = self.run.new(sym.Seq(list, ()))
            self._originals[id(made)], self._copies[id(ref)] = (made, ref, _contents(made)), made
            self.run.write(ref, self._node(made))
            return ref
        if kind is weakref.ref and is_networkx(type(made())):
            # Since networkx 3.7, a view holds its graph weakly. We assume that the graph lives on.
            return sym.Cell(weakref.ref, (self.from_native(made()),))
        if kind is BuiltinFunctionType and isinstance(made.__self__, dict | list):
            return self.run.call(getattr, self.from_native(made.__self__), made.__name__)
        may_hold_copies = bool(self._originals) or self._has_proxies
        is_capturing = (kind is FunctionType and made.__closure__) or (
            may_hold_copies and not (sym.is_constant(made) or self._is_harmless(made))
        )
        if is_capturing or kind.__name__.startswith(("dict_", "odict_", "method")):
            name = getattr(self.function, "__name__", "a library")
            self.run.refuse(f"it gets a {kind.__name__} from {name}(); use a list or a dict")
        return made

    def _iterator(self, made: _Drained) -> Value:
        """Return an iterator over drained items. The graph that they come from must not change."""
        run, copies = self.run, self._originals
        if id(made.keys_of) in copies:
            return cursor(run, self.from_native(made.keys_of))
        items = tuple(map(self.from_native, made))
        tables = [each for copy, _, _ in copies.values() for each in _structure(copy)]
        refs = [copies[id(t)][1] for t in tables if is_networkx(self.function) and id(t) in copies]
        if not (refs or made.error):
            return cursor(run, items)
        watched = tuple((ref, node_of(run, ref).version) for ref in refs)
        return run.call(prelude.replayed, items, _UNCHANGED, watched, made.error)

    def _node(self, made: Any) -> sym.Node:
        kind = _KINDS.get(type(made), type(made))
        if kind in (list, deque):
            items = tuple(map(self.from_native, made))
            return sym.Seq(list if kind is list else contents.deque_label(made.maxlen), items)
        if kind is set:
            members = map(self.from_native, sorted(_contents(made), key=label))
            return sym.DictOrSet(set, dict.fromkeys(members, contents.SURE))
        if kind in contents.DICTS:
            pairs = [(self.from_native(key), self.from_native(each)) for key, each in made.items()]
            factory = self.from_native(getattr(made, "default_factory", None))
            return contents.known_dict(kind, pairs, factory)
        self.run.state = self.run.state._replace(has_native_object=True)
        return sym.instance(kind, {k: self.from_native(v) for k, v in _fields(made).items()})


def _structure(made: Any) -> list[Any]:
    """Return the dicts that hold a graph's nodes and edges, without those for their attributes."""
    if hasattr(type(made), "add_edge"):
        return list(made._adj.values())
    return [made] if type(made) is dict and dict in map(type, made.values()) else []


def _require_unchanged(run: Run, watched: tuple[tuple[Value, int], ...]) -> None:
    if any(node_of(run, ref).version != version for ref, version in watched):
        run.refuse("it changes a graph while it loops over it; loop over a list")


_UNCHANGED = Model(_require_unchanged)


def _is_as_before(new: sym.Node, old: sym.Node) -> bool:
    """Return whether an object is unchanged, apart from the views that a graph caches."""
    if new is old or not (isinstance(new, sym.Instance) and isinstance(old, sym.Instance)):
        return new is old
    differing = (name for name, each in new.fields.items() if old.fields.get(name) is not each)
    return all(isinstance(contents.inherited(new.label[0], n), cached_property) for n in differing)


@lru_cache
def _slots(kind: Any) -> tuple[str, ...]:
    return tuple(slot for owner in kind.__mro__ for slot in vars(owner).get("__slots__", ()))


def _fields(made: Any) -> dict[str, Any]:
    slots = {name: getattr(made, name) for name in _slots(made.__class__) if hasattr(made, name)}
    return {**slots, **getattr(made, "__dict__", {})}


def _set_field(made: Any, name: str, value: Any) -> None:
    if name in _slots(made.__class__):
        setattr(made, name, value)
    else:
        vars(made)[name] = value


def _contents(made: Any) -> list[Any]:
    """Return the objects directly inside a native object, to detect changes to it."""
    if isinstance(made, dict):
        return [*made, *made.values()]
    if isinstance(made, set | frozenset):
        return list((set if isinstance(made, set) else frozenset).__iter__(made))  # type: ignore[arg-type]
    if isinstance(made, deque):
        return [contents.deque_label(made.maxlen), *made]
    return list(made if isinstance(made, list) else _fields(made).values())
