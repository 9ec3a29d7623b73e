"""A later preference should not count for or against an earlier one."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Party, Profile, Votes
from axiomatics.model.notions import extended


def later_no_harm(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Adding a party at the end of a ballot puts out no party that was on it."""
    party, longer = _pick_extension(profile, pick)
    if party in rule(profile, tau) and party not in rule(longer, tau):
        return Violation(f"A voter puts {party} out by adding a party below it.")
    return None


def later_no_help(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Adding a party at the end of a ballot brings in no party that was on it."""
    party, longer = _pick_extension(profile, pick)
    if party not in rule(profile, tau) and party in rule(longer, tau):
        return Violation(f"A voter brings {party} in by adding a party below it.")
    return None


def _pick_extension(profile: Profile, pick: Pick) -> tuple[Party, Profile]:
    """Pick a party on a voter's ballot, and the profile after she adds another at the end."""
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(voter.prefers(party, None))
    report = pick.change(voter, lambda ranking: extended(ranking, profile.parties))
    return party, profile.replace(voter, report)
