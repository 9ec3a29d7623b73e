"""Frequencies, against exact chances and plain counts. All elections here are synthetic."""

import json
import os
import random
from collections import Counter
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from model.samples import seeded
from scipy.stats import binomtest
from slow_cases import slow_after

from axiomatics import InputError, Profile, check_election
from axiomatics.api import load_axioms
from axiomatics.model.ballot import subsets
from axiomatics.report.experiments.plots import render
from axiomatics.rules import do, gp
from axiomatics.runs import batches
from axiomatics.runs.batches import IncrementalProfile
from axiomatics.runs.cultures import MODELS
from axiomatics.runs.estimates import Estimate
from axiomatics.runs.frequency import frequency

SMALL = {"parties": 3, "voters": 6, "threshold": 3, "samples": 20, "jobs": 1}
COMMAND = "frequency --rule gp --axiom monotonicity --threshold 3 --samples 20 --jobs 1"


def estimate(rule="gp", axiom="monotonicity", **options):
    return frequency(rule, axiom, **SMALL | options)


def drawn(voters, samples=1, **options):
    culture = estimate(samples=1, **options).culture
    return [culture.draw(0, sample, voters)[0] for sample in range(samples)]


def shares(profile):
    return {ranking: count / profile.voters for ranking, count in profile.items()}


@pytest.fixture
def command(run):
    return lambda options, *more: run(*COMMAND.split(), *options.split(), *more)


def test_the_interval_holds_the_exact_chance():
    def fails(votes):
        profile = Profile(Counter(votes), "abc")
        chosen = do(profile, 2)
        return any(profile.is_feasible(chosen | {p}, 2) for p in "abc" if p not in chosen)

    exact = sum(map(fails, product(permutations("abc"), repeat=4))) / 6**4
    (cell,) = estimate("do", "set-maximality", voters=4, threshold=2, samples=1500)
    low, high = cell.interval
    assert 0 < low < exact < high < low + 0.06


@pytest.mark.slow
@pytest.mark.parametrize(
    "axiom", slow_after(1, ["monotonicity", "threshold-monotonicity", "share-sp"])
)
def test_a_violation_is_what_the_check_of_one_election_finds(axiom):
    profiles = drawn(6, 60, stop=0.3)
    found = [check_election("gp", each, 3, axiom).cells[0].witness for each in profiles]
    (cell,) = estimate("gp", axiom, samples=60, stop=0.3)
    assert 0 < cell.violations == sum(map(bool, found))


def test_an_incremental_profile_gives_the_plain_scores():
    for sample in seeded(15, "abc", seed=1):
        fast = IncrementalProfile.of(sample.profile)
        for (voter, _), report in product(fast.items(), [(), ("c",), ("b", "a", "c")]):
            plain, once = (each.replace(voter, report) for each in (sample.profile, fast))
            for parties in subsets(fast.parties):
                once.scores(parties).clear()
                assert [*once.scores(parties).items()] == [*plain.scores(parties).items()]
                assert once.replace(report, voter).scores(parties) == sample.profile.scores(parties)


def test_a_new_ballot_that_is_an_iterator_is_counted():
    changed = IncrementalProfile.of(Profile.parse("2: a > b")).replace(
        ("a", "b"), reversed(("a", "b"))
    )
    assert changed.scores("ab") == {"a": 1, "b": 1}


@pytest.mark.parametrize("violations", [0, 1, 17, 40])
def test_the_interval_is_wilsons(violations):
    wilson = binomtest(violations, 40).proportion_ci(method="wilson")
    assert Estimate("", "", 1, "1", 40, violations, 0, {}).interval == pytest.approx(wilson)


@pytest.mark.parametrize("model", MODELS)
def test_the_seed_and_the_sample_decide_the_election(model):
    culture = estimate(model=model, parties=4, samples=1).culture
    first, again, *others = (culture.draw(*each, 30) for each in [(0, 0), (0, 0), (0, 1), (1, 0)])
    assert first == again not in others
    assert others[0] != others[1]
    one, other = culture.draw(0, 0, 30, elections=2)
    assert one != other
    assert one.voters == other.voters == 30


def test_the_models_follow_their_parameters():
    (mallows,) = drawn(1000, parties=2, model="mallows", phi=0.25)
    assert shares(mallows)["a", "b"] == pytest.approx(0.8, abs=0.04)
    alike = [len(shares(each)) == 1 for each in drawn(2, 400, parties=2, model="urn", alpha=1)]
    assert sum(alike) / 400 == pytest.approx(0.75, abs=0.06)
    lone = [each.scores("abc")["a"] for each in drawn(1, 300, model="euclidean")]
    assert sum(lone) / 300 == pytest.approx(1 / 3, abs=0.08)


def test_short_ballots_have_the_stated_lengths():
    (profile,) = drawn(3000, parties=4, stop=0.5, max_ranks=3)
    lengths = [profile.count(lambda r, n=n: len(r) == n) / 3000 for n in range(5)]
    assert lengths == pytest.approx([0, 0.5, 0.25, 0.25, 0], abs=0.03)


def test_ballots_are_resampled_by_weight():
    ballots = Profile.parse("1.5: a > b, 0.25: c, 0.25: (blank)")
    (profile,) = drawn(10**6, parties=None, ballots=ballots)
    assert shares(profile) == pytest.approx(shares(ballots), abs=0.002)


def test_an_axiom_of_two_elections_gets_a_second():
    stv, direct = estimate(["stv", "do"], "reinforcement", samples=150, threshold="30%")
    assert stv.violations > direct.violations == 0


def test_a_cell_does_not_depend_on_the_others():
    axioms = ["reinforcement", "set-maximality"]
    many = estimate(["gp", "do"], axioms, voters=[9, 6], threshold=["20%", 3])
    assert len(many.cells) == 16
    assert many.cells[-1] == estimate("do", "set-maximality").cells[0]


@pytest.mark.slow
def test_jobs_and_dask_give_the_same_answer(dask_cluster):
    def own(profile, tau):
        return gp(profile, tau)

    asked = {"rule": own, "axiom": "share-sp", "samples": 12, "model": "urn", "stop": 0.2}
    alone = estimate(**asked)
    assert alone.cells[0].violations
    assert estimate(**asked, jobs=2) == alone
    with dask_cluster(threads=2) as cluster:
        assert estimate(**asked, scheduler=cluster.scheduler_address) == alone


def test_a_worker_with_other_samplers_is_refused():
    with pytest.raises(InputError, match="another version"):
        batches.Sampling.run(None, None, 0, ["0", "0"])


def assert_undecided(computed, reasons):
    (cell,) = computed
    assert (cell.reasons, cell.share, cell.interval[1]) == (reasons, None, 1)
    assert "undecided: " in str(computed)


@pytest.mark.parametrize("seconds", [0.01, Fraction(1, 100)])
def test_a_sample_that_timed_out_has_not_passed(seconds):
    def endless(profile, tau):
        while True:
            pass

    assert_undecided(estimate(endless, samples=1, timeout=seconds), {"timeout": 1})


def test_the_samples_need_no_time_out():
    assert estimate(timeout=None).cells == estimate().cells


def test_a_sample_with_too_many_misreports_is_undecided():
    assert_undecided(estimate(axiom="share-sp", parties=12, samples=2), {"gave-up": 2})


def test_a_sample_whose_worker_died_is_undecided():
    def dies(profile, tau):
        os._exit(1)

    assert_undecided(estimate(dies, samples=2, jobs=2), {"lost": 2})


def test_an_interrupted_run_keeps_what_it_has():
    def interrupt(done, doing, steps):
        if done == 5:
            raise KeyboardInterrupt

    (cell,), (start,) = estimate(progress=interrupt), estimate(samples=5)
    assert (cell.reasons, cell.violations) == ({"interrupted": 15}, start.violations)


def test_a_premise_that_is_never_met_is_reported():
    computed = estimate("do", threshold=40, voters=40)
    assert computed.cells[0].vacuous == 20
    assert "premise was never met" in str(computed)


def test_the_plot_shows_the_shares_and_names_stay_text():
    def odd(profile, tau):
        return do(profile, tau)

    odd.__name__ = odd.__qualname__ = r"_$\odd$[bold]"
    for sweep, places in [({"voters": [9, 6]}, [6, 9]), ({"threshold": [3, "25%"]}, [25, 50])]:
        computed = estimate(odd, "set-maximality", **sweep)
        figure = computed.plot()
        (axes,) = figure.axes
        assert [*axes.lines[0].get_xdata()] == pytest.approx(places)
        assert [*axes.lines[0].get_ydata()] == [cell.share for cell in computed][::-1]
    assert odd.__name__ in str(computed)
    assert odd.__name__ in render(figure, "svg").decode()


def test_the_command_prints_json_and_writes_a_plot(command, tmp_path):
    result = command("--parties 3 --voters 6 --stop 0.3 --json --plot", tmp_path / "shares.svg")
    document = json.loads(result.stdout)
    assert document == estimate(stop=0.3).to_json()
    assert {"rule", "axiom", "samples", "violations", "interval"} <= document["cells"][0].keys()
    assert "synthetic" in (tmp_path / "shares.svg").read_text("utf-8")


def test_the_command_resamples_a_file_at_its_size(command, saved):
    result = command("--json --ballots", saved("4:a>b\n3:b\n2:c>b\n", "votes.abif"))
    document = json.loads(result.stdout)
    assert (document["model"], document["cells"][0]["voters"]) == ("resampled", 9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--voters 6", "give a number of parties"),
        ("--parties 3", "give a number of voters"),
        ("--parties 27 --voters 6", "from 1 to 26"),
        ("--parties 3 --voters 100001", "from 1 to 100,000"),
        ("--parties 3 --voters 2", "votes from 1 to 2"),
        ("--parties 3 --voters 6 --threshold 0.05", "such as 5%"),
        ("--parties 3 --voters 6 --threshold 0%", "above 0"),
        ("--parties 3 --voters 6 --samples 0", "samples must be"),
        ("--parties 3 --voters 6 --seed -1", "the seed must be"),
        ("--parties 3 --voters 6 --jobs 0", "1 to 256 jobs"),
        ("--parties 3 --voters 6 --timeout 0", "positive number"),
        ("--parties 3 --voters 6 --phi 0.2", "belongs to the mallows"),
        ("--parties 3 --voters 6 --model mallows --phi nan", "from 0 to 1"),
        ("--parties 3 --voters 6 --stop 0.5 --full-rankings", "are short"),
        ("--parties 3 --voters 6 --plot shares.txt", "ends in .png"),
        ("--parties 3 --voters 6 --sheet one", "need --ballots"),
        ("--parties 3 --ballots example", "neither a model"),
    ],
)
def test_bad_input_gets_a_short_error(command, options, message):
    result = command(options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


OWN, NUMPYS = random.Random(), np.random.default_rng()
COINS = {
    "random": lambda: random.random(),
    "a function of random": random.random,
    "its own generator": lambda: OWN.random(),
    "NumPy": lambda: np.random.rand(),
    "a Generator": lambda: NUMPYS.random(),
}


@pytest.mark.slow
@pytest.mark.parametrize("coin", COINS.values(), ids=list(COINS))
def test_a_random_rule_follows_the_seed_on_any_workers(coin, monkeypatch):
    def lottery(profile, tau):
        return () if coin() < 0.5 else profile.parties

    def violations(**options):
        asked = {"parties": 1, "voters": range(1, 9), "threshold": 1, "samples": 12}
        return [cell.violations for cell in frequency(lottery, "unanimity", **asked, **options)]

    state, alone = random.getstate(), violations(jobs=1)
    assert 24 < sum(alone) < 72
    assert violations(jobs=3) == alone != violations(jobs=1, seed=1)
    monkeypatch.setattr("axiomatics.supervision.launching.may_fork", lambda: False)
    assert (violations(jobs=2), random.getstate()) == (alone, state)


@pytest.mark.parametrize("group", ["paper", " Literature", "ALL"])
def test_a_group_names_the_axioms_that_it_names_in_a_table(group):
    cells = frequency("do", group, parties=2, voters=2, threshold=1, samples=1, jobs=1)
    assert [cell.axiom for cell in cells] == [axiom.name for axiom in load_axioms(group)]
