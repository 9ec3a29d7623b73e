"""A profile for elections with millions of distinct ballots."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from axiomatics.errors import InputError
from axiomatics.model import Ballot, Outcome, Party, Profile, Ranking, Reach, Votes
from axiomatics.model.arrays.optimise import best_by_reach
from axiomatics.model.arrays.rank_table import RankTable, checked_ranks, rank_rows
from axiomatics.model.arrays.weights import Integers, Weights, integer_array, simplest
from axiomatics.model.ballot import show_ranking
from axiomatics.model.notation import exact_count


class ArrayProfile(Profile):
    """A `Profile`, with the same arguments and exact answers, that keeps its ballots in arrays.

    >>> profile = ArrayProfile.from_arrays(("a", "b"), [[0, 1], [1, -1]], [2, 1])
    >>> profile == Profile.parse("2: a > b, 1: b")
    True
    """

    # `_changes` holds what `replace` added and, as negative counts, what it took away. So the
    # changed profile shares the table, and every tally already made on it.
    __slots__ = ("_changes", "_listed", "_table")
    _table: RankTable
    _changes: Profile
    _listed: dict[Ranking, Votes] | None

    def __init__(
        self,
        ballots: Mapping[Ranking, Votes] | Iterable[tuple[Sequence[Party], Votes]],
        parties: Iterable[Party] | None = None,
    ) -> None:
        self._set_table(rank_table(Profile(ballots, parties)), None)

    @staticmethod
    def from_arrays(
        parties: Iterable[Party], ranks: ArrayLike, counts: ArrayLike, unit: Votes = 1
    ) -> ArrayProfile:
        """Build a profile from arrays, which are copied.

        Args:
            parties: The parties, in tie-break order.
            ranks: A row for each ballot, of indices into `parties`, padded with -1. Rows may recur.
            counts: A whole number for each row.
            unit: The weight of a count of 1. Give a Fraction for weighted ballots.

        Raises:
            InputError: A row is no ranking, or the counts are negative or do not fit the rows.
        """
        names = Profile({}, parties).parties
        rows = checked_ranks(np.asarray(ranks), len(names))
        if not exact_count(unit):
            raise InputError("the unit of the counts cannot be 0")
        weights = Weights(_checked_counts(counts, len(rows)), exact_count(unit))
        return table_profile(RankTable(names, rows, weights))

    @staticmethod
    def of(profile: Profile) -> ArrayProfile:
        """Return the same profile as an `ArrayProfile`."""
        return profile if isinstance(profile, ArrayProfile) else table_profile(rank_table(profile))

    @staticmethod
    def parse(text: str, parties: Iterable[Party] | None = None) -> ArrayProfile:
        return ArrayProfile.of(Profile.parse(text, parties))

    def _set_table(self, table: RankTable, changes: Profile | None) -> None:
        self._table, self._listed = table, None
        self._changes = self._trusted(table.parties, {}) if changes is None else changes
        self._parties = self._changes.parties

    def __reduce__(self) -> tuple[Any, ...]:
        return table_profile, (self._table, self._changes)

    @property
    def _counts(self) -> dict[Ranking, Votes]:  # type: ignore[override]
        """The count of each ranking. It is slow to build, so only some methods use it."""
        if self._listed is None:
            self._listed = dict(self._each_item())
        return self._listed

    def _each_item(self) -> Iterator[tuple[Ranking, Votes]]:
        listed = self._table.items(self._parties)
        if not self._changes._counts:
            return listed
        counts = dict(listed)
        for ranking, change in self._changes.items():
            counts[ranking] = simplest(counts.get(ranking, 0) + change)
        return (item for item in self._trusted(self._parties, counts).items() if item[1])

    @property
    def voters(self) -> Votes:
        return self._table.total

    def items(self) -> Iterable[tuple[Ranking, Votes]]:
        return list(self._counts.items())

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        changes = self._changes.scores(parties)
        counted = self._table.tally(changes).by_party
        return {party: counted[party] + change for party, change in changes.items()}

    def represented(self, parties: Iterable[Party], within: int | None = None) -> Votes:
        if within is not None and within < 0:
            return super().represented(parties, within)
        selected = self._known(parties)
        counted = sum(self._table.tally(selected).by_place[:within])
        return simplest(counted + self._changes.represented(selected, within))

    def supporters(self, party: Party, parties: Iterable[Party]) -> Profile:
        if self._changes._counts:
            return ArrayProfile.of(super().supporters(party, parties))
        return table_profile(self._table.supporters(party, self._known(parties)), self._changes)

    def best_feasible(self, tau: Votes, key: Callable[[Profile, Outcome], Any]) -> Outcome:
        if type(key) is not Reach or min(key.depths, default=0) < 0:
            return super().best_feasible(tau, key)
        return best_by_reach(self, tau, key, rank_table(self))

    def restrict(self, parties: Iterable[Party]) -> Profile:
        changes = self._changes.restrict(parties)
        return table_profile(self._table.over(changes.parties), changes)

    def truncate(self, places: int) -> Profile:
        if places < 0:
            return super().truncate(places)
        return table_profile(self._table.truncated(places), self._changes.truncate(places))

    def reorder(self, order: Iterable[Party]) -> Profile:
        return table_profile(self._table, self._changes.reorder(order))

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        old, new = self._old_and_new(voter, report)
        changes = dict(self._changes._counts)
        if self._table.cast(old) + changes.get(old, 0) < 1:
            raise InputError(f"no voter casts {show_ranking(old)}")
        changes[old] = changes.get(old, 0) - 1
        changes[new] = changes.get(new, 0) + 1
        return table_profile(self._table, self._trusted(self._parties, changes))

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        added = ArrayProfile.of(other)
        return table_profile(self._table.followed_by(added._table), self._changes + added._changes)


def rank_table(profile: Profile) -> RankTable:
    """Return the profile's ballots as a table, with the parties numbered in tie-break order."""
    if isinstance(profile, ArrayProfile) and not profile._changes._counts:
        return profile._table.over(profile.parties)
    ranks = rank_rows(profile.parties, list(profile._counts))
    return RankTable(profile.parties, ranks, Weights.of(profile._counts.values()))


def table_profile(table: RankTable, changes: Profile | None = None) -> ArrayProfile:
    """Return the profile of a table's ballots, with the counts in `changes` added."""
    profile = object.__new__(ArrayProfile)
    profile._set_table(table, changes)
    return profile


def _checked_counts(given: ArrayLike, rows: int) -> Integers:
    # Left to itself, NumPy reads a list with an integer past 63 bits as floats.
    counts = given if isinstance(given, np.ndarray) else np.array(given, dtype=object)
    if counts.shape != (rows,):
        raise InputError(f"counts must hold one number for each of the {rows} rows of ranks")
    if counts.dtype.kind in "iu" and np.can_cast(counts.dtype, np.int64):
        counts = counts.astype(np.int64)
    elif all(isinstance(count, Integral) for count in counts):
        counts = integer_array(map(int, counts))
    else:
        raise InputError("counts are integers; for weights, give a Fraction as their unit")
    if counts.min(initial=0) < 0:
        raise InputError(f"counts[{counts.argmin()}] is negative")
    return counts
