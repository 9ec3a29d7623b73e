"""What a model of a built-in can do: look at the heap, change it, and ask which way things go.

A model is written as if there were one way. When it asks something that is open, it is run again
for each other answer.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any, NoReturn, TypeVar

from axiomatics.prover.logic.building import free
from axiomatics.prover.logic.solver import Solver
from axiomatics.prover.logic.terms import TRUE, Formula
from axiomatics.prover.reader.joining import Way, join_all
from axiomatics.prover.reader.programs import Program
from axiomatics.prover.reader.values import DECLINED, Cases, Failure, Guarded, Node, Ref, Value
from axiomatics.prover.reader.worlds import START, End, Kind, Path, Reason, Share, World, changed
from axiomatics.prover.refusals import Unreadable
from axiomatics.supervision.clock import Clock

MOST_WAYS = 50_000
"""At one step."""
MOST_STEPS = 50_000_000
_STEPS_BETWEEN_REPORTS = 20_000

Answer = TypeVar("Answer")


class Exit(BaseException):
    """Ends a way in something other than a value."""

    def __init__(self, kind: Kind, value: Value) -> None:
        self.kind, self.value = kind, value


class SetOrder:
    """What a free formula is about if it stands for the order of a set."""

    def __init__(self, place: str) -> None:
        self.place = place


class Run(ABC):
    def __init__(
        self, clock: Clock, given: Formula = TRUE, report: Callable[[str], None] = lambda _: None
    ) -> None:
        """`given` is true in every election. `report` is told where the cases multiply."""
        self.world = START
        self.frames: list[tuple[Program, int]] = []
        self.ways: Counter[str] = Counter()
        """How many ways each line of the user's has added."""
        self.coins = 0
        self.has_met_a_set = ""
        """The first line at which the order of a set may have mattered."""
        self.has_met_a_product = ""
        """The first line that multiplies or divides one count by another."""
        self.tokens = count(1)
        self._clock, self._given, self._report = clock, given, report
        self._solver: Solver | None = None
        self._steps = self._turn = 0
        self._log: list[Any] = []
        self._later: list[list[Any]] = []

    @abstractmethod
    def call(self, function: Value, /, *arguments: Value, **keywords: Value) -> Value:
        """What Python would do."""

    @abstractmethod
    def step(self, iterator: Value) -> Value:
        """Its next item, or NOTHING at its end. It may exit with a pause."""

    @abstractmethod
    def syntax(self, name: str) -> Value:
        """The model that a step names."""

    def explore(self, world: World, action: Callable[..., Value], *given: Any) -> list[End]:
        """Every way in which the action can come out."""
        outer = self.world, self._log, self._turn, self._later
        later: list[list[Any]] = [[]]
        ends: list[End] = []
        try:
            while later:
                self.world, self._log, self._turn, self._later = world, later.pop(), 0, later
                try:
                    value = action(*given)
                    ends.append(End("value", value, self.world))
                except Exit as left:
                    ends.append(End(left.kind, left.value, self.world))
                except Exception as error:
                    # A model met arguments that it was not written for.
                    why = f"it does something that is not modelled: {error!r}"
                    ends.append(End("stuck", self.reason(why), self.world))
                if later:
                    self.count_steps(1)
                    self.require_few(len(ends) + len(later))
        finally:
            self.world, self._log, self._turn, self._later = outer
        return ends

    def once(self, make: Callable[[], Answer]) -> Answer:
        """Something new, such as an address, that must be the same when the model is run again."""
        if self._turn == len(self._log):
            self._log.append(make())
        self._turn += 1
        made: Answer = self._log[self._turn - 1]
        return made

    def follow(self, ways: Callable[[], Sequence[End]]) -> Value:
        """Go on along each of these."""
        if self._turn == len(self._log):
            first, *others = ways() or [End("stuck", self.reason("no way goes on"), self.world)]
            self._later += [[*self._log, end] for end in reversed(others)]
            self._log.append(first)
        kind, value, self.world = self._log[self._turn]
        self._turn += 1
        if kind != "value":
            raise Exit(kind, value)
        return value

    def choose(self, cases: Callable[[], Iterable[Guarded]], loose: str = "") -> Value:
        """The value whose guard is true. Exactly one is, unless a set's order chooses."""

        def ways() -> list[End]:
            path, fork = self.world.path, object()
            known = [(guard, value, path.truth(guard)) for guard, value in cases()]
            possible = [(guard, value) for guard, value, truth in known if truth is not False]
            sure = [value for _, value, truth in known if truth and not loose]
            if sure or len(possible) == 1:
                return [End("value", sure[0] if sure else possible[0][1], self.world)]
            self.ways[self.place] += len(possible) - 1
            self.has_met_a_set = self.has_met_a_set or loose
            every = (1 << len(possible)) - 1
            paths = (
                Path(path, guard, Share(fork, 1 << number, every), loose)
                for number, (guard, _) in enumerate(possible)
            )
            return [End("value", value, self.world.on(next(paths))) for _, value in possible]

        return self.follow(ways)

    def decide(self, condition: bool | Formula) -> bool:
        if isinstance(condition, bool):
            return condition
        known = self.world.path.truth(condition)
        if known is None:
            return bool(self.choose(lambda: [(condition, True), (~condition, False)]))
        return known

    def one(self, value: Value) -> Value:
        while type(value) is Cases:
            value = self.choose(lambda: value.cases)  # noqa: B023
        return value

    def aside(self, when: Formula, action: Callable[[], Value]) -> Value:
        """The value of an action that Python takes only `when`, without a fork on that.

        DECLINED if the action changes anything.
        """
        start = self.world

        def attempt() -> tuple[list[End], list[Way]]:
            ends = self.explore(start, action)
            if any(changed(e.world.heap, start.heap) or e.world.picks != start.picks for e in ends):
                return [], []
            if len(ends) > 1 and any(e.kind != "value" for e in ends) and _is_loose(ends, start):
                return [], []
            ways = [Way(end.world, (end.value,)) for end in ends if end.kind == "value"]
            joined = join_all(ways, start.heap, self.coin, by_force=True)
            return [end for end in ends if end.kind != "value"], joined

        failures, ways = self.once(attempt)
        if len(ways) > 1 or not (ways or failures):
            return DECLINED
        for kind, value, world in failures:
            if self.decide(when) and self.decide(world.path.since(start.path)):
                self.world = self.world.holding(world.heap)
                raise Exit(kind, value)
        if not ways:
            return None
        self.world = self.world.holding(ways[0].world.heap)
        return ways[0].values[0]

    def coin(self, place: str) -> Formula:
        self.coins, self.has_met_a_set = self.coins + 1, self.has_met_a_set or place
        return free(SetOrder(place))

    def is_possible(self, path: Path) -> bool:
        self._solver = self._solver or Solver(self._clock, self._given)
        conditions = (each.condition for each in path.trail if each.condition is not TRUE)
        return self._solver.is_satisfiable(*conditions)

    def new(self, content: Node) -> Ref:
        ref = self.once(Ref)
        self.world = self.world.holding({**self.world.heap, ref: content})
        return ref

    def write(self, owner: Value, content: Node) -> None:
        if type(owner) is not Ref:
            self.keeps_state(f"a {type(owner).__name__} that was made outside it")
        if owner.is_sealed:
            self.refuse("it changes what a cached function or a class relies on; copy that first")
        self.world = self.world.holding({**self.world.heap, owner: content})

    def fail(self, kind: type[BaseException], *arguments: Value) -> NoReturn:
        raise Exit("raise", Failure(kind, arguments))

    def refuse(self, why: str, *, is_erratic: bool = False) -> NoReturn:
        raise Exit("stuck", self.reason(why, is_erratic))

    def keeps_state(self, where: str) -> NoReturn:
        self.refuse(f"it keeps state in {where}; make that inside the function", is_erratic=True)

    def reason(self, why: str, is_erratic: bool = False) -> Reason:
        return Reason(f"{why} ({self.place})" if self.place else why, is_erratic)

    @property
    def place(self) -> str:
        """The user's line that is being read."""
        for program, at in reversed(self.frames):
            if program.is_users:
                return program.place(at)
        return self.frames[-1][0].place(self.frames[-1][1]) if self.frames else ""

    @property
    def crowding(self) -> str:
        """Where the cases multiply, in words."""
        busiest = self.ways.most_common(2)
        return " and ".join(f"{ways:,} cases at {place}" for place, ways in busiest)

    def require_few(self, ways: int) -> None:
        if ways > MOST_WAYS:
            raise Unreadable(f"it has too many cases to follow: {self.crowding}")

    def count_steps(self, steps: int) -> None:
        self._steps += steps
        if self._steps % _STEPS_BETWEEN_REPORTS < steps:
            self._clock.tick()
            self._report(self.crowding)
            if self._steps > MOST_STEPS:
                why = f"it takes more than {MOST_STEPS:,} steps, or never ends"
                raise Unreadable(f"{self.reason(why).text}; {self.crowding or 'it has one case'}")


def _is_loose(ends: Iterable[End], start: World) -> bool:
    return any(end.world.path.loose_since(start.path) for end in ends)
