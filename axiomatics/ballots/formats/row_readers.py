"""How the ballot cells of one row become a ballot, for each layout of a table."""

import ast
import re
from collections.abc import Callable, Iterator, Sequence

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import OVERVOTE, SKIPPED, BallotBox, Place
from axiomatics.ballots.formats.columns import UNRANKED, rank_in
from axiomatics.ballots.formats.layout import Layout
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.errors import InputError
from axiomatics.model import Votes

_SKIP, _TIE = -1, -2
_MARKERS = {
    **dict.fromkeys(("", "-", "undervote", "skipped", "(blank)"), _SKIP),
    "overvote": _TIE,
}
_NOT_PARTIES = frozenset({"blank", "blank votes", "invalid", "invalid votes", "spoilt", "spoiled"})
_PERHAPS_NO_CHOICE = UNRANKED | _NOT_PARTIES | {"none", "0", "#n/a", "abstain"}
_NUMBERED = re.compile(r"(?:^\s*1|;\s*\d+)\.\s")
_LIST_OF_NUMBERS = re.compile(r"\s*[\[(]\d+,[\d, ]*[\])]\s*")


class _Remembered(dict[str, int]):
    def __init__(self, meaning: Callable[[str], int]) -> None:
        self._meaning = meaning

    def __missing__(self, cell: str) -> int:
        self[cell] = self._meaning(cell)
        return self[cell]


class RowReader:
    """A column per rank. The other layouts are read by subclasses."""

    def __init__(self, box: BallotBox) -> None:
        self._box = box
        self._codes = _Remembered(self._code)

    def read(self, cells: Sequence[str], count: Votes, line: int) -> None:
        codes = tuple(map(self._codes.__getitem__, cells))
        ranking = codes[: len(codes) - codes.count(_SKIP)]
        if min(ranking, default=0) >= 0:
            self._box.add(ranking, count, line)
        else:
            self._box.add_marked(list(map(_place, codes)), count, line)

    def finish(self) -> None:
        """Report what only the whole table shows."""
        names = {clean_name(cell) for cell, code in self._codes.items() if code >= 0}
        self._box.notes += [
            f"{quoted(name)} counts as a party. If it stands for no choice, empty those cells."
            for name in sorted(names)
            if name.casefold() in _PERHAPS_NO_CHOICE
        ]

    def _code(self, cell: str) -> int:
        return _MARKERS.get(clean_name(cell).casefold()) or self._box.party(cell)


def _place(code: int) -> Place:
    return {_SKIP: SKIPPED, _TIE: OVERVOTE}.get(code, (code,))


class RankingReader(RowReader):
    """One column that holds the whole ranking."""

    def __init__(self, box: BallotBox, column: Iterator[str]) -> None:
        super().__init__(box)
        self._split = self._splitter(column)

    def _splitter(self, column: Iterator[str]) -> Callable[[str], list[str]]:
        signs: set[str] = set()
        for cell in column:
            if cell.lstrip().startswith(("['", '["', "('")):
                return _quoted_names
            if _LIST_OF_NUMBERS.fullmatch(cell):
                return lambda cell: cell.strip().strip("[]()").split(",")
            if len(_NUMBERED.findall(cell)) > 1:
                return lambda cell: _NUMBERED.split(cell)[1:] or [cell]
            if ">" in cell:
                return lambda cell: cell.split(">")
            signs.update(sign for sign in "≻;|," if sign in cell)
        sign = next((sign for sign in "≻;|," if sign in signs), ">")
        if not signs:
            self._box.notes.append("No ranking has a '>', so each was read as a single party.")
        elif sign != "≻":
            self._box.notes.append(
                f"No ranking has a '>', so {sign!r} was taken to part the ranks."
            )
        return lambda cell: cell.split(sign)

    def read(self, cells: Sequence[str], count: Votes, line: int) -> None:
        ranks = self._split(cells[0])
        if "=" not in cells[0]:
            super().read(ranks, count, line)
            return
        tied = [[self._codes[name] for name in rank.split("=")] for rank in ranks]
        if any(len(codes) > 1 and min(codes) < 0 for codes in tied):
            raise InputError(f"a name is missing beside '=' in {quoted(cells[0])}")
        places = [tuple(codes) if len(codes) > 1 else _place(codes[0]) for codes in tied]
        self._box.add_marked(places, count, line)


def _quoted_names(cell: str) -> list[str]:
    """The names of a list as Python or JSON writes it."""
    try:
        names = ast.literal_eval(cell.strip() or "[]")
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        names = None
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{quoted(cell)} is not a list of quoted names, as other rankings are")
    return list(names)


class TotalsReader(RowReader):
    """A party and its votes."""

    def __init__(self, box: BallotBox) -> None:
        super().__init__(box)
        self._parties: dict[str, int] = {}
        self._added_up = False

    def read(self, cells: Sequence[str], count: Votes, line: int) -> None:
        name = clean_name(cells[0])
        self._added_up |= name in self._parties
        if name and name not in self._parties:
            self._parties[name] = self._box.declare(name)
        self._box.add((self._parties[name],) if name else (), count, line)

    def finish(self) -> None:
        if self._added_up:
            self._box.notes.append("Rows of the same party were added up.")
        self._box.notes += [
            f"{quoted(name)} counts as a party. For blank ballots, leave the name empty."
            for name in self._parties
            if headings.key(name) in _NOT_PARTIES
        ]


class PartyColumnsReader(RowReader):
    """A column per party, which holds its rank."""

    def __init__(self, box: BallotBox, layout: Layout) -> None:
        super().__init__(box)
        self._names = [layout.header[column] for column in layout.columns]
        self._parties = [box.declare(name) for name in self._names]
        self._last_rank = len(layout.header)
        self._zeros_per_row: set[int] = set()
        if all(name.isdecimal() for name in self._names):
            box.notes.append("The first row was read as the parties' numbers, not as a ballot.")

    def _code(self, cell: str) -> int:
        if cell.strip().casefold() in UNRANKED:
            return _SKIP
        rank = rank_in(cell)
        if rank is None or rank > self._last_rank:
            raise LookupError(cell)
        return rank

    def read(self, cells: Sequence[str], count: Votes, line: int) -> None:
        try:
            ranks = list(map(self._codes.__getitem__, cells))
        except LookupError as error:
            (cell,) = error.args
            raise InputError(
                f"{quoted(cell)} under {quoted(self._names[cells.index(cell)])} is not a rank from "
                f"1 to {len(self._names)}. If that column is no party, use --ignore-column"
            ) from None
        self._zeros_per_row.add(ranks.count(0))
        ranked = {rank: party for rank, party in zip(ranks, self._parties, strict=True) if rank > 0}
        last = max(ranked, default=0)
        if len(ranked) == last == len(ranks) - ranks.count(0) - ranks.count(_SKIP):
            self._box.add(tuple(map(ranked.__getitem__, range(1, last + 1))), count, line)
            return
        places: list[tuple[int, ...]] = [()] * last
        for rank, party in zip(ranks, self._parties, strict=True):
            if rank > 0:
                places[rank - 1] += (party,)
        self._box.add_marked(places, count, line)

    def finish(self) -> None:
        if self._zeros_per_row == {1}:
            raise InputError(
                "every row has one 0, which may mean first or unranked. "
                "Number the ranks from 1, and leave unranked parties empty"
            )
        if any(self._zeros_per_row):
            self._box.notes.append("A rank of 0 was read as unranked.")
