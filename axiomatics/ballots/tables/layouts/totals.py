"""The layout with a row of votes for each party, such as `a,1200` under `party,votes`."""

import re
from functools import cache
from sys import intern

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.tables.advice import option, several_contests, titles
from axiomatics.ballots.tables.column import (
    SKIPS,
    UNRANKED,
    Column,
    distinct_rows,
    is_numeral,
    number_in,
)
from axiomatics.ballots.tables.counts import choose_count, named_counts
from axiomatics.ballots.tables.labels import OTHERS, Kind, is_surely, label_of
from axiomatics.ballots.tables.layout import Evidence, TableLayout
from axiomatics.ballots.tables.layouts.ranking import holds_rankings
from axiomatics.ballots.tables.result_rows import ResultClassifier, ResultRow
from axiomatics.ballots.tables.vote_columns import column_sums, names_the_winner
from axiomatics.model import Votes

_NO_PARTY = SKIPS | {"n/a", "N/A"}
_VOTES_PER_SEAT = 50
"""Where only size tells votes from seats, a seat takes at least so many votes."""


class TotalsLayout(TableLayout):
    name = "totals"
    shape = "a row per party"

    def detect(self) -> Evidence:
        counts, figures = named_counts(self.free), [c for c in self.table.columns if c.holds_votes]
        names = [column for column in self._names() if column not in counts]
        is_named = bool(names) and names[0].mentions(headings.PARTIES)
        has_count = bool(counts or self.table.counted)
        # Without a heading for counts, each name must occur once, or once in each district.
        groups = [column for column in self.free if column.is_text and not column.never_repeats]
        if not self.is_requested and (
            all(names_the_winner(column, figures) for column in names)
            or any(c.is_headed_ballot or holds_rankings(c) for c in self.free if c.is_text)
            or not (has_count or distinct_rows(names[0], *groups) == self.table.size > 1)
        ):
            return Evidence.NONE
        self.columns = names[:1]
        self._choose_counts(counts, may_add=is_named or self.is_requested)
        if not self.count or not names:
            self.doubt("found no column of votes beside names: name it with --count-column")
            return Evidence.WEAK if self.is_requested else Evidence.NONE
        # An abbreviation beside the full name makes no difference.
        if min(map(distinct_rows, names)) < distinct_rows(*names):
            self.doubt_unless_one(names, "the party")
        rest = [column for column in self.free if column not in self.counts + names]
        if not names[0].never_repeats:
            self.doubts += [several_contests(c) for c in rest if _names_contests(c, self.count)]
        pattern = "".join("x" if cell else "-" for cell in names[0].cells if names[0].index == 0)
        if re.fullmatch(r"(?:x-+){2,}", pattern) and pattern.count("x") == len(names[0].values):
            self.doubt_layout(f"{titles(names)} seems to have merged cells", "fill them in")
        is_by_district = any(c.never_repeats and headings.DISTRICTS.fullmatch(c.key) for c in rest)
        parts = column_sums(figures).get(self.count)
        if parts and (is_by_district or len(names[0].values) == 1 < self.table.size):
            doubt = f"{titles(parts)} add up to the count, so {titles(names)} may name only winners"
            self.doubt_layout(doubt, "if those columns are the parties, add --layout districts")
        if not (is_named and has_count) or self.count.mentions(headings.WEIGHTS):
            return Evidence.WEAK
        return Evidence.HEADINGS_AND_CELLS if names[0].is_headed_party else Evidence.CELLS

    def _names(self) -> list[Column]:
        """Return the columns that may name the parties, the likeliest first."""
        words = [c for c in self.free if c.is_text and not c.is_time_or_address]
        words = [column for column in words if not headings.is_ranking_heading(column.name)]
        named = [column for column in words or self.free if column.is_headed_party]
        named = [column for column in named if column.key.startswith("part")] or named
        worded = [column for column in words if column.mentions(headings.PARTIES)]
        plain = [c for c in words if c.key == "name" or not c.is_about_the_voter]
        plain = [column for column in plain if not column.mentions(headings.DISTRICTS)]
        if not words:
            return named or [c for c in self.free if c.key == "name" or self.is_requested][:1]
        return named or worded or plain or (words if self.is_requested else [])

    def _choose_counts(self, named: list[Column], may_add: bool) -> None:
        """Choose the column of votes, or a column for each region, which are added up."""
        numeric = [c for c in self.free if c.is_numeric and not (c.is_share or c.is_serial)]
        numeric = [c for c in numeric if not c.mentions(headings.SEATS, headings.SCORES)]
        # `Constituency` and `Region` may head two kinds of vote.
        places = [c for c in numeric if may_add and headings.DISTRICTS.fullmatch(c.key)]
        numeric = [c for c in numeric if not (c.is_about_the_voter or c in self.columns)]
        numeric = places if places[1:] and not numeric else numeric
        numeric = [column for column in numeric if not column.has_fractions] or numeric
        largest = max((max(column.numbers) for column in numeric), default=0)
        large = [column for column in numeric if _VOTES_PER_SEAT * max(column.numbers) >= largest]
        # `Postal votes` may stand beside larger regions.
        larger = [c for c in large if all(sum(c.votes) > sum(n.votes) for n in named)]
        rivals = [column for column in larger if not label_of(column.name).kind]
        is_a_part = rivals[1:] and not any(column.is_a_count for column in named)
        if self.table.counted[1:] and ".." in (self.table.options.count_column or ""):
            self.counts = [c for c in self.table.counted if c.is_numeric and not c.is_share]
        elif self.table.counted or not numeric or (named and not is_a_part):
            choose_count(self, named)
        elif whole := [c for c, run in column_sums(large).items() if len(run) == len(large) - 1]:
            self.counts = whole[:1]
        elif may_add and not named and large == numeric and _are_regions(large):
            self.counts = large
        else:
            span = option("--count-column", f"{numeric[0].spelling}..{numeric[-1].spelling}")
            choose_count(self, large, f"; if each is one region's votes, add them up with {span}")
            if largest <= self.table.size:
                self.doubt_layout(f"{quoted(numeric[0].title)} may hold votes or ranks")

    def read(self, builder: ProfileBuilder) -> None:
        results = ResultClassifier(self.table, self._rows(), "andida" in self.columns[0].key)
        for entry in (entry for entry in results.parties if entry.name):
            builder.add((builder.declare(entry.name),), entry.votes, 0)
            if OTHERS.fullmatch(headings.plain(entry.name)):
                builder.notes.append(
                    f"{quoted(entry.name)} may stand for several, but is one party."
                )
        blanks = results.no_votes + [entry for entry in results.parties if not entry.name]
        builder.add((), sum(entry.votes for entry in blanks), 0)
        self.blanks = [entry.name or "(no name)" for entry in blanks]
        if any(entry.rows[1:] for entry in results.parties):
            builder.notes.append("Rows of the same party were added up.")

    def _rows(self) -> list[ResultRow]:
        table, party, count_at = self.table, self.columns[0], self.counts[0].index
        parsers = {column.index: table.counts_in(column).parse for column in self.counts}
        is_by_region = len(parsers) > 1
        shares = [c for c in self.free if c.is_numeric and (c.is_share or c.has_fractions)]
        percent = next((c.index for c in shares if c.index > count_at and not is_by_region), 0)
        beside = [c for c in self.free if c not in (party, *self.counts) and not c.is_numeric]
        areas = [c for c in beside if c.is_text and not (c.never_repeats or party.never_repeats)]
        areas.sort(key=lambda column: (column.mentions(headings.DISTRICTS), len(column.values)))
        candidates, cleaned = _candidate_columns(party, beside), cache(clean_name)
        rows: list[ResultRow] = []

        def handle_row(number: int, cells: list[str]) -> None:
            name, written = cleaned(cells[party.index]), cells[count_at]
            name = _other_label(cells, beside, candidates) or name if name in _NO_PARTY else name
            votes: Votes | None = None
            if is_by_region and any(map(is_numeral, cells)):
                filled = [at for at in parsers if cells[at].strip() not in SKIPS]
                votes = sum(parsers[at](cells[at]) for at in filled)
            elif written.isdecimal() and len(written) < 20:
                votes = int(written)
            elif _has_no_votes(name, written) and not table.is_kept(name):
                table.skip("with no votes", number, name)
                return
            elif written.strip() or any(map(is_numeral, cells)):
                votes = parsers[count_at](written)
            share = number_in(cells[percent].strip()) if percent else None
            area = intern(cells[areas[-1].index].strip()) if areas else None
            rows.append((number, area, name, votes, share))

        table.read(handle_row)
        if candidates and not _NO_PARTY.isdisjoint(party.cells):
            table.notes.append(f"Rows with no party count under their {titles(candidates)}.")
        return rows


def _has_no_votes(name: str, written: str) -> bool:
    """Say whether this is a row like the turnout in percent, or a total that was left empty."""
    if written.strip().casefold() in UNRANKED:
        return label_of(name).is_sure or not name
    return is_surely(name, Kind.ELECTORATE) and ("%" in written or not label_of(name).is_ambiguous)


def _are_regions(columns: list[Column]) -> bool:
    """Say whether the columns are regions, and not rounds, years or votes of the same people."""
    sizes = sorted(sum(column.numbers) for column in columns)
    for c in columns:
        is_a_contest = re.search(r"(?:19|20)\d\d", c.name) or c.mentions(headings.CONTESTS)
        is_a_kind = c.is_headed_party or c.is_about_the_voter or label_of(c.name).is_sure
        if is_a_contest or is_numeral(c.name) or is_a_kind:
            return False
    return sizes[0] * 100 < sizes[-1] * (95 if columns[2:] else 80)


def _names_contests(column: Column, count: Column) -> bool:
    """Say whether the heading speaks of contests, or two values each have about all the voters."""
    if column.mentions(headings.CONTESTS):
        return len(column.values) > 1
    if len(column.values) != 2 or column.mentions(headings.DISTRICTS):
        return False
    rows = list(zip(column.cells, count.votes, strict=True))
    small, large = sorted(sum(n for cell, n in rows if cell == value) for value in column.values)
    return 100 * small > 97 * large > 50_000


def _candidate_columns(party: Column, beside: list[Column]) -> list[Column]:
    """Return the column of candidates, if any. Unlike a district, a candidate has one party."""
    words = [c for c in beside if c.is_text and not c.mentions(headings.DISTRICTS)]
    fitting = [c for c in words if distinct_rows(c, party) < 1.3 * distinct_rows(c)]
    fitting += [column for column in words if column.is_headed_party]
    fitting.sort(key=lambda c: (c.mentions(headings.PARTIES), len(c.values), len("".join(c.cells))))
    return fitting[-1:]


def _other_label(cells: list[str], beside: list[Column], candidates: list[Column]) -> str:
    """Return a name for a row with no party: the label of a total, or else its candidate."""
    labels = [cells[column.index] for column in beside if label_of(cells[column.index]).is_sure]
    return clean_name([*labels, *(cells[column.index] for column in candidates), ""][0])
