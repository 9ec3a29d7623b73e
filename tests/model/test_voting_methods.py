"""The methods of pref_voting as rules, tested against the real package."""

import random
import sys
from fractions import Fraction
from functools import partial
from importlib import import_module

import pytest

from axiomatics import InputError, Profile, Violation, check_election, elect, replay, search, table
from axiomatics.clock import Clock
from axiomatics.engines import bounded_search
from axiomatics.engines.asking import ask
from axiomatics.engines.enumeration import enumerate_some
from axiomatics.engines.record import SearchRecord
from axiomatics.rules import load_rule
from axiomatics.supervision import launching

MODULE = "pref_voting.voting_methods"
slow = pytest.mark.slow


@pytest.fixture(scope="module")
def methods():
    return pytest.importorskip(MODULE)


def test_a_missing_package_is_named(monkeypatch):
    for name in [name for name in sys.modules if name.partition(".")[0] == "pref_voting"]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setattr(sys, "path", [each for each in sys.path if "-packages" not in each])
    with pytest.raises(InputError, match="pip install pref_voting"):
        load_rule(f"{MODULE}:borda")


@slow
@pytest.mark.parametrize(
    ("name", "axiom", "size"),
    [
        ("borda", "condorcet-winner", (3, 3)),
        ("plurality", "condorcet-loser", (3, 3)),
        ("instant_runoff", "monotonicity", (3, 9)),
        ("minimax", "condorcet-loser", (4, 3)),
    ],
)
def test_known_paradoxes_are_found(methods, name, axiom, size):
    found = search(getattr(methods, name), axiom)
    assert found.witness.size[:2] == size
    assert found.scope.covers(found.witness.size)
    assert (found.rule, found.domain.limits()) == (name, ["full rankings", "τ = n"])
    assert "round" not in str(found.witness)
    assert "the earliest party is selected" in str(found)
    assert "There is no proof" in str(found)


@slow
def test_the_prover_finds_the_same_smallest_witness_for_borda_written_out(methods):
    def borda(profile, tau):
        def points(party):
            return sum(profile.scores({party, rival})[party] for rival in profile.parties)

        return {max(profile.parties, key=points)}

    proved = search(borda, "condorcet-winner", single_winner=True, full_rankings=True, confirm=0)
    assert proved.minimal
    assert search(methods.borda, "condorcet-winner").witness.size == proved.witness.size


@slow
@pytest.mark.parametrize(
    ("name", "axiom"),
    [
        ("borda", "condorcet-loser"),
        ("borda", "participation"),
        ("copeland", "condorcet-winner"),
        ("split_cycle", "condorcet-loser"),
        ("minimax", "monotonicity"),
    ],
)
def test_known_properties_hold_within_bounds(methods, name, axiom):
    found = search(f"{MODULE}:{name}", axiom, max_voters=4)
    assert (found.verdict, found.scope, found.vacuous) == ("holds", (3, 4), False)


@slow
def test_without_a_bound_nothing_is_said_to_hold(methods, monkeypatch):
    monkeypatch.setattr(bounded_search, "MOST_PROFILES", 400)
    found = search(methods.copeland, "condorcet-winner", max_parties=2)
    assert (found.verdict, found.scope) == ("undecided", (2, 12))
    wider = search(methods.copeland, "unanimity", min_parties=4, max_parties=5)
    assert (wider.verdict, wider.scope) == ("undecided", (4, 2))
    assert "also tried for 4 to 5 parties and up to 1 voter" in str(wider)
    assert search(methods.copeland, "pareto", engine="z3").verdict == "undecided"


@slow
def test_ties_thresholds_and_truncated_ballots(methods):
    rule, tied = load_rule(methods.minimax), Profile.parse("1: a > b, 1: b > a")
    assert [rule(tied.reorder(order), 2) for order in ("ab", "ba")] == [{"a"}, {"b"}]
    # Unless a ranked party beat an unranked one, a would win its duel.
    short = Profile.parse("1: a > b, 2: b, 1: (blank)")
    assert [rule(short, tau) for tau in (3, 4)] == [{"b"}, set()]


@slow
def test_a_method_for_complete_rankings_gets_no_others(methods):
    def truncating(rule, profile, tau, pick):
        return Violation("Cut.") if len(rule(profile.truncate(1), tau)) > 1 else None

    for attempt in (
        lambda: search(methods.borda, "pareto", max_ranks=2),
        lambda: search(methods.borda, truncating),
        lambda: elect(Profile.parse("2: a > b, 1: b"), 1, rules=methods.borda),
    ):
        with pytest.raises(InputError, match="only complete rankings"):
            attempt()
    with pytest.raises(InputError, match="whole voters"):
        load_rule(methods.borda)(Profile({("a", "b"): Fraction(1, 2)}), 1)


@slow
def test_random_methods_get_no_verdict(methods):
    class Urn:
        def draw(self, candidates):
            return random.sample(candidates, 1)

    @methods.vm(name="Hidden")
    def hidden(profile, curr_cands=None):
        return Urn().draw(profile.candidates)

    for method in (methods.bracket_voting, methods.MLRCB, hidden):
        with pytest.raises(InputError, match="at random"):
            search(method, "pareto", max_voters=2)
    with pytest.raises(InputError, match="only a VotingMethod"):
        load_rule(import_module("pref_voting.probabilistic_methods").random_dictator)


@slow
def test_keywords_reach_the_method(methods):
    profile = Profile.parse("1: a > b, 1: b > a")
    for order, winner in (([0, 1], "b"), ([1, 0], "a")):
        named = load_rule(f"{MODULE}:instant_runoff_tb(tie_breaker={order})")
        given = load_rule(partial(methods.instant_runoff_tb, tie_breaker=order))
        assert named(profile, 2) == given(profile, 2) == {winner}


@slow
def test_an_axiom_of_ones_own_keeps_the_prover_out_of_the_method(methods):
    def one_winner(rule, profile, tau, pick):
        return Violation("Two.") if len(rule(profile, tau)) > 1 else None

    assert search(methods.minimax, one_winner, max_voters=2, max_ranks=2).verdict == "holds"


@slow
def test_a_method_that_is_given_our_profile_is_reported_at_the_users_line(methods):
    for wrapper in (lambda p, tau: methods.borda(p), lambda p, tau: p.outcome(methods.borda, tau)):
        with pytest.raises(InputError, match=r"at test_voting_methods\.py:.*to_pref_voting"):
            load_rule(wrapper)(Profile.parse("1: a > b"), 1)


@slow
def test_a_wrapper_gets_a_shorter_enumeration(methods):
    def by_module(profile, tau):
        return [] if methods.borda else None

    def by_import(profile, tau):
        from pref_voting.voting_methods import borda

        return [] if borda else None

    def voters_reached(rule):
        record = SearchRecord(ask(rule, lambda *_: None), Clock(), lambda result: None)
        enumerate_some(record, 1, None, 400)
        return record.scope.voters

    assert voters_reached(by_module) == voters_reached(by_import) < voters_reached(lambda *_: [])


@slow
def test_tables_elections_and_replay(methods, run, tmp_path):
    cells = table(["do", methods.copeland], "pareto", max_parties=2, max_voters=2, jobs=1).cells
    assert cells[0].domain == cells[1].domain
    profile = Profile.parse("3: a > b > c, 2: b > c > a")
    (cell,) = check_election(methods.borda, profile, 5, "condorcet-winner")
    assert cell.verdict == "violated"
    counted = elect(profile, "5%", rules=methods.borda)
    assert counted.results["borda"].selected == {"b"}
    assert "earliest party" in counted.notes[-1]
    run("search", f"--rule={MODULE}:borda", "--axiom=condorcet-winner", "--save", tmp_path)
    assert replay(*tmp_path.iterdir())[0].witness.size[:2] == (3, 3)


@slow
def test_a_method_reaches_a_worker_that_is_not_forked(methods, monkeypatch):
    monkeypatch.setattr(launching, "may_fork", lambda: False)
    assert search(methods.copeland, "pareto", max_voters=2, timeout=300).verdict == "holds"
