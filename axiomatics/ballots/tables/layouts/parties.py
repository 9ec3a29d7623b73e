"""The layout with a column of ranks for each party, such as `2,1,` under `a,b,c`."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.limits import require_party_count
from axiomatics.ballots.tables import rank_cells
from axiomatics.ballots.tables.advice import ignoring, titles
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import Column
from axiomatics.ballots.tables.counts import named_counts
from axiomatics.ballots.tables.labels import label_of
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.rank_cells import RankCells, are_rankings, is_strict, rank_rows

_ITEM_OF_A_QUESTION = [
    re.compile(r"(?P<question>.*\S)\s*\[(?P<item>.+)\]"),
    re.compile(r"(?P<question>(?:\S+ ){2,}?\S+|.*?[?:.]) ?[-–] ?(?P<item>\S.*)"),
    re.compile(r"(?P<question>Q\d+)_\d+"),
]


@dataclass
class _Fit:
    """The numbers of rows in which one column's rank fits, or clashes with, the other ranks."""

    ranked: int = 0
    faults: int = 0
    """In these rows the rank equals another one, or follows a gap."""
    collides: int = 0
    needed: int = 0
    """In these rows there would be a gap without the rank."""
    alone: int = 0


class PartiesLayout(RowPerBallot):
    name = "parties"
    shape = "a column per party"

    def detect_ballots(self, free: list[Column]) -> Evidence:
        self.columns = self._parties_among([c for c in free if c.name and self._holds_ranks(c)])
        rows = rank_rows(self.columns)
        is_named = all(column.is_headed_ballot for column in self.columns)
        if not (self.columns if self.is_requested else self.columns[1:] and rows and not is_named):
            return Evidence.NONE
        require_party_count(len(self.columns))
        rank_cells.doubt_unless_one_ranking(self, self.columns)
        self._doubt_columns()
        if not are_rankings(rows):
            return Evidence.WEAK
        orders = {row for row in zip(*(c.ranks for c in self.columns), strict=True) if 2 in row}
        is_plain = len(orders) > 2 and all(map(is_strict, rows))
        return Evidence.HEADINGS_AND_CELLS if is_plain else Evidence.CELLS

    def _holds_ranks(self, column: Column) -> bool:
        fitting = sum(rank is not None and rank <= self.table.width for rank in column.ranks)
        return 2 * fitting >= (len(column.filled) or _describes_the_ballot(column))

    def _parties_among(self, columns: list[Column]) -> list[Column]:
        """Return the columns without batch numbers, counts and others that do not fit the ranks."""
        outside, size = self._outside_the_question(columns), self.table.size
        suspects = [c for c in columns if c.is_about_the_voter] + named_counts(columns) + outside
        suspects += [c for c in columns if c.is_row_number and size > 3]

        def fails_as_a_suspect(column: Column, fit: _Fit) -> bool:
            if column not in suspects or fit.needed + fit.alone > fit.faults + fit.collides:
                return False
            is_sparse = not column.is_about_the_voter and len(column.filled) < size
            is_constant = column.is_about_the_voter and len(set(column.cells)) == 1
            is_last = fit.ranked > 0 == fit.faults and not is_constant
            return column in outside or not (is_sparse or is_last)

        def is_an_outlier(column: Column, fit: _Fit) -> bool:
            # A party that every voter ranks last leaves gaps too, but always has the same rank.
            is_last = not fit.collides and set(column.ranks) == {len(columns)}
            is_full = size > 2 and 10 * len(column.filled) >= 9 * size
            return is_full and not is_last and 3 * fit.faults >= fit.ranked > 10 * fit.needed

        columns = _without_misfits(columns, fails_as_a_suspect, may_guess=True)
        used = [column for column in columns if any(column.ranks)]
        if any(None in c.ranks for c in used) and not any(0 in c.ranks for c in used):
            # A column of zeros is no party where the parties leave a cell empty.
            columns = [column for column in columns if any(column.ranks) or not column.filled]
        kept = _without_misfits(columns, is_an_outlier, may_guess=False)
        return kept if _are_strict(kept) else columns

    def _outside_the_question(self, columns: list[Column]) -> list[Column]:
        """Return the columns outside a survey's ranking question, whose headings share its text."""
        questions: dict[str, list[Column]] = {}
        for column in columns:
            matches = (p.fullmatch(t[:500]) for t in column.headings for p in _ITEM_OF_A_QUESTION)
            if match := next(filter(None, matches), None):
                questions.setdefault(match["question"], []).append(column)
        ranked = [each for each in questions.values() if are_rankings(rank_rows(each)) and each[1:]]
        if others := ignoring([column for each in ranked[1:] for column in each]):
            self.doubt(f"{len(ranked)} questions hold rankings: to keep the first, add {others}")
        return [column for column in columns if ranked and column not in ranked[0]]

    def _doubt_columns(self) -> None:
        """Doubt columns that may describe the ballot, be voters, or repeat the parties."""
        described = list(filter(_describes_the_ballot, self.columns))
        for column, fit in _fits(self.columns).items():
            is_described = column in described and 2 * len(described) <= len(self.columns)
            collides = not fit.needed and 5 * fit.collides >= 4 * fit.ranked > 12
            is_in_the_way = collides and _are_strict([c for c in self.columns if c is not column])
            if is_in_the_way or (is_described and 4 * fit.needed <= fit.ranked):
                remedy = f"if it is no party, add {ignoring([column])}"
                self.doubt_column(column, f"{titles([column])} may describe the ballot", remedy)
        by_row = [c for c in self.free if c.is_headed_party and c.is_text and c.never_repeats]
        if by_row and all(1 in column.ranks for column in self.columns) and self.table.size > 1:
            doubt = f"under {titles(by_row)} each party has one row, so the columns may be voters"
            self.doubt_layout(doubt, "if they are, swap the rows and the columns")
        elif 2 * len(set(party_names(self.columns))) <= len(self.columns):
            self.doubt_layout("the parties have several columns each")

    def read(self, builder: ProfileBuilder) -> None:
        names = party_names(self.columns)
        if all(name.isdecimal() for name in names):
            builder.notes.append("The first row was read as the parties' numbers, not as a ballot.")
        is_senate = all(re.match(r"[A-Z]{1,2}:", name) for name in names)
        has_ticks = is_senate or all(column.holds_marks for column in self.columns)
        ranks = RankCells(builder, names, 999 if is_senate else self.table.width, has_ticks)
        self.read_rows(ranks.add)
        ranks.finish()


def _describes_the_ballot(column: Column) -> bool:
    """Say whether the heading speaks of ranks or void votes, or is written like a variable."""
    is_a_variable = re.fullmatch(r"[^\W_]+(?:_[^\W\d_]+)+", column.name) and column.name.islower()
    is_about_ranks = re.search(rf"\b{headings.RANK_WORD}(?:s|ed)?\b", column.key)
    return bool(is_a_variable or is_about_ranks) or not label_of(column.name).may_be_a_name


def party_names(columns: list[Column]) -> list[str]:
    """Return the names from the header row that best tells them apart, less any shared question."""
    rows = list(zip(*(column.headings for column in columns), strict=True))
    names = max(reversed(rows), key=lambda row: len(set(row) - {""}))
    for pattern in _ITEM_OF_A_QUESTION[:2]:
        matches = [match for match in map(pattern.fullmatch, names) if match]
        if len(matches) == len(names) > 1 and len({each["question"] for each in matches}) == 1:
            return [each["item"] for each in matches]
    return [name or column.name for name, column in zip(names, columns, strict=True)]


def _are_strict(columns: list[Column]) -> bool:
    rows = rank_rows(columns)
    return len(columns) > 1 and 5 * sum(map(is_strict, rows)) >= 4 * len(rows)


def _fits(columns: list[Column]) -> dict[Column, _Fit]:
    fits = {column: _Fit() for column in columns}
    for row, rows in Counter(zip(*(column.ranks for column in columns), strict=True)).items():
        holders = Counter(row)
        gap = next(rank for rank in range(1, len(row) + 2) if rank not in holders)
        for fit, rank in zip(compress(fits.values(), row), filter(None, row), strict=True):
            fit.ranked += rows
            if holders[rank] > 1 or rank > gap:
                fit.faults += rows
                fit.collides += rows * (holders[rank] > 1)
            else:
                fit.needed += rows * (rank < gap - 1)
                fit.alone += rows * (gap == 2)
    return fits


def _without_misfits(
    columns: list[Column], fails: Callable[[Column, _Fit], bool], may_guess: bool
) -> list[Column]:
    """Remove failing columns, the worst first, since a real party also clashes with those."""
    while True:
        fits = _fits(columns)
        badness = {c: (f.faults - f.needed, c.is_serial) for c, f in fits.items() if fails(c, f)}
        order = sorted(badness, key=badness.__getitem__, reverse=True)
        is_tied = order[1:] and badness[order[0]] == badness[order[1]] and not order[0].is_serial
        if not order or (is_tied and not may_guess):
            return columns
        columns = [column for column in columns if column not in order[: 1 + len(order) // 8]]
