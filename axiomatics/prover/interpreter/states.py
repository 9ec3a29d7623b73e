"""The state of one execution path: the condition under which it is taken, and its heap."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from axiomatics.prover.interpreter.values import Node, Ref, Value, refs_in
from axiomatics.prover.logic.building import all_of
from axiomatics.prover.logic.lazy import lazy
from axiomatics.prover.logic.terms import TRUE, Formula, Linear, Variable
from axiomatics.prover.refusals import Nondeterministic, Unsupported

Heap = dict[Ref, Node]
"""The objects that the code has made, by address. A heap is never changed, only copied."""


class ForkBranches(NamedTuple):
    """A subset of one fork's branches, as bit masks. Merging all of them cancels the fork."""

    fork: object
    taken: int
    every: int


class PathCondition:
    """The condition under which a path is taken: that of its parent, and `condition`.

    Two paths exclude each other, unless they forked on the iteration order of a set. Then both are
    taken under the same condition, and `set_order_at` names the source line.
    """

    def __init__(
        self,
        parent: PathCondition | None = None,
        condition: Formula = TRUE,
        subset: ForkBranches | None = None,
        set_order_at: str = "",
    ) -> None:
        self.parent, self.condition = parent, condition
        self.subset, self.set_order_at = subset, set_order_at
        self.trail: tuple[PathCondition, ...] = (*parent.trail, self) if parent else (self,)
        """The chain of its ancestors, from the root to itself."""

    def forked(self, branches: Sequence[tuple[Formula, str]]) -> list[PathCondition]:
        """Return a child for each branch of a new fork, given as a guard and `set_order_at`."""
        fork, every = object(), (1 << len(branches)) - 1
        return [
            PathCondition(self, guard, ForkBranches(fork, 1 << number, every), set_order_at)
            for number, (guard, set_order_at) in enumerate(branches)
        ]

    def since(self, ancestor: PathCondition) -> Formula:
        """Return the conjunction of the conditions that were added after the ancestor."""
        return all_of(each.condition for each in self.trail[len(ancestor.trail) :])

    def order_dependence_since(self, ancestor: PathCondition) -> str:
        """Return the line of the first fork on a set's order after the ancestor, or ""."""
        later = self.trail[len(ancestor.trail) :]
        return next((each.set_order_at for each in later if each.set_order_at), "")

    @lazy
    def formula(self) -> Formula:
        return self.since(self.trail[0])

    @property
    def order_dependence(self) -> str:
        return self.order_dependence_since(self.trail[0])

    def shared_with(self, other: PathCondition) -> PathCondition:
        """Return the last common ancestor of two paths."""
        depth = min(len(self.trail), len(other.trail)) - 1
        while self.trail[depth] is not other.trail[depth]:
            depth -= 1
        return self.trail[depth]

    @lazy
    def zeros(self) -> frozenset[Variable]:
        """Return the unknowns that the path explicitly requires to be 0."""
        return self.parent.zeros | self.condition.zeros if self.parent else frozenset()

    @lazy
    def _facts(self) -> dict[Formula | Linear | None, tuple[Formula, ...]]:
        """Index the conjuncts by themselves, by their form, and by None if they have support."""
        facts = dict(self.parent._facts) if self.parent else {}
        for fact in self.condition.conjuncts:
            facts[fact] = ()
            atom = ~fact if fact.operator == "not" else fact
            if atom.operator == "at least":
                facts[atom.forms[0]] = (*facts.get(atom.forms[0], ()), fact)
            if fact.support:
                facts[None] = (*facts.get(None, ()), fact)
        return facts

    def truth(self, formula: Formula, depth: int = 1) -> bool | None:
        """Return the formula's value on this path if that is evident without z3, and else None."""
        facts, is_denied = self._facts, formula.operator == "not"
        claim = formula.negation if is_denied else formula
        answer = None
        if claim is TRUE or claim in facts:
            answer = True
        elif claim.negation in facts:
            answer = False
        elif claim.operator == "at least":
            answer = self._compared(claim) if claim.support or claim.forms[0] in facts else None
        elif claim.operator == "and" and depth and facts:
            answers = [self.truth(part, depth - 1) for part in claim.parts]
            answer = False if False in answers else None if None in answers else True
        return answer if answer is None else answer != is_denied

    def _compared(self, atom: Formula) -> bool | None:
        for fact in self._facts.get(atom.forms[0], ()):
            if fact.operator != "not" and fact.bound >= atom.bound:
                return True
            if fact.operator == "not" and (~fact).bound <= atom.bound:
                return False
        if atom.support and atom.support <= self.zeros:
            return False
        if atom.support and any(each.support <= atom.support for each in self._facts.get(None, ())):
            return True
        return None


class State(NamedTuple):
    """A path's condition, its heap, and the picks that the axiom has made on it."""

    path: PathCondition
    heap: Heap
    picks: tuple[Any, ...] = ()
    has_native_object: bool = False
    """Whether it holds a networkx object. That must stay concrete, so loops do not force merges."""

    def with_path(self, path: PathCondition) -> State:
        return State(path, self.heap, self.picks, self.has_native_object)

    def assuming(self, condition: Formula) -> State:
        return self.with_path(PathCondition(self.path, condition))

    def updated(self, objects: Mapping[Ref, Node]) -> State:
        return self.with_heap({**self.heap, **objects})

    def with_heap(self, heap: Heap) -> State:
        return State(self.path, heap, self.picks, self.has_native_object)


START = State(PathCondition(), {})
Kind = Literal["value", "raise", "stuck", "yield", "pause"]


class PathEnd(NamedTuple):
    """How a path ends. For `raise` the value is the exception, and for `stuck` it is a `Reason`."""

    kind: Kind
    value: Value
    state: State


class Reason(NamedTuple):
    """Why a path cannot be executed further. That matters only if some election takes it."""

    text: str
    is_nondeterministic: bool = False

    @property
    def refusal(self) -> Unsupported:
        return (Nondeterministic if self.is_nondeterministic else Unsupported)(self.text)


def changed(heap: Heap, base: Heap) -> list[Ref]:
    """Return the objects of `base` that have another content in `heap`."""
    return [] if heap is base else [ref for ref, node in base.items() if heap[ref] is not node]


def reachable(values: Iterable[Value], heap: Heap, base: Heap) -> Sequence[Ref]:
    """Return the objects made since `base` that these values, or older objects, refer to."""
    found: dict[Ref, None] = {}
    waiting = [*refs_in(values), *refs_in(heap[ref] for ref in changed(heap, base))]
    for ref in waiting:
        if ref not in base and ref not in found:
            found[ref] = None
            waiting += heap[ref].refs
    return list(found)
