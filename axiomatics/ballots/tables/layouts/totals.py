"""`party,votes` above `a,1200`."""

from collections import Counter
from collections.abc import Iterator

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.delimited import Row
from axiomatics.ballots.formats.names import clean_name, listed, plainly_spaced, quoted
from axiomatics.ballots.tables.column import Column, is_figure, number_in
from axiomatics.ballots.tables.counts import choose_count, named_counts
from axiomatics.ballots.tables.labels import OTHERS, Kind, is_surely, label_of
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
        if self.is_asked_for and not words:
            return named or self.free[:1]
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
        results = self._results()
        parties, no_votes = results.sort_out()
        declared: dict[str, int] = {}
        for row in parties:
            name, line = results.names[row], results.numbers[row]
            try:
                if name and name not in declared:
                    declared[name] = box.declare(self._spellings[name])
                box.add((declared[name],) if name else (), results.votes[row], line)
            except InputError as error:
                raise InputError(f"{self.table.place(line)}: {error}") from None
        for row in no_votes:
            box.add((), results.votes[row], results.numbers[row])
        if no_votes:
            names = dict.fromkeys(results.names[row] for row in no_votes)
            box.left_out.append(f"Counted as blank ballots, not as parties: {listed(names)}.")
        if len(declared) < sum(bool(results.names[row]) for row in parties):
            box.notes.append("Rows of the same party were added up.")
        box.notes += results.notes + [
            f"{quoted(name)} counts as one party, though it may stand for several."
            for name in declared
            if OTHERS.fullmatch(headings.plain(name))
        ]

    def _results(self) -> ResultRows:
        assert self.count is not None
        table, at, count_at = self.table, self.columns[0].index, self.count.index
        results, parse = ResultRows(table), table.counts_in(self.count).parse
        percents = [c for c in self.free if c.is_numeric and (c.is_share or c.has_fractions)]
        percent = next((c for c in percents if c.index > count_at), None)
        beside = [c for c in self.free if c.index not in (at, count_at) and c not in percents]
        candidates = [column for column in beside if column.is_headed_party and column.is_text]
        self._spellings: dict[str, str] = {}
        names: dict[str, str] = {}
        for number, cells in self._without_the_whole(beside):
            cell, written = cells[at], cells[count_at]
            if not cell.strip():
                labels = [cells[each.index] for each in beside if each.is_text or not each.filled]
                labels = [each for each in labels if label_of(each).is_sure]
                # A candidate with no party stands for herself.
                cell = next(iter(labels + [cells[each.index] for each in candidates]), "")
            if cell not in names:
                names[cell] = plainly_spaced(clean_name(cell))
                self._spellings.setdefault(names[cell], clean_name(cell))
            name = names[cell]
            if not written.isdecimal() and label_of(name).is_sure and not table.is_kept(name):
                if not written.strip() or label_of(name).kind is Kind.ELECTORATE:
                    table.skip("with no votes", number, name)
                    continue
            elif not written.strip() and not any(map(is_figure, cells)):
                results.without_votes[number] = name
                continue
            try:
                results.votes.append(parse(written))
            except InputError as error:
                raise InputError(f"{table.place(number)}: {error}") from None
            if percent and (share := number_in(cells[percent.index].strip())) is not None:
                results.percents[len(results.names)] = float(share)
            results.names.append(name)
            results.numbers.append(number)
        return results

    def _without_the_whole(self, beside: list[Column]) -> Iterator[Row]:
        """Where rows are by district, the whole country may stand among the districts."""
        assert self.count is not None
        table, party = self.table, self.columns[0]
        areas = [c for c in beside if c.is_text and not c.never_repeats]
        if not areas or (party.never_repeats and table.is_whole):
            yield from table.rows()
            return
        area = max(
            areas, key=lambda column: (column.mentions(headings.DISTRICTS), len(column.values))
        )
        rows = list(table.rows())
        votes: dict[str, Counter[str]] = {}
        everywhere: dict[str, Votes] = {}
        for _, cells in rows:
            name, written = cells[party.index], cells[self.count.index]
            count = int(written) if written.isdecimal() else int(number_in(written.strip()) or 0)
            if name.strip():
                votes.setdefault(cells[area.index], Counter())[name] += count
                everywhere[name] = everywhere.get(name, 0) + count
        wholes = {
            place
            for place, own in votes.items()
            if not table.is_kept(place)
            and len(votes) > 1
            and (
                is_surely(place, Kind.TOTAL)
                or (
                    len(votes) > 2
                    and len(own) > 1
                    and all(2 * own[p] == n for p, n in everywhere.items())
                )
            )
        }
        for number, cells in rows:
            if cells[area.index] in wholes:
                table.skip("with a total", number, cells[area.index])
            else:
                yield number, cells


def _holds_ballots(column: Column) -> bool:
    is_named = headings.rank_named(column.name) is not None or column.key in headings.RANKINGS
    return column.is_text and (is_named or holds_rankings(column))
