"""`party,votes` above `a,1200`."""

import re
from collections import Counter
from sys import intern

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.advice import option, several_contests, titles
from axiomatics.ballots.tables.column import SKIPS, UNRANKED, Column, is_figure, number_in
from axiomatics.ballots.tables.counts import choose_count, is_surely_a_count, named_counts
from axiomatics.ballots.tables.labels import OTHERS, Kind, label_of
from axiomatics.ballots.tables.layout import Evidence, Layout
from axiomatics.ballots.tables.layouts.ranking import holds_rankings
from axiomatics.ballots.tables.result_rows import ResultRows
from axiomatics.ballots.tables.vote_columns import (
    column_sums,
    names_the_winner,
    values,
    vote_columns,
)
from axiomatics.model import Votes

_VOTES_PER_SEAT = 50
"""Where only size tells votes from seats, a seat takes at least so many votes."""


class Totals(Layout):
    name = "totals"
    shape = "a row per party"

    def claim(self) -> Evidence:
        names, counts = self._names(), named_counts(self.free)
        names = [column for column in names if column not in counts]
        is_named = bool(names) and names[0].mentions(headings.PARTIES)
        has_count, figures = bool(counts or self.table.counted), vote_columns(self.table.columns)
        if not self.is_asked_for:
            if not names or any(map(_holds_ballots, self.free)):
                return Evidence.NONE
            if not (is_named and has_count) and not self._is_plausible(names[0], has_count):
                return Evidence.NONE
            if figures[1:] and all(names_the_winner(column, figures) for column in names):
                return Evidence.NONE
        self.columns = names[:1]
        self._choose_counts(counts, may_add=is_named or self.is_asked_for)
        if not self.count or not names:
            self.doubts.append("found no column of votes beside names: name it with --count-column")
            return Evidence.WEAK if self.is_asked_for else Evidence.NONE
        # An abbreviation beside the full name makes no difference.
        rows = set(zip(*(column.cells for column in names), strict=True))
        if any(len(set(column.cells)) < len(rows) for column in names):
            self.choose_one(names, "the party")
        rest = [column for column in self.free if column not in self.counts + names]
        if not names[0].never_repeats:
            self.doubts += [several_contests(c) for c in rest if _names_contests(c, self.count)]
        is_by_district = any(c.never_repeats and headings.DISTRICTS.fullmatch(c.key) for c in rest)
        if is_by_district and (parts := column_sums(figures).get(self.count)):
            self.unless_asked_for(
                f"{titles(parts)} add up to {titles(self.counts)}, so {titles(self.columns)} may only name each district's winner",
                "if these columns are the parties, add --layout districts",
            )
        is_sure = is_named and has_count and not self.count.mentions(headings.WEIGHTS)
        if is_sure and names[0].is_headed_party:
            return Evidence.HEADINGS_AND_CELLS
        return Evidence.CELLS if is_sure else Evidence.WEAK

    def _choose_counts(self, named: list[Column], may_add: bool) -> None:
        """Choose the column of votes, or a column for each region, which are added up."""
        counted, unnamed = self.table.counted, self._unnamed_counts()
        largest = max((max(column.numbers) for column in unnamed), default=0)
        large = [each for each in unnamed if _VOTES_PER_SEAT * max(each.numbers) >= largest]
        rivals = [c for c in large if c not in named and not label_of(c.name).is_sure]
        # `Postal votes` may stand beside larger regions.
        is_a_part = (
            len(named) == 1 < len(rivals)
            and not is_surely_a_count(named[0])
            and all(sum(each.numbers) > sum(named[0].numbers) for each in rivals)
        )
        if counted[1:] and ".." in (self.table.options.count_column or ""):
            self.counts = [c for c in counted if c.is_numeric and not c.is_share]
        elif counted or (named and not is_a_part) or not unnamed:
            choose_count(self, named)
        elif whole := [c for c, run in column_sums(large).items() if len(run) == len(large) - 1]:
            self.counts = whole[:1]
        elif may_add and not named and large == unnamed and _are_regions(large):
            self.counts = large
        else:
            span = option("--count-column", f"{unnamed[0].spelling}..{unnamed[-1].spelling}")
            choose_count(self, large, f"; if each is one region's votes, add them up with {span}")
            if largest <= self.table.size:
                self.unless_asked_for(f"{quoted(unnamed[0].title)} may hold votes or ranks")

    def _names(self) -> list[Column]:
        named = [column for column in self.free if column.is_headed_party]
        words = [c for c in self.free if c.is_text and not c.holds_times_or_addresses]
        named = [column for column in named if column.is_text] or (named if not words else [])
        if len(named) > 1:
            named = [column for column in named if column.key.startswith("part")] or named
        loose = [column for column in words if column.mentions(headings.PARTIES)]
        plain = [c for c in words if c.key == "name" or not c.is_about_the_voter]
        plain = [column for column in plain if not column.mentions(headings.DISTRICTS)]
        if not words:
            return named or [c for c in self.free if c.key == "name" or self.is_asked_for][:1]
        return named or loose or plain or (words if self.is_asked_for else [])

    def _is_plausible(self, names: Column, has_count: bool) -> bool:
        """With no telling heading, a name is listed once, or once in each district."""
        if has_count:
            return not headings.is_ranking_heading(names.name)
        groups = [c.cells for c in self.free if c.is_text and not c.never_repeats]
        rows = set(zip(names.cells, *groups, strict=True))
        return len(rows) == self.table.size > 1 and not headings.is_ranking_heading(names.name)

    def _unnamed_counts(self) -> list[Column]:
        columns = [
            c
            for c in self.free
            if c.is_numeric
            and c not in self.columns
            and not (c.is_share or c.is_about_the_voter or c.mentions(headings.SEATS))
            and not (c.is_serial or c.mentions(headings.SCORES))
        ]
        return [column for column in columns if not column.has_fractions] or columns

    def read(self, box: BallotBox) -> None:
        self._spellings: dict[str, str] = {}
        results = self._results(box)
        parties, no_votes = results.sort_out(among_candidates="andida" in self.columns[0].key)
        votes: dict[str, Votes] = {}
        for row in parties:
            name = results.names[row]
            votes[name] = votes.get(name, 0) + results.votes[row]
        for name, count in votes.items():
            box.add((box.declare(self._spellings[name]),) if name else (), count, 0)
        if no_votes:
            box.add((), sum(results.votes[row] for row in no_votes), 0)
            names = dict.fromkeys(results.names[row] for row in no_votes)
            box.left_out.append(f"Counted as blank ballots, not as parties: {listed(names)}.")
        if len(votes) < len(parties):
            box.notes.append("Rows of the same party were added up.")
        box.notes += results.notes + [
            f"{quoted(name)} counts as one party, though it may stand for several."
            for name in votes
            if OTHERS.fullmatch(headings.plain(name))
        ]

    def _results(self, box: BallotBox) -> ResultRows:
        table, party, count_at = self.table, self.columns[0], self.counts[0].index
        results = ResultRows(table)
        parsers = {column.index: table.counts_in(column).parse for column in self.counts}
        percents = [c for c in self.free if c.is_numeric and (c.is_share or c.has_fractions)]
        percent = next((c for c in percents if c.index > count_at and len(parsers) == 1), None)
        beside = [
            c for c in self.free if c is not party and c not in self.counts and not c.is_numeric
        ]
        areas = [c for c in beside if c.is_text and not c.never_repeats]
        areas.sort(key=lambda column: (column.mentions(headings.DISTRICTS), len(column.values)))
        area = areas[-1].index if areas and not party.never_repeats else None
        candidates = _candidate_columns(party, beside)
        names: dict[str, str] = {}

        def take(number: int, cells: list[str]) -> None:
            cell, written = cells[party.index], cells[count_at]
            if not (name := names.get(cell)):
                spelling = clean_name(cell) or _other_label(cells, beside, candidates)
                name = plainly_spaced(spelling)
                names[cell] = name if cell.strip() else ""
                self._spellings.setdefault(name, spelling)
            if len(parsers) > 1 and (
                filled := [at for at in parsers if cells[at].strip() not in SKIPS]
            ):
                votes = sum(parsers[at](cells[at]) for at in filled)
            elif written.isdecimal() and len(written) < 20:
                votes = int(written)
            elif self._is_no_figure(name, written):
                table.skip("with no votes", number, name)
                return
            elif written.strip() or any(map(is_figure, cells)):
                votes = parsers[count_at](written)
            else:
                results.without_votes[number] = name
                return
            if percent and (share := number_in(cells[percent.index].strip())) is not None:
                results.percents[len(results.names)] = float(share)
            if area is not None:
                results.areas.append(intern(str(cells[area])))
            results.votes.append(votes)
            results.names.append(name)
            results.numbers.append(number)

        table.read(take)
        if candidates and "" in party.cells:
            box.notes.append(f"A row with no party counts for its name under {titles(candidates)}.")
        return results

    def _is_no_figure(self, name: str, written: str) -> bool:
        """Say whether this is a row like the turnout in percent, or a total that was left empty."""
        kind, is_sure, may_be_a_name = label_of(name)
        is_empty = written.strip().casefold() in UNRANKED
        if not name or self.table.is_kept(name):
            return is_empty and not name
        is_read = may_be_a_name and "%" not in written
        return is_sure and (is_empty or (kind is Kind.ELECTORATE and not is_read))


def _are_regions(columns: list[Column]) -> bool:
    """Tell regions from rounds, years and kinds of vote, in which the same people vote again."""
    sizes = sorted(sum(column.numbers) for column in columns)
    is_alike = sizes[0] * 100 >= sizes[-1] * (95 if columns[2:] else 80)
    return not is_alike and not any(
        is_figure(c.name)
        or re.search(r"(?:19|20)\d\d", c.name)
        or c.mentions(headings.CONTESTS)
        or c.is_headed_party
        or label_of(c.name).is_sure
        for c in columns
    )


def _names_contests(column: Column, count: Column) -> bool:
    """Say whether the heading speaks of contests, or two values each have about all the voters."""
    sizes = Counter[str]()
    for cell, votes in zip(column.cells, values(count), strict=True):
        sizes[cell] += votes
    is_twice = (
        len(sizes) == len(column.values) == 2
        and 100 * min(sizes.values()) > 97 * max(sizes.values()) > 50_000
    )
    if column.mentions(headings.CONTESTS):
        return len(column.values) > 1
    return is_twice and not column.mentions(headings.DISTRICTS)


def _candidate_columns(party: Column, beside: list[Column]) -> list[Column]:
    """Find the column that names the candidate: unlike a district, each name has one party."""
    fitting = [
        c
        for c in beside
        if c.is_text and not (c.mentions(headings.DISTRICTS) or c.holds_times_or_addresses)
        if c.is_headed_party
        or 10 * len(set(zip(c.cells, party.cells, strict=True))) <= 11 * len(set(c.cells))
    ]
    fitting.sort(key=lambda c: (c.mentions(headings.PARTIES), len(c.values), len("".join(c.cells))))
    return fitting[-1:]


def _other_label(cells: list[str], beside: list[Column], candidates: list[Column]) -> str:
    """Name a row with no party by a total's label, or by its candidate, who stands alone."""
    labels = [cells[column.index] for column in beside if label_of(cells[column.index]).is_sure]
    return clean_name([*labels, *(cells[column.index] for column in candidates), ""][0])


def _holds_ballots(column: Column) -> bool:
    is_named = headings.rank_named(column.name) is not None or column.key in headings.RANKINGS
    return column.is_text and (is_named or holds_rankings(column))
