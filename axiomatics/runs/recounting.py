"""A profile for axioms that change one ballot after another: it counts only what has changed."""

from collections.abc import Iterable

from axiomatics.model import Ballot, Outcome, Party, Profile, Ranking, Votes

_MOST_SETS_KEPT = 4096


class Recounting(Profile):
    __slots__ = ("_origin", "_scored")
    _origin: "tuple[Recounting, Ranking, Ranking] | None"
    """The profile in which one voter cast the first ranking, where she now casts the second."""
    _scored: dict[Outcome, dict[Party, Votes]]

    @staticmethod
    def of(profile: Profile) -> "Recounting":
        made = object.__new__(Recounting)
        made._parties, made._counts = profile._parties, profile._counts
        made._origin, made._scored = None, {}
        return made

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        old = voter.ranking if isinstance(voter, Ballot) else tuple(voter)
        new = report.ranking if isinstance(report, Ballot) else self._ranking_here(report)
        changed = Recounting.of(super().replace(old, Ballot(new)))
        # Only one step is followed, or a long row of changes would recurse as deep.
        if self._origin is None:
            changed._origin = self, old, new
        return changed

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        among = frozenset(parties)
        scores = self._scored.get(among)
        if scores is None:
            if self._origin is None:
                scores = super().scores(among)
            else:
                origin, old, new = self._origin
                scores = origin.scores(among)
                for ranking, change in ((old, -1), (new, 1)):
                    for party in ranking:
                        if party in among:
                            scores[party] += change
                            break
            if len(self._scored) < _MOST_SETS_KEPT:
                self._scored[among] = scores
        return scores.copy()
