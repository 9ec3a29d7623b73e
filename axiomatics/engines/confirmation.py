"""Putting a result before the second prover, which may confirm or refute it, but never proves."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from random import Random

from axiomatics.checking.instances import Examiner
from axiomatics.concolic.elections import Space, some_rankings
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.exploration import explore
from axiomatics.concolic.solver import Context
from axiomatics.engines.question import Question
from axiomatics.engines.record import Record
from axiomatics.engines.refutation import refuted
from axiomatics.engines.result import Result
from axiomatics.model.domain import party_names
from axiomatics.model.notation import plural
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp

WORK = {1: 15, 2: 230, 3: 210, 4: 30, 5: 25, 6: 15, 7: 10, 8: 10, 9: 10}
"""The budget for each number of parties, in thousands of units. A thousand take about 4 ms."""
_WORK_UP_TO_THREE_PARTIES = 300
_WORK_BELOW_A_WITNESS = 100
MOST_RANKINGS = 65
"""With more kinds of ballot than four parties have, a search within a budget takes only some."""


def confirmed(
    question: Question, result: Result, clock: Clock, report: Callable[[Result], None]
) -> Result:
    """The result with what was confirmed of it, or else the counterexample that refutes it.

    `report` is told what a time-out would give. This runs the user's code.
    """
    if not (state := result.confirmation) or state.status == "off":
        return result
    examiner = Examiner(question.rule, question.axiom, question.domain, clock.tick)
    spent, context = 0, Context()
    for space in spaces(question, result, after=state.parties or 0):
        parties = space.party_count
        report(result := replace(result, confirmation=state))
        channel.announce(f"confirming at {plural(parties, 'party')}")
        is_tie_proof = question.tie_proof and bool(result.witness)
        execution = Execution(examiner, space, is_tie_proof, question.has_users_code, context)
        try:
            search = explore(execution, _budget(question, space, spent))
        except TimeUp:
            return result
        if search.suspect:
            return refuted(Record(question, clock, report), result, execution, search.suspect)
        if not (search.paths or search.is_complete):
            # One run takes more than the whole budget, and more parties would take longer still.
            break
        spent += search.work
        if parties == (state.parties or question.domain.fewest_parties - 1) + 1:
            covered = parties if search.is_complete else state.parties
            state = state._replace(parties=covered, obstacle=search.obstacle)
        state = state._replace(probed_parties=parties)
    return replace(result, confirmation=state._replace(status="finished"))


def spaces(question: Question, result: Result, after: int = 0) -> Iterator[Space]:
    """For each number of parties, the cases in which the result says there is no counterexample.

    Where a proof for any number of parties was sought, they go on to nine parties. Those with
    `after` parties or fewer are left out.
    """
    domain, witness = question.domain, result.witness
    goes_on = question.tries_any_parties and result.scope == (question.parties, None)
    most = max(WORK) if goes_on and not witness else result.scope.parties
    for parties in domain.party_counts(min(most, witness.size.parties) if witness else most):
        if parties <= after:
            continue
        takes_all = domain.ballot_types(parties) <= MOST_RANKINGS or _is_demanded(question, parties)
        yield Space(
            domain,
            parties,
            tuple(domain.ballots(party_names(parties)))
            if takes_all
            else some_rankings(domain, parties, Random(parties)),
            question.axiom.traits.elections,
            None if result.minimal else result.scope.voters,
            witness.size if witness and witness.size.parties == parties else None,
        )


def _is_demanded(question: Question, parties: int) -> bool:
    return parties <= (question.confirm or 0)


def _budget(question: Question, space: Space, spent: int) -> float:
    """The work for one search, after those with fewer parties have `spent` so much."""
    parties = space.party_count
    if _is_demanded(question, parties):
        return inf
    thousands = WORK[parties]
    if parties == question.domain.min_parties:
        # The first search inherits the budget of those that are left out.
        thousands = _WORK_UP_TO_THREE_PARTIES
    elif parties == 3:
        thousands = min(thousands, max(_WORK_UP_TO_THREE_PARTIES - spent // 1_000, WORK[4]))
    return 1_000 * (min(thousands, _WORK_BELOW_A_WITNESS) if space.smaller_than else thousands)
