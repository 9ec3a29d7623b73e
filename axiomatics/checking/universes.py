"""Parallel universes, for axioms: the rule is run under every tie-break order."""

from itertools import permutations

from axiomatics.checking.definition import Selector
from axiomatics.checking.instances import IntractableError
from axiomatics.model import Outcome, Profile, Votes
from axiomatics.model.ballot import subsets

MOST_PARTIES = 7


def all_outcomes(rule: Selector, profile: Profile, tau: Votes) -> list[Outcome]:
    """Return each outcome that the rule gives under some tie-break order, smaller sets first.

    >>> from axiomatics.rules import stv
    >>> all_outcomes(stv, Profile.parse("1: a > b, 1: b > a"), 2)
    [frozenset({'a'}), frozenset({'b'})]
    """
    if len(profile.parties) > MOST_PARTIES:
        raise IntractableError(f"more than {MOST_PARTIES} parties have too many tie-break orders")
    found = [frozenset(rule(profile.reorder(each), tau)) for each in permutations(profile.parties)]
    # A set of sets would have the prover go through each of its contents, in every order.
    possible = map(frozenset, subsets(profile.parties))
    return [each for each in possible if each in found]
