"""What becomes of a result once the second prover has found a case that speaks against it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.concolic.execution import Execution, is_counterexample
from axiomatics.concolic.exploration import explore
from axiomatics.engines.question import ANY
from axiomatics.engines.record import Record
from axiomatics.engines.result import SECOND_PROVER, Result, Scope
from axiomatics.engines.shrinking import shrink, smaller_fault
from axiomatics.errors import PluginError
from axiomatics.model.checked import BrokenRuleError
from axiomatics.supervision.clock import TimeUp

OUR_BUG = (
    "The first prover had wrongly concluded that {}, and the second has refuted that. "
    "This is a bug in our prover: please report it."
)
_FOR_ANY_PARTIES = OUR_BUG.format("this holds for any number of parties")
_DOES_NOT_REPEAT = "A counterexample did not repeat, so the code may keep state or be random."
_WORK = 100_000
"""The budget of each search for a smaller counterexample."""


def refuted(record: Record, result: Result, execution: Execution, case: Case) -> Result:
    """The result that replaces `result`, built in a new record. Code that is broken raises.

    A case with more parties than the result's scope leaves what was proved within that scope.
    """
    is_within_scope = case.size.parties <= result.scope.parties
    if is_within_scope:
        claim = "a larger one is the smallest" if result.witness else "there is no counterexample"
        record.notes.append(OUR_BUG.format(claim))
    else:
        record.scope = result.scope
        record.notes += [_FOR_ANY_PARTIES] * result.any_parties
    record.engine, record.stopped, record.examiner.premise_met = SECOND_PROVER, "gave-up", True
    # From here on, not even a time-out may bring back the refuted result.
    record.announce("making a counterexample smaller")
    try:
        if fault := _smallest_fault(record, case):
            if is_within_scope:
                raise fault
            return _broken_beyond_scope(record, result, fault)
        if not is_counterexample(record.examiner, case, tie_proof=False):
            record.notes.append(_DOES_NOT_REPEAT)
        for smaller in _ever_smaller(execution, case, record.question.tie_proof):
            if finding := next(record.findings(smaller), None):
                record.offer(finding)
                record.stopped = "finished"
    except TimeUp:
        record.time_out()
    replacement = record.result()
    if result.witness and not replacement.witness:
        notes = replacement.notes
        return replace(result, minimal=False, scope=Scope(), notes=notes, confirmation=None)
    return replacement


def _ever_smaller(execution: Execution, case: Case | None, tie_proof: bool) -> Iterator[Case]:
    """Counterexamples, from this one down: by small steps, and by searching below the last."""
    examiner, space = execution.examiner, execution.space

    def still_fails(case: Case) -> bool:
        with suppress(PluginError, IntractableError):
            return is_counterexample(examiner, case, tie_proof)
        return False

    while case:
        yield case
        yield (case := shrink(case, space.domain, still_fails))
        if case.size.parties < space.party_count:
            return
        below = replace(space, smaller_than=case.size)
        found = explore(replace(execution, space=below, tie_proof=tie_proof), _WORK).suspect
        case = found if found and still_fails(found) else None


def _smallest_fault(record: Record, case: Case) -> PluginError | None:
    """The error of a broken rule or axiom, on a case as small as a few steps can make it."""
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


def _broken_beyond_scope(record: Record, result: Result, fault: PluginError) -> Result:
    """The code fails only with more parties than were gone through, so the bounded result stays."""
    what, *where = (line.strip() for line in str(fault).splitlines())
    election = " ".join(where[:1]) + " " + ", ".join(where[1:])
    notes = [f"No proof for any number of parties: {what} {election}".strip() + "."]
    if result.any_parties and not any("it is assumed" in note for note in result.notes):
        notes.append(_FOR_ANY_PARTIES)
    confirmation = result.confirmation and result.confirmation._replace(status="finished")
    result = replace(result, proof=(), notes=tuple(notes), confirmation=confirmation)
    if record.question.max_parties == ANY:
        return replace(result, verdict="undecided", stopped="gave-up")
    return result
