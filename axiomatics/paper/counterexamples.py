"""Replaying elections that are known to be counterexamples, where a search would be slow.

A stored election is never trusted: it counts only if the rule breaks the axiom on it again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.checking.witness import MOST_PARTIES_REORDERED, Witness, witness_of
from axiomatics.engines.asking import GivenAxiom, GivenRule
from axiomatics.engines.result import Result, Scope
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.paper.table import published
from axiomatics.rules import load_rule

EVERY_BALLOT = Domain()
Stored = tuple[str, int]
"""An election, given as the text of its ballots and its threshold."""
# `search --tie-proof` finds these, but takes many seconds.
_TIE_PROOF = {
    ("gp", "representative-sp-one-risky"): ("1: a, 2: a > c, 5: b > a, 6: c", 7),
    ("gp", "share-sp-representative-first"): ("1: a, 1: a > c, 3: b > a, 3: c", 4),
}


def parse_case(ballots: str, tau: int) -> Case:
    return Case(Profile.parse(ballots), tau)


def witnesses_on(
    case: Case,
    rule: GivenRule,
    axiom: GivenAxiom,
    domain: Domain = EVERY_BALLOT,
    pinned: Sequence[Choice] = (),
    most_reordered: int = MOST_PARTIES_REORDERED,
) -> Iterator[Witness]:
    """Yield a witness for each violation of the axiom on this case that has the pinned picks."""
    examiner = Examiner(load_rule(rule), load_axiom(axiom), domain)
    for finding in examiner.findings(case, pinned):
        yield witness_of(examiner, finding, most_reordered)


def with_stored_witness(
    result: Result, rule: GivenRule, axiom: GivenAxiom, stored: Stored | None
) -> Result | None:
    """Return the result with a tie-proof witness from the stored election, if that has one."""
    for witness in witnesses_on(parse_case(*stored), rule, axiom, result.domain) if stored else ():
        if witness.tie_proof:
            return replace(result, witness=witness, minimal=False, scope=Scope())
    return None


def prefer_tie_proof(cell: Result) -> Result:
    """Return a cell of Table 1 with a tie-proof witness in place of its own, if one is stored."""
    if cell.witness and cell.witness.saving_order and published(cell):
        stored = _TIE_PROOF.get((cell.rule, cell.axiom))
        if replayed := with_stored_witness(cell, cell.rule, cell.axiom, stored):
            note = f"The one in the table ({cell.witness.size}) leans on a tie."
            return replace(replayed, notes=(*cell.notes, note))
    return cell
