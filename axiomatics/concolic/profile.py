"""A profile whose counts are recording numbers."""

from collections.abc import Callable, Iterable
from typing import Any

from axiomatics.errors import InputError
from axiomatics.model import Ballot, Party, Profile, Ranking


class RecordingProfile(Profile):
    """A profile that keeps a count for every ranking, even if that count is 0.

    A score then adds up all the rankings that could count for it, without asking which are cast.
    So one path covers many sets of ballots. Only `items` has to ask.
    """

    __slots__ = ("_items", "_scores")
    _counts: dict[Ranking, Any]
    _items: list[tuple[Ranking, Any]] | None
    _scores: dict[tuple[Party, ...], dict[Party, Any]]

    @staticmethod
    def _trusted(parties: tuple[Party, ...], counts: dict[Ranking, Any]) -> "RecordingProfile":
        profile = object.__new__(RecordingProfile)
        profile._parties, profile._counts = parties, counts
        profile._items, profile._scores = None, {}
        return profile

    def _derived(self, ballots: Iterable[tuple[Ranking, Any]], parties: Ranking) -> Profile:
        counts: dict[Ranking, Any] = {}
        for ranking, count in ballots:
            counts[ranking] = counts[ranking] + count if ranking in counts else count
        return self._trusted(parties, counts)

    def items(self) -> Iterable[tuple[Ranking, Any]]:
        if self._items is None:
            self._items = [(ranking, count) for ranking, count in super().items() if count > 0]
        return list(self._items)

    def scores(self, parties: Iterable[Party]) -> dict[Party, Any]:
        if (known := self._known(parties)) not in self._scores:
            self._scores[known] = super().scores(known)
        return dict(self._scores[known])

    def count(self, condition: Callable[[Ranking], object]) -> Any:
        total = 0
        for ranking, count in self._counts.items():
            try:
                is_met = bool(condition(ranking))
            except Exception:
                # A plain profile would show the condition this ballot only if somebody cast it.
                if count > 0:
                    raise
            else:
                total = total + count if is_met else total
        return total

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        return self.replace_group(voter, report, 1)

    def replace_group(
        self, voter: Ballot | Ranking, report: Ballot | Ranking, size: Any
    ) -> Profile:
        old, new = self._old_and_new(voter, report)
        return self._derived([*self._counts_without(old, size).items(), (new, size)], self._parties)

    def _counts_without(self, old: Ranking, size: Any, error: str = "") -> dict[Ranking, Any]:
        if not 1 <= size <= self._counts.get(old, 0):
            raise InputError("too few voters cast this ballot")
        return {**self._counts, old: self._counts[old] - size}

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        return self._derived([*self._counts.items(), *counts_of(other).items()], self._parties)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Profile):
            return NotImplemented
        mine, theirs = self._counts, counts_of(other)
        return self._parties == other.parties and all(
            mine.get(ranking, 0) == theirs.get(ranking, 0) for ranking in {**mine, **theirs}
        )

    def __hash__(self) -> int:
        return hash((self._parties, frozenset(self.items())))


def counts_of(profile: Profile) -> dict[Ranking, Any]:
    """Return the count of each ranking, without making a recording profile compare any to 0."""
    return profile._counts if isinstance(profile, RecordingProfile) else dict(profile.items())
