"""`a(1),b(1),a(2),b(2)` above `0,1,1,0`: a cast-vote record, as scanners write it."""

import re
from collections.abc import Sequence
from itertools import accumulate, compress

from axiomatics.ballots.formats.ballot_box import BallotBox, Place
from axiomatics.ballots.formats.headings import ORDINALS, RANK_WORD
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import AddBallot, RowPerBallot
from axiomatics.ballots.tables.column import MARKS, Column
from axiomatics.ballots.tables.counts import settle_count
from axiomatics.ballots.tables.layout import Evidence, ignoring
from axiomatics.ballots.tables.name_cells import Remembered
from axiomatics.errors import InputError
from axiomatics.model import Votes

_RANK = re.compile(
    rf"(?P<before>{RANK_WORD}[ _#]*)?(?P<number>\d{{1,9}}|\b(?:{'|'.join(ORDINALS)})\b)"
    rf"(?:st|nd|rd|th)?(?P<after>\.?[ _]*{RANK_WORD}(?![ _#]*\d))?",
    re.IGNORECASE,
)
_FIELD_END = re.compile(r":|\0| - |[\[\]]")

Grid = dict[str, dict[int, Column]]
"""The column of each rank, for each heading with its rank cut out."""


class Marks(RowPerBallot):
    name = "marks"
    shape = "a column of 0/1 marks for each party and rank"

    def claim(self) -> Evidence:
        marked = [column for column in self.free if column.holds_marks]
        grids = self._grids(marked) if any(column.filled for column in marked) else []
        if not grids:
            return Evidence.NONE
        self._grid, *rivals = grids
        self.columns = [column for ranks in self._grid.values() for column in ranks.values()]
        if rivals:
            self.doubts.append(
                f"cannot tell which number in {quoted(self.columns[0].title)} is the rank of its "
                "0/1 marks: write the word 'rank' before it"
            )
        self._names, contests = _names_and_contests(list(self._grid))
        firsts = zip(*(ranks[1].cells for ranks in self._grid.values()), strict=True)
        overvotes = sum(sum(MARKS[cell.casefold()] for cell in row) > 1 for row in firsts)
        others = [
            column
            for contest, ranks in zip(contests, self._grid.values(), strict=True)
            for column in ranks.values()
            if contest != contests[0]
        ]
        if others:
            self.unless_asked_for(
                "the 0/1 marks seem to be of several contests",
                f"to keep the first, add {ignoring(sorted(others, key=lambda c: c.index))}",
            )
        elif 2 * overvotes > self.table.size:
            self.unless_asked_for(
                "most rows mark several parties at rank 1",
                "leave out any other contest with --ignore-column FIRST..LAST",
            )
        settle_count(self)
        return Evidence.HEADINGS_AND_CELLS

    def _grids(self, marked: list[Column]) -> list[Grid]:
        """Each number of the headings is tried as the rank. These explain the most columns."""
        *upper, lowest = zip(*(column.headings for column in self.table.every_column), strict=True)
        # A merged cell heads the columns to its right as well.
        rows = [*(list(accumulate(row, lambda left, own: own or left)) for row in upper), lowest]
        tries: dict[tuple[int, bool], Grid] = {}
        for column in marked:
            text = ":".join(row[column.index] for row in rows)
            numbers = list(_RANK.finditer(text))
            for at, match in enumerate(numbers):
                word = match["number"].lower()
                rank = int(word) if word.isdecimal() else ORDINALS.index(word) + 1
                rest = f"{text[: match.start()]}\0{text[match.end() :]}"
                for position in at, at - len(numbers):
                    grid = tries.setdefault((position, bool(match["before"] or match["after"])), {})
                    grid.setdefault(rest, {})[rank] = column
        best: dict[tuple[int, bool], list[Grid]] = {}
        for (_, is_named), grid in tries.items():
            whole = {
                party: ranks
                for party, ranks in grid.items()
                if sorted(ranks) == list(range(1, max(len(ranks), 2) + 1))
            }
            if len(whole) > 1:
                equals = best.setdefault((sum(map(len, whole.values())), is_named), [])
                equals += [] if whole in equals else [whole]
        return best[max(best)] if best else []

    def reader(self, box: BallotBox) -> AddBallot:
        parties = map(box.declare, self._names)
        meanings = [
            (rank - 1, party)
            for party, ranks in zip(parties, self._grid.values(), strict=True)
            for rank in ranks
        ]
        depth = max(map(len, self._grid.values()))
        marks = Remembered(_mark)

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            places: list[Place] = [()] * depth
            for rank, party in compress(meanings, map(marks.__getitem__, cells)):
                places[rank] = (*(places[rank] or ()), party)
            box.add_marked(places, count, line)

        return add


def _mark(cell: str) -> int:
    if (mark := MARKS.get(cell.strip().casefold())) is None:
        raise InputError(f"{quoted(cell)} is no mark: expected 0 or 1")
    return mark


def _names_and_contests(texts: list[str]) -> tuple[list[str], list[tuple[str, ...]]]:
    """The name is the field that differs most. The fields before it that recur name the contest."""
    rows = [[field.strip(" _-,") for field in _FIELD_END.split(_unbracketed(t))] for t in texts]
    if len(set(map(len, rows))) > 1:
        return [" ".join(filter(None, row)) for row in rows], [()] * len(rows)
    fields = list(zip(*rows, strict=True))

    def likeness(field: tuple[str, ...]) -> tuple[bool, int]:
        return len({re.sub(r"\d+", "", each) for each in field}) > 1, len(set(field))

    names = max(fields, key=likeness)
    before = [each for each in fields[: fields.index(names)] if len(set(each)) < len(rows)]
    return list(names), [tuple(field[at] for field in before) for at in range(len(rows))]


def _unbracketed(text: str) -> str:
    return text.replace("(\0)", "\0")
