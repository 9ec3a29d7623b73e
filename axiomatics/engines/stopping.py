"""The result of a search whose worker did not get to the end."""

from dataclasses import replace

from axiomatics.engines.question import Question
from axiomatics.engines.result import Result, Stop
from axiomatics.errors import PluginError
from axiomatics.supervision.jobs import Ending

NO_TIME_FOR_ANY_PARTIES = "No proof for any number of parties: the time ran out."


def undecided(question: Question, stopped: Stop = "finished", *notes: str) -> Result:
    return Result(
        question.rule.name,
        question.axiom.name,
        "undecided",
        engine=question.engine,
        stopped=stopped,
        domain=question.domain,
        tie_proof=question.tie_proof,
        notes=notes,
    )


def broken(question: Question, fault: PluginError) -> Result:
    return undecided(question, "gave-up", f"No verdict: {str(fault).splitlines()[0]}.")


def best_so_far(question: Question, ending: Ending) -> Result:
    """The answer, or else the last report. That is what a time-out would have given just then."""
    if not ending.halt:
        answer: Result = ending.value()
        return answer
    result: Result = ending.reports[-1] if ending.reports else undecided(question, "timeout")
    if ending.halt == "timeout":
        return result
    notes = [note for note in result.notes if note != NO_TIME_FOR_ANY_PARTIES]
    return replace(
        result,
        verdict="violated" if result.witness else "undecided",
        stopped=ending.halt,
        notes=(*notes, *[ending.note] * (ending.halt == "lost")),
        proof=(),
    )
