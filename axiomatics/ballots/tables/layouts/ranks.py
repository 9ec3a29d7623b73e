"""The layout with a column of names for each rank, such as `b,a` under `rank 1,rank 2`."""

import re

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import ignoring, option, titles
from axiomatics.ballots.tables.ballot_rows import RowPerBallot
from axiomatics.ballots.tables.column import Column
from axiomatics.ballots.tables.counts import named_counts
from axiomatics.ballots.tables.layout import Evidence
from axiomatics.ballots.tables.name_cells import NameCells
from axiomatics.ballots.tables.rank_cells import is_strict

_ROWS_TO_TELL = 20
"""With so many rows, a column of parties is sure to share a name with the other ranks."""


class RanksLayout(RowPerBallot):
    name = "ranks"
    shape = "a column per rank"
    has_names_in_cells = True

    def detect_ballots(self, free: list[Column]) -> Evidence:
        named = _named(free)
        if named and not (self.is_requested and len(named) == 1 < len(_alike(free))):
            return self._detect_by_headings(named, free)
        return self._detect_by_cells(free)

    def _detect_by_headings(self, named: list[tuple[int, Column]], free: list[Column]) -> Evidence:
        self.columns = [column for _, column in named]
        if named[2:] and all(column.holds_marks for column in self.columns):
            self.doubt(f"{titles(self.columns)} hold 0/1 marks, but not of each party and rank")
            return Evidence.WEAK
        if not any(column.is_text for column in self.columns) and not self.is_requested:
            if len(dict(named)) == 1 < len(named):
                return Evidence.NONE
            if any(column.is_text and column.mentions(headings.PARTIES) for column in free):
                doubt = f"{titles(self.columns[:1])} may hold votes or a numbered party"
                choice = option("--count-column", self.columns[0].spelling)
                self.doubt_layout(doubt, f"for votes, add {choice}")
                return Evidence.CELLS
        firsts = dict(reversed(named))
        if others := [c for c in free if c in self.columns and c not in firsts.values()]:
            rank = next(rank for rank, column in named if column is others[0])
            doubt = f"{quoted(others[0].title)} is a second column for rank {rank}"
            self.doubt(f"{doubt}: to keep the first contest, add {ignoring(others)}")
        elif missing := set(range(1, max(firsts))) - firsts.keys():
            self.doubt(f"the header has no column for rank {min(missing)}")
        if further := [c for c in free if c not in self.columns and _continues(c, self.columns)]:
            remedy = f"head it like 'rank {len(named) + 1}', or add {ignoring(further)}"
            self.doubt(f"{titles(further)} may hold a further rank: {remedy}")
        return Evidence.HEADINGS_AND_CELLS

    def _detect_by_cells(self, free: list[Column]) -> Evidence:
        counts = named_counts(free)
        free = [c for c in free if c.name and not c.is_about_the_voter and c not in counts]
        words = [column for column in free if column.is_text and not column.holds_marks]
        self.columns = _alike(words)
        is_alike = self.columns and _continues(self.columns[1], self.columns[:1])
        self.columns = self.columns or words or [c for c in free if not c.is_row_number]
        if not (self.columns and (is_alike or self.is_requested)):
            return Evidence.NONE
        for column in free:
            # A late rank may be empty in all the first rows.
            if not any(column.cells[:1000]) and column.index == self.columns[-1].index + 1:
                self.columns.append(column)
        if any(re.fullmatch(headings.RANK_WORD, c.key) and c.ranks[:2] == [1, 2] for c in free):
            self.doubt("the rows seem to be ranks and the columns voters: swap them")
        elif numbered := _numbered(self.columns[0], free):
            self.columns = numbered
            return Evidence.CELLS
        doubt = f"{titles(self.columns)} name the same parties, but no heading gives their order"
        self.doubt_layout(doubt)
        rest = [c for c in words if c not in self.columns and not (c.never_repeats and c.cells[4:])]
        if rest and self.table.size < _ROWS_TO_TELL:
            remedy = f"add {ignoring(rest)}, or head the ranks 'rank 1', 'rank 2'"
            self.doubt(f"{titles(rest)} shares no name with the other ranks: {remedy}")
        return Evidence.CELLS

    def read(self, builder: ProfileBuilder) -> None:
        sample = list(zip(*(column.cells for column in self.columns), strict=True))
        names = NameCells(builder, self.table, sample)
        self.read_rows(names.add)
        names.finish()


def _named(columns: list[Column]) -> list[tuple[int, Column]]:
    """Return each rank that a heading gives, with its column."""
    ranks = []
    for column in columns:
        said = reversed(column.headings) if column.is_text else [column.name]
        rank = next((r for r in map(headings.rank_named, said) if r is not None), None)
        is_votes = column.is_numeric and (column.is_share or column.mentions(headings.COUNTS))
        if rank is not None and not is_votes:
            ranks.append((rank, column))
    if not ranks:
        # Headings like 1, 2, 3 must stand above names, or they could be a ballot.
        bare = [(r, c) for c in columns if (r := headings.bare_rank(c.name)) is not None]
        if len(bare) > 1 and any(rank == 1 and column.is_text for rank, column in bare):
            ranks = bare
    return sorted(ranks, key=lambda each: each[0])


def _numbered(member: Column, columns: list[Column]) -> list[Column]:
    """Return the columns headed like this one, in any language, if they count from 1."""
    pattern = re.sub(r"\d+", "#", member.key)
    group = [column for column in columns if re.sub(r"\d+", "#", column.key) == pattern]
    numbers = {column: list(map(int, re.findall(r"\d{1,9}", column.key))) for column in group}
    group.sort(key=numbers.__getitem__)
    counts_up = any(is_strict(list(each)) for each in zip(*sorted(numbers.values()), strict=False))
    # Q1 and V1 number questions or voters.
    is_other = re.fullmatch("[a-z] ?#|(question|voter) ?#", pattern)
    return group if counts_up and group[1:] and not is_other else []


def _alike(columns: list[Column]) -> list[Column]:
    """Return the group of columns with the most names in common."""

    def shared(column: Column) -> int:
        return sum(len(column.values & each.values) for each in columns if each is not column)

    names = set(max(columns, key=shared).values) if columns else set()
    names = names.union(*(column.values for column in columns if column.values & names))
    group = [column for column in columns if column.values & names]
    return group if group[1:] else []


def _continues(column: Column, ranks: list[Column]) -> bool:
    """Say whether the column names the same parties, but seldom one that its row has ranked."""
    names = set().union(*(each.values for each in ranks))
    if not column.is_text or 2 * len(column.values & names) < len(column.values):
        return False
    rows = zip(column.cells, *(each.cells for each in ranks), strict=True)
    repeats = sum(cell in column.values and cell in others for cell, *others in rows)
    return 5 * repeats < len(column.filled)
