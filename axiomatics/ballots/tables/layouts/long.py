"""`voter,rank,party` above `v1,1,b` and `v1,2,a`."""

import re
from collections.abc import Sequence
from operator import itemgetter

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import SKIPPED, BallotBox, Place
from axiomatics.ballots.formats.limits import MOST_PARTIES
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.column import UNRANKED, Column, rank_in
from axiomatics.ballots.tables.counts import choose_count, named_counts
from axiomatics.ballots.tables.layout import Evidence, Layout, ignoring, option
from axiomatics.ballots.tables.name_cells import NameCells, place_of
from axiomatics.ballots.tables.rank_cells import are_rankings, is_strict
from axiomatics.errors import InputError
from axiomatics.model import Votes

_RANK_HEADING = re.compile(rf"(?:vote |ballot )?(?:{headings.RANK_WORD}|order)(?: number| no)?")
_MOST_COLUMNS_TRIED = 12


class Long(Layout):
    name = "long"
    shape = "a row per voter and rank"

    def claim(self) -> Evidence:
        counts = named_counts(self.free)
        free = [column for column in self.free if column not in counts and column.filled]
        ranks = [c for c in free if not c.is_text and 1 in c.ranks and not c.is_about_the_voter]
        named = [column for column in ranks if _RANK_HEADING.fullmatch(column.key)]
        parties = [c for c in free if c not in named and _names_the_choice(c)]
        parties = [column for column in parties if column.is_text] or parties * bool(named)
        is_named = bool(named and parties)
        if not is_named and len(free) > _MOST_COLUMNS_TRIED:
            return Evidence.NONE
        words = [c for c in free if c.is_text and not c.is_about_the_voter]
        for rank in named or ranks:
            for party in parties or sorted(words, key=lambda column: len(column.values)):
                rest = [column for column in free if column not in (rank, party)]
                if voter := self._voter(rest, rank, party, is_named):
                    self.columns = [*voter, rank, party]
                    choose_count(self, counts)
                    return self._judge(rest, is_named)
        if is_named and not counts and len(parties[0].values) < self.table.size:
            self.doubts.append(
                f"{quoted(named[0].title)} ranks the party beside it, but no column tells the "
                "voters apart. If there are several contests, keep one with --ignore-row"
            )
            return Evidence.CELLS
        return Evidence.NONE

    def _voter(
        self, rest: list[Column], rank: Column, party: Column, is_named: bool
    ) -> list[Column]:
        """The column, or the columns together, within which neither ranks nor parties repeat."""
        several = [column for column in rest if column.is_about_the_voter]
        fitting = []
        for voter in [*([column] for column in rest), *([several] if several[1:] else [])]:
            keys = list(zip(*(column.cells for column in voter), strict=True))
            ballots: dict[Sequence[str], list[int]] = {}
            for key, each in zip(keys, rank.ranks, strict=True):
                ballots.setdefault(key, []).extend([each] if each else [])
            clashes = sum(len(each) - len(set(each)) for each in ballots.values())
            choices = [
                each for each in zip(keys, party.cells, strict=True) if each[1] in party.values
            ]
            if 4 * max(clashes, len(choices) - len(set(choices))) > len(keys):
                continue
            is_grouped = len(ballots) < len(keys) and len(set(rank.ranks)) > 1
            is_ranked = are_rankings(sorted(each) for each in ballots.values() if each)
            # In a large file that is not sorted by voter, the first rows show little.
            is_unseen = not self.table.is_whole
            is_plain = 5 * sum(is_strict(sorted(each)) for each in ballots.values()) >= 4 * len(
                ballots
            )
            has_enough = len(keys) > 3 and 1 < len(ballots) <= len(keys) * 4 // 5
            if (is_grouped and is_plain and has_enough) or (
                (is_named or self.is_asked_for) and (is_ranked or is_unseen)
            ):
                fitting.append((not is_grouped, not voter[0].is_about_the_voter, clashes, voter))
        return min(fitting, key=itemgetter(0, 2, 1))[3] if fitting else []

    def _judge(self, rest: list[Column], is_named: bool) -> Evidence:
        *voter, rank, _ = self.columns
        keys = list(zip(*(column.cells for column in voter), strict=True))

        def is_per_voter(column: Column) -> bool:
            return len(set(zip(keys, column.cells, strict=True))) == len(set(keys))

        is_grouped = len(set(keys)) < len(keys)
        if self.count and not (is_per_voter(self.count) and (is_grouped or self.is_asked_for)):
            # These are results, with each party's place in its district.
            return Evidence.NONE
        if rank.mentions(headings.SCORES):
            self.unless_asked_for(
                f"{quoted(rank.title)} may hold scores, where the highest is best"
            )
        for column in rest:
            if column.mentions(headings.CONTESTS) and len(column.values) > 1:
                self.doubts.append(several_contests(column))
            elif not self.count and column.has_fractions and is_per_voter(column):
                self.doubts.append(
                    f"{quoted(column.title)} may hold weights: add "
                    f"{option('--count-column', column.spelling)} or {ignoring([column])}"
                )
        return Evidence.HEADINGS_AND_CELLS if is_named else Evidence.CELLS

    def read(self, box: BallotBox) -> None:
        table, (*voter, rank, party) = self.table, self.columns
        names = NameCells(box, [[cell] for cell in party.cells], lambda: table.cells_of(party))
        parse = table.counts_in(self.count).parse if self.count else None
        key_of = itemgetter(*(column.index for column in voter))
        ballots: dict[object, tuple[int, Votes, list[tuple[int, int]]]] = {}
        for number, cells in table.rows():
            try:
                if table.has_total_label(cells):
                    table.skip("with a total", number)
                    continue
                key = key_of(cells) if voter[1:] else key_of(cells).strip()
                if not key:
                    raise InputError(f"the voter is missing under {quoted(voter[0].title)}")
                count = parse(cells[self.count.index]) if parse and self.count else 1
                _, first_count, marks = ballots.setdefault(key, (number, count, []))
                if count != first_count:
                    raise InputError("this voter has another count in an earlier row")
                code = names.codes[cells[party.index]]
                if place := _rank(cells[rank.index]):
                    marks.append((place, code))
            except InputError as error:
                raise InputError(f"{table.place(number)}: {error}") from None
        ranked = (sorted(rank for rank, _ in marks) for _, _, marks in ballots.values() if marks)
        if not self.is_asked_for and not are_rankings(ranked):
            raise InputError(
                f"most voters have no ranking from 1 under {quoted(rank.title)}: "
                f"to read it as {self.shape}, add --layout {self.name}"
            )
        for number, count, marks in ballots.values():
            box.add_marked(_places(marks), count, number)
        names.finish()


def several_contests(column: Column) -> str:
    kept, *others = dict.fromkeys(column.filled)
    options = " ".join(option("--ignore-row", each) for each in others[:8])
    return (
        f"{quoted(column.title)} names several contests: to keep {quoted(kept)}, add {options}; "
        f"to count all as one, add {ignoring([column])}"
    )


def _names_the_choice(column: Column) -> bool:
    return column.mentions(headings.PARTIES) or column.key in (*headings.LIKELY_RANKINGS, "option")


def _rank(cell: str) -> int:
    rank = 0 if cell.strip().casefold() in UNRANKED else rank_in(cell)
    if rank is None or rank > MOST_PARTIES:
        raise InputError(f"{quoted(cell)} is not a rank")
    return rank


def _places(marks: list[tuple[int, int]]) -> list[Place]:
    places: list[Place] = [SKIPPED] * max((rank for rank, _ in marks), default=0)
    for rank, code in marks:
        before, place = places[rank - 1], place_of(code)
        places[rank - 1] = None if before is None or place is None else before + place
    return places
