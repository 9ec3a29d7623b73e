"""A profile whose counts are recording numbers."""

from collections.abc import Callable, Iterable
from typing import Any

from axiomatics.errors import InputError
from axiomatics.model import Ballot, Party, Profile, Ranking
from axiomatics.model.ballot import representative


class RecordingProfile(Profile):
    """It keeps a count even for a ballot that nobody casts.

    A score then adds up all the ballots that could count for it, without asking which are cast.
    So one path covers many sets of ballots. Only `items` has to ask.
    """

    __slots__ = ("_cast", "_scores")
    _counts: dict[Ranking, Any]
    _cast: list[tuple[Ranking, Any]] | None
    _scores: dict[tuple[Party, ...], dict[Party, Any]]

    @staticmethod
    def _trusted(parties: tuple[Party, ...], counts: dict[Ranking, Any]) -> "RecordingProfile":
        profile = object.__new__(RecordingProfile)
        profile._parties, profile._counts = parties, counts
        profile._cast, profile._scores = None, {}
        return profile

    def _of(self, ballots: Iterable[tuple[Ranking, Any]], parties: Ranking) -> Profile:
        counts: dict[Ranking, Any] = {}
        for ranking, count in ballots:
            counts[ranking] = counts[ranking] + count if ranking in counts else count
        return self._trusted(parties, counts)

    def items(self) -> Iterable[tuple[Ranking, Any]]:
        if self._cast is None:
            self._cast = [(ranking, count) for ranking, count in super().items() if count > 0]
        return list(self._cast)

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
                # A true profile would show the condition this ballot only if somebody cast it.
                if count > 0:
                    raise
            else:
                total = total + count if is_met else total
        return total

    def supporters(self, party: Party, parties: Iterable[Party]) -> Profile:
        known = self._known(parties)
        backing = ((r, n) for r, n in self._counts.items() if representative(r, known) == party)
        return self._of(backing, self._parties)

    def restrict(self, parties: Iterable[Party]) -> Profile:
        kept = self._known(parties)
        cut = ((tuple([p for p in r if p in kept]), n) for r, n in self._counts.items())
        return self._of(cut, kept)

    def truncate(self, places: int) -> Profile:
        return self._of(((r[:places], n) for r, n in self._counts.items()), self._parties)

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        return self.replace_group(voter, report, 1)

    def replace_group(
        self, voter: Ballot | Ranking, report: Ballot | Ranking, size: Any
    ) -> Profile:
        new = report.ranking if isinstance(report, Ballot) else self._ranking_here(report)
        return self._of([*self._without(voter, size)._counts.items(), (new, size)], self._parties)

    def _without(self, voter: Ballot | Ranking, size: Any = 1) -> Profile:
        old = voter.ranking if isinstance(voter, Ballot) else tuple(voter)
        if not 1 <= size <= self._counts.get(old, 0):
            raise InputError("too few voters cast this ballot")
        return self._trusted(self._parties, {**self._counts, old: self._counts[old] - size})

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        return self._of([*self._counts.items(), *counts_of(other).items()], self._parties)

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
    """The count of each ballot, without asking a recording profile which ballots are cast."""
    return profile._counts if isinstance(profile, RecordingProfile) else dict(profile.items())
