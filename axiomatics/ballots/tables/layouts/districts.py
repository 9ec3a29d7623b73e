"""`district,a,b,total` above `North,700,500,1200`."""

import sys
from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate
from operator import itemgetter

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.tables.ballot_rows import either_way
from axiomatics.ballots.tables.column import UNRANKED, Column, is_figure, number_in
from axiomatics.ballots.tables.counts import is_surely_a_count
from axiomatics.ballots.tables.labels import Kind, label_of, sounds_like_a_party
from axiomatics.ballots.tables.layout import Evidence, Layout, ignoring, titles
from axiomatics.ballots.tables.layouts.parties import party_names
from axiomatics.ballots.tables.sums import Run, sums_either_way
from axiomatics.errors import InputError
from axiomatics.model import Votes


class Districts(Layout):
    name = "districts"
    shape = "a row per district and a column per party"

    def claim(self) -> Evidence:
        figures = [c for c in self.free if c.name and _holds_votes(c)]
        labels = [column for column in self.free if column.is_text]
        is_large = sum(max(column.numbers) > self.table.width for column in figures) > 1
        is_by_party = any(column.is_headed_party for column in labels)
        if not self.is_asked_for and (is_by_party or not is_large):
            return Evidence.NONE
        sums = _column_sums(figures) if self.table.size > 1 else {}
        plain = [column for column in figures if column not in sums and not _kind(column)]
        parts = [[column for column in run if column in plain] for run in sums.values()]
        self.columns = max(parts, key=len, default=[]) or plain
        self._no_votes = [c for c in figures if _kind(c) is Kind.NO_VOTE and c not in sums]
        if len(self.columns) < 2 or self.table.named_count:
            return Evidence.NONE
        if all(
            headings.COUNTS.fullmatch(c.key.strip("0123456789 ")) and not any(c.headings[:-1])
            for c in self.columns
        ):
            self.doubts.append(f"{titles(self.columns)} hold vote totals, but name no party")
        if not any(parts):
            self.unless_asked_for(
                f"{titles(self.columns)} may be vote totals, but no column is their sum",
                "leave out any that is no party with --ignore-column",
            )
            return Evidence.WEAK
        total = [sum(row) for row in zip(*map(_values, self.columns), strict=True)]
        outside = [
            column
            for column in plain
            if column not in self.columns
            and any(own < votes for own, votes in zip(_values(column), total, strict=True))
        ]
        if outside:
            self.unless_asked_for(
                f"{titles(self.columns)} add up to another column, but {titles(outside)} may be "
                "parties too",
                f"if not, add {ignoring(outside)}",
            )
        if self.is_asked_for:
            self.columns = [column for column in plain if column in (*self.columns, *outside)]
        are_districts = (
            any(column.mentions(headings.DISTRICTS) for column in self.free if column not in plain)
            or any(_kind(column) in (Kind.ELECTORATE, Kind.NO_VOTE) for column in figures)
            or any(sounds_like_a_party(column.name) for column in self.columns)
        )
        if not are_districts:
            self.unless_asked_for(
                "the rows may be districts or parties", "if they are parties, add --layout totals"
            )
        return Evidence.HEADINGS_AND_CELLS if are_districts else Evidence.CELLS

    def read(self, box: BallotBox) -> None:
        table, columns = self.table, self.columns + self._no_votes
        parsers = [table.counts_in(column).parse for column in columns]
        beside = [column.index for column in table.every_column if not column.is_numeric]
        own = itemgetter(*(column.index for column in columns))
        numbers, labels, rows = [], [], []
        for number, cells in table.rows():
            words = [cells[at] for at in beside if cells[at].strip()] or [""]
            label = max(reversed(words), key=_is_a_label) if words[1:] else words[0]
            written = own(cells)
            try:
                if (
                    "".join(written).isdecimal()
                    and all(written)
                    and len(max(written, key=len)) < 10
                ):
                    votes = list(map(int, written))
                elif "%" in "".join(written) or not any(map(is_figure, cells)):
                    table.skip("with no votes", number, label)
                    continue
                else:
                    votes = list(map(_whole_votes, parsers, written))
            except InputError as error:
                raise InputError(f"{table.place(number)}: {error}") from None
            numbers.append(number)
            labels.append(label)
            rows.append(_packed(votes))

        def is_a_sum(row: int, run: Run) -> bool:
            if table.is_kept(labels[row]):
                return False
            is_large = sum(_digits(rows[row], len(columns))) >= 100
            return label_of(labels[row]).kind is Kind.TOTAL or (run.size > 1 and is_large)

        sums = sums_either_way(rows, range(len(rows)), is_a_sum)
        total = 0
        for row, (number, label) in enumerate(zip(numbers, labels, strict=True)):
            if row in sums:
                table.skip("with a total", number, label)
            elif _is_a_label(label) and label_of(label).is_sure and not table.is_kept(label):
                raise InputError(
                    f"{table.place(number)}: {quoted(label)} looks like no district, and is not "
                    f"the sum of other rows: {either_way(label)}"
                )
            else:
                total += rows[row]
        ballots = [(box.declare(name),) for name in party_names(self.columns)]
        for at, count in enumerate(_digits(total, len(columns))):
            box.add(ballots[at] if at < len(ballots) else (), count, table.header.end)
        if self._no_votes:
            box.left_out.append(
                f"Counted as blank ballots, not as parties: {titles(self._no_votes)}."
            )
        self.columns = columns


def _is_a_label(text: str) -> bool:
    return label_of(text.strip("0123456789 ")).kind is not None


def _whole_votes(parse: Callable[[str], Votes], cell: str) -> int:
    votes = 0 if cell.strip().casefold() in UNRANKED else parse(cell)
    if votes.denominator != 1 or votes >= 10**10:
        raise InputError(f"{quoted(cell)} is not a whole number of votes below ten billion")
    return int(votes)


def _packed(votes: Iterable[int]) -> int:
    """As the digits of one number, so that rows or columns add up and compare as numbers do."""
    return int.from_bytes(array("Q", votes), sys.byteorder)


def _digits(number: int, places: int) -> list[int]:
    return list(array("Q", number.to_bytes(8 * places, sys.byteorder)))


def _holds_votes(column: Column) -> bool:
    is_label = headings.is_about_the_voter(column.name) or (
        column.is_serial and column.never_repeats
    )
    is_seats = headings.SEATS.fullmatch(column.key) or headings.is_ranking_heading(column.name)
    return column.is_numeric and not (
        column.is_share or column.has_fractions or is_label or is_seats
    )


def _kind(column: Column) -> Kind | None:
    for label in map(label_of, column.headings):
        if not label.may_be_a_name:
            return label.kind
    return Kind.TOTAL if is_surely_a_count(column) and not any(column.headings[:-1]) else None


def _values(column: Column) -> list[Votes]:
    return [number_in(cell) or 0 for cell in column.cells]


def _column_sums(columns: list[Column]) -> dict[Column, list[Column]]:
    """Each column that is the sum of some neighbouring others in every row."""
    packed = [_packed(int(each) % 2**50 for each in _values(c)) for c in columns]
    ends = list(accumulate(packed, initial=0))
    last_end = {total: at for at, total in enumerate(ends)}
    sums = {}
    for column, value in zip(columns, packed, strict=True):
        runs = (columns[at : last_end.get(start + value, 0)] for at, start in enumerate(ends))
        if run := next((each for each in runs if each[1:] and column not in each), None):
            sums[column] = run
    return sums
