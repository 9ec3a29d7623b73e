from itertools import combinations

import networkx as nx
import pytest

from axiomatics.axioms.catalogue import BUILTIN
from axiomatics.paper.characterisations import check_characterisations
from axiomatics.paper.implications import check_implications, contradictions, implication_graph
from axiomatics.report.implications import draw_implications


@pytest.fixture(scope="module")
def answers():
    return check_implications(max_parties=2, max_voters=2)


@pytest.mark.slow
def test_both_characterisations_hold_at_three_parties():
    checked = check_characterisations()
    assert [(each.rule, each.verdict, each.scope) for each in checked] == [
        ("do", "forced", "up to 3 parties and 2 voters"),
        ("stv", "forced", "generic profiles of up to 3 parties and 3 voters"),
    ]


def test_a_scope_claims_no_more_parties_than_a_generic_profile_had():
    _, stv = check_characterisations(max_parties=3, max_voters=1)
    assert stv.scope == "generic profiles of up to 2 parties and 1 voter"


def test_the_graph_joins_known_axioms_without_a_cycle():
    graph = implication_graph()
    assert set(graph) <= set(BUILTIN)
    assert nx.is_directed_acyclic_graph(graph)


def test_the_solver_refutes_the_erratum_and_no_other_implication(answers):
    expected = {
        (premise, conclusion): "not implied" if erratum else "implied"
        for premise, conclusion, erratum in implication_graph().edges(data="erratum")
    }
    assert {edge: answer.verdict for edge, answer in answers.items()} == expected


@pytest.mark.slow
def test_a_premise_that_no_rule_has_is_checked_with_fewer_voters(monkeypatch):
    edge = ("local-stability", "unrepresented-voters")
    monkeypatch.setattr("axiomatics.paper.implications._STATED", [(*edge, "")])
    answer = check_implications(max_voters=3)[edge]
    assert (answer.verdict, answer.bounds.max_voters) == ("implied", 2)


def test_contradictions_follow_chains_within_one_rule():
    verdicts = {
        ("f", "local-stability"): "holds",
        ("f", "direct-winners"): "violated",
        ("f", "my-axiom"): "holds",
        ("g", "solid-coalitions"): "violated",
        ("g", "direct-winners"): "holds",
    }
    assert contradictions(verdicts) == [("f", "local-stability", "direct-winners")]


def test_the_erratum_counts_only_on_request():
    verdicts = {
        ("gp", "set-maximality"): "holds",
        ("gp", "representative-sp-one-risky"): "violated",
    }
    assert contradictions(verdicts) == []
    assert len(contradictions(verdicts, with_errata=True)) == 1


def test_the_figure_shows_each_axiom_apart_and_each_verdict_with_its_scope(answers):
    figure = draw_implications(answers)
    figure.draw_without_rendering()
    labels = [text for text in figure.axes[0].texts if text.get_text()]
    assert {label.get_text() for label in labels} == set(implication_graph())
    for one, other in combinations(labels, 2):
        assert not one.get_window_extent().overlaps(other.get_window_extent())
    assert [text.get_text() for text in figure.legends[0].texts] == [
        "implied, up to 2 parties and 2 voters",
        "not implied, up to 2 parties and 2 voters",
    ]
