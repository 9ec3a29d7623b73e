"""Cells that name a party, or none, or several."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from axiomatics.ballots.formats.ballot_box import OVERVOTE, SKIPPED, BallotBox, Place
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.column import UNRANKED
from axiomatics.ballots.tables.labels import Kind, is_surely
from axiomatics.model import Votes

_SKIP, _TIE = -1, -2
_MARKERS = {
    **dict.fromkeys(("", "-", "–", "—", "undervote", "under", "skipped", "(blank)"), _SKIP),
    **dict.fromkeys(("overvote", "overvotes", "over vote", "over"), _TIE),
}
_PERHAPS_NO_CHOICE = UNRANKED | {"none", "0", "abstain", "no preference", "no choice", "no answer"}
_TIE_SIGNS = re.compile(r"[|=]")
_SIGNS_IN_NAMES = re.compile(r"[|=;,/+&\n]")


class Remembered(dict[str, int]):
    """The meaning of each cell, worked out once."""

    def __init__(self, meaning: Callable[[str], int]) -> None:
        self._meaning = meaning

    def __missing__(self, cell: str) -> int:
        self[cell] = self._meaning(cell)
        return self[cell]


class NameCells:
    """`sample` has the cells of the first ballots, and `every_cell` is asked only in need."""

    def __init__(
        self,
        box: BallotBox,
        sample: Sequence[Sequence[str]],
        every_cell: Callable[[], Iterable[str]],
    ) -> None:
        self._box, self._every_cell = box, every_cell
        self._seen: Counter[str] = Counter()
        for cell, times in Counter(cell for row in sample for cell in row).items():
            self._seen[_spelling(cell)] += times
        self._sample = [[cell.strip() for cell in row] for row in sample]
        self._filler = _filler(sample, self._seen)
        self._no_choice: set[str] = set()
        self._ties: set[str] = set()
        self.codes = Remembered(self._code)

    def add(self, cells: Sequence[str], count: Votes, line: int) -> None:
        codes = tuple(map(self.codes.__getitem__, cells))
        ranking = codes[: len(codes) - codes.count(_SKIP)]
        if min(ranking, default=0) >= 0:
            self._box.add(ranking, count, line)
        else:
            self._box.add_marked(list(map(place_of, codes)), count, line)

    def finish(self) -> None:
        names = {_spelling(cell) for cell, code in self.codes.items() if code >= 0}
        notes = self._box.notes
        if self._no_choice:
            notes.append(f"Read as no choice: {listed(sorted(self._no_choice))}.")
        if self._ties:
            notes.append(f"Read as several parties at one rank: {listed(sorted(self._ties), 3)}.")
        for name in sorted(names):
            if name.casefold() in _PERHAPS_NO_CHOICE or is_surely(name, Kind.NO_VOTE):
                notes.append(
                    f"{quoted(name)} counts as a party. "
                    "If it stands for no choice, empty those cells."
                )
            elif (parts := _parts(name, _SIGNS_IN_NAMES)) and (
                "|" in name or names.issuperset(parts)
            ):
                notes.append(f"{quoted(name)} counts as one party, not as {listed(parts)}.")

    def _code(self, cell: str) -> int:
        name = _spelling(cell)
        if marker := _MARKERS.get(name.casefold()):
            return marker
        if name == self._filler or (is_surely(name, Kind.NO_VOTE) and self._acts_blank(cell)):
            self._no_choice.add(name)
            return _SKIP
        if self._holds_several(cell):
            self._ties.add(name)
            return _TIE
        return self._box.party(cell)

    def _acts_blank(self, cell: str) -> bool:
        """Unlike a candidate called Blanco, it recurs on a ballot, or no party follows it."""
        rests = [row[row.index(cell.strip()) + 1 :] for row in self._sample if cell.strip() in row]
        followers = {_spelling(each) for rest in rests for each in rest}
        return _spelling(cell) in followers or followers <= _MARKERS.keys()

    def _holds_several(self, cell: str) -> bool:
        """A sign can be part of a name, so the parts must also stand alone."""
        if re.fullmatch(r"\s*\{[^{}]+,[^{},]+\}\s*", cell):
            return True
        if parts := _parts(cell, _TIE_SIGNS):
            return any(part in self._seen or part in self._all_names for part in parts)
        parts = _parts(cell, _SIGNS_IN_NAMES)
        # A joint list, such as CDU/CSU, is not rare beside its members.
        return bool(parts) and all(self._seen[p] > self._seen[_spelling(cell)] for p in parts)

    @cached_property
    def _all_names(self) -> set[str]:
        return set(map(_spelling, set(self._every_cell())))


def place_of(code: int) -> Place:
    return (code,) if code >= 0 else SKIPPED if code == _SKIP else OVERVOTE


def _spelling(cell: str) -> str:
    return plainly_spaced(clean_name(cell))


def _parts(cell: str, signs: re.Pattern[str]) -> list[str]:
    parts = list(map(_spelling, signs.split(cell.strip())))
    return parts if len(parts) > 1 and all(parts) else []


def _filler(sample: Sequence[Sequence[str]], seen: Counter[str]) -> str | None:
    """A word that pads ballots where no cell is empty: it repeats, and no party follows it."""
    if any(_MARKERS.get(name.casefold()) == _SKIP for name in seen):
        return None
    padded = Counter(row[-1] for row in sample if len(row) > 2 and row[0] != row[-2] == row[-1])
    for word, rows in padded.most_common(1):
        is_last = all(set(row[row.index(word) :]) == {word} for row in sample if word in row)
        if _spelling(word).casefold() in _PERHAPS_NO_CHOICE or (is_last and rows > 1):
            return _spelling(word)
    return None
