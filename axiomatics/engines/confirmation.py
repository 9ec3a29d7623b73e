"""Putting a result before the second prover, which may confirm or refute it, but never proves."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from random import Random

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.checking.witness import saving_orders
from axiomatics.concolic.elections import Space, some_rankings
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.exploration import explore
from axiomatics.engines.question import ANY, Question
from axiomatics.engines.record import Record
from axiomatics.engines.result import SECOND_PROVER, Result, Scope
from axiomatics.engines.shrinking import shrink, smaller_fault
from axiomatics.errors import PluginError
from axiomatics.model.checked import BrokenRuleError
from axiomatics.model.domain import party_names
from axiomatics.model.notation import plural
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp

WORK = {1: 8, 2: 70, 3: 190, 4: 30, 5: 25, 6: 15, 7: 10, 8: 10, 9: 10}
"""The budget for each number of parties, in thousands of units. A thousand take about 4 ms."""
MOST_RANKINGS = 65
"""With more kinds of ballot than four parties have, a search within a budget takes only some."""
OUR_BUG = (
    "The first prover had wrongly concluded that {}, and the second has refuted that. "
    "This is a bug in our prover, not in your code: please report it."
)


def confirmed(
    question: Question, result: Result, clock: Clock, report: Callable[[Result], None]
) -> Result:
    """The result with what was confirmed of it, or else the counterexample that refutes it.

    `report` is told what a time-out would give. This runs the user's code.
    """
    if not (state := result.confirmation) or state.status == "off":
        return result
    examiner = Examiner(question.rule, question.axiom, question.domain, clock.tick)
    for space in _spaces(question, result, after=state.parties or 0):
        parties, budget = space.party_count, _budget(question, space)
        report(result := replace(result, confirmation=state))
        channel.announce(f"confirming at {plural(parties, 'party')}")
        is_tie_proof = question.tie_proof and bool(result.witness)
        execution = Execution(examiner, space, is_tie_proof, question.has_users_code)
        try:
            search = explore(execution, budget)
        except TimeUp:
            return result
        except PluginError as error:
            if isinstance(error, BrokenRuleError):
                error = smaller_fault(question.rule, error, question.domain)
            if parties <= result.scope.parties:
                raise error from None
            result = _broken_beyond_scope(question, result, error)
            break
        if search.finding:
            return _refuted(Record(question, clock, report), result, execution, search.finding.case)
        if not (search.paths or search.is_complete):
            # One run takes more than the whole budget, and more parties would take longer still.
            break
        is_next = parties == (state.parties or question.domain.fewest_parties - 1) + 1
        if is_next and search.is_complete and not _is_sample(space):
            state = state._replace(parties=parties)
        elif is_next:
            state = state._replace(obstacle=search.obstacle)
        state = state._replace(probed_parties=parties)
    return replace(result, confirmation=state._replace(status="finished"))


def _spaces(question: Question, result: Result, after: int) -> Iterator[Space]:
    """For each number of parties, the cases in which the result says there is no counterexample.

    Where a proof for any number of parties was sought, they go on to nine parties.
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


def _is_sample(space: Space) -> bool:
    return len(space.rankings) < space.domain.ballot_types(space.party_count)


def _budget(question: Question, space: Space) -> float:
    parties = space.party_count
    if _is_demanded(question, parties):
        return inf
    # With a lower bound on parties, the first search inherits the budgets of those left out.
    is_first = parties == question.domain.fewest_parties
    thousands = sum(WORK[each] for each in range(1 if is_first else parties, parties + 1))
    # Below a smallest counterexample, most paths end at the bound on voters.
    return 1_000 * thousands // (2 if space.smaller_than else 1)


def _refuted(record: Record, result: Result, execution: Execution, case: Case) -> Result:
    """The result for a case that the second prover has found to be a counterexample."""
    if case.size.parties <= result.scope.parties:
        claim = "a larger one is the smallest" if result.witness else "there is no counterexample"
        record.notes.append(OUR_BUG.format(claim))
    else:
        record.scope = result.scope
        if result.any_parties:
            record.notes.append(OUR_BUG.format("it holds for any number of parties"))
    record.engine, record.stopped = SECOND_PROVER, "gave-up"
    record.examiner.premise_met = True
    # From here on, not even a time-out may bring back the refuted result.
    record.announce("making a counterexample smaller")
    try:
        for smaller in _ever_smaller(record.question, execution, case):
            if finding := next(record.findings(smaller), None):
                record.offer(finding)
                record.stopped = "finished"
    except TimeUp:
        record.time_out()
    if record.best or not result.witness:
        return record.result()
    notes = (*result.notes, "A smaller election is a counterexample in some runs, but not in all.")
    return replace(result, minimal=False, scope=Scope(), notes=notes, confirmation=None)


def _ever_smaller(question: Question, execution: Execution, case: Case) -> Iterator[Case]:
    examiner = execution.examiner

    def is_counterexample(case: Case) -> bool:
        return any(
            not (question.tie_proof and next(saving_orders(examiner, finding), None))
            for finding in examiner.findings(case)
        )

    yield case
    while True:
        yield (case := shrink(case, question.domain, is_counterexample))
        if case.size.parties < execution.space.party_count:
            return
        space = replace(execution.space, smaller_than=case.size)
        smaller = replace(execution, space=space, tie_proof=question.tie_proof)
        if not (finding := explore(smaller, 1_000 * max(WORK.values())).finding):
            return
        case = finding.case


def _broken_beyond_scope(question: Question, result: Result, error: PluginError) -> Result:
    """The code fails with more parties than were gone through, so only the bounded result stays."""
    fault, *election = (line.strip() for line in str(error).splitlines())
    notes = [f"No proof for any number of parties: {fault} {'; '.join(election)}".strip() + "."]
    if result.any_parties and not any("it is assumed" in note for note in result.notes):
        notes.append(OUR_BUG.format("it holds for any number of parties"))
    result = replace(result, proof=(), notes=tuple(notes))
    if question.max_parties == ANY:
        return replace(result, verdict="undecided", stopped="gave-up")
    return result
