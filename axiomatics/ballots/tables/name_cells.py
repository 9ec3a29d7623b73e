"""Cells that name a party, or none, or several."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.advice import either_way
from axiomatics.ballots.tables.column import SKIPS, UNRANKED
from axiomatics.ballots.tables.labels import Kind, is_surely, label_of
from axiomatics.ballots.tables.table import Table
from axiomatics.errors import InputError
from axiomatics.model import Votes

SKIP, _TIE = -1, -2
_MARKERS = {
    **dict.fromkeys((*SKIPS, "under", "(blank)"), SKIP),
    **dict.fromkeys(("overvote", "overvotes", "over vote", "over"), _TIE),
}
_PERHAPS_NO_CHOICE = UNRANKED | {"none", "0", "abstain", "no preference", "no choice", "no answer"}
_TIE_SIGNS = re.compile(r"[|=]")
_SIGNS_IN_NAMES = re.compile(r"[|=;,/+&\n]")


class NameCells:
    """`sample` has the names on each sampled ballot, and `every_cell` is called only in need."""

    def __init__(
        self,
        box: BallotBox,
        table: Table,
        sample: Sequence[Sequence[str]],
        every_cell: Callable[[], Iterable[str]],
    ) -> None:
        self._box, self._table, self._every_cell = box, table, every_cell
        self._seen: Counter[str] = Counter()
        for cell, times in Counter(cell for row in sample for cell in row).items():
            self._seen[_spelling(cell)] += times
        self._sample = [[cell.strip() for cell in row] for row in sample]
        self._filler = _filler(sample, self._seen)
        self._no_choice: set[str] = set()
        self._ties: set[str] = set()
        self._names: set[str] = set()
        self.code = cache(self._code)

    def add(self, cells: Sequence[str], count: Votes, line: int) -> None:
        codes = tuple(map(self.code, cells))
        ranking = codes[: len(codes) - codes.count(SKIP)]
        if not ranking or min(ranking) >= 0:
            self._box.add(ranking, count, line)
        else:
            self._box.add_ranked([m for m in enumerate(codes, 1) if m[1] != SKIP], count, line)

    def finish(self) -> None:
        names, notes = self._names, self._box.notes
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
            return SKIP
        if self._holds_several(cell):
            self._ties.add(name)
            return _TIE
        self._names.add(name)
        return self._box.party(cell)

    def _acts_blank(self, cell: str) -> bool:
        """Say whether a word for no vote is used so, or is ranked like a candidate called Blanco."""
        word = cell.strip()
        rows = [row for row in self._sample if word in row]
        rests = [{*map(_spelling, row[row.index(word) + 1 :])} - _MARKERS.keys() for row in rows]
        repeats = sum(_spelling(word) in rest for rest in rests)
        if self._table.is_kept(word) or 4 * repeats < sum(map(bool, rests)):
            return False
        if repeats or not label_of(word).is_ambiguous or word.islower():
            return True
        is_ranked_later = any(row.index(word) for row in rows)
        if word.casefold() == "blank":
            return 4 * sum(row[0] == word for row in rows) <= len(self._sample) or len(rows) < 3
        if not is_ranked_later and 10 * len(rows) < len(self._sample):
            raise InputError(f"{quoted(word)} may be a party or a blank vote: {either_way(word)}")
        return False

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


def _spelling(cell: str) -> str:
    return plainly_spaced(clean_name(cell))


def _parts(cell: str, signs: re.Pattern[str]) -> list[str]:
    parts = list(map(_spelling, signs.split(cell.strip())))
    return parts if len(parts) > 1 and all(parts) else []


def _filler(sample: Sequence[Sequence[str]], seen: Counter[str]) -> str | None:
    """Find a word that pads ballots where no cell is empty: it repeats, and no party follows it."""
    if any(_MARKERS.get(name.casefold()) == SKIP for name in seen):
        return None
    padded = Counter(row[-1] for row in sample if len(row) > 2 and row[0] != row[-2] == row[-1])
    for word, rows in padded.most_common(1):
        is_last = all(set(row[row.index(word) :]) == {word} for row in sample if word in row)
        if _spelling(word).casefold() in _PERHAPS_NO_CHOICE or (is_last and rows > 1):
            return _spelling(word)
    return None
