"""Correcting a result after the second prover has found a case that contradicts it."""

from contextlib import suppress
from dataclasses import replace

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.clock import TimeUp
from axiomatics.concolic.execution import Execution, is_counterexample
from axiomatics.concolic.exploration import explore
from axiomatics.engines.notes import Note
from axiomatics.engines.question import ANY
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.result import SECOND_PROVER, Result, Scope
from axiomatics.engines.shrinking import shrink, smaller_fault
from axiomatics.errors import PluginError
from axiomatics.model.checked import BrokenRuleError

OUR_BUG = (
    "The first prover had wrongly concluded that {}, and the second has refuted that. "
    "This is a bug in our prover: please report it."
)
_FOR_ANY_PARTIES = OUR_BUG.format("this holds for any number of parties")
_DOES_NOT_REPEAT = "A counterexample did not repeat, so the code may keep state or be random."
_WORK = 100_000
"""The budget of each search for a smaller counterexample."""


def refuted(record: SearchRecord, result: Result, execution: Execution, case: Case) -> Result:
    """Return the result that replaces `result`, or raise if the case shows that the code is broken.

    `record` is a new one. If the case has more parties than the result's scope, what was proved
    within that scope stays.
    """
    is_within_scope = case.size.parties <= result.scope.parties
    is_bounded = not (result.any_parties or record.question.max_parties == ANY)
    if is_within_scope:
        claim = "a larger one is the smallest" if result.witness else "there is no counterexample"
        record.notes.append(OUR_BUG.format(claim))
    elif is_bounded:
        record.report = lambda _: None
    else:
        record.scope = result.scope
        record.notes += [_FOR_ANY_PARTIES] * result.any_parties
    record.engine, record.stopped, record.examiner.premise_met = SECOND_PROVER, "gave-up", True
    # From here on, not even a time-out may bring back a refuted result.
    record.announce("making a counterexample smaller")
    try:
        if fault := _smallest_fault(record, case):
            if is_within_scope:
                raise fault
            return _broken_beyond_scope(record, result, fault)
        _minimise(record, execution, case)
    except TimeUp:
        record.note_timeout()
    found = record.result()
    if is_bounded and not is_within_scope:
        if not (witness := found.witness):
            return _finished(result, *result.notes)
        ballots = ", ".join(str(witness.profile).splitlines())
        warning = Note.FALSE_WITH_MORE_PARTIES.format(witness.size.parties, witness.tau, ballots)
        return _finished(result, *result.notes, warning)
    if result.witness and not found.witness:
        return replace(result, minimal=False, scope=Scope(), notes=found.notes, confirmation=None)
    return found


def _finished(result: Result, *notes: str) -> Result:
    confirmation = result.confirmation and result.confirmation._replace(status="finished")
    return replace(result, notes=notes, confirmation=confirmation)


def _minimise(record: SearchRecord, execution: Execution, case: Case) -> None:
    """Offer ever smaller counterexamples, by shrinking and by searching below the last one."""
    space, tie_proof = execution.space, record.question.tie_proof

    def still_fails(case: Case) -> bool:
        with suppress(PluginError, IntractableError):
            return is_counterexample(record.examiner, case, tie_proof)
        return False

    def offer(case: Case) -> None:
        if finding := next(record.findings(case), None):
            record.offer(finding)
            record.stopped = "finished"

    if not is_counterexample(record.examiner, case, tie_proof=False):
        record.notes.append(_DOES_NOT_REPEAT)
        return
    offer(case)
    while True:
        offer(case := shrink(case, space.domain, still_fails))
        if case.size.parties < space.party_count:
            return
        below = replace(space, smaller_than=case.size)
        found = explore(replace(execution, space=below, tie_proof=tie_proof), _WORK).failing_case
        if not (found and still_fails(found)):
            return
        case = found


def _smallest_fault(record: SearchRecord, case: Case) -> PluginError | None:
    """Shrink a case on which the rule or the axiom is broken, and return its error, if any."""
    asked = record.question
    if not _fault(record.examiner, case):
        return None
    case = shrink(case, asked.domain, lambda each: bool(_fault(record.examiner, each)))
    fault = _fault(record.examiner, case)
    if isinstance(fault, BrokenRuleError):
        return smaller_fault(asked.rule, fault, asked.domain)
    return fault


def _fault(examiner: Examiner, case: Case) -> PluginError | None:
    try:
        with suppress(IntractableError):
            examiner.rule(case.profile, case.tau)
            next(examiner.findings(case), None)
    except PluginError as error:
        return error
    return None


def _broken_beyond_scope(record: SearchRecord, result: Result, fault: PluginError) -> Result:
    """Keep the bounded result of code that fails only with more parties, and note the failure."""
    what, *where = (line.strip() for line in str(fault).splitlines())
    election = " ".join(where[:1]) + " " + ", ".join(where[1:])
    notes = [f"No proof for any number of parties: {what} {election}".strip() + "."]
    if result.any_parties and not Note.ASSUMPTIONS.is_among(result.notes):
        notes.append(_FOR_ANY_PARTIES)
    result = _finished(replace(result, proof=()), *notes)
    if record.question.max_parties == ANY:
        return replace(result, verdict="undecided", stopped="gave-up")
    return result
