"""CSV files: the separator, the rows and the header."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, takewhile

from axiomatics.ballots.formats.decoding import Text
from axiomatics.ballots.formats.headings import is_ranking_heading
from axiomatics.errors import InputError

Row = tuple[int, list[str]]
"""A row's number in the file, and its cells."""

OPENING_ROWS = 60
"""How far down a header is looked for, and how many rows show what a table holds."""

_SEPARATORS = "\t;,|"
_END = "\ud800"
"""No decoded text holds this, so a cell that does has run on past the last line."""
_FENCE = re.compile(r"```\w*\s*")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\n?', re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """The rows of a CSV file or a worksheet."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    notes: tuple[str, ...] = ()
    unit: str = "line"
    unsaved: tuple[tuple[int, int, str], ...] = ()
    """The row, the column and the address of each formula that has no saved value."""

    @cached_property
    def opening(self) -> list[Row]:
        filled = (row for row in self.rows() if "".join(row[1]).strip())
        return list(islice(filled, OPENING_ROWS))


def fitted(cells: list[str], width: int, place: str) -> list[str]:
    """Return the cells, as many as the header has."""
    if "".join(cells[width:]).strip():
        raise InputError(
            f"{place} has more cells than the header's {width}. "
            "Is there a separator in a name or a number that lacks quotes?"
        )
    return cells[:width] + [""] * (width - len(cells))


def csv_grid(text: Text) -> Grid:
    opening = list(islice((line for line in text.lines() if line.strip()), OPENING_ROWS))
    stated = _SEPARATOR_LINE.fullmatch(opening[0])
    separator = stated[1] if stated else _separator(opening)
    stated_at = next(text.filled_lines())[0] if stated else 0
    # A table copied from a web page may come between Markdown's fences.
    is_fenced = any(map(_FENCE.fullmatch, opening))

    def rows() -> Iterator[Row]:
        lines = chain(text.lines(), [_END])
        unfenced = ("\n" if _FENCE.fullmatch(s) else s for s in lines) if is_fenced else lines
        # A closing quote may be followed by spaces, which the strict dialect would refuse.
        reader = csv.reader(unfenced, delimiter=separator, skipinitialspace=separator != " ")
        start = 1
        try:
            for cells in reader:
                if reader.line_num > start and _END in "".join(cells):
                    raise InputError(f"line {start}: a quote is opened and never closed")
                if cells != [_END] and start != stated_at:
                    yield start, cells
                start = reader.line_num + 1
        except csv.Error:
            raise InputError(f"line {start}: a cell is too long. Is a quote left open?") from None

    return Grid(rows, separator, text.notes)


def _separator(lines: list[str]) -> str:
    """Return the separator that gives the most rows one width, a header among them."""

    def fit(separator: str) -> tuple[int, int]:
        try:
            rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0), widths.total()

    best = max(_SEPARATORS, key=fit)
    # Under a header that is not split, the table has one column, whatever its cells hold.
    unsplit = [line.strip().strip('"') for line in takewhile(lambda s: best not in s, lines)]
    has_only_ranks = unsplit and re.fullmatch(r'[\d \n|"-]*', "".join(lines[len(unsplit) :]))
    return "\x1f" if has_only_ranks or any(map(is_ranking_heading, unsplit)) else best
