"""Rules made for testing, and a short way to hold a rule against an axiom on one election."""

import random
from functools import cache

from model.literal_rules import LITERAL_RULES, feasible_sets
from model.samples import voters_of

from axiomatics import Profile
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.model import Election
from axiomatics.model.domain import Domain
from axiomatics.rules import load_rule

EVERYTHING = Domain()


def tabulated(name, noise=0.0):
    """A literal rule that, on this share of all elections, selects an arbitrary feasible set."""

    @cache
    def entry(*election):
        draw = random.Random(repr((name, election))) if noise else None
        if draw and draw.random() < noise:
            return draw.choice(feasible_sets(*election))
        return frozenset(LITERAL_RULES[name](*election))

    return lambda parties, voters, tau: entry(parties, tuple(sorted(voters)), tau)


def on_profiles(literal_rule):
    return cache(lambda profile, tau: literal_rule(profile.parties, voters_of(profile), tau))


def nobody(profile, tau):
    return set()


def case_of(ballots, tau, parties=None, second=None):
    profile = Profile.parse(ballots, parties)
    other = second and Election(Profile.parse(second[0], profile.parties), second[1])
    return Case(profile, tau, other)


def examiner_of(rule, axiom, domain=EVERYTHING):
    return Examiner(load_rule(rule), load_axiom(axiom), domain)


def breaches(rule, axiom, case, domain=EVERYTHING):
    """The reason of each violation, by its picks."""
    return {
        tuple(choice.value for choice in finding.choices): finding.violation.reason
        for finding in examiner_of(rule, axiom, domain).findings(case)
    }
