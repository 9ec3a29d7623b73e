"""What two electorates agree on should hold for both together."""

from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.model import Profile, Votes


@axiom(elections=2)
def reinforcement(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party selected in two elections is selected when ballots and thresholds are added."""
    other, other_tau = pick.second_election()
    party = pick.one_of(profile.parties)
    pick.assume(party in rule(profile, tau) and party in rule(other, other_tau))
    if party not in rule(profile + other, tau + other_tau):
        return Violation(f"{party} is selected in each election, but not in both together.")
    return None
