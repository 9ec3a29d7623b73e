"""Table 1 for rules with several outcomes."""

import pytest
from axioms.bench import breaches, case_of
from model.samples import all_small

from axiomatics import Profile, all_outcomes, search
from axiomatics.checking.case import Case
from axiomatics.elections.universes import parallel_universes
from axiomatics.model import Election
from axiomatics.paper import universes
from axiomatics.paper.searches import Searches
from axiomatics.paper.table import AXIOMS
from axiomatics.paper.universes import check_cell, in_all_universes
from axiomatics.rules import load_rule


@pytest.mark.parametrize("rule", ["stv", "gp"])
def test_the_orders_give_every_way_of_breaking_ties(rule):
    rule = load_rule(rule)
    for sample in all_small("abc", 2):
        election = sample.profile, sample.tau
        assert set(all_outcomes(rule, *election)) == set(parallel_universes(rule, *election))


def by_name(profile, tau):
    """Select by name, not by tie-break order, so that there is one outcome. Most axioms fail."""
    able = [p for p in sorted(profile.parties) if profile.is_feasible({p}, tau)]
    return able[profile.represented(profile.parties) % 2 - 1 :][:1] if tau != 2 else able[1:]


@pytest.mark.slow
@pytest.mark.parametrize("axiom", [axiom for axiom in AXIOMS if axiom != "clones"])
def test_with_one_outcome_each_says_what_the_papers_does(axiom):
    second = Election(Profile.parse("1: a", "ab"), 1) if axiom == "reinforcement" else None
    for rule in ("do", by_name):
        for sample in all_small("ab", 3):
            case = Case(sample.profile, sample.tau, second)
            found = breaches(rule, in_all_universes(axiom), case)
            assert bool(found) == bool(breaches(rule, axiom, case)), (rule, sample)


@pytest.mark.slow
@pytest.mark.parametrize(
    "axiom", [*AXIOMS[:3], *(pytest.param(each, marks=pytest.mark.slow) for each in AXIOMS[3:])]
)
def test_z3_and_enumeration_agree(axiom):
    rule = "do" if "-sp-" in axiom or axiom == "losing-parties" else "gp"
    plain, solved = (
        search(rule, in_all_universes(axiom), engine=engine, max_parties=2, max_voters=2)
        for engine in ("enumerate", "z3")
    )
    assert plain.verdict == solved.verdict != "undecided"
    assert plain.witness == solved.witness


def test_a_misreport_that_may_hurt_does_not_pay():
    # Truthfully {c} or {a, c}; a vote for b makes sure of {b, c}, whose share lies between.
    case = case_of("2: a > c, 2: b > a, 4: c", 3)
    picks = ("c",), ("b",)
    assert picks in breaches("stv", "share-sp-safe-top-two", case)
    assert picks not in breaches("stv", in_all_universes("share-sp-safe-top-two"), case)


@pytest.mark.parametrize(("rule", "axiom"), universes._STORED)
def test_a_stored_counterexample_needs_no_search(rule, axiom):
    assert check_cell(rule, axiom, Searches(1, None))[0] == "fails"


@pytest.mark.slow
def test_the_remark_is_judged_by_what_is_computed(monkeypatch):
    def assessed(cells):
        monkeypatch.setattr(universes, "PUBLISHED", cells)
        return universes.carries_over(Searches(2, None))

    true = {("stv", "direct-winners"): True, ("stv", "set-maximality"): False}
    assert assessed(true).status == "confirmed"
    assert assessed({("stv", "direct-winners"): False}).status == "undecided"
    refuted = assessed({**true, ("gp", "share-sp-representative-first"): True})
    assert refuted.status == "refuted"
    assert [figure.computed for figure in refuted.figures] == ["holds", "fails", "fails"]
    assert "outcomes: {c, k}" in refuted.witness
