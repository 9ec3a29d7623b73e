"""Helpers with which models look into a value: its class, its items, and its concrete forms.

To concretize a value is to fork on each concrete value that it can have.
"""

from collections import Counter, OrderedDict, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from types import FunctionType, GeneratorType, MappingProxyType, MethodType
from typing import Any, NamedTuple

from axiomatics.checking.definition import label
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import NOTHING, TEXT, Guarded, Value
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.building import any_of, both, equal, truth
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula

DICTS = (dict, defaultdict, Counter, OrderedDict)
SETS = (set, frozenset)
SURE = TRUE, None
"""The entry for a member of a set that is present unconditionally."""
MOST_GUARDS_FORKED = 12
MOST_VALUES_TRIED = 70
_AS_A_TUPLE = ("__iter__", "__len__")
_MAY_BE_ADDED = {
    *("__init__", "__missing__", "__module__", "__doc__", "__dict__", "__weakref__"),
    *("__firstlineno__", "__static_attributes__", "__orig_bases__", "__annotations__"),
}
_KINDS: dict[type, type] = {
    Formula: bool,
    sym.Closure: FunctionType,
    Model: FunctionType,
    sym.BoundMethod: MethodType,
    sym.Super: super,
    sym.ReadOnly: MappingProxyType,
}


class BoundedDeque:
    """The base of the labels of deques with a `maxlen`. Only those with the same one can merge."""

    maxlen: int


@cache
def deque_label(maxlen: int | None) -> type:
    return deque if maxlen is None else type("deque", (BoundedDeque,), {"maxlen": maxlen})


def maxlen_of(node: Value) -> int | None:
    is_bounded = type(node) is sym.Seq and issubclass(node.label, BoundedDeque)
    return node.label.maxlen if is_bounded else None


def invalidate_iterators(run: Run, owner: Value) -> None:
    """Make loops over a deque fail. Python notices even a change that leaves it looking alike."""
    for ref, each in run.state.heap.items():
        if type(each) is sym.Cursor and each.parts[0] is owner:
            run.write(ref, sym.Cursor(each.label, (owner, None)))


def built_in_base(kind: Any) -> Any:
    """Return `dict` or `list` for a subclass that overrides nothing, and else the class itself."""
    if type(kind) is not type or kind.__mro__[-2:] not in ((dict, object), (list, object)):
        return kind
    *own, base, _ = kind.__mro__
    names = {name for each in own for name in vars(each)} - _MAY_BE_ADDED
    is_simple = not any(name.startswith("__") or hasattr(base, name) for name in names)
    return base if is_simple and kind not in DICTS else kind


def node_of(run: Run, value: Value) -> Any:
    """Return the node for a `Ref` or a Python container, and any other value as it is."""
    kind = type(value)
    if kind is sym.Ref:
        return run.state.heap[value]
    if kind is list or isinstance(value, tuple):
        return sym.Seq(tuple if isinstance(value, tuple) else kind, tuple(value))
    if kind is deque:
        return sym.Seq(deque_label(value.maxlen), tuple(value))
    if kind in SETS:
        are_names = all(type(each) is str for each in value)
        members = sorted(value, key=None if are_names else label)
        return sym.DictOrSet(kind, dict.fromkeys(members, SURE))
    if kind in DICTS:
        return known_dict(kind, value.items(), getattr(value, "default_factory", None))
    return value


def known_dict(kind: type, pairs: Iterable[Value], factory: Value = None) -> sym.DictOrSet:
    """Return the node for a dict with these keys and values, all present unconditionally."""
    entries = {key: (TRUE, value) for key, value in pairs}
    return sym.DictOrSet(kind, entries, sym.Seq(list, tuple(entries)), factory)


def kind_of(run: Run, value: Value) -> Any:
    """Return what `type(value)` gives. Every iterator counts as a generator."""
    node: Any = run.state.heap[value] if type(value) is sym.Ref else value
    kind = type(node)
    if kind in _KINDS:
        return _KINDS[kind]
    if kind is Number:
        return run.choose(lambda: number_kinds(node))
    if not isinstance(node, sym.Node):
        return node.stands_for if isinstance(node, sym.StandIn) else str if node is TEXT else kind
    if kind in (sym.Seq, sym.DictOrSet, sym.ExceptionValue):
        return node.label if maxlen_of(node) is None else deque
    if kind is sym.View:
        return type(getattr({}, node.label)())
    if kind is sym.Instance:
        return node.label[0]
    return list if kind is sym.PermutedList else GeneratorType


def number_kinds(number: Number) -> list[Guarded]:
    is_fraction = both(number.is_fraction, ~number.is_float)
    return [(number.is_int, int), (is_fraction, Fraction), (number.is_float, float)]


def inherited(kind: type, name: str, after: type | None = None) -> Any:
    """Return a class's attribute without invoking descriptors, or NOTHING."""
    owners = kind.__mro__[kind.__mro__.index(after) + 1 :] if after else kind.__mro__
    for owner in owners:
        if name in owner.__dict__:
            return owner.__dict__[name]
    return NOTHING


def class_attribute(run: Run, value: Value, name: str) -> Any:
    return inherited(kind_of(run, value), name)


def call_special(run: Run, name: str, value: Value, *arguments: Value) -> Value:
    """Call a method such as `__add__`. Return NotImplemented if there is none."""
    method = class_attribute(run, value, name)
    if method is NOTHING or method is None:
        return NotImplemented
    return run.call(method, value, *arguments)


def call_required(run: Run, name: str, value: Value, *arguments: Value) -> Value:
    """Call a method such as `__len__`, with a TypeError if there is none."""
    if (result := call_special(run, name, value, *arguments)) is NotImplemented:
        run.fail(TypeError, TEXT)
    return result


class Items(NamedTuple):
    """A container's items, with conditions for which are present and for their order."""

    items: tuple[Value, ...]
    guards: tuple[Formula, ...]
    before: Callable[[int, int], Formula] | None
    """It gives the condition that item i precedes item j, if both are present. None for a set."""
    is_in_order: bool = False
    location: str = ""
    """For a list that was made from a set, this is the line that made it."""

    @property
    def pairs(self) -> Iterator[Guarded]:
        return zip(self.guards, self.items, strict=True)

    @property
    def is_concrete(self) -> bool:
        """Return whether all items are present, and are in the order of `items`."""
        return self.is_in_order and all(guard is TRUE for guard in self.guards)


NO_ITEMS = Items((), (), None)


def items_in(run: Run, value: Value) -> Items | None:
    """Return a container's items without forking, or None if the value is no known container."""
    is_own_tuple = type(value) is not tuple and isinstance(value, tuple)
    if is_own_tuple and any(inherited(type(value), n) is not vars(tuple)[n] for n in _AS_A_TUPLE):
        return None
    is_short = type(value) is str or (type(value) is range and len(value) < 10_000)
    node = node_of(run, tuple(value) if is_short else value)
    if isinstance(node, sym.Seq):
        return in_given_order(node.parts, node.guards)
    if isinstance(node, sym.PermutedList):
        items, guards, order = node.parts
        before = order and (lambda i, j: truth(order[i][j]))
        return Items(items, tuple(map(truth, guards)), before, location=node.label)
    shown = "keys"
    if isinstance(node, sym.View):
        shown, node = node.label, node_of(run, node.parts[0])
    if not isinstance(node, sym.DictOrSet):
        return None
    # The order may list one key twice and lack another, so its length alone proves nothing.
    listed = node.order.parts if node.order else ()
    is_in_order = node.order is not None and len(listed) == len(node.entries) == len(set(listed))
    keys = listed if is_in_order else tuple(node.entries)
    items = tuple(viewed(shown, key, node.entries[key][1]) for key in keys)
    guards = tuple(node.entries[key][0] for key in keys)
    if node.order is None or is_in_order:
        return in_given_order(items, guards) if is_in_order else Items(items, guards, None)
    order = node.order
    return Items(items, guards, cache(lambda i, j: _is_put_in_earlier(order, keys[i], keys[j])))


def in_given_order(items: tuple[Value, ...], guards: tuple[Formula, ...]) -> Items:
    return Items(items, guards, lambda i, j: truth(i < j), is_in_order=True)


def _is_put_in_earlier(order: sym.Seq, one: Value, other: Value) -> Formula:
    """Return the condition that one key was inserted into a dict before another."""
    earlier = FALSE
    for guard, key in reversed(list(order.items)):
        if key == one:
            earlier = any_of((guard, earlier))
        elif key == other:
            earlier = both(~guard, earlier)
    return earlier


def viewed(shown: str, key: Value, value: Value) -> Value:
    return key if shown == "keys" else value if shown == "values" else (key, value)


def present_indices(run: Run, found: Items) -> list[int]:
    """Fork on each item's guard, and return the indices of the items that are present."""
    open_guards = {each for each in found.guards if run.state.path.truth(each) is None}
    if len(open_guards) > MOST_GUARDS_FORKED:
        run.refuse(
            "it needs to know just which ballots or items are there, and there are too many ways; "
            "go through them in a plain loop"
        )
    return [number for number, guard in enumerate(found.guards) if run.decide(guard)]


def choose_first(run: Run, found: Items, numbers: Sequence[int]) -> Value:
    """Fork on which of these items comes first, and return its index. None if none is present."""
    before, guards = found.before, found.guards
    if before is None:
        numbers = [number for number in numbers if run.decide(guards[number])]
        branches: list[Guarded] = [(TRUE, number) for number in numbers] or [(TRUE, None)]
        return run.choose(lambda: branches, set_order_at=found.location or run.location)

    def cases() -> Iterable[Guarded]:
        for i in numbers:
            rivals = (both(guards[j], ~before(i, j)) for j in numbers if j != i)
            yield both(guards[i], ~any_of(rivals)), i
        yield ~any_of(guards[number] for number in numbers), None

    return run.choose(cases)


def concrete_items(run: Run, value: Value) -> list[Value]:
    """Return the items of any iterable, forking on which are present and on their order."""
    if (found := items_in(run, value)) is None:
        return concrete_items(run, run.call(list, value))
    numbers = present_indices(run, found)
    if not found.is_in_order:
        found, left, numbers = found._replace(guards=(TRUE,) * len(found.items)), numbers, []
        while left:
            numbers.append(choose_first(run, found, left) or 0)
            left = [number for number in left if number != numbers[-1]]
    return [found.items[number] for number in numbers]


def concrete_members(run: Run, value: Value) -> list[Value]:
    """Return the concretized items of any iterable, for a use in which order does not matter."""
    if type(value) is tuple and sym.is_plain(value):
        return list(value)
    if isinstance(node := node_of(run, value), sym.DictOrSet) and node.is_known_set:
        return list(node.entries)
    if (found := items_in(run, value)) is None:
        return concrete_members(run, run.call(set, value))
    return [concretize(run, found.items[number]) for number in present_indices(run, found)]


def sequence(run: Run, value: Value) -> sym.Seq:
    """Return a list or a tuple as a `Seq`. A symbolic order is concretized, and then stays."""
    node = node_of(run, value)
    if isinstance(node, sym.PermutedList):
        node = sym.seq(list, ((TRUE, item) for item in concrete_items(run, value)))
        run.update_heap({value: node})
    if not isinstance(node, sym.Seq):
        name = kind_of(run, value).__name__
        run.refuse(f"it uses a {name} in a way that is not modelled; use a list")
    return node


def concretize(run: Run, value: Value) -> Value:
    """Fork until a value has no `Cases`, no symbolic bool, and no guard in a tuple or frozenset."""
    if type(value) in sym.ATOMS:
        return value
    value = run.split(value)
    if type(value) is Formula:
        return run.decide(value)
    if type(value) is sym.DictOrSet:
        found = concrete_members(run, value)
        return frozenset(found) if all(map(sym.is_constant, found)) else value
    if type(value) is sym.Seq:
        value = tuple(concrete_items(run, value))
    if isinstance(value, tuple):
        return tuple.__new__(type(value), [concretize(run, each) for each in value])
    return value


def is_small(number: Number, most: int = MOST_VALUES_TRIED) -> bool:
    low, high = number.numerator.bounds
    return number.is_int is TRUE and high - low < most


def concrete_int(run: Run, value: Value) -> Value:
    """Fork on each value that a symbolic int can have. Anything else is only concretized."""
    value = concretize(run, value)
    if type(value) is sym.Instance and hasattr(value.label[0], "__index__"):
        value = concretize(run, value.parts[0])  # It is an integer of NumPy.
    if type(value) is not Number:
        return value
    if not is_small(value):
        run.refuse("it needs a count as a plain int, as range() does; compare counts instead")
    low, high = map(int, value.numerator.bounds)
    return run.choose(lambda: ((equal(value.numerator, n), n) for n in range(low, high + 1)))
