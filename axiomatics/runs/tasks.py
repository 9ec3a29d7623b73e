"""The pieces of work that a worker can be given."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any

from axiomatics.engines.question import Question
from axiomatics.engines.result import Result, Stop
from axiomatics.errors import InputError
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp


def whole_cell(question: Question, seconds: float | None, refuted: Container[str] = ()) -> Result:
    from axiomatics.engines.choice import answer

    return answer(replace(question, timeout=seconds), refuted=refuted)


def confirm(question: Question, seconds: float | None, result: Result) -> Result:
    """The second prover's turn, for a result that was put together from many tasks."""
    from axiomatics.engines.confirmation import confirmed

    return confirmed(question, result, Clock(seconds), channel.report)


def scripts(question: Question, seconds: float | None) -> list[str] | Stop:
    """The independent cases at the question's number of parties."""
    from axiomatics.engines.record import Record
    from axiomatics.prover.proof import Prover
    from axiomatics.prover.refusals import Unreadable

    def work(clock: Clock) -> list[str] | Stop:
        try:
            return Prover(Record(question, clock)).scripts(question.parties)
        except (Unreadable, InputError, RecursionError):
            return "untraceable"

    return _stoppable(work, seconds)  # type: ignore[no-any-return]


def refute(script: str, seconds: float | None) -> bool | Stop:
    from axiomatics.prover.logic.solver import is_refuted

    return _stoppable(lambda clock: is_refuted(script, clock), seconds)  # type: ignore[no-any-return]


def _stoppable(work: Callable[[Clock], Any], seconds: float | None) -> Any:
    from axiomatics.prover.refusals import SolverGaveUp

    try:
        return work(Clock(seconds))
    except TimeUp:
        return "timeout"
    except SolverGaveUp:
        return "gave-up"
