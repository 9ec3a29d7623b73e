"""Every worked example of the paper, with the corrected value where the paper slips."""

from dataclasses import replace
from functools import cache

import pytest

from axiomatics.paper.example_checks import Example, Repair, shown_by
from axiomatics.paper.examples import EXAMPLES
from axiomatics.paper.quantities import after, breaks, breaks_in_one_step, outcome
from axiomatics.paper.searches import Searches

CHECKS = {claim.id.removeprefix("example/"): claim.check for claim in EXAMPLES}
SEARCHES = Searches(3, None)

CORRECTED = {
    "monotonicity-stv": {"voters who change their ballot": "2"},
    "monotonicity-gp": {"voters who change their ballot": "2"},
    "one-risky-stv": {
        "under STV, for a b > a voter": "a risky, b out, c risky",
        "under STV, for a c > a voter": "a risky, b risky, c out",
        "STV breaks representative-sp-one-risky here": "no",
    },
    "representative-first-stv": {
        "STV eliminates": "c, a, d",
        "STV scores": "b 16",
        "STV share of b": "16/16",
        "after the change, STV eliminates": "a, c, d",
        "after the change, STV scores": "b 16",
        "after the change, STV share of b": "16/16",
        "STV breaks share-sp-representative-first here": "no",
    },
    "five-parties": {
        "DO scores": "Blue 29, Brown 15, Red 36",
        "DO seats of 10, by D'Hondt": "Blue 4, Brown 2, Red 4",
        "uninominal scores": "Blue 25, Brown 15, Red 15",
        "uninominal seats of 10, by D'Hondt": "Blue 5, Brown 3, Red 2",
        "STV scores": "Blue 25, Brown 15, Pink 20, Red 20",
        "STV seats of 10, by D'Hondt": "Blue 3, Brown 2, Pink 3, Red 2",
    },
}
NEED_A_TIE_BREAK = {"max-rules", "monotonicity-maxr", "solid-coalitions-do+"}


@cache
def assessed(name):
    return CHECKS[name](SEARCHES)


@pytest.mark.parametrize("name", [n for n, check in CHECKS.items() if isinstance(check, Example)])
def test_each_figure_is_as_printed_or_as_corrected(name):
    found = assessed(name)
    differing = {figure.name: figure.computed for figure in found.figures if not figure.agrees}
    assert found.figures
    assert differing == CORRECTED.get(name, {})
    assert found.status == ("refuted" if name in CORRECTED else "confirmed")
    assert found.ties.matter == (name in NEED_A_TIE_BREAK)


@pytest.mark.parametrize("name", ["five-parties", "representative-first-stv"])
def test_a_small_repair_gives_the_printed_figures(name):
    (note,) = assessed(name).notes
    assert "every figure comes out as printed" in note


def test_the_profiles_on_unrepresented_voters_cover_maxp_but_not_maxr():
    assert "b is on 4 of the ballots that elect nobody" in assessed("unrepresented-maxp").witness
    assert assessed("unrepresented-maxr").status == "refuted"


def test_a_profile_counts_if_any_tie_break_makes_it_a_counterexample():
    # MaxR passes over a and b only if c comes first in the order.
    example = "1: a > b > c, 1: b > a > c", 2
    assert shown_by("maxr", "solid-coalitions", (example,), SEARCHES).status == "confirmed"
    assert shown_by("stv", "solid-coalitions", (example,), SEARCHES).status == "refuted"


def test_any_one_misprint_refutes_an_example():
    example = CHECKS["three-outcomes"]
    for quantity in example.claimed:
        found = replace(example, claimed={**example.claimed, quantity: "?"})(SEARCHES)
        assert found.status == "refuted"
        assert [figure.name for figure in found.figures if not figure.agrees] == [quantity.name]


def test_an_example_is_held_to_the_tie_break_that_it_names():
    example = Example("1: a > b, 1: b > a", 2, {outcome("gp"): "{b}"})
    free, bound = example(SEARCHES), replace(example, favours=(("a", "b"),))(SEARCHES)
    assert (free.status, free.ties.matter) == ("confirmed", True)
    assert (bound.status, bound.ties.matter) == ("refuted", True)


def test_a_repair_that_does_not_work_is_not_praised():
    example = Example("1: a", 1, {outcome("do"): "{b}"}, repair=Repair("With 2 voters", "2: a"))
    assert example(SEARCHES).notes == ("With 2 voters, some figures still differ.",)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("two-risky-gp", {"changed": "3: a, 2: b > c, 1: b"}),
        ("threshold-monotonicity", {"changed_tau": 2}),
        ("clones-maxp", {"changed": "6: a, 8: c > a"}),
    ],
)
def test_only_the_change_that_an_example_makes_can_break_the_axiom(name, change):
    figures = replace(CHECKS[name], **change)(SEARCHES).figures
    assert [figure.computed for figure in figures if "breaks" in figure.name] == ["no"]


def test_two_voters_moving_at_once_are_no_instance_of_monotonicity():
    claimed = {
        after(outcome("do")): "{d}",
        breaks("stv", "monotonicity"): "no",
        breaks_in_one_step("stv", "monotonicity"): "yes",
        breaks_in_one_step("do", "monotonicity"): "no",
    }
    assert replace(CHECKS["monotonicity-stv"], claimed=claimed)(SEARCHES).status == "confirmed"
