from fractions import Fraction

import pytest
from model.literal_rules import LITERAL_RULES, feasible_sets, local_search
from model.samples import all_small, seeded

from axiomatics import Profile
from axiomatics.model.local_search import serve_unrepresented
from axiomatics.rules import load_rule

each_rule = pytest.mark.parametrize("name", LITERAL_RULES)


def selects(name, ballots, tau, parties=None):
    return "".join(sorted(load_rule(name)(Profile.parse(ballots, parties), tau)))


@each_rule
def test_a_party_passes_with_exactly_tau(name):
    assert selects(name, "4: a, 3: b, 2: c", 3) == "ab"
    assert selects(name, "4: a, 3: b, 2: c", 4) == "a"


@each_rule
def test_weights_that_add_up_to_tau_pass(name):
    # In floats, 0.7 + 0.1 falls short of 0.8.
    assert selects(name, "0.7: a, 0.1: a > b, 0.79: c", Fraction("0.8")) == "a"


@each_rule
def test_one_vote_decides_among_more_than_a_float_can_count(name):
    assert selects(name, f"{10**20}: a, {10**20 - 1}: b", 10**20) == "a"


@each_rule
def test_tau_zero_selects_even_a_party_that_nobody_ranks(name):
    assert selects(name, "2: a > b", 0, "abc") == "abc"
    assert selects(name, "", 0, "abc") == "abc"


@each_rule
def test_tau_above_the_number_of_voters_selects_nobody(name):
    assert selects(name, "2: a > b", 2) == "a"
    assert selects(name, "2: a > b", 3) == ""


@each_rule
def test_blank_ballots_support_nobody(name):
    assert selects(name, "5: (blank), 1: a", 2) == ""


@pytest.mark.parametrize("name", [name for name in LITERAL_RULES if name != "do"])
@pytest.mark.parametrize("order", ["ab", "ba"])
def test_a_tie_goes_to_the_earlier_party(name, order):
    assert selects(name, "1: a > b, 1: b > a", 2, order) == order[0]


@pytest.mark.parametrize("name", ["maxp", "maxr"])
@pytest.mark.parametrize(("order", "winners"), [("abc", "a"), ("bac", "bc"), ("cab", "bc")])
def test_of_two_equal_sets_the_one_with_the_earliest_party_wins(name, order, winners):
    ballots = "2: a > b, 2: a > c, 2: b > a, 2: c > a"
    assert selects(name, ballots, 4, order) == winners


def test_maxp_looks_as_deep_as_the_last_place():
    level = "3: a > b, 3: b > a, 1: c > a"
    assert selects("maxp", f"{level}, 1: c > b", 6) == "a"
    assert selects("maxp", f"{level} > b, 1: c > b", 6) == "b"


def test_maxp_puts_first_choices_before_representation_and_maxr_the_reverse():
    ballots = "3: a > b, 2: b"
    assert selects("maxp", ballots, 3) == "a"
    assert selects("maxr", ballots, 3) == "b"


def test_stv_recounts_after_each_elimination_and_gp_does_not():
    ballots = "4: a > b > c, 3: b > c > a, 2: c > b > a"
    assert selects("stv", ballots, 5) == "b"
    assert selects("gp", ballots, 5) == "a"


def test_a_plus_rule_drops_the_party_that_the_newcomer_pushes_below_tau():
    ballots = "3: a, 2: b > a, 2: c > b, 2: d > b"
    assert selects("gp", ballots, 4) == "a"
    assert selects("gp+", ballots, 4) == "b"


@pytest.mark.slow
@each_rule
def test_rule_matches_its_definition_on_all_small_elections(name):
    rule = load_rule(name)
    for sample in [*all_small("a", 3), *all_small("ba", 4), *all_small("bca", 3)]:
        assert rule(sample.profile, sample.tau) == LITERAL_RULES[name](*sample), sample


@each_rule
def test_rule_matches_its_definition_on_random_elections(name):
    rule = load_rule(name)
    for sample in [*seeded(150, "abcd", seed=1), *seeded(50, "abcde", seed=2)]:
        assert rule(sample.profile, sample.tau) == LITERAL_RULES[name](*sample), sample


def test_local_search_matches_its_definition_from_every_feasible_start():
    for sample in seeded(150, "abcd", seed=3):
        for start in feasible_sets(*sample):
            found = serve_unrepresented(sample.profile, sample.tau, start)
            assert found == local_search(*sample, start), (sample, start)
