"""The estimated frequencies of violations, as plain text."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from textwrap import fill

from axiomatics.display import printable
from axiomatics.model.notation import plural
from axiomatics.report.text_table import TextTable, plain_lines
from axiomatics.runs.cultures import RESAMPLED
from axiomatics.runs.estimates import CONFIDENCE, Estimate, Frequencies

_REASONS = {
    "timeout": "ran past the time-out",
    "gave-up": "had too many picks to go through",
    "lost": "were lost with a worker",
    "interrupted": "were interrupted",
}


def frequencies_text(frequencies: Frequencies) -> str:
    header = ["rule", "voters", "τ", "violations", "share", f"{CONFIDENCE:.0%} interval"]
    extras = [
        name for name in ("vacuous", "undecided") if any(getattr(c, name) for c in frequencies)
    ]
    blocks = [fill(setting(frequencies), 80)]
    for axiom, cells in groupby(frequencies, lambda cell: cell.axiom):
        rows = [_row(cell) + [f"{getattr(cell, name):,}" for name in extras] for cell in cells]
        lines = plain_lines(TextTable(header + extras, rows, "lr"))
        blocks.append("\n".join([printable(axiom), *lines]))
    notes = "\n".join(fill(note, 80) for note in _notes(frequencies))
    return "\n\n".join(filter(None, [*blocks, notes]))


def setting(frequencies: Frequencies) -> str:
    """Describe how the elections were drawn, with everything that is needed to cite a figure."""
    culture, samples = frequencies.culture, frequencies.cells[0].samples
    source = {
        "impartial": "impartial culture",
        "mallows": f"Mallows model with φ = {culture.phi}",
        "urn": f"urn model with α = {culture.alpha}",
        "euclidean": "Euclidean model in the unit square",
        RESAMPLED: "resampled ballots",
    }
    parts = [
        source[culture.model],
        plural(len(culture.parties), "party"),
        *[f"a chance of {culture.stop} to stop after each party"] * bool(culture.stop),
        *frequencies.domain.limits(),
        f"seed {frequencies.seed}",
    ]
    return f"{samples:,} synthetic election{'s' * (samples > 1)}: {', '.join(parts)}."


def _row(cell: Estimate) -> list[str]:
    low, high = (_percent(share, cell.samples) for share in cell.interval)
    share = "?" if cell.share is None else _percent(cell.share, cell.samples)
    counts = f"{cell.voters:,}", cell.threshold, f"{cell.violations:,}"
    return [cell.rule, *counts, share, f"{low} to {high}"]


def _percent(share: float, samples: int) -> str:
    """Format a share with enough decimals for a single sample to show."""
    return f"{share:.{max(len(str(samples - 1)) - 2, 1)}%}"


def _notes(frequencies: Frequencies) -> Iterator[str]:
    if any(cell.vacuous for cell in frequencies):
        yield "vacuous: the axiom's premise was never met, so the rule was not put to the test."
    if reasons := sum((Counter(cell.reasons) for cell in frequencies), Counter[str]()):
        why = ", ".join(f"{count:,} {_REASONS[reason]}" for reason, count in reasons.items())
        yield f"undecided: {why}. The interval allows for each to have gone either way."
    yield from frequencies.notes
