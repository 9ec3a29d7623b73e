"""Splitting a party in two should change nothing."""

from itertools import combinations, permutations

from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.checking.universes import all_outcomes
from axiomatics.model import Profile, Votes
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notions import are_clones


def generic(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    """In no set of parties do two share the lowest score."""
    scores = profile.scores(pick.one_of(subsets(profile.parties, at_least=2)))
    one, other = pick.one_of(combinations(scores.keys(), 2))
    return scores[one] != scores[other] or any(score < scores[one] for score in scores.values())


@axiom(where=generic, cloned=True)
def clones(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """On generic profiles, deleting one of two clones changes nothing else."""
    kept, clone = pick.one_of(permutations(profile.parties, 2))
    pick.assume(are_clones(profile, kept, clone))
    others = [party for party in profile.parties if party != clone]
    before, after = rule(profile, tau), rule(profile.restrict(others), tau)
    for party in others:
        was_in = party in before or (party == kept and clone in before)
        if was_in != (party in after):
            effect = "puts {} out" if was_in else "brings {} in"
            return Violation(f"Deleting {clone}, a clone of {kept}, {effect.format(party)}.")
    return None


@axiom(cloned=True)
def clones_all_universes(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Deleting one of two clones keeps the set of outcomes over all tie-break orders."""
    kept, clone = pick.one_of(permutations(profile.parties, 2))
    pick.assume(are_clones(profile, kept, clone))
    others = [party for party in profile.parties if party != clone]
    before = all_outcomes(rule, profile, tau)
    after = all_outcomes(rule, profile.restrict(others), tau)
    for outcome in map(frozenset, subsets(others)):
        alike = (
            [outcome, outcome | {clone}, outcome ^ {kept, clone}] if kept in outcome else [outcome]
        )
        if any(each in before for each in alike) != (outcome in after):
            return Violation(
                f"Deleting {clone}, a clone of {kept}, changes whether some tie-break order "
                f"gives {show_set(outcome)}, with the two read as one."
            )
    return None
