"""`party,votes` above `a,1200`."""

from sys import intern

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.column import UNRANKED, Column, is_figure, number_in
from axiomatics.ballots.tables.counts import choose_count, named_counts
from axiomatics.ballots.tables.labels import OTHERS, Kind, label_of
from axiomatics.ballots.tables.layout import Evidence, Layout
from axiomatics.ballots.tables.layouts.long import several_contests
from axiomatics.ballots.tables.layouts.ranking import holds_rankings
from axiomatics.ballots.tables.result_rows import ResultRows
from axiomatics.errors import InputError
from axiomatics.model import Votes

_VOTES_PER_SEAT = 50
"""At least, where only size tells votes from seats."""


class Totals(Layout):
    name = "totals"
    shape = "a row per party"

    def claim(self) -> Evidence:
        names, counts = self._names(), named_counts(self.free)
        names = [column for column in names if column not in counts]
        is_named = bool(names) and names[0].mentions(headings.PARTIES)
        has_count = bool(counts or self.table.named_count)
        if not self.is_asked_for:
            if not names or any(map(_holds_ballots, self.free)):
                return Evidence.NONE
            if not (is_named and has_count) and not self._is_plausible(names[0], has_count):
                return Evidence.NONE
        self.columns = names[:1]
        choose_count(self, counts or self._unnamed_counts())
        if not self.count or not names:
            self.doubts.append("found no column of votes beside names: name it with --count-column")
            return Evidence.WEAK if self.is_asked_for else Evidence.NONE
        # An abbreviation beside the full name makes no difference.
        rows = set(zip(*(column.cells for column in names), strict=True))
        if any(len(set(column.cells)) < len(rows) for column in names):
            self.choose_one(names, "the party")
        if is_figure(self.count.name) and not (is_named or self.table.named_count):
            self.doubts.append(f"the table needs a header: {quoted(self.count.name)} is data")
        if not names[0].never_repeats:
            contests = [c for c in self.free if c.mentions(headings.CONTESTS) and len(c.values) > 1]
            self.doubts += [several_contests(c) for c in contests if c not in (self.count, *names)]
        is_sure = is_named and has_count and not self.count.mentions(headings.WEIGHTS)
        if is_sure and names[0].is_headed_party:
            return Evidence.HEADINGS_AND_CELLS
        return Evidence.CELLS if is_sure else Evidence.WEAK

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
        columns = [column for column in columns if not column.has_fractions] or columns
        largest = max((max(column.numbers) for column in columns), default=0)
        if columns and largest <= self.table.size:
            self.unless_asked_for(f"{quoted(columns[0].title)} may hold votes or ranks")
        return [each for each in columns if _VOTES_PER_SEAT * max(each.numbers) >= largest]

    def read(self, box: BallotBox) -> None:
        self._spellings: dict[str, str] = {}
        results = self._results()
        parties, no_votes = results.sort_out()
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

    def _results(self) -> ResultRows:
        assert self.count is not None
        table, at, count_at = self.table, self.columns[0].index, self.count.index
        results, parse = ResultRows(table), table.counts_in(self.count).parse
        percents = [c for c in self.free if c.is_numeric and (c.is_share or c.has_fractions)]
        percent = next((c for c in percents if c.index > count_at), None)
        beside = [c for c in self.free if c.index not in (at, count_at) and not c.is_numeric]
        areas = [c for c in beside if c.is_text and not c.never_repeats]
        areas.sort(key=lambda column: (column.mentions(headings.DISTRICTS), len(column.values)))
        area = areas[-1].index if areas and not self.columns[0].never_repeats else None
        names: dict[str, str] = {}
        for number, cells in table.rows():
            cell, written = cells[at], cells[count_at]
            if not (name := names.get(cell)):
                spelling = clean_name(cell) or _other_label(cells, beside)
                name = plainly_spaced(spelling)
                names[cell] = name if cell.strip() else ""
                self._spellings.setdefault(name, spelling)
            try:
                if written.isdecimal() and len(written) < 20:
                    results.votes.append(int(written))
                elif self._is_no_figure(name, written):
                    table.skip("with no votes", number, name)
                    continue
                elif written.strip() or any(map(is_figure, cells)):
                    results.votes.append(parse(written))
                else:
                    results.without_votes[number] = name
                    continue
            except InputError as error:
                raise InputError(f"{table.place(number)}: {error}") from None
            if percent and (share := number_in(cells[percent.index].strip())) is not None:
                results.percents[len(results.names)] = float(share)
            if area is not None:
                results.areas.append(intern(str(cells[area])))
            results.names.append(name)
            results.numbers.append(number)
        return results

    def _is_no_figure(self, name: str, written: str) -> bool:
        """Such as the turnout in percent, or a total that was left empty."""
        kind, is_sure, _ = label_of(name)
        is_empty = written.strip().casefold() in UNRANKED
        if not name or self.table.is_kept(name):
            return is_empty and not name
        return is_sure and (is_empty or kind is Kind.ELECTORATE)


def _other_label(cells: list[str], beside: list[Column]) -> str:
    """Of a row with no party: a total's label, or the candidate, who stands for herself."""
    labels = [cells[column.index] for column in beside if label_of(cells[column.index]).is_sure]
    labels += [cells[column.index] for column in beside if column.is_headed_party]
    return clean_name(labels[0]) if labels else ""


def _holds_ballots(column: Column) -> bool:
    is_named = headings.rank_named(column.name) is not None or column.key in headings.RANKINGS
    return column.is_text and (is_named or holds_rankings(column))
