import subprocess
import sys

import pytest
import zoo
from slow_cases import slow_after

from axiomatics import InputError, Violation, search
from axiomatics.clock import TimeUp
from axiomatics.engines import choice, record
from axiomatics.rules import do, gp


@pytest.fixture
def short_random_search(monkeypatch):
    monkeypatch.setattr(choice, "FULL_SEARCH_PROFILES", 60)


@pytest.mark.parametrize(
    ("rule", "axiom"),
    slow_after(
        2,
        [
            ("do", "set-maximality"),
            ("gp", "threshold-monotonicity"),
            ("gp", "clones"),
            ("stv", "reinforcement"),
            ("gp", "monotonicity"),
            ("stv", "share-sp-representative-first"),
        ],
    ),
)
def test_hypothesis_finds_a_small_witness_of_each_kind_and_certifies_nothing(rule, axiom):
    result = search(rule, axiom, engine="hypothesis")
    assert (result.verdict, result.minimal, result.scope) == ("violated", False, (0, 0))
    assert result.witness.size <= (3, 16)


def test_hypothesis_never_says_holds(short_random_search):
    result = search("do", "monotonicity", engine="hypothesis")
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "budget", (0, 0))
    assert "as many elections as it may" in str(result)


def test_hypothesis_keeps_to_the_limits():
    result = search("do", "weak-efficiency", engine="hypothesis", full_rankings=True, max_voters=5)
    profile = result.witness.profile
    assert profile.voters <= 5
    assert {len(ranking) for ranking, _ in profile.items()} == {len(profile.parties)}


@pytest.mark.slow
def test_hypothesis_imports_no_solver_leaves_no_file_and_repeats_itself(tmp_path):
    code = (
        "import sys, axiomatics\n"
        "print(axiomatics.search('gp', 'clones', engine='hypothesis', seed=3))\n"
        "assert 'z3' not in sys.modules"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-X", "utf8", "-c", code], cwd=tmp_path, env={"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_auto_gives_one_witness_whatever_the_seed_and_the_order_of_work():
    asked = [{}, {"seed": 5, "timeout": 600}, {"engine": "z3", "max_voters": 20}]
    results = [search("gp", "clones", **options) for options in asked]
    assert all(result.minimal and result.witness == results[0].witness for result in results)


def test_enumerate_does_not_rule_out_fewer_parties_with_more_voters():
    result = search("gp", "threshold-monotonicity", engine="enumerate")
    assert (result.verdict, result.minimal, result.scope) == ("violated", False, (2, 4))
    assert "is not ruled out" in str(result)


def test_a_bound_on_voters_that_hides_a_smaller_witness_forfeits_minimal():
    def rule(profile, tau):
        return do(profile, tau) if len(profile.parties) < 2 and profile.voters < 50 else ()

    bounded = search(rule, "direct-winners", max_voters=10)
    assert (bounded.witness.size[:2], bounded.minimal) == ((2, 1), False)
    assert search(rule, "direct-winners").witness.size[:2] == (1, 50)


def test_a_bound_on_voters_is_the_scope():
    result = search(zoo.caps_the_electorate, "direct-winners", max_parties=2, max_voters=299)
    assert (result.verdict, result.scope) == ("holds", (2, 299))


@pytest.mark.slow
def test_the_false_cell_of_gp_has_a_witness_that_no_tie_break_saves():
    result = search("gp", "share-sp-representative-first", tie_proof=True)
    assert result.minimal
    assert result.witness.tie_proof
    assert "under every tie-break order" in str(result)


def test_an_axiom_that_fails_only_by_a_tie_does_not_hold():
    def a_wins_ties(rule, profile, tau, pick):
        first = profile.scores(profile.parties)
        pick.assume(len(first) == 2 and first["a"] == first["b"])
        pick.assume(all(profile.is_feasible({party}, tau) for party in "ab"))
        return Violation("a alone wins.") if rule(profile, tau) == {"a"} else None

    assert search("gp", a_wins_ties, max_parties=2).witness.saving_order == ("b", "a")
    result = search("gp", a_wins_ties, max_parties=2, tie_proof=True)
    assert (result.verdict, result.scope) == ("undecided", (0, 0))
    assert "The axiom fails" in str(result)


@pytest.mark.parametrize("engine", ["auto", "z3", "hypothesis", "enumerate"])
def test_a_premise_that_is_never_met_is_said(engine, short_random_search):
    result = search("stv", "clones", engine=engine, max_parties=1)
    assert not result.premise_met
    assert "never met" in str(result)


def test_z3_meets_a_premise_that_needs_many_voters():
    def in_large_elections(rule, profile, tau, pick):
        pick.assume(tau > 1000)

    assert search("do", in_large_elections, max_parties=2).premise_met


@pytest.mark.parametrize(
    ("stop", "said"), [(TimeUp, "timeout"), (KeyboardInterrupt, "interrupted")]
)
@pytest.mark.parametrize("engine", ["z3", "hypothesis", "enumerate"])
def test_a_stopped_search_keeps_its_witness_and_certifies_nothing(engine, stop, said, monkeypatch):
    offer = record.SearchRecord.offer

    def offer_and_stop(self, finding):
        offer(self, finding)
        raise stop

    monkeypatch.setattr(record.SearchRecord, "offer", offer_and_stop)
    result = search("gp", "threshold-monotonicity", engine=engine)
    assert (result.verdict, result.minimal, result.stopped) == ("violated", False, said)
    assert "not certified smallest" in str(result)


@pytest.mark.slow
def test_a_time_out_stops_the_prover_and_states_what_was_proved():
    def hangs_at_three(profile, tau):
        if len(profile.parties) == 3:
            sum(range(10**15))
        return gp(profile, tau)

    result = search(hangs_at_three, "direct-winners", engine="z3", timeout=2)
    assert (result.verdict, result.stopped) == ("undecided", "timeout")
    assert result.scope.parties < 3


@pytest.mark.parametrize("engine", ["auto", "z3", "hypothesis", "enumerate"])
def test_a_broken_rule_is_shown_on_a_small_profile(engine):
    def broken(profile, tau):
        return profile.parties if profile.voters > 2 else do(profile, tau)

    with pytest.raises(InputError, match="infeasible") as raised:
        search(broken, "direct-winners", engine=engine)
    assert raised.value.election.profile.voters == 3


@pytest.mark.parametrize("engine", ["z3", "enumerate"])
def test_a_bare_name_is_no_outcome(engine):
    with pytest.raises(InputError, match="returned 'a', not a collection"):
        search(lambda profile, tau: min(do(profile, tau), default=()), "unanimity", engine=engine)


@pytest.mark.parametrize("engine", ["z3", "hypothesis", "enumerate"])
def test_a_broken_axiom_is_reported(engine):
    with pytest.raises(InputError, match="raised ZeroDivisionError"):
        search(
            "do",
            lambda rule, profile, tau, pick: 1 // len(rule(profile, tau)) and None,
            engine=engine,
        )
    with pytest.raises(InputError, match="must return a Violation or None"):
        search("do", lambda rule, profile, tau, pick: True, engine=engine)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"engine": "z4"}, "Did you mean z3"),
        ({"max_partys": 3}, "Did you mean max_parties"),
        ({"max_parties": 0}, "1 to 6 parties"),
        ({"max_parties": 7}, "1 to 6 parties"),
        ({"max_voters": -1}, "voters, not -1"),
        ({"timeout": float("nan")}, "positive number of seconds"),
        ({"full_rankings": True, "max_ranks": 2}, "not both"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        search("do", "clones", **options)
