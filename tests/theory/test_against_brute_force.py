import random
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, permutations

import pytest
from theory.brute_force import breaks, cases_of, elections_within, feasible, keeps, some_rule_meets

from axiomatics.axioms.catalogue import BUILTIN, PAPER, load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Walk
from axiomatics.clock import Clock
from axiomatics.model import Election, Profile
from axiomatics.model.domain import Domain
from axiomatics.rules import load_rule
from axiomatics.theory import rule_space
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.formula import CnfFormula
from axiomatics.theory.questions import exists, forces, implies
from axiomatics.theory.symmetry import is_standard, renamed, standard_names
from axiomatics.theory.unknown_rule import UnknownRule

ON_TABLES = [name for name in BUILTIN if name != "clones-all-universes"]
TINY = [
    Bounds(2, 2, tau=2),
    Bounds(2, 2, Domain(full_rankings=True, single_winner=True)),
    Bounds(2, 1),
]


def starts(bounds):
    elections = elections_within(bounds.max_parties, bounds.max_voters, bounds.domain)
    return [election for election in elections if bounds.tau in (None, election.tau)]


def conditions(axioms, bounds):
    constraints = [
        (a, case) for a in axioms for case in cases_of(a, starts(bounds), bounds.max_voters)
    ]
    # What concerns one election is tried together, which lets the search turn back early.
    order = starts(bounds)
    constraints.sort(key=lambda each: order.index(each[1].elections[0]))
    return [keeps(axiom, case, bounds.domain) for axiom, case in constraints]


def sample(items, count):
    return random.Random(1).sample(list(items), count)


@pytest.fixture(params=["encoded at once", "tested on guesses"])
def _either_way(request, monkeypatch):
    if request.param == "tested on guesses":
        monkeypatch.setattr(rule_space, "FEW_RUNS", 1)


@pytest.mark.slow
@pytest.mark.usefixtures("_either_way")
def test_exists_agrees():
    bounds, seen = TINY[0], set()
    for axioms in sample(combinations(PAPER, 3), 25):
        expected = "possible" if some_rule_meets(conditions(axioms, bounds)) else "impossible"
        assert exists(axioms, **vars(bounds)).verdict == expected, axioms
        seen.add(expected)
    assert seen == {"possible", "impossible"}


@pytest.mark.slow
@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize("bounds", TINY, ids=str)
def test_implies_agrees(bounds):
    seen = set()
    for premise, conclusion in sample(permutations(PAPER, 2), 10):
        kept = conditions([premise], bounds)
        is_broken = any(
            some_rule_meets([breaks(conclusion, case, bounds.domain), *kept])
            for case in cases_of(conclusion, starts(bounds), bounds.max_voters)
        )
        expected = "not implied" if is_broken else "implied"
        assert implies(premise, conclusion, **vars(bounds)).verdict == expected
        seen.add(expected)
    assert seen == {"implied", "not implied"}


def test_forces_agrees():
    seen = set()
    questions = [
        (axioms, rule)
        for axioms in (["set-maximality", "monotonicity"], ["solid-coalitions"], ["unanimity"])
        for rule in ("do", "gp")
    ]
    for bounds in (TINY[0], TINY[2]):
        for axioms, name in questions:
            rule, kept = load_rule(name), conditions(axioms, bounds)
            has_rival = any(
                some_rule_meets([lambda f, each=each, rule=rule: f(*each) != rule(*each), *kept])
                for each in starts(bounds)
            )
            expected = "not forced" if has_rival else "forced"
            assert forces(axioms, name, **vars(bounds)).verdict == expected
            seen.add(expected)
    assert seen == {"forced", "not forced"}


def random_rule(seed):
    chance = random.Random(seed)
    return cache(lambda profile, tau: chance.choice(feasible(Election(profile, tau))))


@cache
def larger_cases(name):
    elections = sample(Bounds(3, 3).elections((3, 3)), 4)
    if load_axiom(name).traits.elections == 2:
        seconds = sample(Bounds(3, 1).elections((3, 1)), 4)
        return [Case(*first, second) for first, second in zip(elections, seconds, strict=True)]
    generic = Election(Profile.parse("2: a > b > c, 1: c > a > b"), 1)
    return [Case(*election) for election in (*elections, generic)]


@pytest.mark.slow
@pytest.mark.parametrize("name", ON_TABLES)
def test_lazy_sets_give_the_paths_of_the_plain_axiom(name):
    axiom, bounds, clock = load_axiom(name), Bounds(3, 6 if name == "homogeneity" else 4), Clock()
    unknown = UnknownRule(bounds, lambda *_: frozenset(), CnfFormula(clock), clock)
    for case in larger_cases(name)[-2 if axiom.traits.where else 0 :]:
        for test in (axiom.judge, axiom.in_scope):
            paths = unknown.paths(axiom, test, case)
            for rule in map(random_rule, range(6)):
                true = {each for e, row in unknown.rows.items() for each in row.literals(rule(*e))}
                followed = [path.result for path in paths if true.issuperset(path.literals)]
                plain = Walk(partial(test, rule, case.profile, case.tau), case, bounds.domain)
                assert sorted(followed) == sorted(map(bool, plain))


@pytest.mark.parametrize("name", ON_TABLES)
def test_built_in_axioms_ignore_the_names_of_parties(name):
    names = {"a": "c", "b": "a", "c": "b"}
    back = {new: old for old, new in names.items()}

    def under(mapping, profile):
        return renamed(profile, {party: mapping[party] for party in profile.parties})

    for case in larger_cases(name):
        second = case.second and Election(under(names, case.second.profile), case.second.tau)
        twin_case = Case(under(names, case.profile), case.tau, second)
        for rule in map(random_rule, range(6)):

            def twin(profile, tau, rule=rule):
                return frozenset(map(names.get, rule(under(back, profile), tau)))

            assert breaks(name, case)(rule) == breaks(name, twin_case)(twin)


def test_every_profile_has_a_standard_renaming():
    for profile, _ in Bounds(3, 2).elections():
        assert is_standard(renamed(profile, standard_names(profile)))


@pytest.mark.parametrize("domain", [Domain(), Domain(max_ranks=1), Domain(True, None, True)])
def test_bounds_list_and_count_what_they_say(domain):
    bounds = Bounds(3, 2, domain)
    elections = elections_within(3, 2, domain)
    assert list(bounds.elections()) == sorted(elections, key=lambda e: Case(*e).size[:2])
    assert bounds.count_elections() == len(elections)
    pairs = list(bounds.cases(load_axiom("reinforcement")))
    assert set(pairs) == set(cases_of("reinforcement", elections, 2))
    assert bounds.count_pairs() == len(pairs)
    wider = replace(bounds, max_voters=3, domain=Domain())
    assert {election for election in wider.elections() if election in bounds} == set(elections)
