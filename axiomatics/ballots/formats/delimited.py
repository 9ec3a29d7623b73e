"""The parser of CSV, which detects the separator and splits the file into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, takewhile

from axiomatics.ballots.formats.decoding import TextFile
from axiomatics.ballots.formats.headings import is_ranking_heading
from axiomatics.errors import InputError

Row = tuple[int, list[str]]
"""A row has its number in the file, and its cells."""

FIRST_ROWS = 60
"""So many rows are searched for the header, the separator and the format."""

_SEPARATORS = "\t;,|"
_END = "\ud800"
"""This is appended to the file. No decoded text holds it, so it reveals a quote left open."""
_FENCE = re.compile(r"```\w*\s*")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\n?', re.IGNORECASE)


@dataclass(frozen=True)
class Grid:
    """The rows of a CSV file or a worksheet, before any of them is known to be the header."""

    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    notes: tuple[str, ...] = ()
    unit: str = "line"
    unsaved: tuple[tuple[int, int, str], ...] = ()
    """This has the row, the column and the address of each formula without a saved value."""

    @cached_property
    def first_rows(self) -> list[Row]:
        filled = (row for row in self.rows() if "".join(row[1]).strip())
        return list(islice(filled, FIRST_ROWS))


def fit_row(cells: list[str], width: int, place: str) -> list[str]:
    """Pad or cut the row to the header's width, and raise if that would lose a filled cell."""
    if "".join(cells[width:]).strip():
        raise InputError(
            f"{place} has more cells than the header's {width}. "
            "Is there a separator in a name or a number that lacks quotes?"
        )
    return cells[:width] + [""] * (width - len(cells))


def csv_grid(text: TextFile) -> Grid:
    first_rows = list(islice((line for line in text.lines() if line.strip()), FIRST_ROWS))
    stated = _SEPARATOR_LINE.fullmatch(first_rows[0])
    separator = stated[1] if stated else _separator(first_rows)
    stated_at = next(text.filled_lines())[0] if stated else 0
    # A table copied from a web page may come between Markdown's fences.
    is_fenced = any(map(_FENCE.fullmatch, first_rows))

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
    """Return the separator that splits the most lines into the same number of cells."""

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
