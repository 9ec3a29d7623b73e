"""The layout in which one cell, like `",1,2,,3"`, has the rank written in each box of a paper."""

import re
from collections.abc import Sequence

from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.limits import MOST_PARTIES, require_party_count
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import Column, rank_or_tick
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.rank_cells import RankCells, doubt_unless_one_ranking
from axiomatics.errors import InputError
from axiomatics.model import Votes


def box_separator(column: Column) -> str:
    """Return the sign that splits all cells into equally many ranks, mostly with a 1, or ""."""
    for sign in "" if column.is_text or column.has_fractions else ",;| ":
        rows = [_split(cell, sign) for cell in column.filled if sign in column.filled[0]]
        ranks = [[rank_or_tick(box.strip() or "0") for box in row] for row in rows]
        is_even = len(set(map(len, rows))) == 1 and not any(None in row for row in ranks)
        if is_even and 5 * sum(1 in row for row in ranks) >= 4 * len(rows):
            return sign
    return ""


def surely_holds_boxes(column: Column, sign: str) -> bool:
    """Say whether the heading names the boxes, or a rank follows an empty one."""
    rows = [[box.strip() for box in _split(cell, sign)] for cell in column.filled]
    # With one 0 in each row, the cells may be orders of parties that are numbered from 0.
    is_from_zero = all(row.count("0") == 1 for row in rows)
    has_gaps = any(re.search(r"(?:^|,)0?,.*[^,0]", ",".join(row)) for row in rows)
    return bool(_names(column, sign)) or (has_gaps and not is_from_zero)


def _split(cell: str, sign: str) -> list[str]:
    return cell.strip().strip("[]()").split(sign)


def _names(column: Column, sign: str) -> list[str]:
    names = column.name.split(sign)
    return names if sign != " " and len(names) == len(_split(column.filled[0], sign)) else []


class BoxesLayout(RowPerBallot):
    name = "boxes"
    shape = "a rank for each box, by position"

    def detect_ballots(self, free: list[Column]) -> Evidence:
        signs = {column: sign for column in free if (sign := box_separator(column))}
        # The other columns may also hold orders of parties. The layout `ranking` reports those.
        found = [c for c in signs if self.is_requested or surely_holds_boxes(c, signs[c])]
        if not found:
            return Evidence.NONE
        self.doubt_unless_one(found, "the ballot")
        self.columns, self._sign = found[:1], signs[found[0]]
        boxes = list(zip(*(_split(cell, self._sign) for cell in found[0].filled), strict=True))
        require_party_count(len(boxes))
        names = _names(found[0], self._sign) or [f"Box {at + 1}" for at in range(len(boxes))]
        named = enumerate(zip(names, boxes, strict=True), self.table.width)
        self._every_box = [Column(at, [name.strip()], list(cells)) for at, (name, cells) in named]
        self._boxes = self.table.not_ignored(self._every_box)
        doubt_unless_one_ranking(self, self._boxes)
        return Evidence.HEADINGS_AND_CELLS

    def read(self, builder: ProfileBuilder) -> None:
        ranks = RankCells(builder, [each.name for each in self._boxes], MOST_PARTIES, True)
        width, kept = len(self._every_box), [each.index - self.table.width for each in self._boxes]
        unused = [at for at in kept if not any(self._every_box[at].ranks)]

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            boxes = _split(cells[0], self._sign) if cells[0].strip() else [""] * width
            if len(boxes) != width:
                raise InputError(f"{quoted(cells[0])} does not have {width} boxes, as others do")
            if unused and "".join(map(boxes.__getitem__, unused)).strip("0 "):
                self.table.later.keep("a box that the first rows leave empty")
            ranks.add(boxes if len(kept) == width else [boxes[at] for at in kept], count, line)

        self.read_rows(add)
        is_named = bool(_names(self.columns[0], self._sign))
        ranks.finish(is_zero_unranked=self.is_requested or is_named)
