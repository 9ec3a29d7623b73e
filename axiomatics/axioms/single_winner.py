"""The versions of four axioms for τ = n, where at most one party wins.

There, one blank ballot would keep every party below τ, and the usual wording would hold for every
rule. So a voter who stays at home leaves the election, and τ falls with the number of voters.
"""

from axiomatics.axioms import thresholds
from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Ballot, Outcome, Profile, Votes
from axiomatics.model.notions import without


def participation(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No voter gets a better winner by staying at home."""
    voter = pick.voter(profile)
    abstaining = voter.best(_outcome_without(voter, rule, profile, tau, pick))
    if voter.prefers(abstaining, voter.best(rule(profile, tau))):
        return Violation(
            f"By staying at home the voter gets {abstaining}, a better representative."
        )
    return None


def positive_involvement(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A winner still wins when a voter who ranks it first joins the election."""
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(voter.top(1) == (party,))
    abstaining = _outcome_without(voter, rule, profile, tau, pick)
    if party in abstaining and party not in rule(profile, tau):
        return Violation(f"{party} is selected only if a voter who ranks it first stays at home.")
    return None


def negative_involvement(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """A loser still loses when a voter who prefers it to no other party joins the election."""
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(not any(voter.prefers(party, other) for other in profile.parties))
    abstaining = _outcome_without(voter, rule, profile, tau, pick)
    if party not in abstaining and party in rule(profile, tau):
        return Violation(f"{party} is selected only if a voter who ranks it last takes part.")
    return None


def threshold_monotonicity(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Raising the threshold brings no new party in. At τ = n, this premise is never met."""
    pick.assume(tau < profile.voters)
    return thresholds.threshold_monotonicity(rule, profile, tau, pick)


def _outcome_without(
    voter: Ballot, rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Outcome:
    pick.assume(profile.voters > 1)
    return rule(without(profile, voter), tau - 1)
