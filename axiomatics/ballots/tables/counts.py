"""Detection of the column that says how many voters a row stands for."""

import re
from collections.abc import Sequence

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.headings import COUNTS, LIKELY_COUNTS, WEIGHTS
from axiomatics.ballots.tables.advice import ignoring, option, several_contests, titles
from axiomatics.ballots.tables.column import Column, distinct_rows
from axiomatics.ballots.tables.layout import TableLayout


def named_counts(columns: Sequence[Column]) -> list[Column]:
    """Return the columns best headed as counts: like `votes`, else `List votes`, else `n`."""
    numeric = [c for c in columns if c.is_numeric and not c.is_share and not c.is_about_the_voter]
    worded = [c for c in numeric if c.mentions(COUNTS, WEIGHTS) and not c.mentions(headings.SEATS)]
    sure = [column for column in columns if column.is_a_count]
    # `Weight` beside `Weight (trimmed)` leaves the choice open.
    weights = [c for c in worded if c not in sure and c.mentions(WEIGHTS)]
    likely = [c for c in numeric if not (c.is_row_number and len(c.cells) > 3)]
    return (sure and sure + weights) or worded or [c for c in likely if c.key in LIKELY_COUNTS]


def choose_count(layout: TableLayout, candidates: Sequence[Column], otherwise: str = "") -> None:
    candidates = layout.table.counted or candidates
    layout.counts = list(candidates[:1])
    if len(candidates) > 1:
        # A threshold is met by the votes for lists, and not by those for local candidates.
        of_lists = [column for column in candidates if column.mentions(headings.PARTIES)]
        advised = of_lists if len(of_lists) == 1 else candidates[:6]
        choices = " or ".join(option("--count-column", each.spelling) for each in advised)
        cause = f"{titles(candidates)} could each be the count of votes"
        layout.doubt(f"{cause}: choose with {choices}{otherwise}")


def detect_count(layout: TableLayout) -> None:
    """Choose the count column beside the ballots, and doubt other columns that may be counts."""
    rest = [column for column in layout.free if column not in layout.columns]
    choose_count(layout, named_counts(rest))
    count, is_a_survey = layout.count, any(column.is_time_or_address for column in rest)
    suspects = [] if count else [c for c in rest if _could_count(c, rest, layout.columns)]
    if count and is_a_survey and not (layout.table.counted or count.is_a_count):
        suspects = [] if count.mentions(WEIGHTS) else [count]
    first = layout.columns[0]
    for column in (c for c in rest if c.mentions(headings.CONTESTS) and layout.has_names_in_cells):
        # If the first choice determines this column, its values are separate contests.
        is_determined = distinct_rows(first, column) == distinct_rows(first) < len(first.cells) / 2
        if is_determined and len(column.values) > 1:
            layout.doubt(several_contests(column))
    # The first release read a file like `ranking,w` with one voter to a row, and that must stay.
    is_released = first.key in headings.RANKINGS and not count
    if suspects and is_released and all(len(column.name) == 1 for column in suspects):
        layout.table.notes.append(f"Each row counts as one voter, but {may_count(suspects)}.")
    elif suspects:
        layout.doubt(may_count(suspects))


def may_count(columns: Sequence[Column]) -> str:
    choices = " or ".join(option("--count-column", each.spelling) for each in columns[:6])
    return f"{titles(columns)} may hold counts or weights: add {choices} or {ignoring(columns)}"


def _could_count(column: Column, rest: list[Column], ballot: list[Column]) -> bool:
    """Say whether the numbers in a column look like counts or weights, whatever its heading."""
    numbers = column.numbers
    may_mean_how_many = column.key in ("no", "nr") and numbers != sorted(set(numbers))
    is_a_label = column.is_about_the_voter and not may_mean_how_many
    is_constant = len(set(numbers)) == 1 and (numbers[0] <= 1 or len(numbers) > 2)
    if not column.is_numeric or 10 * len(numbers) < 9 * len(column.cells) or is_constant:
        return False
    # Numbers that are 1 in all the first rows, and then jump, are not batch numbers.
    jumps = set(numbers[:1000]) == {1} and max(numbers) > len(set(numbers)) + 1
    if is_a_label or (column.is_serial and not jumps) or (column.index, column.name) == (0, ""):
        return False
    total = sum(map(float, numbers))
    are_weights = 0.5 < total / len(numbers) < 2 or round(total) in (1, 100)
    if jumps or (column.has_fractions and are_weights):
        return True
    # Counts stand beside rankings that are each listed about once, in the table or in a district.
    labels = [each for each in rest if each.filled and not each.is_numeric]
    is_an_answer = any(re.fullmatch(r"Q\d+(?:_\d+)*", each) for each in column.headings)
    if is_an_answer or any(each.is_time_or_address for each in labels):
        return False
    groups = [each for each in labels if not each.never_repeats]
    rows = len(column.cells)
    # Among many different rankings, at least one should have a small count.
    return 4 * distinct_rows(*ballot, *groups) >= 3 * rows and (rows < 100 or min(numbers) < 10)
