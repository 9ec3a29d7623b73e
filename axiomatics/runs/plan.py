"""The tasks that one cell takes: one up to four parties, and then one for each case."""

from collections.abc import Callable, Generator
from dataclasses import replace
from typing import Any, NamedTuple

from axiomatics.engines.question import Question
from axiomatics.engines.result import Result, Scope, Stop
from axiomatics.engines.stopping import undecided
from axiomatics.runs import tasks
from axiomatics.runs.store import Store
from axiomatics.supervision.shipping import digest

WHOLE_UP_TO_PARTIES = 4
_STOPS: tuple[Stop, ...] = ("interrupted", "timeout", "lost")


class Task(NamedTuple):
    """`function(subject, seconds, *extra)`. It may give a `Stop` in place of its answer."""

    function: Callable[..., Any]
    subject: Question | str
    extra: tuple[object, ...] = ()
    then: Callable[[Any], object] = lambda _: None
    """Gets the answer as soon as there is one."""


Plan = Generator[list[Task], list[Any], Result]


def _most_in_one_task(question: Question) -> int:
    return max(WHOLE_UP_TO_PARTIES, question.domain.fewest_parties)


def is_split(question: Question) -> bool:
    return (
        question.parties > _most_in_one_task(question)
        and question.engine in ("auto", "z3")
        and not question.tie_proof
    )


def plan(question: Question, store: Store) -> Plan:
    """Yields tasks that can run side by side, and is sent their answers."""
    first = _most_in_one_task(question) if is_split(question) else question.parties
    result = undecided(question)
    for parties in range(first, question.parties + 1):
        step = replace(question, max_parties=parties) if is_split(question) else question
        if stored := store.result(parties):
            result = stored
        elif parties == first:
            result = yield from _whole(step, result)
        elif result.engine == "z3":
            result = yield from _by_cases(step, result, store)
        else:
            result = replace(result, verdict="undecided", stopped="budget")
        store.keep(parties, result)
        if result.verdict != "holds":
            break
    return result


def _whole(question: Question, so_far: Result, refuted: frozenset[str] = frozenset()) -> Plan:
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
    def refuting(key: str, script: str) -> Task:
        def keep(answer: object) -> None:
            if answer is True:
                store.keep_refuted(key)

        return Task(tasks.refute, script, then=keep)

    (scripts,) = yield [Task(tasks.scripts, question)]
    answers, refuted = [scripts], set()
    if isinstance(scripts, list):
        by_key = {digest(script): script for script in scripts}
        unsettled = {key: script for key, script in by_key.items() if not store.is_refuted(key)}
        answers = yield [refuting(*each) for each in unsettled.items()]
        if all(answer is True for answer in answers) and so_far.premise_met:
            proved = replace(so_far, scope=Scope(question.parties, question.voters))
            return (yield from _confirmed(question, proved))
        left = {key for key, answer in zip(unsettled, answers, strict=True) if answer is not True}
        refuted = {script for key, script in by_key.items() if key not in left}
    for stop in _STOPS:
        if stop in answers:
            return replace(so_far, verdict="undecided", stopped=stop)
    # Some case has a model. Only the whole search can tell whether it is a counterexample.
    return (yield from _whole(question, so_far, frozenset(refuted)))
