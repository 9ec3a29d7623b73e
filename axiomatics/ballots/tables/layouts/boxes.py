"""`Preferences` above `",1,2,,3"`: the rank that each box on the paper was given."""

from collections.abc import Sequence

from axiomatics.ballots.formats.ballot_box import BallotBox, require_party_count
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import AddBallot, RowPerBallot
from axiomatics.ballots.tables.column import Column, rank_or_tick
from axiomatics.ballots.tables.counts import is_surely_a_count, settle_count
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.rank_cells import (
    RankCells,
    doubt_unless_one_ranking,
)
from axiomatics.errors import InputError
from axiomatics.model import Votes

_LAST_RANK = 999


def boxes_in(column: Column) -> tuple[str, list[list[int]]] | None:
    """The sign and each row's ranks, 0 for none, if all cells have as many and nearly all a 1."""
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


def has_empty_boxes(rows: list[list[int]]) -> bool:
    """Whether a rank follows an empty box. An order of numbered parties has them at the end."""
    return any(any(row[row.index(0) :]) for row in rows if 0 in row)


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
        if not has_empty_boxes(rows) and not self.is_asked_for:
            # The layout `ranking` weighs the two ways to read these.
            return Evidence.NONE
        self.choose_one(list(found), "the ballot")
        require_party_count(self._width)
        columns = [
            Column(self.table.width + at, [f"Box {at + 1}"], [str(row[at]) for row in rows])
            for at in range(self._width)
        ]
        self._boxes = self.table.not_ignored(columns)
        doubt_unless_one_ranking(self, self._boxes)
        settle_count(self)
        return Evidence.HEADINGS_AND_CELLS

    def reader(self, box: BallotBox) -> AddBallot:
        self._cells = RankCells(box, [each.name for each in self._boxes], _LAST_RANK, True)
        kept = [each.index - self.table.width for each in self._boxes]

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            boxes = _split(cells[0], self._sign) if cells[0].strip() else [""] * self._width
            if len(boxes) != self._width:
                raise InputError(
                    f"{quoted(cells[0])} does not have {self._width} boxes, as others do"
                )
            self._cells.add([boxes[at] for at in kept], count, line)

        return add

    def finish(self, box: BallotBox) -> None:
        self._cells.finish()
