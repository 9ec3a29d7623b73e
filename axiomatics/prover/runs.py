"""Running a function again and again, until each of its decisions has gone every possible way."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple, NoReturn, TypeVar

from axiomatics.checking.clock import Clock
from axiomatics.prover.formula import FALSE, TRUE, Formula
from axiomatics.prover.inspection import is_users_file

MOST_RUNS = 200_000
MOST_FORKS = 200
MOST_DECISIONS = 200_000

_VARIES = "it does not do the same on every run, so it keeps state or is random"

Result = TypeVar("Result")


class Untraceable(BaseException):
    """Symbolic counts would not do what true ones do. It passes through a rule's own handlers."""


class Erratic(Untraceable):
    """The code may not be a function of its arguments, so no search can say that it holds."""


class CaughtException(Untraceable):
    """The user's code went on after an exception, which a symbolic stand-in may have caused."""


class Fork(NamedTuple):
    question: object
    answer: int


class Explorer(ABC):
    """One run at a time: it repeats the forks of an earlier run, and then takes a new way."""

    in_axiom = False
    """An axiom may compare two shares, and put a count into its message. A rule may not."""

    def __init__(self, clock: Clock, *, watched: bool) -> None:
        self.clock, self._watched = clock, watched
        self._waiting: list[tuple[list[Fork], Any]] = []

    @abstractmethod
    def new_decision(self, formula: Formula) -> bool:
        """Answer a question that this run has not met, by way of `fork`."""

    @abstractmethod
    def is_implied(self, formula: Formula) -> bool:
        """True only if the formula follows from the decisions so far."""

    def runs(self, function: Callable[[], Result], start: Any = None) -> Iterator[Result]:
        """`start` is the first run's `self.payload`."""
        self._waiting = [([], start)]
        for _ in range(MOST_RUNS):
            if not self._waiting:
                return
            self.clock.tick()
            self._script, self.payload = self._waiting.pop()
            self.forks: list[Fork] = []
            self.conditions: list[Formula] = []
            self.known = {TRUE: True, FALSE: False}
            self.made_text: str | None = None
            self.refusal: Untraceable | None = None
            self._decisions = 0
            yield self._run(function)
        raise Untraceable(f"it can take more than {MOST_RUNS:,} different paths")

    def decide(self, formula: Formula) -> bool:
        self._decisions += 1
        if self._decisions > MOST_DECISIONS:
            refuse("it compares counts in a loop that may never end")
        if formula not in self.known:
            if formula.operator == "not":
                return not self.decide(~formula)
            self.assume(formula if self.new_decision(formula) else ~formula)
        return self.known[formula]

    def assume(self, formula: Formula) -> None:
        if not self.known.get(formula):
            self.conditions.append(formula)
            self._learn(formula)

    def fork(self, question: object, answers: Callable[[], Sequence[tuple[int, Any]]]) -> int:
        """The first of the answers. Later runs take the others, each with its payload."""
        if len(self.forks) == MOST_FORKS // 2:
            # Halfway there, the run is more likely to be inside the loop than at its end.
            self._endless = at_users_line("it compares counts in a loop that may never end")
        if len(self.forks) < len(self._script):
            asked, answer = self._script[len(self.forks)]
            if asked != question:
                self.refusal = Erratic(at_users_line(_VARIES))
                raise self.refusal
        elif len(self.forks) == MOST_FORKS:
            self.refusal = Untraceable(f"{self._endless}, or over {MOST_FORKS} times in a row")
            raise self.refusal
        else:
            (answer, _), *others = answers()
            for other, payload in reversed(others):
                self._waiting.append(([*self.forks, Fork(question, other)], payload))
        self.forks.append(Fork(question, answer))
        return answer

    def choose(self, options: int) -> int:
        """Each of so many options in turn."""
        return self.fork(options, lambda: [(index, self.payload) for index in range(options)])

    def _learn(self, formula: Formula) -> None:
        self.known[formula], self.known[~formula] = True, False
        if formula.operator == "and":
            for part in formula.parts:
                self._learn(part)

    def _run(self, function: Callable[[], Result]) -> Result:
        watch = _ExceptionWatch()
        token, tracer = _current.set(self), sys.gettrace()
        if self._watched:
            sys.settrace(watch.on_call)
        try:
            result = function()
        finally:
            if self._watched:
                sys.settrace(tracer)
            _current.reset(token)
        if self.refusal:
            raise self.refusal
        if watch.caught:
            self.clock.tick()
            raise CaughtException(watch.caught)
        if len(self.forks) < len(self._script):
            raise Erratic(_VARIES)
        return result


class _ExceptionWatch:
    """Notices when a user's code goes on after an exception."""

    def __init__(self) -> None:
        self.caught: str | None = None
        self._raised: dict[FrameType, str] = {}

    def on_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        # Only a function that has a `try` or a `with` can catch; generators have a table anyway.
        code = frame.f_code
        if code.co_exceptiontable and is_users_file(code.co_filename):
            return self._on_event
        return None

    def _on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "exception" and argument[0] not in (StopIteration, GeneratorExit):
            self._raised[frame] = f"it catches {argument[0].__name__} ({place_of(frame)})"
        elif event == "line" and frame in self._raised:
            self.caught = self.caught or self._raised[frame]
        return self._on_event


_current: ContextVar[Explorer] = ContextVar("explorer")


def current() -> Explorer:
    if (explorer := _current.get(None)) is None:
        raise RuntimeError("a symbolic count was kept after its run, so the rule keeps state")
    return explorer


def decide(formula: Formula) -> bool:
    return current().decide(formula)


def refuse(why: str) -> NoReturn:
    """End the exploration, even if the user's code swallows the exception."""
    explorer = current()
    explorer.refusal = explorer.refusal or Untraceable(at_users_line(why))
    raise explorer.refusal


def at_users_line(why: str) -> str:
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_code is not Explorer._run.__code__:
        if is_users_file(frame.f_code.co_filename):
            return f"{why} ({place_of(frame)})"
        frame = frame.f_back
    return why


def place_of(frame: FrameType) -> str:
    return f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}"
