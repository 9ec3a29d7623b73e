"""Notions about ballots that axioms name.

A proof for any number of parties cannot look at single ballots. It knows what each of these means
for the scores instead.
"""

from collections.abc import Iterable

from axiomatics.model.ballot import Ballot, Party, Ranking
from axiomatics.model.profile import Profile, Votes


def solid_backers(profile: Profile, coalition: Iterable[Party]) -> Votes:
    """The voters who rank exactly these parties first, in any order."""
    parties = frozenset(coalition)
    return profile.count(lambda ranking: frozenset(ranking[: len(parties)]) == parties)


def together(ranking: Ranking, one: Party, other: Party) -> bool:
    """The two are next to each other, or both absent."""
    if one in ranking and other in ranking:
        return abs(ranking.index(one) - ranking.index(other)) == 1
    return one not in ranking and other not in ranking


def are_clones(profile: Profile, one: Party, other: Party) -> bool:
    """The two are together on every ballot."""
    return profile.count(lambda ranking: not together(ranking, one, other)) == 0


def raised(party: Party, ranking: Ranking) -> list[Ranking]:
    """The ranking with the party moved up any number of places, or added anywhere if absent."""
    rest = tuple(other for other in ranking if other != party)
    places = ranking.index(party) if party in ranking else len(ranking) + 1
    return [(*rest[:place], party, *rest[place:]) for place in range(places)]


def extended(ranking: Ranking, parties: Iterable[Party]) -> list[Ranking]:
    """The ranking with one more of the parties at its end."""
    return [(*ranking, party) for party in parties if party not in ranking]


def without(profile: Profile, voter: Ballot) -> Profile:
    """The profile once this voter of it has left the election."""
    return profile._without(voter)


def beats(profile: Profile, one: Party, other: Party) -> bool:
    """The one wins their duel: it has the higher score when just the two are in."""
    scores = profile.scores({one, other})
    return scores[one] > scores[other]
