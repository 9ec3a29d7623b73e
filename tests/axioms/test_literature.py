"""The literature's axioms: a rule that keeps each, one that breaks it, and the engines agreeing."""

import pytest
from axioms.bench import breaches, case_of, nobody
from slow_cases import slow_after

from axiomatics import Profile, check, check_election, exists, search
from axiomatics.api import load_axioms
from axiomatics.axioms.catalogue import LITERATURE, PAPER


def first_feasible(profile, tau):
    return [party for party in profile.parties if profile.is_feasible({party}, tau)][:1]


def duel_winner(profile, tau):
    able = [party for party in profile.parties if profile.is_feasible({party}, tau)]
    return [p for p in able if all(_is_ahead(profile, p, q) for q in profile.parties if q != p)]


def _is_ahead(profile, one, other):
    scores = profile.scores({one, other})
    return scores[one] > scores[other]


def exactly_tau(profile, tau):
    return [party for party, score in profile.scores(profile.parties).items() if score == tau]


def if_all_are_ranked(profile, tau):
    is_ranked = all(profile.represented({party}) > 0 for party in profile.parties)
    return first_feasible(profile, tau) if is_ranked else []


def at_one_only(profile, tau):
    return first_feasible(profile, tau) if tau == 1 else []


# The keeper, the breaker, an election on which it breaks the axiom, and part of the reason.
CASES = {
    "participation": ("do", exactly_tau, ("2: a", 1), "the voter gets a"),
    "positive-involvement": ("stv", exactly_tau, ("2: a", 1), "a is selected only if a voter who"),
    "negative-involvement": ("do", if_all_are_ranked, ("1: a, 1: b", 1), "a is selected only if"),
    "later-no-harm": ("stv", "maxr", ("1: b", 1, "ab"), "puts b out"),
    "later-no-help": ("stv", if_all_are_ranked, ("1: a", 1, "ab"), "brings a in"),
    "pareto": ("stv", first_feasible, ("1: b > a", 1), "all who rank it prefer b"),
    "condorcet-winner": (duel_winner, "do", ("1: a > b, 2: b", 3), "b wins each duel"),
    "condorcet-loser": ("stv", first_feasible, ("1: a, 2: b", 1), "Only a is selected"),
    "candidacy": (nobody, "do", ("1: a > b, 1: b", 2), "Deleting a turns {} into {b}"),
    "homogeneity": ("gp", at_one_only, ("1: a", 1), "turns {a} into {}"),
    "clones-all-universes": ("stv", "do", ("1: a > b, 1: b > a", 2), "Deleting b, a clone of a"),
}


def test_every_axiom_is_covered():
    assert list(CASES) == list(LITERATURE)


@pytest.mark.parametrize("axiom", CASES)
def test_broken(axiom):
    _, rule, election, reason = CASES[axiom]
    assert any(reason in each for each in breaches(rule, axiom, case_of(*election)).values())


@pytest.mark.parametrize("axiom", slow_after(1, CASES))
def test_z3_and_enumeration_agree_on_a_keeper_and_a_breaker(axiom):
    for rule, verdict in zip(CASES[axiom], ("holds", "violated"), strict=False):
        for parties, voters in ((2, 4), (3, 2))[: 1 + (verdict == "holds")]:
            plain, solved = (
                search(rule, axiom, engine=engine, max_parties=parties, max_voters=voters)
                for engine in ("enumerate", "z3")
            )
            assert (solved.verdict, solved.premise_met) == (verdict, True)
            assert (plain.verdict, plain.witness) == (verdict, solved.witness)


@pytest.mark.parametrize("axiom", CASES)
def test_the_random_search_and_one_election_find_it_too(axiom):
    _, rule, election, _ = CASES[axiom]
    profile, tau, _ = case_of(*election)
    assert check_election(rule, profile, tau, axiom).cells[0].verdict == "violated"
    assert search(rule, axiom, engine="hypothesis", max_parties=2).verdict == "violated"


def test_a_tied_duel_has_no_winner_and_no_loser():
    tied = case_of("1: a, 1: b", 1)
    assert breaches(first_feasible, "condorcet-loser", tied) == {}
    assert breaches(nobody, "condorcet-winner", tied) == {}


def test_a_voter_may_stay_at_home_where_rankings_are_full():
    assert search(exactly_tau, "participation", full_rankings=True).witness.size == (1, 2, 2)


@pytest.mark.slow
def test_questions_about_all_rules_take_them():
    bounds = {"max_parties": 2, "max_voters": 3}
    assert exists(["participation", "later-no-harm", "pareto"], **bounds).verdict == "possible"
    spoiled = ["candidacy", "condorcet-winner", "weak-efficiency"]
    assert exists(spoiled, max_parties=3, max_voters=3).verdict == "impossible"


def test_too_many_orders_leave_one_election_undecided():
    profile = Profile({tuple("abcdefgh"): 1})
    (cell,) = check_election("do", profile, 1, "clones-all-universes")
    assert cell.verdict == "undecided"
    assert "tie-break orders" in cell.notes[0]


def test_groups_have_names():
    for given, names in (("Paper", PAPER), (["paper", "literature"], PAPER | LITERATURE)):
        assert [axiom.name for axiom in load_axioms(given)] == list(names)


@pytest.mark.parametrize("form", ["__str__", "to_markdown", "to_latex", "_repr_html_"])
def test_a_table_sets_the_groups_apart(form):
    def shown(*axioms):
        return getattr(check("do", axioms, max_parties=1, jobs=1), form)()

    mixed = shown("pareto", "unanimity")
    words = ["From the paper", "unanimity", "From the literature", "pareto"]
    assert sorted(words, key=mixed.index) == words
    assert "From the" not in shown("unanimity")
