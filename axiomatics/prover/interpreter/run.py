"""The operations with which a model of a built-in reads the heap, changes it, and forks.

A model is written as if there were only one path. When it asks a question with several possible
answers, it gets the first. It is then run again from its start for each other answer, replaying a
log of the earlier ones.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NoReturn, TypeVar

from axiomatics.clock import Clock
from axiomatics.prover.interpreter import states
from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import Branch, merge_all
from axiomatics.prover.interpreter.programs import Program
from axiomatics.prover.interpreter.states import PathCondition, PathEnd, Reason, State
from axiomatics.prover.interpreter.values import DECLINED, Guarded, Value
from axiomatics.prover.logic.building import free
from axiomatics.prover.logic.smtlib import Writer
from axiomatics.prover.logic.solver import IncrementalSolver
from axiomatics.prover.logic.terms import TRUE, Formula
from axiomatics.prover.refusals import Unsupported

MOST_PATHS = 50_000
"""The limit on the number of paths at one step."""
MOST_STEPS = 50_000_000
_STEPS_BETWEEN_REPORTS = 5_000
_MOST_CONDITIONS_KEPT = 300
"""Each condition that the solver has seen slows it down, so it is replaced after so many."""

Answer = TypeVar("Answer")


class Exit(BaseException):
    """Ends the current path in something other than a value, such as an exception."""

    def __init__(self, kind: states.Kind, value: Value) -> None:
        self.kind, self.value = kind, value

    def raises(self, error: type[BaseException]) -> bool:
        return self.kind == "raise" and issubclass(self.value.label, error)


class SetOrder:
    """The `about` of a Boolean unknown that stands for the order of the set at a source line."""

    def __init__(self, location: str) -> None:
        self.location = location


class Run(ABC):
    """One symbolic execution. Every model gets it as its first argument."""

    def __init__(
        self, clock: Clock, given: Formula = TRUE, report: Callable[[str], None] = lambda _: None
    ) -> None:
        """`given` is true in every election. `report` is told which lines fork most."""
        self.state = states.START
        self.frames: list[tuple[Program, int]] = []
        self.fork_counts: Counter[str] = Counter()
        """The number of paths that each line of the user's code has added."""
        self.order_bits = 0
        self.set_order_at = ""
        """The first line at which the order of a set may have mattered."""
        self.product_at = ""
        """The first line that multiplies or divides one count by another."""
        self.tokens = count(1)
        self.crowded_calls: set[Hashable] = set()
        """The calls whose loops had too many paths, each as its calling step and its program."""
        self.pauses_always = False
        """Whether the current call is one of those, so that even its short loops must pause."""
        self._clock, self._given, self._report = clock, given, report
        self._solver: IncrementalSolver | None = None
        self._steps = self._replayed = 0
        self._log: list[Any] = []
        self._pending: list[list[Any]] = []

    @abstractmethod
    def call(self, function: Value, /, *arguments: Value, **keywords: Value) -> Value:
        """Call a function symbolically, and return its result on the current path."""

    @abstractmethod
    def step(self, iterator: Value) -> Value:
        """Return an iterator's next item, or NOTHING at its end. It may also exit with a pause."""

    @abstractmethod
    def syntax(self, name: str) -> Value:
        """Return the model that a step refers to by this name."""

    def explore(self, state: State, action: Callable[..., Value], *given: Any) -> list[PathEnd]:
        """Run the action from this state along every path, and return the end of each."""
        outer = self.state, self._log, self._replayed, self._pending
        pending: list[list[Any]] = [[]]
        ends: list[PathEnd] = []
        try:
            while pending:
                self.state, self._pending = state, pending
                self._log, self._replayed = pending.pop(), 0
                try:
                    value = action(*given)
                    ends.append(PathEnd("value", value, self.state))
                except Exit as stop:
                    ends.append(PathEnd(stop.kind, stop.value, self.state))
                except Exception as error:
                    # A model met arguments that it was not written for.
                    why = f"it does something that is not modelled: {error!r}"
                    ends.append(PathEnd("stuck", self.reason(why), self.state))
                if pending:
                    self.count_steps(1)
                    self.check_path_count(len(ends) + len(pending))
        finally:
            self.state, self._log, self._replayed, self._pending = outer
        return ends

    def once(self, make: Callable[[], Answer]) -> Answer:
        """Return `make()`, and the same object when the model is replayed for another path."""
        if self._replayed == len(self._log):
            self._log.append(make())
        self._replayed += 1
        made: Answer = self._log[self._replayed - 1]
        return made

    def fork(self, branches: Callable[[], Sequence[PathEnd]]) -> Value:
        """Continue along each of these path ends, and return the value of the current one."""
        if self._replayed == len(self._log):
            ends = branches() or [PathEnd("stuck", self.reason("no way goes on"), self.state)]
            first, *others = ends
            self._pending += [[*self._log, end] for end in reversed(others)]
            self._log.append(first)
        kind, value, self.state = self._log[self._replayed]
        self._replayed += 1
        if kind != "value":
            raise Exit(kind, value)
        return value

    def choose(self, cases: Callable[[], Iterable[Guarded]], set_order_at: str = "") -> Value:
        """Fork on guarded values. Exactly one guard is true, unless a set's order chooses."""

        def branches() -> list[PathEnd]:
            path = self.state.path
            known = [(guard, value, path.truth(guard)) for guard, value in cases()]
            possible = [(guard, value) for guard, value, truth in known if truth is not False]
            sure = [value for _, value, truth in known if truth and not set_order_at]
            if sure or len(possible) == 1:
                return [PathEnd("value", sure[0] if sure else possible[0][1], self.state)]
            self.fork_counts[self.location] += len(possible) - 1
            self.set_order_at = self.set_order_at or set_order_at
            paths = path.forked([(guard, set_order_at) for guard, _ in possible])
            pairs = zip(possible, paths, strict=True)
            return [PathEnd("value", value, self.state.with_path(p)) for (_, value), p in pairs]

        return self.fork(branches)

    def decide(self, condition: bool | Formula) -> bool:
        """Fork on a condition, and return whether it is true on the current path."""
        if isinstance(condition, bool):
            return condition
        known = self.state.path.truth(condition)
        if known is None:
            return bool(self.choose(lambda: [(condition, True), (~condition, False)]))
        return known

    def is_true(self, value: Value) -> bool:
        """Fork on the truth of any value, as `if value:` does."""
        return bool(self.call(self.syntax("decide"), value))

    def split(self, value: Value) -> Value:
        """Fork on the alternatives of `Cases`, and return that of the current path."""
        while type(value) is sym.Cases:
            value = self.choose(lambda: value.cases)  # noqa: B023
        return value

    def evaluate_if(self, when: Formula, action: Callable[[], Value]) -> Value:
        """Return the value of an action that Python runs only if `when`, without forking on that.

        Return DECLINED if the action has a side effect, or if its paths cannot be merged.
        """
        start = self.state

        def attempt() -> tuple[list[PathEnd], list[Branch]]:
            ends = self.explore(start, action)
            has_picked = any(end.state.picks != start.picks for end in ends)
            if has_picked or any(states.changed(end.state.heap, start.heap) for end in ends):
                return [], []
            is_order_dependent = any(e.state.path.order_dependence_since(start.path) for e in ends)
            if len(ends) > 1 and any(e.kind != "value" for e in ends) and is_order_dependent:
                return [], []
            branches = [Branch(end.state, (end.value,)) for end in ends if end.kind == "value"]
            merged = merge_all(branches, start.heap, self.order_bit, by_force=True)
            return [end for end in ends if end.kind != "value"], merged

        failures, branches = self.once(attempt)
        if len(branches) > 1 or not (branches or failures):
            return DECLINED
        for kind, value, state in failures:
            if self.decide(when) and self.decide(state.path.since(start.path)):
                self.state = self.state.with_heap(state.heap)
                raise Exit(kind, value)
        if not branches:
            return None
        self.state = self.state.with_heap(branches[0].state.heap)
        return branches[0].values[0]

    def order_bit(self, location: str) -> Formula:
        """Return a new Boolean unknown that stands for part of the iteration order of a set."""
        self.order_bits += 1
        self.set_order_at = self.set_order_at or location
        return free(SetOrder(location))

    def is_possible(self, path: PathCondition) -> bool:
        """Ask z3 whether some election may take this path."""
        if not self._solver or len(self._solver.switches) > _MOST_CONDITIONS_KEPT:
            self._report(self.branching_summary)
            writer = Writer(names_conjunctions=True)
            self._solver = IncrementalSolver(self._clock, self._given, writer=writer)
        conditions = (each.condition for each in path.trail if each.condition is not TRUE)
        return self._solver.is_satisfiable(*conditions)

    def forget_conditions(self) -> None:
        """Let `is_possible` start afresh, when the paths ahead share little with those so far."""
        self._solver = None

    def update_heap(self, objects: Mapping[sym.Ref, sym.Node]) -> None:
        self.state = self.state.updated(objects)

    def record_pick(self, pick: object) -> None:
        self.state = self.state._replace(picks=(*self.state.picks, pick))

    def fork_on_picks(self, options: Iterable[tuple[object, Value]]) -> Value:
        """Fork on pairs of a pick and a value. Record the pick, and return the value."""
        state = self.state
        ends = [PathEnd("value", v, state._replace(picks=(*state.picks, p))) for p, v in options]
        return self.fork(lambda: ends)

    def new(self, content: sym.Node) -> sym.Ref:
        """Put an object on the heap, and return its address."""
        ref = self.once(sym.Ref)
        self.update_heap({ref: content})
        return ref

    def write(self, owner: Value, content: sym.Node) -> None:
        """Replace the content of a heap object."""
        if type(owner) is not sym.Ref:
            self.refuse_side_effect(f"a {type(owner).__name__} that was made outside it")
        if owner.is_frozen:
            self.refuse("it changes what a cached function or a class relies on; copy that first")
        self.update_heap({owner: content})

    def fail(self, kind: type[BaseException], *arguments: Value) -> NoReturn:
        """End the current path with an exception that the user's code raises."""
        raise Exit("raise", sym.ExceptionValue(kind, arguments))

    def refuse(self, why: str, *, is_nondeterministic: bool = False) -> NoReturn:
        """End the current path as unsupported. That prevents a proof if an election takes it."""
        raise Exit("stuck", self.reason(why, is_nondeterministic))

    def refuse_side_effect(self, where: str) -> NoReturn:
        why = f"it keeps state in {where}; make that inside the function"
        self.refuse(why, is_nondeterministic=True)

    def reason(self, why: str, is_nondeterministic: bool = False) -> Reason:
        return Reason(f"{why} ({self.location})" if self.location else why, is_nondeterministic)

    @property
    def location(self) -> str:
        """Return the file and line of the user's code that is being executed."""
        for program, at in reversed(self.frames):
            if program.is_users:
                return program.location(at)
        return self.frames[-1][0].location(self.frames[-1][1]) if self.frames else ""

    @property
    def branching_summary(self) -> str:
        """Describe the two lines that have forked most."""
        busiest = self.fork_counts.most_common(2)
        return " and ".join(f"{branches:,} cases at {location}" for location, branches in busiest)

    def check_path_count(self, branches: int) -> None:
        if branches > MOST_PATHS:
            raise Unsupported(f"it has too many cases to follow: {self.branching_summary}")

    def count_steps(self, steps: int) -> None:
        self._steps += steps
        if self._steps % _STEPS_BETWEEN_REPORTS < steps:
            self._clock.tick()
            self._report(self.branching_summary)
            if self._steps > MOST_STEPS:
                why = f"it takes more than {MOST_STEPS:,} steps, or never ends"
                cases = self.branching_summary or "it has one case"
                raise Unsupported(f"{self.reason(why).text}; {cases}")
