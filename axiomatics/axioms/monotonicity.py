"""More support should not hurt."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Party, Profile, Ranking, Votes


def raised(party: Party, ranking: Ranking) -> list[Ranking]:
    """The ranking with the party moved up any number of places, or added anywhere if absent."""
    rest = tuple(other for other in ranking if other != party)
    places = ranking.index(party) if party in ranking else len(ranking) + 1
    return [(*rest[:place], party, *rest[place:]) for place in range(places)]


def monotonicity(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A selected party stays selected when one voter ranks it higher."""
    party = pick.one_of(profile.parties)
    pick.assume(party in rule(profile, tau))
    voter = pick.voter(profile)
    report = pick.change(voter, lambda ranking: raised(party, ranking))
    if party not in rule(profile.replace(voter, report), tau):
        return Violation(f"{party} is ranked higher by one voter, and is no longer selected.")
    return None
