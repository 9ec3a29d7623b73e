"""State merging: two paths become one, whose values say "if the first path was taken, a, else b".

Paths are normally merged only if they differ in nothing but numbers and bools. So paths with
different sets or lists stay separate, and STV has 2^m of them for m parties. A loop over ballots
would have too many. Its paths are merged by force, with guards on items and with `Cases`. When
paths are merged affects only speed, never the result.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from axiomatics.prover.interpreter import numbers
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.numbers import Number
from axiomatics.prover.interpreter.states import Heap, PathCondition, State, changed, reachable
from axiomatics.prover.interpreter.values import Guarded, Value
from axiomatics.prover.logic.building import any_of, both, choice, either, implies, truth
from axiomatics.prover.logic.lazy import lazy
from axiomatics.prover.logic.terms import FALSE, ONE, TRUE, ZERO, Formula

MOST_CONSTANTS = 12
"""A number with more possible values than this becomes a `Number` instead of `Cases`."""
OrderBit = Callable[[str], Formula]
"""A function that returns a new Boolean unknown for the order of the set at a source line."""


class Branch(NamedTuple):
    """One of the paths to be merged: its state, and the values that are still in use."""

    state: State
    values: tuple[Value, ...]


def merge_key(branch: Branch, base: Heap) -> Hashable:
    """Return a key that is equal for branches that can be merged without force."""
    heap = branch.state.heap
    touched = ((ref, heap[ref].shape_hash) for ref in changed(heap, base))
    older = [(ref, shape) for ref, shape in touched if shape != base[ref].shape_hash]
    newer = [heap[ref].shape_hash for ref in reachable(branch.values, heap, base)]
    return sym.shape_hash(branch.values), *older, sum(newer), branch.state.picks


def merge_all(
    branches: Sequence[Branch], base: Heap, order_bit: OrderBit, *, by_force: bool = False
) -> list[Branch]:
    """Merge as many branches as possible. The caller's objects, in `base`, keep their address."""
    if len(branches) < 2:
        return list(branches)
    if by_force or len(branches) == 2:
        return _merge_nearest_first(branches, base, order_bit, by_force)
    groups: dict[Hashable, list[Branch]] = {}
    for branch in branches:
        groups.setdefault(merge_key(branch, base), []).append(branch)
    return [b for g in groups.values() for b in _merge_nearest_first(g, base, order_bit, False)]


def _merge_nearest_first(
    branches: Sequence[Branch], base: Heap, order_bit: OrderBit, by_force: bool
) -> list[Branch]:
    """Merge first the branches that forked last, so that their conditions cancel."""

    def below(group: Sequence[Branch], depth: int) -> list[Branch]:
        if len(group) == 1:
            return list(group)
        subtrees: dict[Hashable, list[Branch]] = {}
        while len(subtrees) < 2:
            subtrees = {}
            for number, branch in enumerate(group):
                trail = branch.state.path.trail
                key = trail[depth] if depth < len(trail) else number
                subtrees.setdefault(key, []).append(branch)
            depth += 1
        merged: list[Branch] = []
        for branch in (branch for tree in subtrees.values() for branch in below(tree, depth)):
            for index, other in enumerate(merged):
                if one := _Merge(other, branch, base, order_bit, by_force).result():
                    merged[index] = one
                    break
            else:
                merged.append(branch)
        return merged

    return below(branches, 0)


def _merged_path(one: PathCondition, other: PathCondition) -> PathCondition:
    """Return the path condition "one or other"."""
    parent = one.shared_with(other)
    set_order_at = one.order_dependence_since(parent) or other.order_dependence_since(parent)
    subset, are_siblings = None, one.parent is parent is other.parent
    if are_siblings and one.subset and other.subset and one.subset.fork is other.subset.fork:
        subset = one.subset._replace(taken=one.subset.taken | other.subset.taken)
    is_whole = subset is not None and subset.taken == subset.every and not set_order_at
    condition = TRUE if is_whole else any_of((one.since(parent), other.since(parent)))
    if condition is TRUE and not set_order_at:
        return parent
    return PathCondition(parent, condition, subset, set_order_at)


def cases_of(value: Value) -> Iterable[Guarded]:
    """Return the guarded alternatives of a value. Anything but `Cases` has just one."""
    return value.cases if type(value) is sym.Cases else [(TRUE, value)]


def one_of(cases: Iterable[Guarded]) -> Value:
    """Return a value that equals the alternative whose guard is true. None may be `Cases`."""
    groups: dict[Hashable, tuple[list[Formula], Value]] = {}
    for guard, value in cases:
        if guard is not FALSE:
            is_scalar = type(value) is sym.Instance
            key = value.label if is_scalar else sym.identity(value)
            guards, held = groups.setdefault(key, ([], value))
            if is_scalar and guards:
                # Only NumPy's scalars are instances outside the heap. Those of a class become one.
                groups[key] = guards, held.rebuilt([chosen(guard, *value.parts, *held.parts)])
            guards.append(guard)
    values = tuple(value for _, value in groups.values())
    if len(values) == 1:
        return values[0]
    found = sym.Cases(tuple(any_of(guards) for guards, _ in groups.values()), values)
    if all(map(sym.is_bool, values)):
        return sym.as_bool(any_of(both(guard, truth(value)) for guard, value in found.cases))
    return as_number(found) if found.is_numeric and len(values) > MOST_CONSTANTS else found


def as_number(value: Value) -> Number:
    """Convert a bool or a number of any representation to a `Number`."""
    if type(value) is Number:
        return value
    if type(value) is Formula:
        return Number(choice(value, ONE, ZERO))
    if type(value) is not sym.Cases:
        return numbers.constant(int(value) if type(value) is bool else value)
    *others, (_, number) = ((guard, numbers.constant(each)) for guard, each in value.cases)
    for guard, other in reversed(others):
        number = numbers.chosen(guard, other, number)
    return number


def chosen(condition: Formula, a: Value, b: Value) -> Value:
    """Return the value "if condition, then a, else b"."""
    if condition is TRUE or condition is FALSE or a is b:
        return b if condition is FALSE else a
    if sym.is_bool(a) and sym.is_bool(b):
        return sym.as_bool(either(condition, truth(a), truth(b)))
    if Number in (type(a), type(b)) and sym.is_number(a) and sym.is_number(b):
        return numbers.simplest(numbers.chosen(condition, as_number(a), as_number(b)))
    sides = [{sym.identity(value): (guard, value) for guard, value in cases_of(v)} for v in (a, b)]
    return one_of(
        (either(condition, *(side.get(key, (FALSE,))[0] for side in sides)), value)
        for key, (_, value) in (sides[1] | sides[0]).items()
    )


def _aligned(left: list[Hashable], right: list[Hashable]) -> Iterator[tuple[int, int]]:
    """Yield the indices of the nearest equal items after the last pair, and at last the lengths."""
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] != right[j]:
            shared = [at for at in range(i, len(left)) if left[at] in right[j:]]
            if not shared:
                break
            i, j = min(((at, right.index(left[at], j)) for at in shared), key=sum)
        yield i, j
        i, j = i + 1, j + 1
    yield len(left), len(right)


def _as_summand(guard: Formula, old: Value, new: Value) -> Value:
    """Return a dict's value, or 0 where its key is absent if the other branch has added to that.

    The merged value is then a flat sum. Any value would be right where the key is absent.
    """
    if guard is TRUE or old is new or not (type(old) is type(new) is Number):
        return old
    summand = numbers.chosen(guard, old, numbers.constant(0)) if old.is_int is TRUE else old
    return summand if summand.numerator.terms.keys() <= new.numerator.terms.keys() else old


class _Mismatch(Exception):
    """The two branches cannot be merged."""


class _Merge:
    """The merge of two branches. It walks both heaps, and pairs up corresponding objects."""

    def __init__(
        self, left: Branch, right: Branch, base: Heap, order_bit: OrderBit, by_force: bool
    ) -> None:
        self._branches, self._base = (left, right), base
        self._order_bit, self._by_force = order_bit, by_force
        self._heaps = left.state.heap, right.state.heap
        self._addresses: tuple[dict[sym.Ref, sym.Ref], dict[sym.Ref, sym.Ref]] = {}, {}
        self._heap = dict(base)

    def result(self) -> Branch | None:
        left, right = self._branches
        if left.state.picks != right.state.picks or len(left.values) != len(right.values):
            return None
        try:
            values = tuple(map(self._value, left.values, right.values))
            for ref in dict.fromkeys(r for heap in self._heaps for r in changed(heap, self._base)):
                self._heap[ref] = self._content(self._heaps[0][ref], self._heaps[1][ref])
        except _Mismatch:
            return None
        path = _merged_path(left.state.path, right.state.path)
        has_native_object = left.state.has_native_object or right.state.has_native_object
        return Branch(State(path, self._heap, left.state.picks, has_native_object), values)

    @lazy
    def _is_left(self) -> Formula:
        """Return a condition that is true on the left branch and false on the right one."""
        one, other = (branch.state.path for branch in self._branches)
        parent = one.shared_with(other)
        left, right = one.since(parent), other.since(parent)
        set_order_at = one.order_dependence_since(parent) or other.order_dependence_since(parent)
        if set_order_at and both(left, right) is not FALSE:
            return both(left, implies(right, self._order_bit(set_order_at)))
        return ~right if len(right.conjuncts) < len(left.conjuncts) else left

    @lazy
    def _in_both(self) -> set[sym.Ref]:
        left, right = (reachable(b.values, b.state.heap, self._base) for b in self._branches)
        return set(left).intersection(right)

    def _value(self, a: Value, b: Value) -> Value:
        if a is b and type(a) in sym.ATOMS:
            return a
        if self._alike(a, b):
            return self._paired(a, b)
        if not self._by_force:
            raise _Mismatch
        for x in [x for _, x in cases_of(a) if type(x) is sym.Ref]:
            # Without this, a sum of arrays that starts at 0 would gain a case with each ballot.
            for _, y in cases_of(b) if type(self._heaps[0][x]) is sym.Instance else ():
                if self._alike(x, y):
                    self._ref(x, y)
        return chosen(self._is_left, self._one_sided(a, 0), self._one_sided(b, 1))

    def _alike(self, a: Value, b: Value, *, is_item: bool = False) -> bool:
        """Return whether two values have the same structure, and so merge without `Cases`.

        An int in a list or a tuple often identifies a party, so two such items must be equal.
        """
        if type(a) is sym.Ref:
            return type(b) is sym.Ref and self._correspond(a, b)
        if a is b and not isinstance(a, sym.Node | tuple):
            return True
        if sym.is_number(a) and sym.is_number(b):
            if is_item and type(a) is type(b) is int:
                return a == b
            below = [each.denominator if type(each) is Number else ONE for each in (a, b)]
            return self._by_force or below[0] is below[1]
        if type(a) is not type(b):
            return sym.is_bool(a) and sym.is_bool(b)
        if isinstance(a, tuple):
            pairs = zip(a, b, strict=True)
            return len(a) == len(b) and all(self._alike(x, y, is_item=True) for x, y in pairs)
        if isinstance(a, sym.Node):
            if a is b:
                return all(self._correspond(each, each) for each in a.refs)
            if isinstance(a, sym.DictOrSet):
                return a.label is b.label and a.entries.keys() == b.entries.keys()
            return a.label == b.label and self._alike(a.parts, b.parts)
        return sym.is_bool(a) or sym.identity(a) == sym.identity(b)

    def _correspond(self, a: sym.Ref, b: sym.Ref) -> bool:
        """Return whether an object on the left and one on the right can become one object."""
        if a in self._base or b in self._base or a.origin != b.origin:
            return a is b
        if a in self._addresses[0] or b in self._addresses[1]:
            return self._addresses[0].get(a) is b and self._addresses[1].get(b) is a
        if a is b or not self._by_force:
            return True
        one, other = self._heaps[0][a], self._heaps[1][b]
        is_like = type(one) is type(other) and one.label == other.label
        return is_like and a not in self._in_both and b not in self._in_both

    def _paired(self, a: Value, b: Value) -> Value:
        """Merge two values that are alike."""
        if type(a) is sym.Ref:
            return self._ref(a, b)
        if isinstance(a, tuple):
            return tuple.__new__(type(a), list(map(self._paired, a, b)))
        if a is b and not isinstance(a, sym.Node):
            return a
        if a is not b and (sym.is_number(a) or sym.is_bool(a)):
            return a if sym.identity(a) == sym.identity(b) else chosen(self._is_left, a, b)
        return self._content(a, b) if isinstance(a, sym.Node) else a

    def _ref(self, a: sym.Ref, b: sym.Ref) -> sym.Ref:
        """Merge two corresponding objects. The result has the address of the left one."""
        if not self._correspond(a, b):
            raise _Mismatch
        if a not in self._base and a not in self._addresses[0]:
            self._addresses[0][a], self._addresses[1][b] = b, a
            a.is_frozen |= b.is_frozen
            self._heap[a] = self._content(self._heaps[0][a], self._heaps[1][b])
        return a

    def _one_sided(self, value: Value, side: int) -> Value:
        """Copy a value that only one branch has into the merged heap."""

        def keep(ref: sym.Ref) -> sym.Ref:
            if ref in self._base or ref in self._in_both:
                return self._ref(ref, ref)
            if ref not in self._addresses[side]:
                self._addresses[side][ref] = ref
                self._heap[ref] = sym.relocated(self._heaps[side][ref], keep)
            return self._addresses[1][ref] if side else ref

        return sym.relocated(value, keep)

    def _content(self, a: sym.Node, b: sym.Node) -> sym.Node:
        is_same = a is b or (type(a) is type(b) is sym.Cursor and a.is_like(b))
        if is_same and all(self._correspond(each, each) for each in a.refs):
            for each in a.refs:
                self._ref(each, each)
            return a
        if type(a) is not type(b) or a.label != b.label:
            raise _Mismatch
        if isinstance(a, sym.Seq) and isinstance(b, sym.Seq):
            return self._seq(a, b)
        if isinstance(a, sym.DictOrSet) and isinstance(b, sym.DictOrSet):
            return self._dict_or_set(a, b)
        if len(a.parts) != len(b.parts):
            raise _Mismatch
        if isinstance(a, sym.Cursor | sym.PermutedList) and not self._alike(a.parts, b.parts):
            raise _Mismatch
        return a.rebuilt(map(self._value, a.parts, b.parts))

    def _guard(self, one: Formula, other: Formula) -> Formula:
        return one if one is other else either(self._is_left, one, other)

    def _seq(self, a: sym.Seq, b: sym.Seq, *, of_keys: bool = False) -> sym.Seq:
        """Merge the items that two sequences share. Guard each other item by its branch."""
        if not self._by_force and len(a.parts) != len(b.parts):
            raise _Mismatch
        left, right, kept = list(a.items), list(b.items), []
        for (g, x), (h, y) in zip(left, right, strict=False):
            if x is y and not a.refs:
                kept.append((self._guard(g, h), x))
            elif x == y if of_keys else self._alike(x, y, is_item=True):
                kept.append((self._guard(g, h), self._paired(x, y)))
            elif self._by_force:
                break
            else:
                raise _Mismatch
        del left[: len(kept)], right[: len(kept)]
        keys = ([x if of_keys else sym.identity(x) for _, x in side] for side in (left, right))
        last = -1, -1
        for i, j in _aligned(*keys):
            ones, others, last = left[last[0] + 1 : i], right[last[1] + 1 : j], (i, j)
            middle = [(both(self._is_left, g), self._one_sided(x, 0)) for g, x in ones]
            kept += middle + [(both(~self._is_left, h), self._one_sided(y, 1)) for h, y in others]
            for (g, x), (h, y) in zip(left[i : i + 1], right[j : j + 1], strict=True):
                kept.append((self._guard(g, h), self._value(x, y) if a.refs else x))
        return sym.seq(a.label, kept)

    def _dict_or_set(self, a: sym.DictOrSet, b: sym.DictOrSet) -> sym.DictOrSet:
        same_keys = a.entries.keys() == b.entries.keys()
        are_fixed = a.has_constant_keys and b.has_constant_keys
        if not (same_keys or (self._by_force and are_fixed)):
            raise _Mismatch
        entries = {}
        for key, entry in (a.entries | b.entries).items():
            is_untouched = a.order and a.entries.get(key) is b.entries.get(key)
            if is_untouched and are_fixed and type(entry[1]) is Number:
                entries[key] = entry
                continue
            (g, x), (h, y) = (each.entries.get(key, (FALSE, None)) for each in (a, b))
            if sym.has_lookalike(b.entries, key):
                raise _Mismatch
            if FALSE in (g, h):
                if self._guard(g, h) is FALSE:
                    continue
                value = self._one_sided(x, 0) if h is FALSE else self._one_sided(y, 1)
            else:
                value = self._value(_as_summand(g, x, y), _as_summand(h, y, x))
            entries[key if are_fixed else self._paired(key, key)] = self._guard(g, h), value
        order = a.order
        if a.order and b.order and a.order is not b.order:
            has_repeats = len(a.order.parts) > len(entries)
            if has_repeats and not self._by_force and a.order.guards != b.order.guards:
                # The guards from two loops over the ballots are simple only while they stay apart.
                raise _Mismatch
            order = self._seq(a.order, b.order, of_keys=True)
        if order and len(entries) < len(a.entries | b.entries):
            order = sym.seq(list, (item for item in order.items if item[1] in entries))
        factory = self._value(a.factory, b.factory)
        return sym.DictOrSet(a.label, entries, order, factory, max(a.version, b.version))
