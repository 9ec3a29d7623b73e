"""A profile that updates its scores when one ballot changes, instead of counting again."""

from collections.abc import Iterable

from axiomatics.model import Ballot, Outcome, Party, Profile, Ranking, Votes
from axiomatics.model.ballot import representative

_MOST_SETS_CACHED = 4096


class IncrementalProfile(Profile):
    __slots__ = ("_cache", "_origin")
    _origin: "tuple[IncrementalProfile, Ranking, Ranking] | None"
    """If `replace` made this profile, the original profile and the old and new ranking."""
    _cache: dict[Outcome, dict[Party, Votes]]

    @staticmethod
    def of(profile: Profile) -> "IncrementalProfile":
        made = object.__new__(IncrementalProfile)
        made._parties, made._counts = profile._parties, profile._counts
        made._origin, made._cache = None, {}
        return made

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        old, new = self._old_and_new(voter, report)
        changed = IncrementalProfile.of(super().replace(old, Ballot(new)))
        # Only one step is followed, or a long chain of changes would recurse as deep.
        if self._origin is None:
            changed._origin = self, old, new
        return changed

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        among = frozenset(parties)
        scores = self._cache.get(among)
        if scores is None:
            if self._origin is None:
                scores = super().scores(among)
            else:
                origin, old, new = self._origin
                scores = origin.scores(among)
                for ranking, change in ((old, -1), (new, 1)):
                    if (party := representative(ranking, among)) is not None:
                        scores[party] += change
            if len(self._cache) < _MOST_SETS_CACHED:
                self._cache[among] = scores
        return scores.copy()
