"""The quantifiers must miss nothing: a missed instance would be a false "holds"."""

from itertools import product

import pytest
from axioms.bench import breaches, case_of, examiner_of

from axiomatics import Violation, axiom
from axiomatics.checking.instances import Choice, IntractableError, Walk
from axiomatics.checking.lazy_outcome import LazyOutcome
from axiomatics.errors import PluginError
from axiomatics.model.domain import Domain

CASE = case_of("2: a > b, 1: (blank)", 1)


def walked(function, pinned=(), **limits):
    return list(Walk(function, CASE, Domain(**limits), pinned))


def test_every_combination_is_met_once_though_options_depend_on_earlier_picks():
    def pair(pick):
        first = pick.one_of(range(4))
        return first, pick.one_of(range(first))

    assert walked(pair) == [(i, j) for i in range(4) for j in range(i)]


def test_an_unmet_premise_skips_only_its_own_instance():
    def odd(pick):
        number = pick.one_of({3, 2, 1, 0})
        pick.assume(number % 2)
        return number

    assert walked(odd) == [1, 3]


def test_each_kind_of_voter_meets_each_ballot():
    found = walked(lambda pick: (pick.voter(CASE.profile), pick.ballot()))
    assert found == list(product([(), ("a", "b")], [(), ("a",), ("b",), ("a", "b"), ("b", "a")]))


def test_thresholds_reach_the_number_of_voters_blank_ones_included():
    assert walked(lambda pick: pick.threshold()) == [1, 2, 3]
    assert walked(lambda pick: pick.threshold(at_least=2)) == [2, 3]
    assert walked(lambda pick: pick.threshold(), single_winner=True) == [3]


def test_changes_outside_the_domain_are_left_out():
    def extended(pick):
        return pick.change(pick.voter(CASE.profile), lambda r: [(*r, "b"), (*r, "b", "a")])

    assert walked(extended) == [("b",), ("b", "a")]
    assert walked(extended, max_ranks=1) == [("b",)]


def test_a_pin_fixes_the_first_pick_of_its_kind_and_must_be_on_offer():
    def picks(pick):
        return pick.threshold(3), pick.one_of("xy"), pick.one_of("xy")

    assert walked(picks, [Choice("option", "y")]) == [(3, "y", "x"), (3, "y", "y")]
    assert walked(picks, [Choice("option", "z")]) == []
    assert walked(picks, [Choice("threshold", 2)]) == []


def test_a_premise_must_be_true_for_all_its_picks():
    @axiom(where=lambda rule, profile, tau, pick: bool(pick.voter(profile).top(1)))
    def never_kept(rule, profile, tau, pick):
        return Violation("Always.")

    examiner = examiner_of("do", never_kept)
    assert list(examiner.findings(CASE)) == []
    assert not examiner.premise_met
    assert breaches("do", never_kept, case_of("2: a > b", 1))


@pytest.mark.parametrize(
    ("predicate", "message"),
    [
        (lambda rule, profile, tau, pick: False, "a Violation or None, not bool"),
        (lambda rule, profile, tau, pick: 1 // 0, "raised ZeroDivisionError at test_picks.py"),
        (lambda rule, profile, tau, pick: pick.second_election(), r"@axiom\(elections=2\)"),
        (axiom(where=lambda *_: None)(lambda *_: None), "must return True or False"),
    ],
)
def test_a_broken_axiom_is_reported(predicate, message):
    with pytest.raises(PluginError, match=message):
        breaches("do", predicate, CASE)


@pytest.mark.parametrize(
    ("name", "case", "message"),
    [
        ("monotonicity", case_of("3/2: a", 1), "whole voters"),
        ("threshold-monotonicity", case_of("3/2: a", 1), "whole voters"),
        ("share-sp", case_of("1: a", 1, "abcdefghi"), "different ballots"),
    ],
)
def test_what_cannot_be_gone_through_is_refused_not_passed(name, case, message):
    with pytest.raises(IntractableError, match=message):
        breaches("do", name, case)


def test_a_lazy_outcome_decides_only_what_is_asked_and_otherwise_acts_as_a_set():
    asked = []
    lazy = LazyOutcome(("a", "b", "c"), lambda party: asked.append(party) or party != "a")
    assert "c" in lazy
    assert asked == ["c"]
    assert isinstance(lazy, frozenset)
    assert (lazy | {"a"}, lazy - {"b"}, len(lazy)) == ({"a", "b", "c"}, {"c"}, 2)
    assert lazy == LazyOutcome(("b", "c"), lambda party: True)
    assert lazy.isdisjoint("a")
    assert not LazyOutcome(("a",), lambda party: False)
