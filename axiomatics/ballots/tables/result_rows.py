"""Which rows of a table of results are parties, by their sums first and their labels second."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from math import gcd

from axiomatics.ballots.formats.headings import PARTIES, plain, vocabulary
from axiomatics.ballots.formats.names import listed, quoted
from axiomatics.ballots.tables.advice import either_way, option
from axiomatics.ballots.tables.labels import (
    TOTAL_LABELS,
    Kind,
    Label,
    is_a_party,
    is_ambiguous_label,
    is_surely,
    label_of,
    sounds_like_a_party,
)
from axiomatics.ballots.tables.sums import Run, sums_either_way
from axiomatics.ballots.tables.table import Table
from axiomatics.model import Votes

_NO_ACCIDENT = 100
"""A sum below this is often met by chance, in examples above all."""
_ROWS_SEARCHED = 2_000
"""A longer table is by district, and has the same subtotals in each."""
_PARTY = vocabulary("party *partei parti partido partito partij partia *partiet")
"""No alliance is called so."""
_SUBTOTAL = re.compile(r"sub|zwischen|sous|小")


@dataclass
class ResultRows:
    """Rows are known by their index in these lists."""

    table: Table
    numbers: list[int] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    votes: list[Votes] = field(default_factory=list)
    areas: list[str] = field(default_factory=list)
    """These are the rows' districts, where a party has a row in each."""
    percents: dict[int, float] = field(default_factory=dict)
    without_votes: dict[int, str] = field(default_factory=dict)
    """These rows, by their numbers, head a section, hold a remark, or lack a party's count."""
    notes: list[str] = field(default_factory=list)

    def sort_out(self, among_candidates: bool) -> tuple[list[int], list[int]]:
        """Return the rows of parties and of votes for none. The table is told of all others."""
        self._labels = {
            name: self._label(name, among_candidates) for name in dict.fromkeys(self.names)
        }
        wholes = self._whole_areas()
        by_kind: dict[Kind | None, list[int]] = {kind: [] for kind in (None, *Kind)}
        places = {
            name: by_kind[kind if is_sure or (kind is Kind.TOTAL and not may_be_a_name) else None]
            for name, (kind, is_sure, may_be_a_name) in self._labels.items()
        }
        for row, name in enumerate(self.names):
            if wholes and self.areas[row] in wholes:
                self.table.skip("with a total", self.numbers[row], self.areas[row])
            else:
                places[name].append(row)
        self._totals, self._no_votes = by_kind[Kind.TOTAL], by_kind[Kind.NO_VOTE]
        rows = self._without(by_kind[None], self._labelled_sums(by_kind[None]))
        rows = self._without(rows, self._unlabelled_sums(rows))
        is_complete = bool(self.without_votes) and self._is_confirmed(rows)
        for number, name in self.without_votes.items():
            if not is_complete:
                remedy = f"If that row is no party, add {option('--ignore-row', name)}"
                raise self.table.refusal(number, f"the count is missing. {remedy}")
            self.table.skip("with no votes", number, name)
        self._require_totals_to_add_up(rows)
        if odd := [row for row in rows if not self._labels[self.names[row]].may_be_a_name]:
            self._refuse(odd, "{} may be no party")
        self._leave_out(self._totals, "with a total")
        self._leave_out(by_kind[Kind.ELECTORATE], "on the electorate")
        no_votes = self._no_votes
        total = self._sum(no_votes) if no_votes[2:] else 0
        twice = [row for row in no_votes if 2 * self.votes[row] == total > 0]
        return rows, self._without(no_votes, twice[:1])

    def _label(self, name: str, among_candidates: bool) -> Label:
        if self.table.is_kept(name) or not is_ambiguous_label(name):
            return Label() if self.table.is_kept(name) else label_of(name)
        row, votes = self.names.index(name), {}
        for at in range(max(row - _ROWS_SEARCHED, 0), min(row + _ROWS_SEARCHED, len(self.names))):
            if self.areas[at : at + 1] == self.areas[row : row + 1]:
                votes[self.names[at]] = votes.get(self.names[at], 0) + self.votes[at]
        if (verdict := is_a_party(name, votes, among_candidates)) is None:
            self._refuse([row], "{} may be a party or not")
        self.notes += [f"{quoted(name)} counts as a party, not as a label."] if verdict else []
        return Label() if verdict else label_of(name)

    def _refuse(self, rows: list[int], cause: str, at: int | None = None) -> None:
        """Refuse the table over these rows, whose names replace the braces in `cause`."""
        names = list(dict.fromkeys(self.names[row] for row in rows))
        number = self.numbers[rows[0] if at is None else at]
        raise self.table.refusal(number, f"{cause.format(listed(names))}: {either_way(*names)}")

    def _whole_areas(self) -> set[str]:
        """The country may stand among its districts: labelled so, or with half of each party."""
        sizes: dict[str, Votes] = {}
        for area, votes in zip(self.areas, self.votes, strict=False):
            sizes[area] = sizes.get(area, 0) + votes
        total = sum(sizes.values())
        large = [area for area in sizes if 3 * sizes[area] > total > sizes[area]]
        wholes = {area for area in large if is_surely(area, Kind.TOTAL)}
        for area in large if len(sizes) > 2 else ():
            balance: dict[str, Votes] = {}
            for own, name, votes in zip(self.areas, self.names, self.votes, strict=True):
                balance[name] = balance.get(name, 0) + (votes if own == area else -votes)
            if len(balance) > 1 and not any(balance.values()):
                wholes.add(area)
        wholes |= TOTAL_LABELS.intersection(sizes) if len(sizes) > 1 else set()
        return {area for area in wholes if not self.table.is_kept(area)}

    def _sum(self, rows: Iterable[int]) -> Votes:
        return sum(map(self.votes.__getitem__, rows))

    def _without(self, rows: list[int], sums: Iterable[int]) -> list[int]:
        if not (left_out := set(sums)):
            return rows
        self._leave_out(sorted(left_out), "with a total")
        return [row for row in rows if row not in left_out]

    def _leave_out(self, rows: list[int], why: str) -> None:
        for row in rows:
            self.table.skip(why, self.numbers[row], self.names[row])

    def _labelled_sums(self, rows: list[int]) -> list[int]:
        """Find sums like `Razem`, a sum with no name, and `CDU/CSU` beside both of its parts."""

        def is_a_sum(row: int, run: Run) -> bool:
            label = self._labels[self.names[row]]
            if label.kind is Kind.TOTAL:
                is_all = (
                    run.size > 1 and row in (rows[0], rows[-1]) and run.far in (rows[0], rows[-1])
                )
                return is_all or self._is_telling(run, rows)
            return not self.names[row] and run.size > 1

        if self._is_confirmed(rows):
            return []
        may_have_any = any(not n or (k and not s) for n, (k, s, _) in self._labels.items())
        sums = list(sums_either_way(self.votes, rows, is_a_sum)) if may_have_any else []
        if len(self._labels) == len(self.names):
            votes = {self.names[row]: self.votes[row] for row in rows}
            for row in rows:
                parts = re.split(r"\s*[/+&]\s*", self.names[row])
                if parts[1:] and votes.keys() >= set(parts) and not self._is_kept(row):
                    sums += [row] * (sum(votes[part] for part in parts) == self.votes[row])
        return sums

    def _is_kept(self, row: int) -> bool:
        return self.table.is_kept(self.names[row])

    def _is_confirmed(self, rows: list[int]) -> bool:
        """Say whether a stated total, or the percentages, show that just these rows are the parties."""
        if not (self._totals or self.percents):
            return False
        votes = self._sum(rows)
        stated = {self.votes[row] for row in self._totals}
        if not stated.isdisjoint({votes, votes + self._sum(self._no_votes)}):
            return True
        percent = sum(self.percents.get(row, 0) for row in rows)
        is_complete = all(row in self.percents for row in rows)
        with_no_votes = percent + sum(self.percents.get(row, 0) for row in self._no_votes)
        return is_complete and min(abs(percent - 100), abs(with_no_votes - 100)) < 0.6

    def _is_telling(self, run: Run, rows: list[int]) -> bool:
        """Say whether chance would seldom give such a sum. Round numbers meet more often."""
        if run.size < 2:
            return False
        unit = gcd(*(int(self.votes[row]) for row in rows[:200])) or 1
        return self.votes[run.far] >= unit * max(len(rows), 5) * len(rows)

    def _unlabelled_sums(self, rows: list[int]) -> list[int]:
        """Return the rows that the table proves to be sums. Refuse it if others only look so."""
        if len(rows) < 3 or self._is_confirmed(rows):
            return []
        votes = [self.votes[row] for row in rows]
        total, is_falling = sum(votes), _is_falling(votes)
        wholes = [row for row in (rows[0], rows[-1]) if 2 * self.votes[row] == total]

        def may_be_a_sum(row: int, run: Run) -> bool:
            if run.size < 2 or self._is_kept(row):
                return False
            return row in wholes or self.votes[row] >= _NO_ACCIDENT

        head = rows if wholes else rows[:_ROWS_SEARCHED]
        sums = sums_either_way(self.votes, head, may_be_a_sum)
        above = sums_either_way(self.votes, head[::-1], may_be_a_sum)
        for choice in [{*sums}, {*above}, *({row} for row in list(sums)[-9:])] if sums else ():
            if self._is_confirmed([row for row in rows if row not in choice]):
                return list(choice)
        # In a table sorted by votes, chance gives many sums. A subtotal is one in every district.
        hits = Counter(self.names[row] for row in sums)
        uses = Counter(self.names[row] for row in head)
        sums = {
            row: run
            for row, run in sums.items()
            if 2 * hits[self.names[row]] > uses[self.names[row]]
            and (row in wholes or not is_falling or self._is_telling(run, rows))
        }
        last = rows[-1]
        is_under_all = last in wholes and last in sums and votes != sorted(votes)
        if (
            is_under_all
            and rows[3:]
            and _is_falling(votes[:-1])
            and self._is_telling(sums[last], rows)
            and not sounds_like_a_party(self.names[last])
        ):
            return [last]

        def is_suspect(row: int) -> bool:
            name = self.names[row]
            if sounds_like_a_party(name) if row in wholes else _PARTY.search(plain(name)):
                return False
            is_one_of_many = hits[name] > 1 or len(sums) > max(1, len(rows) // 8)
            is_out_of_place = row == last and is_under_all and votes[-1] >= _NO_ACCIDENT
            return is_one_of_many or is_out_of_place or self._is_telling(sums[row], rows)

        cause = "{}: as many votes as the sum of the neighbouring rows"
        if any(map(is_suspect, sums)):
            self._refuse(sorted(sums), f"{cause}, like a total or a subtotal")
        # Under a heading whose language we know, a total would have a word that we know.
        is_leader = is_falling and any(column.mentions(PARTIES) for column in self.table.columns)
        if sums and not is_leader and (total >= 2 * _NO_ACCIDENT or is_under_all):
            names = listed(dict.fromkeys(self.names[row] for row in sorted(sums)))
            self.notes.append(f"{cause.format(names)}, but counted. For a total, add --ignore-row.")
        return []

    def _require_totals_to_add_up(self, parties: list[int]) -> None:
        if not self._totals:
            return
        totals, votes = set(self._totals), self._sum(parties)
        runs: dict[int, Run] = {}
        for members in parties, parties + self._no_votes:
            rows = sorted([*members, *totals - runs.keys()])
            runs |= sums_either_way(self.votes, rows, lambda row, _: row in totals)
        stated = {self.votes[row] for row in totals}
        most = votes + self._sum(self._no_votes)
        for row in self._totals:
            # A larger total may include invalid papers that have no row.
            is_explained = self.votes[row] >= votes and not stated.isdisjoint({votes, most})
            if row not in runs and not is_explained:
                self._refuse([row], "{} looks like a total, but is not the sum of other rows")
        partial = [
            r for r in runs if self.votes[r] < votes and not _SUBTOTAL.search(plain(self.names[r]))
        ]
        if len(partial) == 1 and self._labels[self.names[partial[0]]].is_sure:
            low, high = sorted(runs[partial[0]][:2])
            outside = [r for r in parties if not low <= r <= high and self.votes[r]]
            if outside := [row for row in outside if not self._is_kept(row)]:
                self._refuse(
                    outside, "this total does not include {}, which may be no party", partial[0]
                )


def _is_falling(votes: list[Votes]) -> bool:
    return all(a >= b for a, b in pairwise(votes))
