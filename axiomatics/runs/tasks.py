"""The functions that a worker runs for a cell. Each takes its subject and the seconds left."""

from collections.abc import Container
from dataclasses import replace

from axiomatics.clock import Clock, TimeUp
from axiomatics.engines.choice import answer
from axiomatics.engines.question import Question
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.result import Result, Stop
from axiomatics.errors import InputError
from axiomatics.prover.refusals import SolverGaveUp, Unsupported
from axiomatics.supervision import channel


def whole_cell(question: Question, seconds: float | None, refuted: Container[str]) -> Result:
    """Run the whole search, skipping the solver queries in `refuted`."""
    return answer(replace(question, timeout=seconds), refuted=refuted)


def confirm(question: Question, seconds: float | None, result: Result) -> Result:
    """Run the second prover on a result that was put together from many tasks."""
    from axiomatics.engines.confirmation import confirmed

    return confirmed(question, result, Clock(seconds), channel.report)


def scripts(question: Question, seconds: float | None) -> list[str] | Stop:
    """Return the independent solver queries for the question's number of parties, in SMT-LIB."""
    from axiomatics.prover.proof import BoundedProver

    try:
        return BoundedProver(SearchRecord(question, Clock(seconds))).scripts(question.parties)
    except (Unsupported, InputError, RecursionError):
        return "untraceable"
    except (TimeUp, SolverGaveUp) as error:
        return "timeout" if isinstance(error, TimeUp) else "gave-up"


def refute(script: str, seconds: float | None) -> bool | Stop:
    """Return whether z3 finds this query unsatisfiable."""
    from axiomatics.prover.logic.solver import is_refuted

    try:
        return is_refuted(script, Clock(seconds))
    except (TimeUp, SolverGaveUp) as error:
        return "timeout" if isinstance(error, TimeUp) else "gave-up"
