"""A group of τ voters should get a representative."""

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notions import solid_backers


def direct_winners(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party that τ voters rank first is selected."""
    party = pick.one_of(profile.parties)
    first = profile.scores(profile.parties)[party]
    pick.assume(first >= tau)
    if party not in rule(profile, tau):
        return Violation(f"{party} is first on {first} of the ballots, but it is left out.")
    return None


def solid_coalitions(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """If τ voters rank the same set of parties above all others, one of those is selected."""
    coalition = set(pick.one_of(subsets(profile.parties, at_least=1)))
    backers = solid_backers(profile, coalition)
    pick.assume(backers >= tau)
    if rule(profile, tau).isdisjoint(sorted(coalition)):
        return Violation(
            f"{show_set(coalition)} tops {backers} of the ballots, but none of it is selected."
        )
    return None


def local_stability(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No τ voters prefer the same outsider to every selected party."""
    selected = rule(profile, tau)
    for party in profile.parties:
        if party not in selected and (backers := profile.scores(selected | {party})[party]) >= tau:
            return Violation(
                f"{party} is left out, but beats the outcome on {backers} of the ballots."
            )
    return None


def unrepresented_voters(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """No τ unrepresented voters rank the same party."""
    selected = rule(profile, tau)
    for party in profile.parties:
        backers = profile.represented(selected | {party}) - profile.represented(selected)
        if backers >= tau:
            return Violation(f"{party} is on {backers} of the ballots that elect nobody.")
    return None
