"""The parser for cells that name a party, or stand for a skipped rank or an overvote."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import chain

from axiomatics.ballots.formats.builder import TIE, ProfileBuilder
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.advice import skip_or_keep
from axiomatics.ballots.tables.column import SKIPS, UNRANKED
from axiomatics.ballots.tables.labels import Kind, is_surely, label_of
from axiomatics.ballots.tables.table import InputTable
from axiomatics.errors import InputError
from axiomatics.model import Votes

SKIP = -1
_MARKERS = {
    **dict.fromkeys((*SKIPS, "under", "(blank)"), SKIP),
    **dict.fromkeys(("overvote", "overvotes", "over vote", "over"), TIE),
}
_PERHAPS_NO_CHOICE = UNRANKED | {"none", "0", "abstain", "no preference", "no choice", "no answer"}
_TIE_SIGNS = re.compile(r"[|=]")
_SIGNS_IN_NAMES = re.compile(r"[|=;,/+&\n]")


class NameCells:
    """A parser that maps each cell to a party's number, `SKIP` or `TIE`, given sample ballots."""

    def __init__(
        self, builder: ProfileBuilder, table: InputTable, sample: Sequence[Sequence[str]]
    ) -> None:
        self._builder, self._table = builder, table
        self._sample = [list(map(_spelling, row)) for row in sample]
        self._seen = Counter(chain.from_iterable(self._sample))
        self._padding = _padding(self._sample)
        self._read_as: dict[int, set[str]] = {SKIP: set(), TIE: set()}
        self._names: set[str] = set()
        self.code = cache(self._code)

    def add(self, cells: Sequence[str], count: Votes, line: int) -> None:
        codes = tuple(map(self.code, cells))
        ranking = codes[: len(codes) - codes.count(SKIP)]
        if not ranking or min(ranking) >= 0:
            self._builder.add(ranking, count, line)
        else:
            self._builder.add_ranked([m for m in enumerate(codes, 1) if m[1] != SKIP], count, line)

    def finish(self) -> None:
        notes = self._builder.notes
        for code, meaning in (SKIP, "no choice"), (TIE, "several parties at one rank"):
            if self._read_as[code]:
                notes.append(f"Read as {meaning}: {listed(sorted(self._read_as[code]))}.")
        for name in sorted(self._names):
            parts = _parts(name, _SIGNS_IN_NAMES)
            if name.casefold() in _PERHAPS_NO_CHOICE or is_surely(name, Kind.NO_VOTE):
                notes.append(f"{quoted(name)} counts as a party. Empty its cells if it is none.")
            elif parts and ("|" in name or self._names.issuperset(parts)):
                notes.append(f"{quoted(name)} counts as one party, not as {listed(parts)}.")

    def _code(self, cell: str) -> int:
        name = _spelling(cell)
        if marker := _MARKERS.get(name.casefold()):
            return marker
        is_blank = name == self._padding or self._means_no_vote(name)
        if is_blank or self._holds_several(cell):
            self._read_as[code := SKIP if is_blank else TIE].add(name)
            return code
        self._names.add(name)
        return self._builder.party(cell)

    def _means_no_vote(self, word: str) -> bool:
        """Say whether a word like `Blanco` is used for no vote here, and not for a candidate."""
        if self._table.is_kept(word) or not is_surely(word, Kind.NO_VOTE):
            return False
        rows = [row for row in self._sample if word in row]
        rests = [{*row[row.index(word) + 1 :]} - _MARKERS.keys() for row in rows]
        repeats, firsts = sum(word in rest for rest in rests), sum(row[0] == word for row in rows)
        if any(rests) or word.islower() or not label_of(word).is_ambiguous:
            return 4 * repeats >= sum(map(bool, rests))
        if word.casefold() == "blank":
            return 4 * firsts <= len(self._sample) or firsts < 3
        if firsts == len(rows) and 10 * firsts < len(self._sample):
            raise InputError(f"{quoted(word)} may be a party or a blank vote: {skip_or_keep(word)}")
        return False

    def _holds_several(self, cell: str) -> bool:
        """Say whether the cell lists several parties, judged by whether its parts occur alone."""
        if re.fullmatch(r"\s*\{[^{}]+,[^{},]+\}\s*", cell):
            return True
        if parts := _parts(cell, _TIE_SIGNS):
            return any(part in self._seen or part in self._names for part in parts)
        parts = _parts(cell, _SIGNS_IN_NAMES)
        # A joint list, such as CDU/CSU, is not rare beside its members.
        return bool(parts) and all(self._seen[p] > self._seen[_spelling(cell)] for p in parts)


@lru_cache(maxsize=4096)
def _spelling(cell: str) -> str:
    return plainly_spaced(clean_name(cell))


def _parts(cell: str, signs: re.Pattern[str]) -> list[str]:
    parts = list(map(_spelling, signs.split(cell.strip())))
    return parts if len(parts) > 1 and all(parts) else []


def _padding(sample: list[list[str]]) -> str | None:
    """Return a word that pads ballots in place of empty cells: it repeats, and no party follows."""
    padded = Counter(row[-1] for row in sample if len(row) > 2 and row[0] != row[-2] == row[-1])
    has_skips = any(_MARKERS.get(name.casefold()) == SKIP for row in sample for name in row)
    for word, rows in [] if has_skips else padded.most_common(1):
        is_last = all(set(row[row.index(word) :]) == {word} for row in sample if word in row)
        if word.casefold() in _PERHAPS_NO_CHOICE or (is_last and rows > 1):
            return word
    return None
