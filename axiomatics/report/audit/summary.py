"""What the audit's reports say, whatever their format."""

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from axiomatics.model.notation import plural
from axiomatics.paper.audit import Audit, Entry
from axiomatics.paper.claim import Kind, Status

VARIANT_VERDICTS: dict[Status, str] = {
    "confirmed": "holds",
    "refuted": "fails",
    "undecided": "undecided",
}
"""A variant is nobody's claim, so it is neither confirmed nor refuted."""
_DEPENDENCE = {True: "yes", False: "no", None: "not known"}


def discrepancies(audit: Audit) -> list[Entry]:
    """The refuted claims, results before remarks, examples and matters of wording."""
    return sorted(audit.with_status("refuted"), key=lambda e: get_args(Kind).index(e.claim.kind))


def needing_a_tie_break(audit: Audit) -> list[Entry]:
    """The confirmed examples that hang on a tie which the paper does not settle."""
    confirmed = audit.with_status("confirmed")
    return [entry for entry in confirmed if (ties := entry.assessment.ties) and ties.matter]


def dependence(entry: Entry) -> str:
    ties = entry.assessment.ties
    return _DEPENDENCE[ties.matter if ties else None]


def closing_remarks(entry: Entry) -> Iterator[str]:
    """What follows the witness."""
    yield from entry.assessment.notes
    if ties := entry.assessment.ties:
        yield f"Depends on tie-breaking: {dependence(entry)}. {ties.explanation}"


def totals(audit: Audit) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in audit.totals.items())
    said = f"{plural(len(audit.of_paper), 'claim')} of the paper: {counts}."
    refuted = Counter(entry.claim.kind for entry in discrepancies(audit))
    kinds = ", ".join(plural(count, kind) for kind, count in refuted.items())
    return f"{said} The refuted ones: {kinds}." if refuted else said
