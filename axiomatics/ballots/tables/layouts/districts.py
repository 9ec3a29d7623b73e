"""The layout with a row per district, such as `North,700,500,1200` under `district,a,b,total`."""

from operator import itemgetter, lt

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.names import listed, quoted
from axiomatics.ballots.tables.advice import ignoring, option, skip_or_keep, titles
from axiomatics.ballots.tables.column import (
    SKIPS,
    UNRANKED,
    Column,
    is_numeral,
    number_in,
    select,
)
from axiomatics.ballots.tables.labels import Kind, Label, is_a_party, label_of, sounds_like_a_party
from axiomatics.ballots.tables.layout import Evidence, TableLayout
from axiomatics.ballots.tables.layouts.parties import party_names
from axiomatics.ballots.tables.sums import find_sums, packed, unpacked
from axiomatics.ballots.tables.vote_columns import column_sums, kinds_of_vote, names_the_winner
from axiomatics.errors import InputError


class DistrictsLayout(TableLayout):
    name = "districts"
    shape = "a row per district and a column per party"

    def detect(self) -> Evidence:
        numeric = [column for column in self.table.counted or self.free if column.holds_votes]
        is_large = sum(max(column.numbers) > self.table.width for column in numeric) > 1
        names = [column for column in self.free if column.is_text and column.is_headed_party]
        fits = is_large and all(names_the_winner(column, numeric) for column in names)
        if not (fits or self.is_requested):
            return Evidence.NONE
        sums = column_sums(numeric) if self.table.size > 1 else {}
        kinds = {column: self._kind(column, numeric) for column in numeric}
        plain = [column for column in numeric if not kinds[column] and column not in sums]
        self._no_votes = [c for c in numeric if kinds[c] is Kind.NO_VOTE and c not in sums]
        self._total = max(sums, key=lambda each: len(set(sums[each]) & set(plain)), default=None)
        self._summands = sums[self._total] if self._total else []
        parts = [column for column in self._summands if column in plain]
        total = list(map(sum, zip(*(column.votes for column in parts), strict=True)))
        outside = [c for c in plain if c not in parts and any(map(lt, c.votes, total))]
        self.columns = [c for c in plain if not parts or c in parts or c in outside]
        if len(self.columns) < 2:
            return Evidence.NONE
        self._doubt_headings(plain, is_summed=bool(parts))
        if not parts:
            odd = sorted({cell for c in plain for cell in c.cells if not is_numeral(cell)} - SKIPS)
            doubt = f"{titles(plain)} may be vote totals, but no column is their sum"
            doubt += f", and {listed(odd, 3)} is no number" if odd else ""
            self.doubt_layout(doubt, "leave out any that is no party with --ignore-column")
            return Evidence.CELLS if kinds_of_vote(plain) else Evidence.WEAK
        if outside:
            doubt = f"{titles(parts)} add up to a total, but {titles(outside)} may be parties too"
            self.doubt_layout(doubt, f"if not, add {ignoring(outside)}")
        is_by_district = any(c.mentions(headings.DISTRICTS) for c in self.free if c not in plain)
        has_turnout = not {Kind.ELECTORATE, Kind.NO_VOTE}.isdisjoint(kinds.values())
        has_parties = names or any(sounds_like_a_party(column.name) for column in plain)
        if is_by_district or has_turnout or has_parties:
            return Evidence.HEADINGS_AND_CELLS
        self.doubt_layout("the rows may be parties", "if they are, add --layout totals")
        return Evidence.CELLS

    def _kind(self, column: Column, numeric: list[Column]) -> Kind | None:
        """Return the kind of label in the column's heading, or None if it names a party."""
        for text, label in zip(column.headings, map(label_of, column.headings), strict=True):
            is_party: bool | None = label.may_be_a_name
            if label.is_ambiguous and not self.table.is_kept(text):
                first_row = {text if c is column else c.title: c.votes[0] for c in numeric}
                is_party = is_a_party(text, first_row)
            if is_party is None:
                choice = skip_or_keep(text, part="column")
                self.doubt(f"{quoted(text)} may be a party or not: {choice}")
            elif not is_party:
                return label.kind
        return Kind.TOTAL if column.is_a_count and not any(column.headings[:-1]) else None

    def _doubt_headings(self, plain: list[Column], is_summed: bool) -> None:
        kinds, choices = kinds_of_vote(plain), []
        for kind, own in kinds.items():
            others = ignoring([column for column in plain if column not in own])
            choice = option("--count-column", kind) if select(plain, kind) == own else others
            choices.append(f"for {quoted(kind or own[0].title)}, add {choice}")
        # Two candidates of each party may be numbered, but then one total has them all.
        if kinds and not (is_summed and all(map(str.isdecimal, kinds))):
            self.doubt(f"each party has several kinds of vote: {'; '.join(choices)}")
        elif all(headings.is_a_count(column.full_name.strip("0123456789 ")) for column in plain):
            self.doubt(f"{titles(plain)} hold vote totals, but name no party")

    def read(self, builder: ProfileBuilder) -> None:
        table, columns = self.table, self.columns + self._no_votes
        self._parsers = {c: table.counts_in(c).parse for c in columns + self._summands}
        beside = [column.index for column in table.every_column if not column.is_numeric]
        own = itemgetter(*(column.index for column in columns))
        labels: list[tuple[int, str]] = []
        rows: list[int] = []

        def handle_row(number: int, cells: list[str]) -> None:
            *others, label = [cells[at] for at in beside if cells[at].strip()] or [""]
            label = next((w for w in others if _label(w).kind), label) if others else label
            text = "".join(written := own(cells))
            if text.isdecimal() and all(written) and max(map(len, written)) < 10:
                rows.append(packed(list(map(int, written))))
            elif "%" in text or not any(map(is_numeral, cells)):
                table.skip("with no votes", number, label)
                return
            else:
                rows.append(packed(self._votes(column, cells) for column in columns))
                self._require_gaps_to_be_zero(cells)
            labels.append((number, label))

        def is_a_sum(row: int, parts: int) -> bool:
            is_large = parts > 1 and sum(unpacked(rows[row], len(columns))) >= 100
            label = labels[row][1]
            return (is_large or _label(label).kind is Kind.TOTAL) and not table.is_kept(label)

        table.read(handle_row)
        sums = find_sums(rows, is_a_sum)
        for row, (number, label) in enumerate(labels):
            if row in sums:
                table.skip("with a total", number, label)
            elif _label(label).is_sure and not table.is_kept(label):
                cause = "looks like no district, and is not the sum of other rows"
                raise table.refusal(number, f"{quoted(label)} {cause}: {skip_or_keep(label)}")
        total = sum(rows) - sum(rows[row] for row in sums)
        ballots = [(builder.declare(name),) for name in party_names(self.columns)]
        for at, count in enumerate(unpacked(total, len(columns))):
            builder.add(ballots[at] if at < len(ballots) else (), count, table.header.end)
        self.blanks = [column.title for column in self._no_votes]

    def _votes(self, column: Column, cells: list[str]) -> int:
        cell = cells[column.index]
        cell = "0" if cell.strip().casefold() in UNRANKED else cell
        votes = None if number_in(cell.strip()) is None else self._parsers[column](cell)
        if votes is None or votes.denominator != 1 or votes >= 10**10:
            raise InputError(f"{quoted(cell)} under {quoted(column.title)} is no number of votes")
        return int(votes)

    def _require_gaps_to_be_zero(self, cells: list[str]) -> None:
        """Raise if the row's total shows that a cell without a number cannot stand for 0."""
        gaps = [c for c in self._summands if cells[c.index].strip().casefold() in UNRANKED]
        stated = gaps and self._total and number_in(cells[self._total.index].strip())
        if stated and stated > sum(self._votes(column, cells) for column in self._summands):
            cell = f"{quoted(cells[gaps[0].index])} under {quoted(gaps[0].title)}"
            raise InputError(f"{cell} is no number, but the row's total needs one: fill it in")


def _label(text: str) -> Label:
    """Classify a district's name without its number, so that numbered districts hit the cache."""
    return label_of(text.strip("0123456789 "))
