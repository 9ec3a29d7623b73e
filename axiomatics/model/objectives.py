"""Keys for `Profile.best_feasible`."""

from collections.abc import Iterable

from axiomatics.model.profile import Outcome, Profile, Votes


class Reach:
    """A key for `Profile.best_feasible` that large profiles maximise without trying every set.

    Its value is a tuple: for each depth, the number of voters who rank a selected party within that
    many places.

    Args:
        depths: The depths, the most important first.
    """

    def __init__(self, depths: Iterable[int]) -> None:
        self.depths = tuple(depths)

    def __call__(self, profile: Profile, parties: Outcome) -> tuple[Votes, ...]:
        return tuple(profile.represented(parties, within=depth) for depth in self.depths)
