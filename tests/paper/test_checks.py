"""Each kind of check confirms what is true, and does not confirm what is false."""

from dataclasses import replace

import networkx as nx
import pytest

from axiomatics.engines.result import Result
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.paper import characterisations, constructions
from axiomatics.paper import searches as searches_module
from axiomatics.paper.constructions import (
    cubic_graphs,
    cycle_neighbour_objects,
    cycle_profile,
    feasible_means_independent,
    finds_largest_independent_set,
    no_stable_outcome,
)
from axiomatics.paper.rule_checks import Fails, Satisfies, follows_from
from axiomatics.paper.searches import Searches
from axiomatics.paper.survey import adds_up
from axiomatics.paper.theory_checks import characterisation, implication, no_rule_has

THREE, TWO = Searches(3, None), Searches(2, None)


def test_a_proof_states_its_scope():
    found = Satisfies("do", "monotonicity", Domain(max_ranks=2))(THREE)
    assert found.status == "confirmed"
    assert "up to 3 parties and any number of voters, ballots of at most 2" in found.summary


def test_a_refutation_has_a_witness_that_needs_no_tie_break_if_there_is_one():
    assert not THREE.search("stv", "weak-efficiency").witness.tie_proof
    found = Satisfies("stv", "weak-efficiency")(THREE)
    assert (found.status, found.ties.matter) == ("refuted", False)
    assert "under every tie-break order" in found.witness
    assert found.evidence["search"]["witness"]["tie_proof"]


@pytest.mark.slow
def test_a_refutation_says_when_it_needs_a_tie_break():
    found = Satisfies("maxr", "clones")(THREE)
    assert (found.status, found.ties.matter) == ("refuted", True)
    assert "up to 3 parties" in found.ties.explanation


def test_a_stored_election_is_shown_only_if_it_replays_under_every_order():
    def shown(ballots, tau):
        return Satisfies("stv", "weak-efficiency", stored=(ballots, tau))(THREE).witness

    assert "20: y > x" in shown("20: y > x, 10: x", 30)
    assert shown("20: y > x, 10: x", 10) == Satisfies("stv", "weak-efficiency")(THREE).witness


def test_a_witness_with_one_risky_party_says_which_it_is():
    found = Satisfies("maxr", "representative-sp-one-risky")(TWO)
    assert "5: a > b\n    3: b" in found.witness
    assert found.notes == (
        "For a voter with the ballot a > b: a is risky, b is safe.",
        "For a voter with the ballot b: a is out, b is safe.",
    )


def test_a_premise_that_is_never_met_confirms_nothing():
    found = Satisfies("stv", "clones")(Searches(1, None))
    assert found.status == "undecided"
    assert "never met" in found.summary


def test_a_failure_is_confirmed_by_a_witness_and_never_refuted_within_bounds():
    assert Fails("gp", "monotonicity")(THREE).witness
    assert Fails("gp", "monotonicity")(THREE).status == "confirmed"
    too_few = Fails("gp", "monotonicity")(TWO)
    assert too_few.status == "undecided"
    assert "up to 2 parties" in too_few.summary


def test_a_false_stronger_statement_refutes_nothing():
    assert follows_from(Satisfies("do", "monotonicity"), TWO).status == "confirmed"
    assert follows_from(Satisfies("do", "set-maximality"), TWO).status == "undecided"


def stopping(monkeypatch, why):
    stopped = Result("do", "monotonicity", "undecided", stopped=why)
    monkeypatch.setattr(searches_module, "search", lambda *_, **__: stopped)
    return Searches(3, None)


@pytest.mark.parametrize("check", [Satisfies, Fails])
def test_a_search_that_stops_early_leaves_its_claim_undecided(check, monkeypatch):
    found = check("do", "monotonicity")(stopping(monkeypatch, "timeout"))
    assert found.status == "undecided"
    assert "time-out" in found.summary


def test_ctrl_c_ends_the_audit_and_not_just_one_search(monkeypatch):
    with pytest.raises(KeyboardInterrupt):
        Satisfies("do", "monotonicity")(stopping(monkeypatch, "interrupted"))


@pytest.mark.slow
def test_an_implication_is_confirmed_for_all_rules_and_refuted_by_one():
    true = implication("set-maximality", "weak-efficiency", TWO)
    assert true.status == "confirmed"
    assert "up to 2 parties" in true.summary
    false = implication("weak-efficiency", "threshold-monotonicity", TWO)
    assert false.status == "refuted"
    assert false.evidence["premise"]["rule"] == false.evidence["search"]["rule"] == "gp"


def test_a_table_within_bounds_refutes_no_claim_about_all_rules():
    searches = Searches(2, None)
    edge = "set-maximality", "weak-efficiency"
    searches.implications = {edge: replace(TWO.implications[edge], verdict="not implied")}
    assert implication(*edge, searches).status == "undecided"
    assert no_rule_has(("local-stability",), TWO, voters=2, tau=2).status == "undecided"


def test_an_impossibility_comes_with_its_proof():
    full = Domain(full_rankings=True)
    found = no_rule_has(("local-stability",), THREE, voters=3, tau=2, domain=full)
    assert found.status == "confirmed"
    assert found.evidence["exists"]["proof"]


@pytest.mark.slow
@pytest.mark.parametrize("rule", [pytest.param("do", marks=pytest.mark.slow), "stv"])
def test_a_characterisation_is_confirmed_only_if_the_rule_is_forced(rule, monkeypatch):
    assert characterisation(rule, TWO).status == "confirmed"
    weaker = [each._replace(axioms=each.axioms[:1]) for each in characterisations.THEOREMS]
    monkeypatch.setattr(characterisations, "THEOREMS", weaker)
    assert characterisation(rule, TWO).status == "undecided"


@pytest.mark.parametrize(("parties", "bounds"), [(4, [(1, 2), (2, 1)]), (1, [(1, 2)])])
def test_a_characterisation_states_each_bound_that_was_checked(parties, bounds, monkeypatch):
    small = characterisations.THEOREMS[0]._replace(audit_bounds=((1, 2), (2, 1)))
    monkeypatch.setattr(characterisations, "THEOREMS", [small])
    found = characterisation("do", Searches(parties, None))
    scopes = [each["scope"] for each in (found.evidence["exists"], *found.evidence["further"])]
    assert [(each["parties"], each["voters"]) for each in scopes] == bounds
    assert found.summary.count("selects as do does") == len(bounds)


def test_the_cycle_is_built_as_printed():
    assert cycle_profile(5, 2) == Profile.parse("1: c2 > c3, 1: c3 > c1, 1: c1 > c2, 2: d")
    assert cycle_profile(3, 2).parties == ("c1", "c2", "c3")


def test_the_cycle_has_no_stable_outcome_and_an_agreed_ranking_has(monkeypatch):
    assert no_stable_outcome(5, TWO).status == "confirmed"
    monkeypatch.setattr(constructions, "cycle_profile", lambda n, tau: Profile({("a", "b"): n}))
    agreed = no_stable_outcome(5, TWO)
    assert (agreed.status, agreed.summary) == ("refuted", "{a} is locally stable at τ = 2.")


def test_in_the_cycle_it_is_the_previous_party_that_objects():
    assert cycle_neighbour_objects(-1, 6, TWO).status == "confirmed"
    assert cycle_neighbour_objects(1, 6, TWO).status == "refuted"


def test_the_graphs_are_cubic():
    assert all(nx.is_k_regular(graph, 3) for graph in cubic_graphs().values())


@pytest.mark.slow
@pytest.mark.parametrize(("tau", "status"), [(5, "refuted"), (6, "confirmed"), (7, "refuted")])
def test_the_reduction_works_at_its_threshold_only(tau, status):
    assert feasible_means_independent(tau, TWO).status == status
    for rule in ("maxp", "maxr"):
        assert finds_largest_independent_set(rule, tau, TWO).status == status


def test_a_greedy_rule_does_not_solve_independent_set():
    assert finds_largest_independent_set("gp", 6, TWO).status == "refuted"


def test_a_sum_may_be_off_by_its_rounding_and_no_more():
    assert adds_up(("1.1 + 2.1 = 3.3",), TWO).status == "confirmed"
    assert adds_up(("1.1 + 2.1 = 3.4",), TWO).status == "refuted"
