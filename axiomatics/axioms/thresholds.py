"""How the outcome may change when the threshold rises."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.ballot import show_set


def threshold_monotonicity(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Raising the threshold brings no new party in."""
    higher = pick.threshold(at_least=tau)
    for party in profile.parties:
        if party not in rule(profile, tau) and party in rule(profile, higher):
            return Violation(f"{party} is left out at τ = {tau}, but selected at τ = {higher}.")
    return None


def losing_parties(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Deleting the parties that lose at τ changes nothing at τ or above."""
    higher = pick.threshold(at_least=tau)
    winners_only = profile.restrict(rule(profile, tau))
    before, after = rule(profile, higher), rule(winners_only, higher)
    if before != after:
        return Violation(
            f"Deleting the losers of τ = {tau} turns the outcome at τ = {higher} "
            f"from {show_set(before)} into {show_set(after)}."
        )
    return None
