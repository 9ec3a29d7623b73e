"""What an axiom is tested on, and what makes one counterexample smaller than another."""

from typing import NamedTuple

from axiomatics.model import Election, Profile, Votes
from axiomatics.model.notation import plural


class Size(NamedTuple):
    """The size of a case. Sizes compare by parties, then voters, then ranked positions in all."""

    parties: int
    voters: Votes
    positions: Votes

    def __str__(self) -> str:
        nouns = ("party", "voter", "ranked position")
        return ", ".join(plural(count, noun) for count, noun in zip(self, nouns, strict=True))


class Case(NamedTuple):
    """The election that an axiom is applied to, with a second one if the axiom combines two."""

    profile: Profile
    tau: Votes
    second: Election | None = None

    @property
    def elections(self) -> list[Election]:
        first = Election(self.profile, self.tau)
        return [first, self.second] if self.second else [first]

    @property
    def order(self) -> tuple[object, ...]:
        """Return a sort key: the size first, then the lower τ, then the earlier ballots."""
        place = self.profile.parties.index
        return self.size, *(
            (tau, sorted(((len(r), [*map(place, r)], n) for r, n in profile.items()), reverse=True))
            for profile, tau in self.elections
        )

    @property
    def size(self) -> Size:
        profiles = [election.profile for election in self.elections]
        return Size(
            len(self.profile.parties),
            sum(profile.voters for profile in profiles),
            sum(len(ranking) * count for each in profiles for ranking, count in each.items()),
        )
