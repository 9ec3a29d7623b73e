"""Detecting an empty question: one whose limits leave no rule any way to break the axiom."""

from dataclasses import replace

from axiomatics.checking.definition import Axiom, Pick, Selector, Violation
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock
from axiomatics.concolic.exploration import explore
from axiomatics.engines.confirmation import executions
from axiomatics.engines.notes import Note
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.model import Election, Outcome, Party, Profile, Votes
from axiomatics.model.notation import plural

_WORK = 30_000
"""The budget for each number of parties. Most questions need a few runs on one party."""


def with_vacuity_noted(question: Question, result: Result, clock: Clock) -> Result:
    """Add a note to a result that holds, if no rule at all could have broken the axiom."""
    if result.verdict != "holds" or not result.premise_met:
        return result
    axiom = _against_every_rule(question.axiom)
    examiner = Examiner(lambda *_: frozenset(), axiom, question.domain, clock.tick)
    covered, is_complete = 0, True
    for execution in executions(question, result, examiner):
        parties = execution.space.party_count
        if parties > result.scope.parties and not result.any_parties:
            break
        search = explore(execution, _WORK)
        if search.failing_case:
            return result
        is_complete &= search.is_complete
        covered = parties if is_complete else covered
    if covered < min(result.scope.parties, 2):
        return result
    why = f"no rule at all could break the axiom with up to {plural(covered, 'party')}"
    if is_complete and not result.any_parties:
        note = Note.EMPTY_QUESTION.format(why)
    else:
        note = (
            f"The question seems empty: within these limits, {why}, nor in spot checks with more."
        )
    return replace(result, notes=(*result.notes, note))


def _against_every_rule(axiom: Axiom) -> Axiom:
    """Return the axiom with its rule replaced by one that may pick any feasible set."""

    def judge(_: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        answers: list[tuple[Election, Outcome]] = []

        def any_rule(profile: Profile, tau: Votes) -> Outcome:
            for election, outcome in answers:
                if election == (profile, tau):
                    return outcome
            outcome = frozenset[Party]()
            for party in profile.parties:
                if profile.is_feasible(outcome | {party}, tau) and pick.one_of((True, False)):
                    outcome |= {party}
            answers.append((Election(profile, tau), outcome))
            return outcome

        return axiom.judge(any_rule, profile, tau, pick)

    vars(judge)["traits"] = replace(axiom.traits, where=None)
    return Axiom(axiom.name, judge)
