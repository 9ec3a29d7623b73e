"""Trying every table, one outcome at a time. It shares no code with the solver or the prover."""

from itertools import combinations, combinations_with_replacement, product

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.errors import OutOfBounds
from axiomatics.model import Election, Profile
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import Domain


class Unassigned(BaseException):
    pass


def elections_within(max_parties, max_voters, domain):
    return [
        Election(Profile([(ballot, 1) for ballot in ballots], parties), tau)
        for size in range(1, max_parties + 1)
        for parties in combinations("abcd"[:max_parties], size)
        for voters in range(1, max_voters + 1)
        for ballots in combinations_with_replacement(domain.ballots(parties), voters)
        for tau in domain.thresholds(voters)
    ]


def feasible(election):
    profile, tau = election
    return [frozenset(each) for each in subsets(profile.parties) if profile.is_feasible(each, tau)]


def cases_of(axiom, elections, max_voters):
    if load_axiom(axiom).traits.elections == 1:
        return [Case(*election) for election in elections]
    return [
        Case(*first, second)
        for first, second in product(elections, repeat=2)
        if first.profile.parties == second.profile.parties
        and first.profile.voters + second.profile.voters <= max_voters
    ]


def breaks(axiom, case, domain=None, inside=None):
    """A condition on a rule. If elections are given, a breach must show `inside` them."""
    axiom, domain = load_axiom(axiom), domain or Domain()

    def condition(rule):
        strays = []

        def confined(profile, tau):
            if inside is not None and profile.parties and (profile, tau) not in inside:
                strays.append(profile)
                raise OutOfBounds
            return rule(profile, tau)

        examiner = Examiner(confined, axiom, domain, premise_met=True)
        if not any(examiner.findings(case)):
            return False
        strays.clear()
        return examiner.excluding_choices(case) is None and not strays

    return condition


def keeps(*arguments):
    broken = breaks(*arguments)
    return lambda rule: not broken(rule)


def some_rule_meets(conditions):
    return _culprits(conditions, {}) is None


def _culprits(conditions, table):
    """The rows to blame if the table cannot be completed. Changing others would not help."""
    read = set()

    def rule(profile, tau):
        if not profile.parties:
            return frozenset()
        if (election := Election(profile, tau)) not in table:
            raise Unassigned(election)
        read.add(election)
        return table[election]

    for done, condition in enumerate(conditions):
        read.clear()
        try:
            if not condition(rule):
                return read
        except Unassigned as gap:
            (election,), blamed = gap.args, set()
            for outcome in feasible(election):
                culprits = _culprits(conditions[done:], {**table, election: outcome})
                if culprits is None or election not in culprits:
                    return culprits
                blamed |= culprits - {election}
            return blamed
    return None
