"""Results for searches that did not run to the end."""

from dataclasses import replace

from axiomatics.engines.notes import Note
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result, Stop
from axiomatics.errors import PluginError
from axiomatics.supervision.jobs import JobResult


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
    """Return the undecided result for a question whose rule or axiom is broken."""
    return undecided(question, "gave-up", f"No verdict: {str(fault).splitlines()[0]}.")


def best_so_far(question: Question, job: JobResult) -> Result:
    """Return the job's answer or, if the job was stopped, the last result that it reported."""
    if not job.stopped:
        answer: Result = job.value()
        return answer
    result: Result = job.reports[-1] if job.reports else undecided(question, "timeout")
    if job.stopped == "timeout":
        return result
    about_time = Note.NO_TIME_FOR_ANY_PARTIES, Note.NEXT_STEPS
    notes = [note for note in result.notes if not any(t.is_among([note]) for t in about_time)]
    return replace(
        result,
        verdict="violated" if result.witness else "undecided",
        stopped=job.stopped,
        notes=(*notes, *[job.note] * (job.stopped == "lost")),
        proof=(),
    )
