"""`a,b,c` above `2,1,`."""

import re
from collections import Counter
from typing import NamedTuple

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox, require_party_count
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import AddBallot, RowPerBallot
from axiomatics.ballots.tables.column import Column, rank_in
from axiomatics.ballots.tables.counts import is_surely_a_count, named_counts, settle_count
from axiomatics.ballots.tables.layout import Evidence, ignoring, titles
from axiomatics.ballots.tables.rank_cells import (
    RankCells,
    are_rankings,
    doubt_unless_one_ranking,
    is_strict,
    rank_rows,
)

_ITEM_OF_A_QUESTION = [
    re.compile(r"(?P<question>.*\S)\s*\[(?P<item>.+)\]"),
    re.compile(r"(?P<question>(?:\S+ ){2,}?\S+|.*?[?:.]) ?[-–] ?(?P<item>\S.*)"),
    re.compile(r"(?P<question>Q\d+)_\d+"),
]


class _Fit(NamedTuple):
    """How a column's numbers sit among those of the other columns, in rows."""

    ranked: int
    collides: int
    beyond: int
    """It leaves a gap."""
    needed: int
    """Without it there would be a gap."""
    alone: int
    """It is the only party ranked."""


class Parties(RowPerBallot):
    name = "parties"
    shape = "a column per party"

    def claim(self) -> Evidence:
        columns = [c for c in self.free if c.name and not is_surely_a_count(c) and self._ranks(c)]
        self.columns = self._without_strangers(self._of_one_question(columns))
        rows = rank_rows(self.columns)
        is_named = all(headings.rank_named(column.name) for column in self.columns)
        if not self.columns or (
            not self.is_asked_for and (len(self.columns) < 2 or not rows or is_named)
        ):
            return Evidence.NONE
        require_party_count(len(self.columns))
        doubt_unless_one_ranking(self, self.columns)
        self._doubt_headings()
        settle_count(self)
        if not are_rankings(rows):
            return Evidence.WEAK
        orders = {row for row in zip(*(c.ranks for c in self.columns), strict=True) if 2 in row}
        is_plain = len(orders) > 2 and all(map(is_strict, rows))
        return Evidence.HEADINGS_AND_CELLS if is_plain else Evidence.CELLS

    def _ranks(self, column: Column) -> bool:
        fitting = sum(rank is not None and rank <= self.table.width for rank in column.ranks)
        return 2 * fitting >= len(column.filled)

    def _of_one_question(self, columns: list[Column]) -> list[Column]:
        """A survey heads the columns of a question alike."""
        questions: dict[str, list[Column]] = {}
        for column in columns:
            questions.setdefault(_question(column), []).append(column)
        questions.pop("", None)
        ranked = [each for each in questions.values() if are_rankings(rank_rows(each)) and each[1:]]
        if not ranked:
            return columns
        if len(ranked) > 1:
            others = [column for each in ranked[1:] for column in each]
            self.doubts.append(
                f"{len(ranked)} questions hold rankings: to keep the first, add {ignoring(others)}"
            )
        fits = _fits_beside(ranked[0], [column for column in columns if column not in ranked[0]])
        return [c for c in columns if c not in fits or _completes(fits[c])]

    def _without_strangers(self, columns: list[Column]) -> list[Column]:
        """Less batch numbers, counts and their like, whose numbers collide with the ranks."""
        suspects = [c for c in columns if c.is_about_the_voter] + named_counts(columns)
        suspects += [c for c in columns if c.is_serial and c.never_repeats and len(c.cells) > 3]
        plain = [column for column in columns if column not in suspects]
        for column, fit in _fits_beside(plain, [c for c in columns if c in suspects]).items():
            is_sparse = not column.is_about_the_voter and len(column.filled) < self.table.size
            is_constant = column.is_about_the_voter and len(set(column.cells)) == 1
            is_last = (
                bool(plain) and fit.ranked > 0 == fit.collides + fit.beyond and not is_constant
            )
            if not (_completes(fit) or is_sparse or is_last):
                columns = [each for each in columns if each is not column]
        used = [column for column in columns if any(column.ranks)]
        if any(None in c.ranks for c in used) and not any(0 in c.ranks for c in used):
            # Zeros, where the parties leave a cell empty.
            columns = [column for column in columns if any(column.ranks) or not column.filled]
        kept = list(columns)
        while self.table.size > 2 and (stranger := self._stranger(kept)):
            kept.remove(stranger)
        if len(kept) < len(columns) and _are_strict(kept):
            columns = kept
        for column, fit in _fits(columns).items():
            if (
                not fit.needed
                and 5 * fit.collides >= 4 * fit.ranked > 12
                and _are_strict([each for each in columns if each is not column])
            ):
                self.unless_asked_for(
                    f"the numbers under {quoted(column.title)} collide with the other ranks",
                    f"if it is no party, add {ignoring([column])}",
                )
        return columns

    def _stranger(self, columns: list[Column]) -> Column | None:
        misfits = {
            column: (fit.collides + fit.beyond - fit.needed, column.is_serial)
            for column, fit in _fits(columns).items()
            if 10 * len(column.filled) >= 9 * self.table.size
            and 3 * (fit.collides + fit.beyond) >= fit.ranked > 10 * fit.needed
            # A party that all put last leaves gaps, but has no other number.
            and (fit.collides or set(column.ranks) != {len(columns)})
        }
        worst = [column for column in misfits if misfits[column] == max(misfits.values())]
        return worst[0] if len(worst) == 1 or (worst and worst[0].is_serial) else None

    def _doubt_headings(self) -> None:
        names = party_names(self.columns)
        numbers = [column for column in self.columns if rank_in(column.name) is not None]
        by_row = [c for c in self.free if c.is_headed_party and c.is_text and c.never_repeats]
        if by_row and all(1 in column.ranks for column in self.columns) and self.table.size > 1:
            self.unless_asked_for(
                f"under {titles(by_row)} each party has one row, so the columns may be voters",
                "if they are, swap the rows and the columns",
            )
        elif numbers and self.table.header.rows[0][0] > self.table.grid.opening[0][0]:
            self.unless_asked_for(f"the headings {titles(numbers)} may be a ballot")
        elif len(set(names)) < len(names) and len(set(names)) <= len(names) // 2:
            self.unless_asked_for("the parties have several columns each")

    def reader(self, box: BallotBox) -> AddBallot:
        names = party_names(self.columns)
        if all(name.isdecimal() for name in names):
            box.notes.append("The first row was read as the parties' numbers, not as a ballot.")
        is_senate = all(re.match(r"[A-Z]{1,2}:", name) for name in names)
        has_ticks = is_senate or all(column.holds_marks for column in self.columns)
        self._cells = RankCells(box, names, 999 if is_senate else self.table.width, has_ticks)
        return self._cells.add

    def finish(self, box: BallotBox) -> None:
        self._cells.finish()


def party_names(columns: list[Column]) -> list[str]:
    """From the lowest row of the header that tells them apart, less a shared question."""
    rows = list(zip(*(column.headings for column in columns), strict=True))
    names = max(reversed(rows), key=lambda row: len(set(row) - {""}))
    for pattern in _ITEM_OF_A_QUESTION[:2]:
        matches = [match for match in map(pattern.fullmatch, names) if match]
        if len(matches) == len(names) > 1 and len({each["question"] for each in matches}) == 1:
            return [each["item"] for each in matches]
    return [name or column.name for name, column in zip(names, columns, strict=True)]


def _question(column: Column) -> str:
    matches = (
        each.fullmatch(text[:500]) for text in column.headings for each in _ITEM_OF_A_QUESTION
    )
    return next((match["question"] for match in matches if match), "")


def _are_strict(columns: list[Column]) -> bool:
    rows = rank_rows(columns)
    return len(columns) > 1 and 5 * sum(map(is_strict, rows)) >= 4 * len(rows)


def _completes(fit: _Fit) -> bool:
    return fit.needed + fit.alone > 2 * fit.collides + fit.beyond


def _fits_beside(parties: list[Column], others: list[Column]) -> dict[Column, _Fit]:
    """Several others may be parties, so all that seldom collide are judged together."""
    taken = [set(row) for row in zip(*(column.ranks for column in parties), strict=True)]

    def collisions(column: Column) -> int:
        return sum(
            bool(rank) and rank in row for rank, row in zip(column.ranks, taken, strict=False)
        )

    peaceful = []
    for column in sorted(others, key=lambda each: (collisions(each), each.is_serial)):
        if parties and 4 * collisions(column) <= len(column.filled):
            peaceful.append(column)
            for row, rank in zip(taken, column.ranks, strict=True):
                row.add(rank)
    together = _fits(parties + peaceful)
    return {
        c: together[c] if c in together else _Fit(len(c.filled), collisions(c), 0, 0, 0)
        for c in others
    }


def _fits(columns: list[Column]) -> dict[Column, _Fit]:
    tallies = [[0, 0, 0, 0, 0] for _ in columns]
    for row, rows in Counter(zip(*(column.ranks for column in columns), strict=True)).items():
        holders = Counter(row)
        gap = next(rank for rank in range(1, len(row) + 2) if rank not in holders)
        for tally, rank in zip(tallies, row, strict=True):
            if rank:
                tally[0] += rows
                if holders[rank] > 1:
                    tally[1] += rows
                elif rank > gap:
                    tally[2] += rows
                elif rank < gap - 1:
                    tally[3] += rows
                elif rank == 1:
                    tally[4] += rows
    return {column: _Fit(*tally) for column, tally in zip(columns, tallies, strict=True)}
