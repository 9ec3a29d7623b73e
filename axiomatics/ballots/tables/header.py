"""Which rows of a table are its header: those unlike the cells beneath them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.delimited import Row
from axiomatics.ballots.tables.column import UNRANKED, is_figure

_TITLE_ROWS = 10
"""A header that shows no sign of being one is looked for in so many rows."""
_ORNAMENT = re.compile(r':?[-=_]{2,}:?|\{"ImportId".*\}')


class Header(NamedTuple):
    rows: list[Row]
    end: int
    """This is the number of its last row, which may hold only dashes or Qualtrics' codes."""


class _Signs(NamedTuple):
    filled: int
    known: int
    """So many cells hold a usual heading, or number the ranks above names."""
    of_a_header: int
    """So many cells are known, or hold words above numbers."""
    of_data: int
    """So many cells hold numbers above numbers."""
    of_labels: int
    """So many cells describe a ballot, or hold words above codes."""


def find_header(opening: list[Row]) -> Header:
    # A repeated header would pass for cells like itself.
    opening = sorted({tuple(row[1]): row for row in reversed(opening)}.values())
    rows = [{at: cell.strip() for at, cell in enumerate(row) if cell.strip()} for _, row in opening]
    signs = list(_signs(rows))
    width = max(each.filled for each in signs)
    first = last = _first(rows, signs, width)
    while last + 2 < len(rows) and not _is_ornament(rows[last + 1]):
        above, row = signs[last], signs[last + 1]
        is_wider = row.filled > above.filled or row.known == row.filled > above.known - (width == 1)
        is_header = row.of_a_header > 2 * row.of_data and (row.of_a_header > 1 or is_wider)
        if not (is_header or row.of_labels == row.filled < width):
            break
        last += 1
    end = last + 1 if last + 1 < len(rows) and _is_ornament(rows[last + 1]) else last
    return Header(opening[first if width > 1 else last : last + 1], opening[end][0])


def _first(rows: list[dict[int, str]], signs: list[_Signs], width: int) -> int:
    is_below_data = False
    for at, row in enumerate(signs):
        is_narrow = 2 * row.filled <= width and 0 in rows[at]
        is_title = is_narrow and row.known < 2 and row.of_a_header < max(row.filled, 2)
        if is_title or _is_ornament(rows[at]):
            continue
        # Titles, and a summary with figures of its own, may stand above the header.
        lead = list(takewhile(lambda later: not later.of_data, signs[at + 1 : at + _TITLE_ROWS]))
        is_title = any(later.of_a_header > row.filled for later in lead[1:3])
        after = signs[at + 1 + len(lead) : at + _TITLE_ROWS]
        if row.known < 2 and (is_title or any(s.known > 1 and not s.of_data for s in after)):
            continue
        is_known = 2 * row.known > row.filled
        if row.of_a_header > row.of_data and (is_known or not is_below_data) and rows[at + 1 :]:
            return at
        is_below_data |= at > 0 and row.filled == width and row.of_a_header == 0
    # The heading above the rows' numbers may be empty.
    return max(range(len(rows[:_TITLE_ROWS])), key=lambda at: len({0, *rows[at]}))


def _signs(rows: list[dict[int, str]]) -> Iterator[_Signs]:
    kinds = [{at: kind for at, cell in row.items() if (kind := _kind(cell))} for row in rows]
    below = Counter(each for row in kinds for each in row.items())
    for number, (row, own) in enumerate(zip(rows, kinds, strict=True), 1):
        below.subtract(own.items())
        figures = {at: below[at, "number"] + below[at, "rank"] for at in own}
        # Up to two more rows of the header may lie below.
        numeric = {at for at in own if 0 < figures[at] >= below[at, "text"] - 2}
        data = {at for at in numeric if own[at] != "text" and below[at, own[at]]}
        known = {at for at in own.keys() - data if headings.is_known(row[at])}
        ranks = [at for at in own if own[at] == "number" and below[at, "text"] > figures[at]]
        known.update(ranks if [row[at] for at in ranks[:2]] == ["1", "2"] else ())
        above = {at for at in numeric - data if own[at] != "number"}
        words = [at for at in own if re.fullmatch(r"\D{3,}", row[at])]
        codes = {at for at in words if all(re.search(r"\d", r.get(at, "")) for r in rows[number:])}
        labels = codes.union(at for at in words if headings.is_about_the_voter(row[at]))
        yield _Signs(len(row), len(known), len(known | above), len(data), len(labels))


def _kind(cell: str) -> str:
    if not is_figure(cell) or cell in UNRANKED:
        return "" if cell.casefold() in UNRANKED else "text"
    return "rank" if cell[-1].isalpha() or cell[0].isalpha() else "number"


def _is_ornament(row: dict[int, str]) -> bool:
    # A row of units has a dash for each column that lacks one, and nothing above the labels.
    if set(row.values()) == {"-"} and len(row) <= max(row):
        return True
    return 2 * sum(bool(_ORNAMENT.fullmatch(cell)) for cell in row.values()) > len(row)
