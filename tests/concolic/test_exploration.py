"""The second prover by itself, against plain enumeration."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from math import inf
from random import Random

import numpy as np
import pytest
from engines import paradoxes
from prover.general.reworded import WRONG_WITH_MANY
from slow_cases import slow_after

from axiomatics import Profile, Violation, axiom, search
from axiomatics.axioms.catalogue import BUILTIN, load_axiom
from axiomatics.checking.instances import Examiner
from axiomatics.concolic.elections import Space, some_rankings
from axiomatics.concolic.execution import Execution, is_counterexample
from axiomatics.concolic.exploration import explore
from axiomatics.engines.enumeration import cases
from axiomatics.model.domain import Domain, party_names
from axiomatics.rules import do, gp, load_rule

EVERY_BALLOT = Domain()


def execution(rule, name, parties, domain=EVERY_BALLOT, tie_proof=False, **bounds):
    examiner = Examiner(load_rule(rule), load_axiom(name), domain)
    rankings = tuple(domain.ballots(party_names(parties)))
    space = Space(domain, parties, rankings, examiner.axiom.traits.elections, **bounds)
    return Execution(examiner, space, tie_proof, is_traced=True)


@pytest.mark.parametrize("rule", slow_after(1, ["do", "stv", "maxr"]))
@pytest.mark.parametrize("name", [*BUILTIN, paradoxes.group_monotonicity])
def test_it_finds_a_counterexample_just_where_enumeration_does(rule, name):
    run = execution(rule, name, 2, max_voters=4)
    pairs = run.space.elections == 2
    listed = (
        case for voters in range(1, 5) for case in cases(EVERY_BALLOT, 2, voters, pairs=pairs)
    )
    fails = any(is_counterexample(run.examiner, case, False) for case in listed)
    found = explore(run, inf)
    assert (bool(found.failing_case), found.is_complete) == (fails, not fails)
    assert not fails or is_counterexample(run.examiner, found.failing_case, False)


@pytest.mark.parametrize(
    ("rule", "name", "tie_proof"),
    slow_after(
        2,
        [
            ("gp", "threshold-monotonicity", False),
            ("do", "clones", False),
            ("stv", "reinforcement", False),
            ("gp", "solid-coalitions", False),
            ("stv", "representative-sp-one-risky", False),
            ("stv", "set-maximality", True),
            ("gp", "participation", True),
        ],
    ),
)
def test_both_provers_find_the_same_smallest_size(rule, name, tie_proof):
    size = search(rule, name, tie_proof=tie_proof, confirm=0).witness.size
    below = execution(rule, name, size.parties, tie_proof=tie_proof, smaller_than=size)
    assert explore(below, inf).is_complete
    up_to = replace(below.space, smaller_than=size._replace(positions=size.positions + 1))
    assert explore(replace(below, space=up_to), inf).failing_case.size == size


def _a_million(profile, tau):
    return profile.voters == 10**6 and tau == 1234


def _one_remainder(profile, tau):
    return profile.voters % 1009 == 1000 and tau // 7 == 100


def _one_share(profile, tau):
    return profile.share("a", profile.parties) == Fraction(617, 1009)


def _one_set_of_ballots(profile, tau):
    return [(r, n > 500) for r, n in profile.items()] == [(("a", "b"), True), (("b",), False)]


def _after_restricting(profile, tau):
    return profile.truncate(1).restrict({"b"}).supporters("b", {"b"}).voters == tau + 777


def _in_a_profile_of_its_own(profile, tau):
    doubled = Profile({ranking: 2 * n for ranking, n in profile.items()}, profile.parties)
    return doubled.scores({"b"})["b"] == 9_998


def _when_a_condition_raises(profile, tau):
    try:
        profile.count(lambda ranking: ranking[0])
    except IndexError:
        return tau == 4321
    return False


@pytest.mark.parametrize(
    "needle",
    [
        *(_a_million, _one_remainder, _one_share, _after_restricting),
        *(_in_a_profile_of_its_own, _when_a_condition_raises),
        pytest.param(_one_set_of_ballots, marks=pytest.mark.slow),
    ],
)
def test_it_finds_what_random_elections_would_not(needle):
    def rule(profile, tau):
        return set() if needle(profile, tau) else do(profile, tau)

    run = execution(rule, "direct-winners", 2)
    assert is_counterexample(run.examiner, explore(run, inf).failing_case, False)


def test_a_premise_excludes_only_the_elections_that_fail_it():
    def is_rare(rule, profile, tau, pick):
        return profile.scores(profile.parties)[pick.one_of(profile.parties)] == 4321

    @axiom(where=is_rare)
    def never(rule, profile, tau, pick):
        return Violation(f"There are {profile.voters} voters.")

    assert explore(execution("do", never, 2), inf).failing_case.profile.voters >= 2 * 4321
    assert explore(execution("do", never, 2, max_voters=8_000), inf).is_complete


def _asks_the_type(profile, tau):
    if type(tau) is int:
        return do(profile, tau)
    return do(profile, tau)


def _answers_by_the_type(profile, tau):
    return (do if type(tau) is int else gp)(profile, tau)


def _reads_digits(profile, tau):
    return set() if str(tau) == "123456789" else do(profile, tau)


def _ranges(profile, tau):
    return do(profile, len(range(tau)))


def _rounds(profile, tau):
    return do(profile, tau) if tau / 3 > 0 else set()


def _halves_an_array(profile, tau):
    """NumPy rounds this down in an array of ints, but not in one of recording counts."""
    halves = np.array([tau])
    halves[0] /= 2
    return set() if 2 * halves[0] < tau - 100 else do(profile, tau)


def _swallows_the_budget(profile, tau):
    try:
        for _ in range(100_000):
            tau + 1
    except BaseException:
        pass
    return do(profile, tau)


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        (_asks_the_type, "tells a recording count from an int near test_exploration.py"),
        (_answers_by_the_type, "tells a recording count from an int"),
        (_reads_digits, "needs the true value"),
        (_ranges, "needs the true value of a count at test_exploration.py"),
        (_rounds, "floats are rounded at test_exploration.py"),
        (_halves_an_array, "NumPy is given a count at test_exploration.py"),
        (_swallows_the_budget, ""),
    ],
)
def test_what_it_cannot_follow_it_does_not_confirm(rule, why):
    found = explore(execution(rule, "direct-winners", 2), 30_000)
    assert (found.failing_case, found.is_complete) == (None, False)
    assert why in found.obstacle


def test_it_gives_up_on_trying_each_count_up_to_a_huge_bound(monkeypatch):
    monkeypatch.setattr("axiomatics.concolic.exploration._FALLBACK_BUDGET", 10_000)
    found = explore(execution(_ranges, "direct-winners", 2, max_voters=10**9), inf)
    assert (found.failing_case, found.is_complete) == (None, False)
    assert "needs the true value" in found.obstacle


def test_an_endless_loop_ends_with_the_budget():
    def spins(profile, tau):
        while True:
            pass

    tracer = sys.gettrace()
    assert explore(execution(spins, "direct-winners", 2), 30_000)[:4] == (None, False, "", 0)
    assert sys.gettrace() is tracer


@pytest.mark.parametrize("rule", WRONG_WITH_MANY[:-1])
def test_a_few_ballots_show_what_goes_wrong_with_many_parties(rule):
    examiner = Examiner(load_rule(rule), load_axiom("direct-winners"), EVERY_BALLOT)
    space = Space(EVERY_BALLOT, 9, some_rankings(EVERY_BALLOT, 9, Random(9)))
    assert explore(Execution(examiner, space, False, True), 60_000).failing_case


def test_a_few_ballots_confirm_nothing():
    space = Space(EVERY_BALLOT, 2, (("a",), ("b",)))
    found = explore(replace(execution("do", "direct-winners", 2), space=space), inf)
    assert (found.failing_case, found.is_complete) == (None, False)


@pytest.mark.slow
def test_the_work_is_the_same_in_every_process_and_every_time():
    program = """
from concolic.test_exploration import execution, explore
for _ in range(2):
    for cell in [("stv", "clones"), ("gp+", "unanimity"), ("do", "share-sp-safe-top-two")]:
        print(explore(execution(*cell, 3), 40_000))
"""
    paths = ":".join(sys.path)
    said = [
        subprocess.check_output(
            [sys.executable, "-c", program], env={"PYTHONHASHSEED": seed, "PYTHONPATH": paths}
        ).splitlines()
        for seed in ("1", "2")
    ]
    assert said[0] == said[1] == said[0][:3] * 2
