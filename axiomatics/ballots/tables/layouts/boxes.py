"""`Preferences` above `",1,2,,3"`: the rank that each box on the paper was given."""

import re
from collections.abc import Sequence

from axiomatics.ballots.formats.ballot_box import BallotBox, require_party_count
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import Column, rank_or_tick
from axiomatics.ballots.tables.counts import is_surely_a_count, settle_count
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.rank_cells import RankCells, doubt_unless_one_ranking
from axiomatics.errors import InputError
from axiomatics.model import Votes

_LAST_RANK = 999


def boxes_in(column: Column) -> tuple[str, list[list[int]]] | None:
    """Return the separator and each row's ranks, if all cells have as many and nearly all a 1."""
    for sign in ",;| ":
        if column.is_text or not all(sign in cell for cell in column.filled[:5]):
            continue
        rows = [_split(cell, sign) for cell in column.filled]
        ranks = [[rank_or_tick(box) if box.strip() else 0 for box in row] for row in rows]
        if len(set(map(len, rows))) != 1 or any(None in row for row in ranks):
            continue
        if 5 * sum(1 in row for row in ranks) >= 4 * len(rows):
            return sign, [[rank or 0 for rank in row] for row in ranks]
    return None


def are_boxes(column: Column, rows: list[list[int]]) -> bool:
    """Say whether a rank follows an empty box, as it cannot in an order of numbered parties."""
    # With one 0 in each row, the parties may be numbered from 0.
    is_from_zero = all(re.findall(r"\d+", cell).count("0") == 1 for cell in column.filled)
    return not is_from_zero and any(any(row[row.index(0) :]) for row in rows if 0 in row)


def _split(cell: str, sign: str) -> list[str]:
    return cell.strip().strip("[]()").split(sign)


class Boxes(RowPerBallot):
    name = "boxes"
    shape = "a rank for each box, by position"

    def claim(self) -> Evidence:
        columns = [c for c in self.free if not is_surely_a_count(c) and not c.has_fractions]
        found = {c: boxes for c in columns if (boxes := boxes_in(c))}
        if not found:
            return Evidence.NONE
        self.columns = list(found)[:1]
        self._sign, rows = found[self.columns[0]]
        self._width = len(rows[0])
        names = _split(self.columns[0].name, self._sign)
        is_named = self._sign != " " and len(set(names)) == self._width
        if not (is_named or self.is_asked_for or are_boxes(self.columns[0], rows)):
            # The layout `ranking` weighs the two ways to read these.
            return Evidence.NONE
        self.choose_one(list(found), "the ballot")
        require_party_count(self._width)
        names = names if is_named else [f"Box {at + 1}" for at in range(self._width)]
        columns = [
            Column(self.table.width + at, [name.strip()], [str(row[at]) for row in rows])
            for at, name in enumerate(names)
        ]
        self._boxes = self.table.not_ignored(columns)
        doubt_unless_one_ranking(self, self._boxes)
        settle_count(self)
        return Evidence.HEADINGS_AND_CELLS

    def read(self, box: BallotBox) -> None:
        ranks = RankCells(box, [each.name for each in self._boxes], _LAST_RANK, True)
        kept = [each.index - self.table.width for each in self._boxes]

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            boxes = _split(cells[0], self._sign) if cells[0].strip() else [""] * self._width
            if len(boxes) != self._width:
                raise InputError(
                    f"{quoted(cells[0])} does not have {self._width} boxes, as others do"
                )
            ranks.add(boxes if len(kept) == len(boxes) else [boxes[at] for at in kept], count, line)

        self.read_rows(add)
        ranks.finish(is_zero_unranked=self.is_asked_for)
