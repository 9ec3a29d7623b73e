"""Changes to an election that should leave its outcome alone."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.ballot import show_set


def candidacy(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Deleting a party that is left out changes nothing."""
    loser, before = pick.one_of(profile.parties), rule(profile, tau)
    pick.assume(loser not in before)
    after = rule(profile.restrict([party for party in profile.parties if party != loser]), tau)
    if before != after:
        return Violation(f"Deleting {loser} turns {show_set(before)} into {show_set(after)}.")
    return None


def homogeneity(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Doubling every count and τ changes nothing."""
    before, after = rule(profile, tau), rule(profile + profile, 2 * tau)
    if before != after:
        return Violation(f"Doubling the election turns {show_set(before)} into {show_set(after)}.")
    return None
