"""Detection of a table's header, as the rows that differ in kind from the cells beneath them."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.delimited import Row
from axiomatics.ballots.tables.column import UNRANKED, is_numeral

_TITLE_ROWS = 10
"""If no row looks like a header, the widest of so many first rows is taken."""
_DIVIDER = re.compile(r':?[-=_]{2,}:?|\{"ImportId".*\}')


class Header(NamedTuple):
    rows: list[Row]
    end: int
    """This numbers the header's last row, which may hold only dashes or Qualtrics codes."""


class _RowFeatures(NamedTuple):
    """The numbers of cells in one row that suggest a header or data."""

    filled: int
    known: int
    """These cells hold a usual heading, or number the ranks above names."""
    header_like: int
    """These cells are known headings, or hold words above numbers."""
    data_like: int
    """These cells hold numbers above numbers."""
    label_like: int
    """These cells name a fact about the voter, or hold words above codes."""


def find_header(top: list[Row]) -> Header:
    # Duplicate rows are dropped, or a repeated header would look like the data beneath it.
    top = sorted({tuple(row[1]): row for row in reversed(top)}.values())
    rows = [{at: cell.strip() for at, cell in enumerate(row) if cell.strip()} for _, row in top]
    features = list(_features(rows))
    width = max(each.filled for each in features)
    first = last = _first_header_row(rows, features, width)
    while last + 2 < len(rows) and not _is_divider(rows[last + 1]):
        above, row = features[last], features[last + 1]
        is_wider = row.filled > above.filled or row.known == row.filled > above.known - (width == 1)
        is_header = row.header_like > 2 * row.data_like and (row.header_like > 1 or is_wider)
        if not (is_header or row.label_like == row.filled < width):
            break
        last += 1
    end = last + 1 if last + 1 < len(rows) and _is_divider(rows[last + 1]) else last
    return Header(top[first if width > 1 else last : last + 1], top[end][0])


def _first_header_row(rows: list[dict[int, str]], features: list[_RowFeatures], width: int) -> int:
    """Return the index of the header's first row, passing over titles and summaries."""
    is_below_data = False
    for at, row in enumerate(features):
        is_narrow = 2 * row.filled <= width and 0 in rows[at]
        is_title = is_narrow and row.known < 2 and row.header_like < max(row.filled, 2)
        if is_title or _is_divider(rows[at]):
            continue
        # Titles, and a summary with figures of its own, may stand above the header.
        below = features[at + 1 : at + _TITLE_ROWS]
        lead = list(takewhile(lambda later: not later.data_like, below))
        is_title = any(later.header_like > row.filled for later in lead[1:3])
        after = below[len(lead) :]
        if row.known < 2 and (is_title or any(s.known > 1 and not s.data_like for s in after)):
            continue
        is_known = 2 * row.known > row.filled
        if row.header_like > row.data_like and (is_known or not is_below_data) and rows[at + 1 :]:
            return at
        is_below_data |= at > 0 and row.filled == width and row.header_like == 0
    # The heading above the rows' numbers may be empty.
    return max(range(len(rows[:_TITLE_ROWS])), key=lambda at: len({0, *rows[at]}))


def _features(rows: list[dict[int, str]]) -> Iterator[_RowFeatures]:
    kinds = [{at: kind for at, cell in row.items() if (kind := _kind(cell))} for row in rows]
    below = Counter(each for row in kinds for each in row.items())
    for number, (row, own) in enumerate(zip(rows, kinds, strict=True), 1):
        below.subtract(own.items())
        numbers = {at: below[at, "number"] + below[at, "rank"] for at in own}
        # Up to two more rows of the header may lie below.
        numeric = {at for at in own if 0 < numbers[at] >= below[at, "text"] - 2}
        data = {at for at in numeric if own[at] != "text" and below[at, own[at]]}
        known = {at for at in own.keys() - data if headings.is_known(row[at])}
        ranks = [at for at in own if own[at] == "number" and below[at, "text"] > numbers[at]]
        known.update(ranks if [row[at] for at in ranks[:2]] == ["1", "2"] else ())
        above = {at for at in numeric - data if own[at] != "number"}
        words = [at for at in own if re.fullmatch(r"\D{3,}", row[at])]
        codes = {at for at in words if all(re.search(r"\d", r.get(at, "")) for r in rows[number:])}
        labels = codes.union(at for at in words if headings.is_about_the_voter(row[at]))
        yield _RowFeatures(len(row), len(known), len(known | above), len(data), len(labels))


def _kind(cell: str) -> str:
    if not is_numeral(cell) or cell in UNRANKED:
        return "" if cell.casefold() in UNRANKED else "text"
    return "rank" if cell[-1].isalpha() or cell[0].isalpha() else "number"


def _is_divider(row: dict[int, str]) -> bool:
    # A row of units has a dash for each column that lacks one, and nothing above the labels.
    if set(row.values()) == {"-"} and len(row) <= max(row):
        return True
    return 2 * sum(bool(_DIVIDER.fullmatch(cell)) for cell in row.values()) > len(row)
