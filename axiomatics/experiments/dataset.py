"""The ballots that an analysis runs on, together with what is known of each voter."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from axiomatics.model import Party, Ranking, Votes
from axiomatics.model.arrays.profile import ArrayProfile

Shares = dict[Party, Fraction]


def shares_of(votes: Mapping[Party, Votes]) -> Shares:
    total = sum(votes.values())
    return {party: Fraction(count, total) for party, count in votes.items()}


class Response(NamedTuple):
    """The answer of one voter, or of several who answered alike."""

    ranking: Ranking
    intention: Party | None = None
    """This is the party that they voted for, or meant to, in the real election."""
    voters: int = 1
    weight: Votes = 1
    """This is the weight of each of the voters."""

    @property
    def votes(self) -> Votes:
        return self.voters * self.weight


@dataclass(frozen=True)
class Dataset:
    name: str
    profile: ArrayProfile = field(repr=False)
    """The profile is weighted, and has no blank ballots."""
    responses: tuple[Response, ...] | None = field(default=None, repr=False)
    """These are all answers, counted or not, or None if only the profile is known."""
    has_weights: bool = False
    blank: Votes = 0

    @staticmethod
    def of(
        name: str, parties: Sequence[Party], responses: Iterable[Response], has_weights: bool
    ) -> "Dataset":
        # Sorting keeps the order of a file's rows from changing who gets which noise.
        listed = sorted(responses, key=lambda each: each._replace(intention=each.intention or ""))
        profile = ArrayProfile([(r.ranking, r.votes) for r in listed if r.ranking], parties)
        blank = sum(each.voters for each in listed if not each.ranking)
        return Dataset(name, profile, tuple(listed), has_weights, blank)

    @cached_property
    def counted(self) -> list[Response]:
        """Return the answers that make up the profile."""
        if self.responses is not None:
            return [each for each in self.responses if each.ranking and each.votes]
        ballots = list(self.profile.items())
        if all(count.denominator == 1 for _, count in ballots):
            return [Response(ranking, voters=int(count)) for ranking, count in ballots]
        return [Response(ranking, weight=count) for ranking, count in ballots]

    @property
    def with_intention(self) -> list[Response]:
        return [each for each in self.counted if each.intention] if self.responses else []

    def intended_votes(self) -> dict[Party, Votes]:
        """Return the total weight of the voters who intend to vote for each party."""
        votes: dict[Party, Votes] = dict.fromkeys(self.profile.parties, 0)
        for response in self.counted:
            if response.intention:
                votes[response.intention] = votes.get(response.intention, 0) + response.votes
        return votes

    def reweighted(self, weight: Callable[[Response], Votes]) -> "Dataset":
        responses = (each._replace(weight=weight(each)) for each in self.responses or ())
        return Dataset.of(self.name, self.profile.parties, responses, has_weights=True)
