"""Classification of the rows of a results table as parties, invalid votes or totals."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from heapq import nlargest
from math import gcd, inf

from axiomatics.ballots.formats.headings import PARTIES, plain, vocabulary
from axiomatics.ballots.formats.names import listed, plainly_spaced, quoted
from axiomatics.ballots.tables import labels
from axiomatics.ballots.tables.advice import option, skip_or_keep
from axiomatics.ballots.tables.labels import Kind, Label, label_of, sounds_like_a_party
from axiomatics.ballots.tables.sums import find_sums
from axiomatics.ballots.tables.table import InputTable
from axiomatics.model import Votes

_LARGE_SUM = 100
"""A sum below this is often met by chance, in examples above all."""
_PARTY = vocabulary("party *partei parti partido partito partij partia *partiet")
"""A name with one of these words is a single party, and so no subtotal of an alliance."""
_LONGEST_SHEET = 500
_SUBTOTAL = re.compile(r"sub|zwischen|sous|小")

ResultRow = tuple[int, str | None, str, Votes | None, Votes | None]
"""A row has a number, perhaps a district, a name, and perhaps votes and a percentage."""


@dataclass(eq=False, slots=True)
class Tally:
    """The votes of one row of results, or of one name's rows in all districts."""

    name: str
    label: Label
    rows: list[int] = field(default_factory=list)
    votes: Votes = 0
    percent: Votes | None = None


class ResultClassifier:
    """A classifier that fills `parties` and `no_votes`, trusting sums more than labels."""

    def __init__(self, table: InputTable, rows: list[ResultRow], are_candidates: bool) -> None:
        self._table = table
        rows = self._first_table(rows) if len(rows) < _LONGEST_SHEET else rows
        self._entries = self._added_up(rows)
        self._resolve_ambiguous_labels(are_candidates)
        by_kind: dict[Kind | None, list[Tally]] = {kind: [] for kind in (None, *Kind)}
        for entry in self._entries:
            kind, is_sure, may_be_a_name = entry.label
            is_certain = is_sure or (kind is Kind.TOTAL and not may_be_a_name)
            by_kind[kind if is_certain else None].append(entry)
        self.parties, self.no_votes = by_kind[None], by_kind[Kind.NO_VOTE]
        self._totals = by_kind[Kind.TOTAL]
        while sums := self._proven_sums():
            self.parties = [entry for entry in self.parties if entry not in sums]
            self._leave_out(sums, "with a total")
        missing = [row for row in rows if row[3] is None]
        if missing and not self._is_confirmed(self.parties):
            remedy = f"If that row is no party, add {option('--ignore-row', missing[0][2])}"
            raise table.refusal(missing[0][0], f"the count is missing. {remedy}")
        self._require_totals_to_add_up()
        self._refuse([e for e in self.parties if not e.label.may_be_a_name], "{} may be no party")
        twice = [e for e in self.no_votes if 2 * e.votes == _sum(self.no_votes) > 0]
        if twice and self.no_votes[2:]:
            self.no_votes.remove(twice[0])
            self._totals.append(twice[0])
        self._leave_out(self._totals, "with a total")
        self._leave_out(by_kind[Kind.ELECTORATE], "on the electorate")

    def _first_table(self, rows: list[ResultRow]) -> list[ResultRow]:
        """Drop the rows from where the parties are listed again with small numbers, like seats."""
        ends = [n is None or not s or labels.is_surely(s, Kind.TOTAL) for _, _, s, n, _ in rows]
        for at, (number, area, name, _, _) in enumerate(rows[1:], 1):
            if ends[at] or not ends[at - 1] or self._table.is_kept(name):
                continue
            above, below = (sum(row[3] or 0 for row in part) for part in (rows[:at], rows[at:]))
            uses = sum(row[1:3] == (area, name) for row in rows[:at])
            if uses == 1 and 50 * below < above:
                for number, _, name, _, _ in rows[at:]:
                    self._table.skip("of a second table", number, name)
                return rows[:at]
            if uses and not any(ends[at:]):
                remedy = f"delete it, or add its rows up with {option('--keep-row', name)}"
                raise self._table.refusal(number, f"{quoted(name)} opens a second table: {remedy}")
        return rows

    def _added_up(self, rows: list[ResultRow]) -> list[Tally]:
        wholes = {area for area in _whole_areas(rows) if not self._table.is_kept(area)}
        entries: dict[str | int, Tally] = {}
        for number, area, name, votes, percent in rows:
            if votes is None or area in wholes:
                self._table.skip("with a total" if votes else "with no votes", number, area or name)
                continue
            if (entry := entries.get(name)) is None or area == "":
                label = Label() if self._table.is_kept(name) else label_of(name)
                is_a_total = not name or (label.kind is Kind.TOTAL and not label.may_be_a_name)
                key = number if is_a_total and not area else plainly_spaced(name)
                entry = entries.setdefault(key, Tally(name, label, percent=percent))
            entry.rows.append(number)
            entry.votes += votes
        return list(entries.values())

    def _leave_out(self, entries: Iterable[Tally], why: str) -> None:
        for number, name in ((number, entry.name) for entry in entries for number in entry.rows):
            self._table.skip(why, number, name)

    def _refuse(self, entries: list[Tally], cause: str) -> None:
        """Refuse the table if the user has not kept all these entries. Their names fill `{}`."""
        if names := dict.fromkeys(e.name for e in entries if not self._table.is_kept(e.name)):
            text = f"{cause.format(listed(names))}: {skip_or_keep(*names)}"
            raise self._table.refusal(entries[0].rows[0], text)

    def _resolve_ambiguous_labels(self, are_candidates: bool) -> None:
        """Decide for each label that may also be a name, like `Blanco`, whether it is a party."""
        votes = {e.name: e.votes for e in sorted(self._entries, key=lambda e: e.rows[-1])}
        for entry in (e for e in self._entries if e.label.is_sure and e.label.kind != Kind.TOTAL):
            if (verdict := labels.is_a_party(entry.name, votes, are_candidates)) is None:
                self._refuse([entry], "{} may be a party or not")
            elif verdict:
                entry.label = Label()
                self._table.notes.append(f"{quoted(entry.name)} counts as a party.")

    def _is_confirmed(self, parties: list[Tally]) -> bool:
        """Say whether a stated total, or the percentages, show that just these are the parties."""
        for members in parties, parties + self.no_votes:
            percent = sum(entry.percent or 0 for entry in members if len(entry.rows) == 1)
            is_whole = 994 < 10 * percent < 1006 and None not in {e.percent for e in parties}
            if is_whole or _sum(members) in {entry.votes for entry in self._totals}:
                return True
        return False

    def _proven_sums(self) -> list[Tally]:
        """Return entries that the table proves to be sums. Refuse it if others only look so."""
        parties, votes = self.parties, [entry.votes for entry in self.parties]
        if not parties or self._is_confirmed(parties):
            return []
        free = [entry for entry in parties if not self._table.is_kept(entry.name)]
        ends = [parties[0], parties[-1]] if sum(map(bool, votes)) > 2 else []
        wholes = [entry for entry in ends if 2 * entry.votes == sum(votes) and entry in free]
        # Parts this large seldom add up to another row by chance. Round numbers do so more often.
        rare = (gcd(*map(int, votes)) or 1) * max(len(votes), 5) * len(votes)
        labelled = {entry for entry in free if entry.label.kind is Kind.TOTAL or not entry.name}
        sums = _parts_of_sums(parties, labelled)
        proven = [e for e in sums if sums[e][0].votes >= rare or e in wholes or not e.name]
        by_name = {entry.name: entry.votes for entry in parties}
        for entry in free:
            # A joint list like CDU/CSU may stand beside both of its parts.
            parts = [by_name.get(name, inf) for name in re.split(r"\s*[/+&]\s*", entry.name)]
            proven += [entry] if parts[1:] and sum(parts) == entry.votes else []
        large = {entry for entry in free if entry.votes >= _LARGE_SUM or entry in wholes}
        sums, above = _parts_of_sums(parties, large), _parts_of_sums(parties[::-1], large)
        for choice in [*sums], [*above], *([entry] for entry in [*sums][-9:]):
            if not proven and self._is_confirmed([e for e in parties if e not in choice]):
                proven = choice
        return proven or self._unproven_sums({e: sums[e][0].votes >= rare for e in sums}, wholes)

    def _unproven_sums(self, is_rare: dict[Tally, bool], wholes: list[Tally]) -> list[Tally]:
        """Return a total that ends a sorted table. Refuse or note other rows that equal a sum."""
        votes, last = [entry.votes for entry in self.parties], self.parties[-1]
        is_falling = votes == sorted(votes, reverse=True)
        # In a table sorted by votes, chance gives many sums.
        found = [e for e in is_rare if is_rare[e] or e in wholes or not is_falling]
        found.sort(key=lambda entry: entry.rows[0])
        is_under_all = last in wholes and last in is_rare and votes != sorted(votes)
        is_sorted = len(votes) > 3 and votes[:-1] == sorted(votes[:-1], reverse=True)
        if is_under_all and is_sorted and is_rare[last] and not sounds_like_a_party(last.name):
            return [last]
        cause = "{}: as many votes as the sum of the neighbouring rows"
        for entry in found:
            name = entry.name
            is_party = sounds_like_a_party(name) if entry in wholes else _PARTY.search(plain(name))
            is_one_of_many = entry.rows[1:] or len(found) > max(1, len(votes) // 8)
            is_out_of_place = entry is last and is_under_all and last.votes >= _LARGE_SUM
            if not is_party and (is_one_of_many or is_out_of_place or is_rare[entry]):
                self._refuse(found, f"{cause}, like a total or a subtotal")
        # Under a heading whose language we know, a total would have a word that we know.
        is_leader = is_falling and any(column.mentions(PARTIES) for column in self._table.columns)
        if found and not is_leader and (sum(votes) >= 2 * _LARGE_SUM or is_under_all):
            cause = cause.format(listed(entry.name for entry in found))
            self._table.notes.append(f"{cause}, but counted. For a total, add --ignore-row.")
        return []

    def _require_totals_to_add_up(self) -> None:
        votes, parts = _sum(self.parties), dict[Tally, list[Tally]]()
        # The totals of all sections add up to the votes, or to twice that with a grand total.
        stated, rows = _sum(self._totals), sum(len(entry.rows) for entry in self._totals)
        if rows > 1 and stated in (votes, 2 * votes, votes + _sum(self.no_votes)):
            return
        for members in self.parties, self.parties + self.no_votes:
            order = sorted({*members, *self._totals} - parts.keys(), key=lambda e: e.rows[0])
            parts |= _parts_of_sums(order, set(self._totals))
        # A larger total may include invalid papers that have no row.
        least = votes if self._is_confirmed(self.parties) else inf
        wrong = [e for e in self._totals if e not in parts and 0 < e.votes < least]
        self._refuse(wrong, "{} looks like a total, but is not the sum of other rows")
        partial = [e for e in parts if e.votes < votes and not _SUBTOTAL.search(plain(e.name))]
        if len(partial) == 1 and partial[0].label.is_sure:
            outside = [e for e in self.parties if e not in parts[partial[0]] and e.votes]
            self._refuse(outside, "the total does not include {}, which may be no party")


def _sum(entries: Iterable[Tally]) -> Votes:
    return sum(entry.votes for entry in entries)


def _parts_of_sums(entries: list[Tally], suspects: set[Tally]) -> dict[Tally, list[Tally]]:
    """Map each suspect that is the sum of adjacent entries to those entries, farthest first."""
    values = [entry.votes for entry in entries]
    least = {entry: 2 if entry.label.may_be_a_name else 1 for entry in suspects}
    runs = find_sums(values, lambda at, size: size >= least.get(entries[at], inf))
    return {entries[at]: [entries[part] for part in run] for at, run in runs.items()}


def _whole_areas(rows: list[ResultRow]) -> list[str]:
    """Return the areas that are sums of other districts, by their labels or each party's votes."""
    areas: dict[str, Votes] = defaultdict(int)
    # Each area's votes are packed into one integer, 64 bits a party, to add whole areas at once.
    places: dict[str, int] = defaultdict(lambda: 1 << 64 * (len(places) % 256))
    for _, area, name, votes, _ in rows if rows and rows[0][1] is not None else ():
        areas[area or ""] += places[name] * (votes or 0)
    sums = find_sums([*areas.values()], lambda _, parts: parts > 1 < len(places))
    largest = [a for a in nlargest(2, areas, areas.__getitem__) if labels.is_surely(a, Kind.TOTAL)]
    wholes = [a for at, a in enumerate(areas) if at in sums or a in labels.TOTAL_LABELS] + largest
    return wholes if len(set(wholes)) < len(areas) else []
