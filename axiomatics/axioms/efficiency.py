"""A rule should not leave out parties for no reason."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.ballot import show_set


def set_maximality(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No feasible set strictly contains the outcome."""
    selected = rule(profile, tau)
    # Subsets of a feasible set are feasible, so it is enough to add one party.
    for party in profile.parties:
        if party not in selected and profile.is_feasible(selected | {party}, tau):
            return Violation(
                f"{party} is left out, but {show_set(selected | {party})} is feasible."
            )
    return None


def weak_efficiency(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """The outcome is not empty if some non-empty set is feasible."""
    party = pick.one_of(profile.parties)
    pick.assume(profile.is_feasible({party}, tau))
    if not rule(profile, tau):
        return Violation(f"No party is selected, but {show_set({party})} is feasible.")
    return None


def unanimity(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """If τ or more ballots are not blank, and all put one party first, it is selected."""
    party = pick.one_of(profile.parties)
    first = profile.scores(profile.parties)
    pick.assume(first[party] >= tau and first[party] == sum(first.values()))
    if party not in rule(profile, tau):
        return Violation(f"Every ballot that is not blank puts {party} first, but it is left out.")
    return None
