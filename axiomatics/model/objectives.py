"""Keys for `Profile.best_feasible`."""

from collections.abc import Iterable

from axiomatics.model.profile import Outcome, Profile, Votes


class Reach:
    """For each depth in turn, the voters who rank a selected party within that many places.

    Large profiles maximise this key without trying every feasible set.
    """

    def __init__(self, depths: Iterable[int]) -> None:
        self.depths = tuple(depths)

    def __call__(self, profile: Profile, parties: Outcome) -> tuple[Votes, ...]:
        return tuple(profile.represented(parties, within=depth) for depth in self.depths)
