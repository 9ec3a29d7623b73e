"""The selections and sentences that the audit's reports share."""

from collections import Counter
from collections.abc import Iterator
from typing import get_args

from axiomatics.model.notation import plural
from axiomatics.paper.audit import Audit, AuditEntry
from axiomatics.paper.claim import Assessment, Kind, Status

VARIANT_VERDICTS: dict[Status, str] = {
    "confirmed": "holds",
    "refuted": "fails",
    "undecided": "undecided",
}
"""A variant is nobody's claim, so it is neither confirmed nor refuted."""
_DEPENDENCE = {True: "yes", False: "no", None: "not known"}


def discrepancies(audit: Audit) -> list[AuditEntry]:
    """Return the refuted claims, with results before remarks, examples and matters of wording."""
    return sorted(audit.with_status("refuted"), key=lambda e: get_args(Kind).index(e.claim.kind))


def needing_a_tie_break(audit: Audit) -> list[AuditEntry]:
    """Return the confirmed examples that depend on a tie which the paper does not break."""
    confirmed = audit.with_status("confirmed")
    return [entry for entry in confirmed if (ties := entry.assessment.ties) and ties.matter]


def dependence(found: Assessment) -> str:
    """Say whether a claim's status depends on tie-breaking."""
    return _DEPENDENCE[found.ties.matter if found.ties else None]


def closing_remarks(found: Assessment) -> Iterator[str]:
    """Yield the sentences that follow a claim's witness."""
    yield from found.notes
    if found.ties:
        yield f"Depends on tie-breaking: {dependence(found)}. {found.ties.explanation}"


def totals(audit: Audit) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in audit.totals.items())
    sentence = f"{plural(len(audit.of_paper), 'claim')} of the paper: {counts}."
    refuted = Counter(entry.claim.kind for entry in discrepancies(audit))
    kinds = ", ".join(plural(count, kind) for kind, count in refuted.items())
    return f"{sentence} The refuted ones: {kinds}." if refuted else sentence
