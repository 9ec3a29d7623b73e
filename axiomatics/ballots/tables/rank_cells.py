"""The parser for cells that hold a party's rank, and checks that rows of them are rankings."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import ignoring, option
from axiomatics.ballots.tables.column import UNRANKED, Column, rank_in, rank_or_tick
from axiomatics.ballots.tables.layout import TableLayout
from axiomatics.errors import InputError
from axiomatics.model import Votes


class RankCells:
    """A parser for rows that have one cell for each party, with that party's rank."""

    def __init__(
        self, builder: ProfileBuilder, names: list[str], last_rank: int, has_ticks: bool
    ) -> None:
        self._builder, self._names, self._last_rank = builder, names, last_rank
        for name in names:
            builder.declare(name)
        self._rank_in = rank_or_tick if has_ticks else rank_in
        self._rank = cache(self._parse)
        self._ranks_met: set[int] = set()
        self._zeros_per_row: set[int] = set()

    def _parse(self, cell: str) -> int | None:
        if cell.strip().casefold() in UNRANKED:
            return None
        rank = self._rank_in(cell)
        if rank is None or rank > self._last_rank:
            raise LookupError(cell)
        self._ranks_met.add(rank)
        return rank

    def add(self, cells: Sequence[str], count: Votes, line: int) -> None:
        try:
            ranks = list(map(self._rank, cells))
        except LookupError as error:
            name = self._names[cells.index(cell := error.args[0])]
            raise InputError(
                f"{quoted(cell)} under {quoted(name)} is not a rank from 1 to {len(self._names)}. "
                f"If that column is no party, add {option('--ignore-column', name)}"
            ) from None
        self._zeros_per_row.add(ranks.count(0) if 0 in self._ranks_met else 0)
        # The parties were declared in the order of the columns, so their numbers are the indices.
        self._builder.add_ranked([(r, party) for party, r in enumerate(ranks) if r], count, line)

    def finish(self, is_zero_unranked: bool = False) -> None:
        is_one_mark = max(self._ranks_met, default=0) == 1 and len(self._names) > 2
        if self._zeros_per_row == {1} and not (is_one_mark or is_zero_unranked):
            raise InputError(
                "every row has one 0, which may mean first or unranked. "
                "Number the ranks from 1, and leave unranked parties empty"
            )
        if 0 in self._ranks_met:
            self._builder.notes.append("A rank of 0 was read as unranked.")


def rank_rows(columns: Sequence[Column]) -> list[list[int]]:
    """Return the sorted ranks of each row that has any."""
    rows = (sorted(filter(None, row)) for row in zip(*(c.ranks for c in columns), strict=True))
    return [row for row in rows if row]


def is_strict(ranks: list[int]) -> bool:
    """Say whether the ranks are 1, 2, 3 and so on, with no tie and no gap."""
    return ranks == list(range(1, len(ranks) + 1))


def are_rankings(rows: Iterable[list[int]]) -> bool:
    """Say whether most rows have one first choice and go on in order, unlike scores."""
    every = list(rows)
    fitting = [row for row in every if row[0] == 1 and row[1:2] != [1]]
    if len(every) > 4:
        fitting = [row for row in fitting if len(set(row)) == len(row) or _has_no_gap(row)]
    return 2 * len(fitting) >= len(every) + (len(every) > 4) and bool(every)


def _has_no_gap(ranks: list[int]) -> bool:
    """Say whether tied ranks go on as in 1, 2, 2, 3 or 1, 2, 2, 4, or share the last rank."""
    steps = zip(ranks, ranks[1:], range(2, len(ranks) + 1), strict=False)
    return all(rank in (before, before + 1, place, len(ranks)) for before, rank, place in steps)


def doubt_unless_one_ranking(layout: TableLayout, columns: list[Column]) -> None:
    if split := _second_contest(columns):
        doubt = f"the ranks start again at {quoted(columns[split].title)}, as in a second contest"
        remedy = f"to count only the first part, add {ignoring(columns[split:])}"
        layout.doubt_column(columns[split], f"{doubt} or below the line of a Senate paper", remedy)
    elif not are_rankings(rank_rows(columns)):
        doubt = "most rows are no ranking from 1, and may be scores or 0/1 marks of approval"
        layout.doubt_layout(doubt, "leave out any column that is no party with --ignore-column")


def _second_contest(columns: list[Column]) -> int:
    """Return the index of the column at which a second ranking begins, or 0."""
    # The letters of a Senate paper's groups start again below the line.
    groups = [group for c in columns for group in re.findall(r"^([A-Z]{1,2}):", c.name)]
    if len(groups) == len(columns) and groups[0] in groups[2:] and groups[0] != groups[1]:
        return groups.index(groups[0], 2)
    spans, two_firsts = [], []
    for row in zip(*(column.ranks for column in columns), strict=True):
        marked = [at for at, rank in enumerate(row) if rank]
        firsts = [at for at in marked if row[at] == 1]
        spans += [(marked[0], marked[-1])] if marked[1:] else []
        two_firsts += [(firsts[0], firsts[1])] if len(firsts) == 2 < len(marked) else []
    splits = []
    for at in range(2, len(columns) - 1):
        left, right = sum(end < at for _, end in spans), sum(start >= at for start, _ in spans)
        across, twice = len(spans) - left - right, sum(a < at <= b for a, b in two_firsts)
        # Those who mark both sides give each a first choice, or else hardly anybody marks both.
        fewer = min(left, right)
        is_wide = len(columns) > 11 and 10 * across < len(spans) and fewer > max(across, 9)
        is_apart = len(columns) > 5 and len(spans) > 100 and fewer > max(50 * across, 2)
        if is_wide or is_apart or 3 * twice > max(2 * across, 6):
            splits.append((across - 2 * twice, at))
    return min(splits, default=(0, 0))[1]
