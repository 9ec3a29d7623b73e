"""`district,a,b,total` above `North,700,500,1200`."""

from operator import itemgetter, lt

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import listed, quoted
from axiomatics.ballots.tables.advice import either_way, ignoring, option, titles
from axiomatics.ballots.tables.column import SKIPS, UNRANKED, Column, is_figure, number_in, select
from axiomatics.ballots.tables.counts import is_surely_a_count
from axiomatics.ballots.tables.labels import (
    Kind,
    is_a_party,
    is_ambiguous_label,
    label_of,
    sounds_like_a_party,
)
from axiomatics.ballots.tables.layout import Evidence, Layout
from axiomatics.ballots.tables.layouts.parties import party_names
from axiomatics.ballots.tables.sums import Run, sums_either_way
from axiomatics.ballots.tables.vote_columns import (
    column_sums,
    kinds_of_vote,
    names_the_winner,
    packed,
    unpacked,
    values,
    vote_columns,
)
from axiomatics.errors import InputError


class Districts(Layout):
    name = "districts"
    shape = "a row per district and a column per party"

    def claim(self) -> Evidence:
        figures = vote_columns(self.table.counted or self.free)
        is_large = sum(max(column.numbers) > self.table.width for column in figures) > 1
        names = [column for column in self.free if column.is_text and column.is_headed_party]
        winners = [column for column in names if is_large and names_the_winner(column, figures)]
        if not figures[1:] or not (self.is_asked_for or (is_large and names == winners)):
            return Evidence.NONE
        sums = column_sums(figures) if self.table.size > 1 else {}
        kinds = {column: self._kind(column, figures) for column in figures if column not in sums}
        plain = [column for column in kinds if not kinds[column]]
        self.blanks = [column for column in kinds if kinds[column] is Kind.NO_VOTE]
        self._total = max(sums, key=lambda each: len(set(sums[each]) & set(plain)), default=None)
        self._run = sums[self._total] if self._total else []
        parts = [column for column in self._run if column in plain]
        total = list(map(sum, zip(*map(values, parts), strict=True)))
        outside = [c for c in plain if c not in parts and any(map(lt, values(c), total))]
        self.columns = [c for c in plain if not parts or c in parts or c in outside]
        if len(self.columns) < 2:
            return Evidence.NONE
        self._doubt_headings(plain, is_summed=bool(parts))
        if not parts:
            odd = sorted(
                {cell for c in plain for cell in c.cells if number_in(cell) is None} - SKIPS
            )
            self.unless_asked_for(
                f"{titles(plain)} may be vote totals, but no column is their sum"
                + f", and they hold {listed(odd, 3)}, which would count as 0 at best" * bool(odd),
                "leave out any that is no party with --ignore-column",
            )
            return Evidence.WEAK
        if outside:
            self.unless_asked_for(
                f"{titles(parts)} add up to another column, but {titles(outside)} may be parties too",
                f"if not, add {ignoring(outside)}",
            )
        if (
            winners
            or any(
                column.mentions(headings.DISTRICTS) for column in self.free if column not in plain
            )
            or any(
                self._kind(column, figures) in (Kind.ELECTORATE, Kind.NO_VOTE) for column in figures
            )
            or any(sounds_like_a_party(column.name) for column in self.columns)
        ):
            return Evidence.HEADINGS_AND_CELLS
        self.unless_asked_for(
            "the rows may be districts or parties", "if they are parties, add --layout totals"
        )
        return Evidence.CELLS

    def _kind(self, column: Column, figures: list[Column]) -> Kind | None:
        """Return what the heading calls the column, if that is no party."""
        for text in column.headings:
            if is_ambiguous_label(text) and not self.table.is_kept(text):
                votes = {text if c is column else c.title: values(c)[0] for c in figures}
                if (verdict := is_a_party(text, votes, among_candidates=False)) is None:
                    choice = either_way(text, leave="--ignore-column")
                    self.doubts.append(f"{quoted(text)} may be a party or not: {choice}")
                return label_of(text).kind if verdict is False else None
            if not label_of(text).may_be_a_name:
                return label_of(text).kind
        return Kind.TOTAL if is_surely_a_count(column) and not any(column.headings[:-1]) else None

    def _doubt_headings(self, plain: list[Column], is_summed: bool) -> None:
        kinds = kinds_of_vote(plain)
        # Two candidates of each party may be numbered, but then one total has them all.
        if kinds and not (is_summed and all(map(str.isdecimal, kinds))):
            choices = (
                f"for {quoted(kind)}, add {option('--count-column', kind)}"
                if [c for c in select(self.table.columns, kind) if c in plain] == own
                else f"for {quoted(kind)}, add {ignoring([c for c in plain if c not in own])}"
                for kind, own in kinds.items()
            )
            self.doubts.append(f"each party has several kinds of vote: {'; '.join(choices)}")
        if all(
            headings.COUNTS.fullmatch(c.key.strip("0123456789 ")) and not any(c.headings[:-1])
            for c in self.columns
        ):
            self.doubts.append(f"{titles(self.columns)} hold vote totals, but name no party")

    def read(self, box: BallotBox) -> None:
        table, columns = self.table, self.columns + self.blanks
        self._parsers = {c: table.counts_in(c).parse for c in columns + self._run}
        beside = [column.index for column in table.every_column if not column.is_numeric]
        own = itemgetter(*(column.index for column in columns))
        labels: list[tuple[int, str]] = []
        rows: list[int] = []

        def take(number: int, cells: list[str]) -> None:
            words = [cells[at] for at in beside if cells[at].strip()] or [""]
            label = max(reversed(words), key=_is_a_label) if words[1:] else words[0]
            text = "".join(written := own(cells))
            if text.isdecimal() and all(written) and max(map(len, written)) < 10:
                rows.append(packed(map(int, written)))
            elif "%" in text or not any(map(is_figure, cells)):
                table.skip("with no votes", number, label)
                return
            else:
                rows.append(packed(self._votes(column, cells) for column in columns))
                self._require_gaps_to_be_zero(cells)
            labels.append((number, label))

        def is_a_sum(row: int, run: Run) -> bool:
            is_large = run.size > 1 and sum(unpacked(rows[row], len(columns))) >= 100
            label = labels[row][1]
            return (is_large or label_of(label).kind is Kind.TOTAL) and not table.is_kept(label)

        table.read(take)
        sums = sums_either_way(rows, range(len(rows)), is_a_sum)
        for row, (number, label) in enumerate(labels):
            if row in sums:
                table.skip("with a total", number, label)
            elif label_of(label).is_sure and _is_a_label(label) and not table.is_kept(label):
                cause = "looks like no district, and is not the sum of other rows"
                raise table.refusal(number, f"{quoted(label)} {cause}: {either_way(label)}")
        total = sum(rows) - sum(rows[row] for row in sums)
        ballots = [(box.declare(name),) for name in party_names(self.columns)]
        for at, count in enumerate(unpacked(total, len(columns))):
            box.add(ballots[at] if at < len(ballots) else (), count, table.header.end)
        if self.blanks:
            box.left_out.append(f"Counted as blank ballots, not as parties: {titles(self.blanks)}.")

    def _votes(self, column: Column, cells: list[str]) -> int:
        cell = cells[column.index]
        votes = 0 if cell.strip().casefold() in UNRANKED else self._parsers[column](cell)
        if votes.denominator != 1 or votes >= 10**10:
            raise InputError(f"{quoted(cell)} is not a whole number of votes below ten billion")
        return int(votes)

    def _require_gaps_to_be_zero(self, cells: list[str]) -> None:
        """A cell with no number counts as 0, unless the row's total shows that votes are missing."""
        gaps = [c for c in self._run if cells[c.index].strip().casefold() in UNRANKED]
        stated = gaps and self._total and number_in(cells[self._total.index].strip())
        if stated and stated > sum(self._votes(column, cells) for column in self._run):
            raise InputError(
                f"{quoted(cells[gaps[0].index])} under {quoted(gaps[0].title)} is no number, and "
                "the row's total shows that votes are missing: fill in the cell"
            )


def _is_a_label(text: str) -> bool:
    return label_of(text.strip("0123456789 ")).kind is not None
