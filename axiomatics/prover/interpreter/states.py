"""One way through the code so far: when it is taken, and what it has made."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from axiomatics.prover.interpreter.values import Node, Ref, Value, refs_in
from axiomatics.prover.logic.building import all_of
from axiomatics.prover.logic.lazy import lazy
from axiomatics.prover.logic.terms import TRUE, Formula, Linear, Variable
from axiomatics.prover.refusals import Erratic, Unreadable

Heap = dict[Ref, Node]
"""Never changed, but copied."""


class ForkBranches(NamedTuple):
    """Some of the ways of one fork. Together, all its ways add no condition."""

    fork: object
    taken: int
    every: int


class PathCondition:
    """A condition on top of the parent's.

    Two ways exclude each other, unless they part at the order of a set. There all ways are taken
    under the same condition, and `set_order_at` has the line.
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

    def forked(self, branches: Sequence[tuple[Formula, str]]) -> list[PathCondition]:
        fork, every = object(), (1 << len(branches)) - 1
        return [
            PathCondition(self, guard, ForkBranches(fork, 1 << number, every), set_order_at)
            for number, (guard, set_order_at) in enumerate(branches)
        ]

    def since(self, ancestor: PathCondition) -> Formula:
        return all_of(each.condition for each in self.trail[len(ancestor.trail) :])

    def order_dependence_since(self, ancestor: PathCondition) -> str:
        later = self.trail[len(ancestor.trail) :]
        return next((each.set_order_at for each in later if each.set_order_at), "")

    @lazy
    def formula(self) -> Formula:
        return self.since(self.trail[0])

    @property
    def order_dependence(self) -> str:
        return self.order_dependence_since(self.trail[0])

    def shared_with(self, other: PathCondition) -> PathCondition:
        depth = min(len(self.trail), len(other.trail)) - 1
        while self.trail[depth] is not other.trail[depth]:
            depth -= 1
        return self.trail[depth]

    @lazy
    def zeros(self) -> frozenset[Variable]:
        return self.parent.zeros | self.condition.zeros if self.parent else frozenset()

    @lazy
    def _facts(self) -> dict[Formula | Linear | None, tuple[Formula, ...]]:
        """The conjuncts: each under itself, atoms under their form too, presences under None."""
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
        """What follows at a glance. None leaves it open."""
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
    path: PathCondition
    heap: Heap
    picks: tuple[Any, ...] = ()
    has_native_object: bool = False
    """It holds an object that only a library's own code can work with, which needs it whole."""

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
    """How one way comes out. If it is `stuck`, the value is a `Reason`."""

    kind: Kind
    value: Value
    state: State


class Reason(NamedTuple):
    """Why a way cannot be followed. That matters only if some election takes it."""

    text: str
    is_nondeterministic: bool = False

    @property
    def refusal(self) -> Unreadable:
        return (Erratic if self.is_nondeterministic else Unreadable)(self.text)


def changed(heap: Heap, base: Heap) -> list[Ref]:
    return [] if heap is base else [ref for ref, node in base.items() if heap[ref] is not node]


def reachable(values: Iterable[Value], heap: Heap, base: Heap) -> Sequence[Ref]:
    """What was made since `base`, and can be reached from these values or from older objects."""
    found: dict[Ref, None] = {}
    waiting = [*refs_in(values), *refs_in(heap[ref] for ref in changed(heap, base))]
    for ref in waiting:
        if ref not in base and ref not in found:
            found[ref] = None
            waiting += heap[ref].refs
    return list(found)
