"""The audit in a terminal."""

import textwrap
from collections.abc import Iterable, Sequence

from rich.console import Console

from axiomatics.paper.audit import Audit, AuditEntry
from axiomatics.paper.claim import Claim, Status
from axiomatics.report.audit.summary import (
    VARIANT_VERDICTS,
    closing_remarks,
    discrepancies,
    needing_a_tie_break,
    totals,
)

_STYLES: dict[Status, str] = {
    "confirmed": "green",
    "not machine-checkable": "dim",
    "undecided": "yellow",
    "refuted": "red",
}
_NARROWEST = 40
_VARIANTS_HEADING = "Statements near GP's strategyproofness cells, not in the paper:"


def print_audit(audit: Audit, console: Console, *, witnesses: bool = False) -> None:
    """Print each claim by status. The refuted ones come late, so that they stay on the screen."""
    tied = needing_a_tie_break(audit)
    for status in _STYLES:
        for entry in discrepancies(audit) if status == "refuted" else audit.with_status(status):
            _print_entry(entry, status, console, in_full=witnesses or status == "refuted")
            if entry in tied and not witnesses:
                _print_wrapped(console, closing_remarks(entry.assessment))
            console.line()
    if audit.variants:
        _print_wrapped(console, [_VARIANTS_HEADING], 0, "bold")
        console.line()
    for entry in audit.variants:
        _print_entry(entry, VARIANT_VERDICTS[entry.assessment.status], console, in_full=witnesses)
        console.line()
    if audit.of_paper:
        _print_wrapped(console, [totals(audit)], 0, "bold")


def print_claims(claims: Sequence[Claim], console: Console) -> None:
    for claim in claims:
        _print_wrapped(console, [claim.id], 0, "bold")
        _print_wrapped(console, [f"{claim.place}: {claim.statement}"])


def _print_entry(entry: AuditEntry, verdict: str, console: Console, *, in_full: bool) -> None:
    claim, found = entry
    _print_wrapped(console, [f"{verdict}: {claim.id}"], 0, f"bold {_STYLES[found.status]}")
    _print_wrapped(console, [f"{claim.place}: {claim.statement}", claim.reading, found.summary])
    if not in_full:
        return
    if found.witness:
        console.line()
        for line in found.witness.splitlines():
            _print_wrapped(console, [line.lstrip() or " "], 4 + len(line) - len(line.lstrip()))
        console.line()
    for figure in found.figures:
        claimed = "" if figure.agrees else f" (claimed: {figure.claimed})"
        line = f"{'=' if figure.agrees else '≠'} {figure.name}: {figure.computed}{claimed}"
        _print_wrapped(console, [line], 4, None if figure.agrees else "red", hanging=2)
    _print_wrapped(console, closing_remarks(found))


def _print_wrapped(
    console: Console,
    paragraphs: Iterable[str],
    margin: int = 2,
    style: str | None = None,
    *,
    hanging: int = 0,
) -> None:
    for paragraph in filter(None, paragraphs):
        wrapped = textwrap.fill(
            paragraph,
            max(console.width, _NARROWEST),
            initial_indent=" " * margin,
            subsequent_indent=" " * (margin + hanging),
            break_long_words=False,
            break_on_hyphens=False,
        )
        console.print(wrapped, style=style, soft_wrap=True)
