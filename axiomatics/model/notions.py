"""Helpers about ballots that axioms call.

A proof for any number of parties cannot look at single ballots. Instead, it knows what each of
these functions implies for the scores.
"""

from collections.abc import Iterable

from axiomatics.model.ballot import Ballot, Party, Ranking
from axiomatics.model.profile import Profile, Votes


def solid_backers(profile: Profile, coalition: Iterable[Party]) -> Votes:
    """Return the number of voters who rank exactly these parties first, in any order."""
    parties = frozenset(coalition)
    return profile.count(lambda ranking: frozenset(ranking[: len(parties)]) == parties)


def together(ranking: Ranking, one: Party, other: Party) -> bool:
    """Return whether the two parties are next to each other in the ranking, or both absent."""
    if one in ranking and other in ranking:
        return abs(ranking.index(one) - ranking.index(other)) == 1
    return one not in ranking and other not in ranking


def are_clones(profile: Profile, one: Party, other: Party) -> bool:
    """Return whether the two parties are `together` on every ballot."""
    return profile.count(lambda ranking: not together(ranking, one, other)) == 0


def raised(party: Party, ranking: Ranking) -> list[Ranking]:
    """Return each ranking that moves the party up, or that adds it anywhere if it is absent."""
    rest = tuple(other for other in ranking if other != party)
    places = ranking.index(party) if party in ranking else len(ranking) + 1
    return [(*rest[:place], party, *rest[place:]) for place in range(places)]


def extended(ranking: Ranking, parties: Iterable[Party]) -> list[Ranking]:
    """Return each ranking that appends one more of the parties."""
    return [(*ranking, party) for party in parties if party not in ranking]


def without(profile: Profile, voter: Ballot) -> Profile:
    """Return the profile after this voter has left the election."""
    return profile._without(voter)


def beats(profile: Profile, one: Party, other: Party) -> bool:
    """Return whether `one` has the higher score when just these two parties are selected."""
    scores = profile.scores({one, other})
    return scores[one] > scores[other]
