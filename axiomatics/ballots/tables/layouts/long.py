"""The layout with a row per voter and rank, such as `v1,1,b` under `voter,rank,party`."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import combinations
from operator import itemgetter

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.limits import MOST_PARTIES
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.advice import several_contests, titles
from axiomatics.ballots.tables.column import UNRANKED, Column, distinct_rows, rank_in
from axiomatics.ballots.tables.counts import choose_count, may_count, named_counts
from axiomatics.ballots.tables.layout import Evidence, TableLayout
from axiomatics.ballots.tables.name_cells import SKIP, NameCells
from axiomatics.ballots.tables.rank_cells import are_rankings, is_strict
from axiomatics.errors import InputError
from axiomatics.model import Votes

_RANK_HEADING = re.compile(rf"(?:vote |ballot )?(?:{headings.RANK_WORD}|order)(?: number| no)?")
_CHOICE_HEADINGS = {*headings.LIKELY_RANKINGS, "option"}
_MOST_COLUMNS_TRIED = 12


class LongLayout(TableLayout):
    name = "long"
    shape = "a row per voter and rank"
    has_names_in_cells = True

    def detect(self) -> Evidence:
        counts = named_counts(self.free)
        free = [column for column in self.free if column not in counts and column.filled]
        ranks = [c for c in free if not c.is_text and 1 in c.ranks and not c.is_about_the_voter]
        named = [column for column in ranks if _RANK_HEADING.fullmatch(column.key)]
        parties = [c for c in free if c.mentions(headings.PARTIES) or c.key in _CHOICE_HEADINGS]
        parties = [column for column in parties if column not in named]
        parties = [column for column in parties if column.is_text] or parties * bool(named)
        self._is_named = is_named = bool(named and parties)
        if not is_named and len(free) > _MOST_COLUMNS_TRIED:
            return Evidence.NONE
        words = [c for c in free if c.is_text and not c.is_about_the_voter]
        scores = {
            (*voter, rank, party): fit
            for rank in named or ranks
            for party in parties or sorted(words, key=lambda column: len(column.values))
            for voter in _voter_columns([c for c in free if c not in (rank, party)])
            if rank is not party and (fit := self._score(voter, rank, party))
        }
        if scores:
            self.columns = list(min(scores, key=scores.__getitem__))
            choose_count(self, counts)
            return self._check_columns()
        if is_named and not counts and len(parties[0].values) < self.table.size:
            doubt = f"{titles(named[:1])} ranks the parties, but no column tells the voters apart"
            self.doubt(f"{doubt}. If there are several contests, keep one with --ignore-row")
            return Evidence.CELLS
        return Evidence.NONE

    def _score(self, voter: list[Column], rank: Column, party: Column) -> tuple[int, ...]:
        """Score this choice of columns, the lower the better. Return () if it does not fit."""
        keys = list(zip(*(column.cells for column in voter), strict=True))
        ballots: dict[Sequence[str], list[int]] = {}
        for key, each in zip(keys, rank.ranks, strict=True):
            ballots.setdefault(key, []).extend([each] if each else [])
        rankings = [sorted(each) for each in ballots.values()]
        clashes = sum(len(each) - len(set(each)) for each in rankings)
        choices = [pair for pair in zip(keys, party.cells, strict=True) if pair[1] in party.values]
        if 4 * max(clashes, len(choices) - len(set(choices))) > len(keys):
            return ()
        is_grouped = len(ballots) < len(keys) and len(set(rank.ranks)) > 1
        is_plain = 5 * sum(map(is_strict, rankings)) >= 4 * len(ballots)
        has_enough = len(keys) > 3 and 1 < len(ballots) <= len(keys) * 4 // 5
        is_headed = all(column.is_about_the_voter for column in voter)
        # In a large file that is not sorted by voter, a sample shows little.
        is_ranked = are_rankings(filter(None, rankings)) or not self.table.is_whole
        is_allowed = (self._is_named or self.is_requested) and (is_headed or not voter[1:])
        faults = clashes + sum(each[:1] != [1] for each in rankings)
        fits = (is_allowed and is_ranked) or (is_grouped and is_plain and has_enough)
        return (not is_grouped, faults, len(voter), not is_headed) if fits else ()

    def _check_columns(self) -> Evidence:
        """Record the doubts about the chosen columns, and return how well they fit."""
        *voter, rank, _ = self.columns
        voters = distinct_rows(*voter)
        per_voter = [c for c in self.table.columns if distinct_rows(c, *voter) == voters]
        is_grouped = voters < self.table.size or self.is_requested
        if self.count and not (self.count in per_voter and is_grouped):
            # Counts that vary within a voter mean results, with each party's place in a district.
            return Evidence.NONE
        if rank.mentions(headings.SCORES):
            self.doubt_layout(f"{quoted(rank.title)} may hold scores, with the highest best")
        for column in (c for c in self.free if c not in self.columns[-2:]):
            if column.mentions(headings.CONTESTS) and len(column.values) > 1:
                self.doubt(several_contests(column))
            elif not self.count and column.has_fractions and column in per_voter:
                self.doubt(may_count([column]))
        return Evidence.HEADINGS_AND_CELLS if self._is_named else Evidence.CELLS

    def read(self, builder: ProfileBuilder) -> None:
        table, (*voter, rank, party) = self.table, self.columns
        key_of = itemgetter(*(column.index for column in voter))
        sample: dict[object, list[str]] = {}
        for _, cells in sorted(table.sample, key=lambda row: rank_in(row[1][rank.index]) or 0):
            sample.setdefault(key_of(cells), []).append(cells[party.index])
        names = NameCells(builder, table, list(sample.values()))
        parse = table.counts_in(self.count).parse if self.count else None
        ballots: dict[object, tuple[int, Votes, list[tuple[int, int]]]] = {}
        place_in, last_key, is_rank_taken = cache(_rank), None, Counter[bool]()

        def handle_row(number: int, cells: list[str]) -> None:
            nonlocal last_key
            if cells[party.index] not in party.values and table.has_total_label(cells):
                table.skip("with a total", number)
                return
            if not (key := key_of(cells) if voter[1:] else key_of(cells).strip()):
                raise InputError(f"the voter is missing under {quoted(voter[0].title)}")
            count = parse(cells[self.counts[0].index]) if parse else 1
            _, first_count, marks = ballots.setdefault(key, (number, count, []))
            if count != first_count:
                raise InputError("this voter has another count in an earlier row")
            code, place = names.code(cells[party.index]), place_in(cells[rank.index])
            if key != last_key and marks:
                is_rank_taken[any(place == each for each, _ in marks)] += 1
            if place and code != SKIP:
                marks.append((place, code))
            last_key = key

        table.read(handle_row)
        ranked = (sorted(rank for rank, _ in marks) for _, _, marks in ballots.values() if marks)
        if is_rank_taken[True] > is_rank_taken[False]:
            self.doubt(f"{titles(voter)} starts again: give each voter a number of their own")
        elif not are_rankings(ranked):
            self.doubt_layout(f"most voters have no ranking from 1 under {quoted(rank.title)}")
        for number, count, marks in ballots.values():
            builder.add_ranked(marks, count, number)
        names.finish()


def _voter_columns(columns: list[Column]) -> list[list[Column]]:
    """List the columns, or groups like a batch and a paper number, that may identify a voter."""
    repeating = [column for column in columns if not column.never_repeats]
    several = [column for column in columns if column.is_about_the_voter]
    choices = [*combinations(columns, 1), *combinations(repeating[:6], 2), tuple(several)]
    return [list(choice) for choice in choices if choice]


def _rank(cell: str) -> int:
    rank = 0 if cell.strip().casefold() in UNRANKED else rank_in(cell)
    if rank is None or rank > MOST_PARTIES:
        raise InputError(f"{quoted(cell)} is not a rank")
    return rank
