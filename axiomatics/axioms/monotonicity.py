"""More support should not hurt."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.notions import raised


def monotonicity(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A selected party stays selected when one voter ranks it higher."""
    party = pick.one_of(profile.parties)
    pick.assume(party in rule(profile, tau))
    voter = pick.voter(profile)
    report = pick.change(voter, lambda ranking: raised(party, ranking))
    if party not in rule(profile.replace(voter, report), tau):
        return Violation(f"{party} is ranked higher by one voter, and is no longer selected.")
    return None
