"""Voting should not be worse than staying at home, which is to cast a blank ballot.

Each starts from the election in which the voter takes part, so it also speaks of real elections
and of full rankings, where no ballot is blank.
"""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes


def participation(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No voter gets a better representative by casting a blank ballot."""
    voter = pick.voter(profile)
    voting = voter.best(rule(profile, tau))
    abstaining = voter.best(rule(profile.replace(voter, ()), tau))
    if voter.prefers(abstaining, voting):
        return Violation(
            f"By staying at home the voter gets {abstaining}, a better representative."
        )
    return None


def positive_involvement(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A selected party stays in when a blank ballot becomes one that ranks it first."""
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(voter.top(1) == (party,))
    if party not in rule(profile, tau) and party in rule(profile.replace(voter, ()), tau):
        return Violation(f"{party} is selected only if a voter who ranks it first stays at home.")
    return None


def negative_involvement(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A party left out stays out when a blank ballot becomes one that does not rank it."""
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(not voter.prefers(party, None))
    if party in rule(profile, tau) and party not in rule(profile.replace(voter, ()), tau):
        return Violation(f"{party} is selected only if a voter who does not rank it takes part.")
    return None
