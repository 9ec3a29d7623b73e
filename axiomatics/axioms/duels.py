"""What the scores of two parties, when just they are in, should mean for the outcome."""

from itertools import permutations

from axiomatics.checking.definition import Pick, Selector, Violation
from axiomatics.model import Profile, Votes
from axiomatics.model.notions import beats


def pareto(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party is left out if another is above it on every ballot that ranks it."""
    party, other = pick.one_of(permutations(profile.parties, 2))
    pick.assume(profile.scores({party, other})[party] == 0)
    if party in rule(profile, tau):
        return Violation(f"{party} is selected, but all who rank it prefer {other}.")
    return None


def condorcet_winner(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party that wins each duel, and is feasible alone, is selected."""
    party = pick.one_of(profile.parties)
    pick.assume(all(beats(profile, party, other) for other in profile.parties if other != party))
    pick.assume(profile.is_feasible({party}, tau))
    if party not in rule(profile, tau):
        return Violation(f"{party} wins each duel and is feasible alone, but it is left out.")
    return None


def condorcet_loser(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party that loses each duel is not the whole outcome, if another is feasible alone."""
    party, rival = pick.one_of(permutations(profile.parties, 2))
    pick.assume(all(beats(profile, other, party) for other in profile.parties if other != party))
    pick.assume(profile.is_feasible({rival}, tau))
    if rule(profile, tau) == {party}:
        return Violation(f"Only {party} is selected, but it loses each duel and {rival} could be.")
    return None
