"""Checking a result with the second prover, which can confirm or refute it, but never proves."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from random import Random

from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock, TimeUp
from axiomatics.concolic.elections import Space, some_rankings
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.exploration import explore
from axiomatics.concolic.solver import Context
from axiomatics.engines.question import Question
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.refutation import refuted
from axiomatics.engines.result import Result
from axiomatics.model.domain import party_names
from axiomatics.model.notation import plural
from axiomatics.supervision import channel

WORK = {1: 15, 2: 230, 3: 210, 4: 30, 5: 25, 6: 15, 7: 10, 8: 10, 9: 10}
"""The budget for each number of parties, in thousands of units. A thousand take about 4 ms."""
_WORK_UP_TO_THREE_PARTIES = 300
_WORK_BELOW_A_WITNESS = 100
MOST_RANKINGS = 65
"""Four parties have this many rankings. With more, a search on a budget uses a sample of them."""


def confirmed(
    question: Question, result: Result, clock: Clock, report: Callable[[Result], None]
) -> Result:
    """Return the result with its confirmation, or a new result if the second prover refutes it.

    `report` is called with each result that a time-out would give. This runs the user's code.
    """
    if not (state := result.confirmation) or state.status == "off":
        return result
    examiner = Examiner(question.rule, question.axiom, question.domain, clock.tick)
    spent = 0
    for execution in executions(question, result, examiner, after=state.parties or 0):
        parties = execution.space.party_count
        report(result := replace(result, confirmation=state))
        channel.announce(f"confirming at {plural(parties, 'party')}")
        try:
            search = explore(execution, _budget(question, execution.space, spent))
        except TimeUp:
            return result
        if case := search.failing_case:
            return refuted(SearchRecord(question, clock, report), result, execution, case)
        if not (search.paths or search.is_complete):
            # One run takes more than the whole budget, and more parties would take longer still.
            break
        spent += search.work
        if parties == (state.parties or question.domain.fewest_parties - 1) + 1:
            covered = parties if search.is_complete else state.parties
            state = state._replace(parties=covered, obstacle=search.obstacle)
        state = state._replace(probed_parties=parties)
    return replace(result, confirmation=state._replace(status="finished"))


def executions(
    question: Question, result: Result, examiner: Examiner, after: int = 0
) -> Iterator[Execution]:
    """Yield a search for each number of parties above `after`, to test what the result claims.

    Each ranges over the cases that the result says are no counterexamples. If a proof for any
    number of parties was sought, the searches go on to nine parties.
    """
    domain, witness = question.domain, result.witness
    is_extended = question.tries_any_parties and result.scope == (question.parties, None)
    most = max(WORK) if is_extended and not witness else result.scope.parties
    tie_proof, context = question.tie_proof and bool(witness), Context()
    for parties in domain.party_counts(min(most, witness.size.parties) if witness else most):
        if parties <= after:
            continue
        if domain.ballot_types(parties) <= MOST_RANKINGS or _is_required(question, parties):
            rankings = tuple(domain.ballots(party_names(parties)))
        else:
            rankings = some_rankings(domain, parties, Random(parties))
        space = Space(
            domain,
            parties,
            rankings,
            question.axiom.traits.elections,
            None if result.minimal else result.scope.voters,
            witness.size if witness and witness.size.parties == parties else None,
        )
        yield Execution(examiner, space, tie_proof, question.has_users_code, context)


def _is_required(question: Question, parties: int) -> bool:
    """Return whether `--confirm` demands that so many parties be covered completely."""
    return parties <= (question.confirm or 0)


def _budget(question: Question, space: Space, spent: int) -> float:
    """Return the work allowed for one search, given what those with fewer parties have `spent`."""
    parties = space.party_count
    if _is_required(question, parties):
        return inf
    thousands = WORK[parties]
    if parties == question.domain.min_parties:
        # The first search inherits the budget of those that are left out.
        thousands = _WORK_UP_TO_THREE_PARTIES
    elif parties == 3:
        thousands = min(thousands, max(_WORK_UP_TO_THREE_PARTIES - spent // 1_000, WORK[4]))
    return 1_000 * (min(thousands, _WORK_BELOW_A_WITNESS) if space.smaller_than else thousands)
