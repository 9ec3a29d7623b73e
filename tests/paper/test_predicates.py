"""The remarks and variants as plain predicates: each can hold, and each can fail."""

import pytest

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.engines.asking import search
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.paper import remarks, variants, wording
from axiomatics.rules import load_rule

FULL = {"full_rankings": True}
ONE_RISKY = "5: a, 4: b > c, 1: c, 2: c > a", 6
REPRESENTATIVE_FIRST = "2: c, 1: k > c, 2: x > k, 1: y > k", 3


def breaks(rule, axiom, ballots, tau):
    examiner = Examiner(load_rule(rule), load_axiom(axiom), Domain())
    return any(examiner.findings(Case(Profile.parse(ballots), tau)))


def nobody(profile, tau):
    return []


def last_feasible(profile, tau):
    return [party for party in profile.parties if profile.is_feasible({party}, tau)][-1:]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "axiom", "limits"),
    [
        ("do", remarks.subsets_stay_feasible, {}),
        ("do", remarks.all_feasible_at_zero, {}),
        ("do", remarks.singletons_are_feasible, FULL),
        ("do", remarks.majority_threshold_admits_one, FULL),
        ("do", remarks.larger_sets_serve_better, {}),
        ("do", remarks.local_search_advances, {}),
        ("do", remarks.locally_stable_at_one, {}),
        ("gp", remarks.agrees_with_do, {"max_ranks": 1}),
        ("gp", remarks.represents_as_many_as_do, {}),
        ("gp", remarks.selects_plurality_winner, {**FULL, "single_winner": True}),
        ("stv", remarks.ignores_tie_break, {}),
        ("stv", remarks.clones_in_parallel_universes, {}),
        ("stv", remarks.clear_winners_are_safe, {}),
        ("stv", remarks.clear_losers_are_out, {}),
        (remarks.undominated_choice, "local-stability", {"single_winner": True}),
    ],
)
def test_a_true_remark_holds_on_every_small_election(rule, axiom, limits):
    result = search(rule, axiom, engine="enumerate", max_parties=2, max_voters=3, **limits)
    assert (result.verdict, result.premise_met) == ("holds", True)


@pytest.mark.parametrize(
    ("rule", "axiom", "ballots", "tau"),
    [
        ("do", remarks.singletons_are_feasible, "1: a, 1: b", 2),
        ("do", remarks.majority_threshold_admits_one, "1: a, 1: b", 2),
        ("do", remarks.larger_sets_serve_better, "1: a > b", 0),
        ("gp", remarks.agrees_with_do, "1: a > b, 1: b", 2),
        (nobody, remarks.represents_as_many_as_do, "1: a", 1),
        (nobody, remarks.locally_stable_at_one, "1: a", 1),
        (nobody, remarks.clear_winners_are_safe, "3: a", 1),
        (last_feasible, remarks.ignores_tie_break, "1: a > b", 1),
        (last_feasible, remarks.selects_plurality_winner, "1: a > b", 1),
        ("do", remarks.clones_in_parallel_universes, "1: a > b, 1: b > a", 2),
        ("do", remarks.feasible_means_undominated, "1: a > b > c, 1: c > b > a", 1),
        ("stv", remarks.lone_party_needs_more_than_tau, "2: a", 2),
        ("gp", remarks.manipulated_outcome_was_feasible, *ONE_RISKY),
        ("stv", wording.literal_solid_coalitions, "1: a, 1: b", 2),
        ("stv", wording.literal_clones_are_adjacent, "1: a, 1: b", 1),
        ("stv", wording.literal_clones, "2: a, 1: b", 2),
        ("gp", variants.same_risky_party, *ONE_RISKY),
        ("gp", variants.representative_alone, *REPRESENTATIVE_FIRST),
        ("gp", variants.rest_of_ballot_kept, *REPRESENTATIVE_FIRST),
        ("gp", variants.share_alone, "4: a, 1: b > a, 3: b > c, 1: c, 2: c > b", 5),
        ("do", variants.vote_for_the_gain, "1: b > a, 1: a > c", 2),
        ("do", variants.only_direct_winners_selected, "1: b > a, 1: a > c", 2),
        (
            "stv",
            variants.direct_winner_first,
            "10: b, 4: c > d, 3: d > c, 2: d > b, 3: a > c > d, 1: a > b",
            10,
        ),
    ],
)
def test_a_predicate_finds_the_fault_that_it_is_about(rule, axiom, ballots, tau):
    assert breaks(rule, axiom, ballots, tau)


@pytest.mark.parametrize(
    ("cell", "variant", "election"),
    [
        ("representative-sp-one-risky", variants.vote_for_the_gain, ONE_RISKY),
        ("representative-sp-one-risky", variants.only_direct_winners_selected, ONE_RISKY),
        ("share-sp-representative-first", variants.direct_winner_first, REPRESENTATIVE_FIRST),
    ],
)
def test_a_nearest_true_statement_excuses_what_breaks_its_cell(cell, variant, election):
    assert breaks("gp", cell, *election)
    assert not breaks("gp", variant, *election)
