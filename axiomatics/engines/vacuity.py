"""Noticing an empty question: one whose limits leave no rule any way to break the axiom."""

from dataclasses import replace

from axiomatics.checking.definition import Axiom, Pick, Selector, Violation
from axiomatics.checking.instances import Examiner
from axiomatics.concolic.elections import Space
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.exploration import explore
from axiomatics.engines.question import Question
from axiomatics.engines.result import EMPTY_QUESTION, Result
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import party_names
from axiomatics.model.notation import plural
from axiomatics.supervision.clock import Clock

_WORK = 40_000
_MOST_PARTIES = 4


def with_vacuity_noted(question: Question, result: Result, clock: Clock) -> Result:
    """If no rule at all could have broken the axiom, the result that holds gets a note."""
    if result.verdict != "holds" or not result.premise_met:
        return result
    domain, axiom = question.domain, _against_every_rule(question.axiom)
    examiner, covered = Examiner(lambda *_: frozenset(), axiom, domain, clock.tick), 0
    for parties in domain.party_counts(min(result.scope.parties, _MOST_PARTIES)):
        rankings = tuple(domain.ballots(party_names(parties)))
        space = Space(domain, parties, rankings, axiom.traits.elections, result.scope.voters)
        search = explore(Execution(examiner, space, False, question.has_users_code), _WORK)
        if search.suspect:
            return result
        if search.is_complete and covered in (0, parties - 1):
            covered = parties
    if covered < min(result.scope.parties, 2):
        return result
    beyond = ", nor in spot checks with more" * (covered < result.scope.parties)
    note = (
        f"{EMPTY_QUESTION}: within these limits, no rule at all could break the axiom "
        f"with up to {plural(covered, 'party')}{beyond}."
    )
    return replace(result, notes=(*result.notes, note))


def _against_every_rule(axiom: Axiom) -> Axiom:
    """The same axiom, for a rule that may select any feasible set in each election."""

    def judge(_: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        answers: list[tuple[Election, Outcome]] = []

        def any_rule(profile: Profile, tau: Votes) -> Outcome:
            for election, outcome in answers:
                if election == (profile, tau):
                    return outcome
            outcome = frozenset(pick.one_of(subsets(profile.parties)))
            pick.assume(profile.is_feasible(outcome, tau))
            answers.append((Election(profile, tau), outcome))
            return outcome

        return axiom.judge(any_rule, profile, tau, pick)

    vars(judge)["traits"] = replace(axiom.traits, where=None)
    return Axiom(axiom.name, judge)
