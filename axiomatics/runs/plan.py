"""Splitting the search of one cell into tasks that can run in parallel and be resumed.

One task covers up to four parties. For each further number of parties, the prover's independent
solver queries ("cases") become one task each.
"""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from axiomatics.engines.question import Question
from axiomatics.engines.result import Result, Scope, Stop
from axiomatics.engines.stopping import undecided
from axiomatics.runs import tasks
from axiomatics.runs.store import Store

WHOLE_UP_TO_PARTIES = 4
_STOPS: tuple[Stop, ...] = ("interrupted", "timeout", "lost")


class Task(NamedTuple):
    """A call of `function(subject, seconds, *extra)`, which returns its answer or a `Stop`."""

    function: Callable[..., Any]
    subject: Question | str
    extra: tuple[object, ...] = ()
    on_answer: Callable[[Any], object] = lambda _: None
    """It is called with the answer at once, before the other tasks have finished."""


Plan = Generator[list[Task], list[Any], Result]
"""A generator that yields parallel tasks, is sent their answers, and returns the result."""


def steps(question: Question) -> list[Question]:
    """Return the question for one more party at a time, or just itself if it takes one task."""
    first = max(WHOLE_UP_TO_PARTIES, question.domain.fewest_parties)
    is_for_z3 = question.engine in ("auto", "z3") and not question.voting_methods
    if question.parties <= first or not is_for_z3 or question.tie_proof:
        return [question]
    return [replace(question, max_parties=each) for each in range(first, question.parties + 1)]


def plan(question: Question, store: Store) -> Plan:
    """Plan the search, using and saving stored results at each number of parties."""
    result = undecided(question)
    for number, step in enumerate(steps(question)):
        if stored := store.load(step.parties):
            result = stored
        elif number == 0:
            result = yield from _whole(step, result)
        elif result.engine == "z3":
            result = yield from _by_cases(step, result, store)
        else:
            result = replace(result, verdict="undecided", stopped="budget")
        store.save(step.parties, result)
        if result.verdict != "holds":
            break
    return result


def _whole(question: Question, so_far: Result, refuted: frozenset[str] = frozenset()) -> Plan:
    """Plan the search as one task. If that is stopped, the scope of `so_far` is kept."""
    (answer,) = yield [Task(tasks.whole_cell, question, (refuted,))]
    if not isinstance(answer, Result):
        return replace(so_far, verdict="undecided", stopped=answer)
    if answer.stopped in _STOPS and not answer.witness and so_far.scope.parties:
        return replace(so_far, verdict="undecided", stopped=answer.stopped)
    return answer


def _confirmed(question: Question, result: Result) -> Plan:
    if not result.confirmation or result.confirmation.status == "off":
        return result
    result = replace(result, confirmation=result.confirmation._replace(status="unfinished"))
    (answer,) = yield [Task(tasks.confirm, question, (result,))]
    # Only a time-out that came before the task could start gives no result.
    return answer if isinstance(answer, Result) else result


def _by_cases(question: Question, so_far: Result, store: Store) -> Plan:
    """Extend the proof `so_far` by one more party, with a task for each solver query."""
    (scripts,) = yield [Task(tasks.scripts, question)]
    answers, refuted = [scripts], set()
    if isinstance(scripts, list):
        unrefuted = [each for each in dict.fromkeys(scripts) if not store.is_refuted(each)]
        answers = yield [
            Task(tasks.refute, each, on_answer=partial(store.save_if_refuted, each))
            for each in unrefuted
        ]
        if all(answer is True for answer in answers) and so_far.premise_met:
            voters = question.voters or so_far.scope.voters or None
            proved = replace(so_far, scope=Scope(question.parties, voters))
            return (yield from _confirmed(question, proved))
        left = {each for each, answer in zip(unrefuted, answers, strict=True) if answer is not True}
        refuted = set(scripts) - left
    for stop in _STOPS:
        if stop in answers:
            return replace(so_far, verdict="undecided", stopped=stop)
    # Some case has a model. Only the whole search can tell whether it is a counterexample.
    return (yield from _whole(question, so_far, frozenset(refuted)))
