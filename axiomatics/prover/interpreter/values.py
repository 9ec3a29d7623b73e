"""The values that a variable can hold during symbolic execution. Others import this as `sym`.

- A concrete Python object. If it is mutable, it was made outside the call, and is only read.
- A `Formula` for a bool, or a `Number`, that depends on the counts.
- A `Ref` to a heap object, which the code has made and may change.
- A `Node`, which is one of the compound values below. To change one, the heap gets a new node.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from enum import Enum
from fractions import Fraction
from types import NoneType
from typing import Any, ClassVar, NamedTuple, Self

from axiomatics.prover.interpreter.numbers import Number, is_finite
from axiomatics.prover.logic.lazy import lazy
from axiomatics.prover.logic.terms import FALSE, ONE, TRUE, Formula

Value = Any
Guarded = tuple[Formula, Value]
"""A guard and a value. The guard is the condition under which the value is present."""


class Sentinel(Enum):
    NOTHING = "an empty slot, or a name without a value"
    TEXT = "text that depends on the counts"
    DECLINED = "a model's answer to arguments that it leaves to others"


NOTHING, TEXT, DECLINED = Sentinel
ATOMS = frozenset({str, int, bool, NoneType, float, Fraction, bytes, range})
_BY_ITEMS: tuple[object, ...] = tuple.__eq__, frozenset.__eq__


class Origin(NamedTuple):
    """The call of a cached function that made an object. It decides the result of `is`."""

    cache: object
    """It is None if the cache may have dropped the object, or may itself have been made anew."""
    arguments: Hashable
    """It is None unless the arguments are constants."""
    number: int
    """It distinguishes the objects that one call has made."""


class Ref:
    """The address of a mutable object on the heap."""

    __slots__ = ("is_frozen", "origin")

    def __init__(self, is_frozen: bool = False, origin: Origin | None = None) -> None:
        self.origin = origin
        self.is_frozen = is_frozen
        """Whether a change must be refused, because something such as a cache relies on it."""


class StandIn:
    """A symbolic value that the user's code sees as an object of the class `stands_for`."""

    stands_for: ClassVar[type]

    @property
    def invariant(self) -> Formula:
        """Return a fact that is true of this value, even if the path condition does not say so."""
        return TRUE


class Node:
    """A compound value. Two nodes with the same label can be merged part by part."""

    def __init__(self, label: Any, parts: tuple[Value, ...] = ()) -> None:
        self.label, self.parts = label, parts

    def rebuilt(self, parts: Iterable[Value]) -> Self:
        return type(self)(self.label, tuple(parts))

    @lazy
    def refs(self) -> tuple[Ref, ...]:
        return tuple(refs_in(self.parts))

    @lazy
    def shape_hash(self) -> int:
        return hash((type(self), self.label, *map(shape_hash, self.parts)))


class Cases(Node):
    """One of several values (a symbolic union). The label has their guards, of which one holds."""

    @property
    def cases(self) -> Iterator[Guarded]:
        return zip(self.label, self.parts, strict=True)

    @lazy
    def is_numeric(self) -> bool:
        return all(map(is_finite, self.parts))


class Cell(Node):
    """A variable that inner functions share. Its one part is the value."""


class Closure(Node):
    """A function that the code has made. The label is its program and its globals.

    The parts are its cells, defaults and keyword defaults. If the code sets attributes on it, a
    fourth part refers to an `Instance` that holds them.
    """


class BoundMethod(Node):
    """A bound method. The parts are the function and its first argument."""


class Super(Node):
    """A result of `super()`. The label is the class to search after, and the part is the object."""


class ExceptionValue(Node):
    """An exception. The label is its class, and the parts are its arguments."""


class View(Node):
    """A view of a dict. The label is `keys`, `values` or `items`, and the part is the dict."""


class ReadOnly(Node):
    """A `MappingProxyType`. Its one part is the dict."""


class Cursor(Node):
    """An iterator over a container. `library/iteration.py` defines its label and parts."""

    def moved(self, label: Any) -> Cursor:
        """Return the iterator at another position. It shares the parts, which may be long."""
        moved = Cursor(label, self.parts)
        moved.refs = self.refs
        return moved

    def is_like(self, other: Node) -> bool:
        return self.parts is other.parts and self.label == other.label


class Suspended(Node):
    """A generator. The label is its program, globals and step, and the parts are its values."""


class Instance(Node):
    """An object. The label is its class and attribute names, and the parts are the values."""

    @property
    def fields(self) -> dict[str, Value]:
        return dict(zip(self.label[1], self.parts, strict=True))


def instance(kind: type, fields: dict[str, Value]) -> Instance:
    return Instance((kind, tuple(fields)), tuple(fields.values()))


class Seq(Node):
    """A list, a tuple or a deque, as its label says. An item is present if its guard is true."""

    def __init__(
        self, label: type, parts: tuple[Value, ...], guards: tuple[Formula, ...] | None = None
    ) -> None:
        self.label, self.parts = label, parts
        self.guards = (TRUE,) * len(parts) if guards is None else guards

    def rebuilt(self, parts: Iterable[Value]) -> Self:
        return type(self)(self.label, tuple(parts), self.guards)

    def plus(self, other: Seq) -> Seq:
        longer = Seq(self.label, self.parts + other.parts, self.guards + other.guards)
        longer.refs = self.refs + other.refs
        return longer

    @property
    def items(self) -> Iterator[Guarded]:
        return zip(self.guards, self.parts, strict=True)

    @lazy
    def is_sure(self) -> bool:
        """Return whether all items are present unconditionally."""
        return self.guards.count(TRUE) == len(self.guards)


def seq(kind: type, items: Iterable[Guarded]) -> Seq:
    kept = [item for item in items if item[0] is not FALSE]
    return Seq(kind, tuple(value for _, value in kept), tuple(guard for guard, _ in kept))


class PermutedList(Node):
    """A list whose order depends on the counts, such as a result of `sorted`.

    The parts are the items, their guards, and a matrix of the conditions that item i precedes item
    j. If the matrix is None, the items come from a set, any order is possible, and the label is the
    source line.
    """


class DictOrSet(Node):
    """A dict or a set. `entries` maps each key to its guard and its value.

    `order` is None for a set. For a dict it lists the keys, each once for every point at which it
    may have been inserted. `version` rises whenever a key may have been added or removed.
    """

    def __init__(
        self,
        label: type,
        entries: dict[Value, Guarded],
        order: Seq | None = None,
        factory: Value = None,
        version: int = 0,
    ) -> None:
        self.label, self.entries, self.order = label, entries, order
        self.factory, self.version = factory, version

    @lazy
    def parts(self) -> tuple[Value, ...]:
        return (self.factory, *self.entries, *(value for _, value in self.entries.values()))

    @lazy
    def has_constant_keys(self) -> bool:
        return all(map(is_constant, self.entries))

    @lazy
    def is_known_set(self) -> bool:
        """Return whether it is a set of constants that are all present unconditionally."""
        is_sure = all([guard is TRUE for guard, _ in self.entries.values()])  # noqa: C419
        return self.order is None and is_sure and self.has_constant_keys

    def rebuilt(self, parts: Iterable[Value]) -> Self:
        factory, *rest = parts
        keys = dict(zip(self.entries, rest, strict=False))
        pairs = zip(self.entries.items(), rest[len(keys) :], strict=True)
        entries = {keys[key]: (guard, value) for (key, (guard, _)), value in pairs}
        order = self.order and self.order.rebuilt(keys.get(key, key) for key in self.order.parts)
        return type(self)(self.label, entries, order, factory, self.version)

    @lazy
    def shape_hash(self) -> int:
        keys = self.entries if self.order is None else self.order.parts
        hashes = [hash((shape_hash(k), shape_hash(self.entries.get(k, (0, 0))[1]))) for k in keys]
        return hash((self.label, sum(hashes) if self.order is None else tuple(hashes)))


def is_plain(value: Value) -> bool:
    """Return whether the value is concrete, immutable and ordered, so Python can work on it."""
    kind = type(value)
    if kind in ATOMS:
        return True
    if kind is slice:
        return is_plain((value.start, value.stop, value.step))
    return kind is tuple and all(map(is_plain, value))


def is_constant(value: Value) -> bool:
    """Return whether Python's own `==` and `hash` give the right answers for the value."""
    kind = type(value)
    if kind in ATOMS:
        return True
    if isinstance(value, tuple | frozenset):
        return kind.__eq__ in _BY_ITEMS and all(map(is_constant, value))
    return isinstance(value, type) or (isinstance(value, Enum) and kind is not Sentinel)


def is_number(value: Value) -> bool:
    kind = type(value)
    return kind is Number or is_finite(value) or (kind is Cases and value.is_numeric)


def is_bool(value: Value) -> bool:
    return type(value) in (bool, Formula)


def as_bool(formula: Formula) -> Value:
    """Return True or False for a constant formula, and else the formula."""
    return True if formula is TRUE else False if formula is FALSE else formula


def identity(value: Value) -> Hashable:
    """Return a key that two values share only if no code can tell them apart, as 1 from 1.0."""
    kind: Any = type(value)
    if isinstance(value, tuple):
        return kind, *map(identity, value)
    if kind is frozenset:
        are_names = all(type(each) is str for each in value)
        return value if are_names else frozenset(map(identity, value))
    if kind is float:
        return kind, value.hex()
    return (kind, value) if kind in ATOMS or kind is Number else id(value)


def key_in(entries: dict[Value, Guarded], key: Value) -> Value:
    """Return the stored key that equals `key`, such as 1.0 for 1, or else `key` itself."""
    are_names = type(key) is str or (type(key) is tuple and all(type(k) is str for k in key))
    return key if are_names or key not in entries else next(k for k in entries if k == key)


def has_lookalike(entries: dict[Value, Guarded], key: Value) -> bool:
    """Return whether a stored key equals `key` but can be told from it, as 1.0 from 1."""
    return (stored := key_in(entries, key)) is not key and identity(stored) != identity(key)


def shape_hash(value: Value) -> int:
    """Return a hash that is equal for any two values that can be merged without `Cases`."""
    if type(value) is str:
        return hash(value)
    if type(value) is Number and value.denominator is not ONE:
        return hash(value.denominator)
    if type(value) in (Ref, int, Number, bool, Formula) or is_number(value):
        return 0
    if isinstance(value, Node):
        return value.shape_hash
    return hash(tuple(map(shape_hash, value)) if isinstance(value, tuple) else identity(value))


def parts_of(value: Value) -> tuple[Value, ...]:
    return value.parts if isinstance(value, Node) else value if isinstance(value, tuple) else ()


def refs_in(values: Iterable[Value]) -> Iterator[Ref]:
    for value in values:
        if type(value) in ATOMS:
            continue
        if type(value) is Ref:
            yield value
        elif isinstance(value, Node):
            yield from value.refs
        elif isinstance(value, tuple):
            yield from refs_in(value)


def relocated(value: Value, new: Callable[[Ref], Ref]) -> Value:
    """Return the value with each address in it replaced by `new(address)`."""
    if type(value) is Ref:
        return new(value)
    if isinstance(value, Node):
        if any([new(each) is not each for each in value.refs]):  # noqa: C419
            return value.rebuilt(relocated(part, new) for part in value.parts)
    elif isinstance(value, tuple):
        return tuple.__new__(type(value), [relocated(part, new) for part in value])
    return value
