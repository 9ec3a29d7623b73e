"""The layout of scanners' cast-vote records, such as `0,1,1,0` under `a(1),b(1),a(2),b(2)`."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.headings import ORDINALS, RANK_WORD
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import ignoring
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import MARKS, Column
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.rank_cells import is_strict
from axiomatics.errors import InputError
from axiomatics.model import Votes

_RANK = re.compile(
    rf"(?P<before>{RANK_WORD}[ _#]*)?(?P<number>\d{{1,9}}|\b(?:{'|'.join(ORDINALS)})\b)"
    rf"(?:st|nd|rd|th)?(?P<after>\.?[ _]*{RANK_WORD}(?![ _#]*\d))?",
    re.IGNORECASE,
)
_FIELD_END = re.compile(r"[:;|\0]| - |[\[\]]")

MarkColumns = dict[str, dict[int, Column]]
"""This maps each heading, with its rank cut out, to the column of each rank."""


class MarksLayout(RowPerBallot):
    name = "marks"
    shape = "a column of 0/1 marks for each party and rank"

    def detect_ballots(self, free: list[Column]) -> Evidence:
        marked = [column for column in free if column.holds_marks]
        texts = {c: ":".join(c.path) for c in marked} if any(c.filled for c in marked) else {}
        grids = _grids(texts) or _grids(_without_codes(texts))
        if not grids:
            return Evidence.NONE
        self._grid, *rivals = grids
        self.columns = [column for ranks in self._grid.values() for column in ranks.values()]
        if rivals:
            doubt = f"cannot tell which number in {quoted(self.columns[0].title)} is the rank"
            self.doubt(f"{doubt} of its 0/1 marks: write the word 'rank' before it")
        self._names, contests = _names_and_contests(list(self._grid))
        grid = zip(contests, self._grid.values(), strict=True)
        others = {c for contest, ranks in grid if contest != contests[0] for c in ranks.values()}
        if others:
            remedy = f"to keep the first, add {ignoring([c for c in marked if c in others])}"
            self.doubt_layout("the 0/1 marks seem to be of several contests", remedy)
        return Evidence.HEADINGS_AND_CELLS

    def read(self, builder: ProfileBuilder) -> None:
        parties = zip(map(builder.declare, self._names), self._grid.values(), strict=True)
        meanings = [(rank, party) for party, ranks in parties for rank in ranks]
        known: dict[str, int] = {}

        def add(cells: Sequence[str], count: Votes, line: int) -> None:
            for cell in sorted(set(cells).difference(known), key=cells.index):
                if (mark := MARKS.get(cell.strip().casefold())) is None:
                    raise InputError(f"{quoted(cell)} is no mark: expected 0 or 1")
                known[cell] = mark
            builder.add_ranked(list(compress(meanings, map(known.get, cells))), count, line)

        self.read_rows(add)


def _grids(texts: dict[Column, str]) -> list[MarkColumns]:
    """Try each number of the headings as the rank, and return the grids with the most columns."""
    tries: dict[tuple[int, bool], MarkColumns] = {}
    for column, text in texts.items():
        numbers = list(_RANK.finditer(text))
        for at, match in enumerate(numbers):
            word = match["number"].lower()
            rank = int(word) if word.isdecimal() else ORDINALS.index(word) + 1
            rest = f"{text[: match.start()]}\0{text[match.end() :]}".replace("(\0)", "\0")
            for position in at, at - len(numbers):
                grid = tries.setdefault((position, bool(match["before"] or match["after"])), {})
                grid.setdefault(rest, {})[rank] = column
    best: dict[tuple[int, bool], list[MarkColumns]] = {}
    for (_, is_named), grid in tries.items():
        whole = {p: ranks for p, ranks in grid.items() if 2 in ranks and is_strict(sorted(ranks))}
        if len(whole) > 1:
            equals = best.setdefault((sum(map(len, whole.values())), is_named), [])
            equals += [] if whole in equals else [whole]
    return best[max(best)] if best else []


def _without_codes(texts: dict[Column, str]) -> dict[Column, str]:
    """Remove from the headings each numbered field, like `Choice_7`, that occurs in only one."""
    fields = {column: re.split(r"([:;|]| - )", text) for column, text in texts.items()}
    uses = Counter(each for row in fields.values() for each in row)
    codes = {each for each in uses if uses[each] == 1 and re.search(r"\d", each)}
    return {column: "".join(f for f in row if f not in codes) for column, row in fields.items()}


def _names_and_contests(texts: list[str]) -> tuple[list[str], list[tuple[str, ...]]]:
    """Return each heading's party, the field that varies most, and the contest named before it."""
    rows = [[field.strip(" _-,") for field in _FIELD_END.split(t)] for t in texts]
    if len(set(map(len, rows))) > 1:
        return [" ".join(filter(None, row)) for row in rows], [()] * len(rows)
    fields = list(zip(*rows, strict=True))

    def likeness(field: tuple[str, ...]) -> tuple[bool, int]:
        return len({re.sub(r"\d+", "", each) for each in field}) > 1, len(set(field))

    names = max(fields, key=likeness)
    before = [each for each in fields[: fields.index(names)] if len(set(each)) < len(rows)]
    return list(names), [tuple(field[at] for field in before) for at in range(len(rows))]
