"""The choices that docs/model.md makes where a definition can be read in more than one way."""

import pytest
from axioms.bench import breaches, case_of, examiner_of, nobody

from axiomatics import Profile
from axiomatics.model.domain import Domain
from axiomatics.model.notions import raised, together
from axiomatics.rules import do


def in_scope(rule, axiom, case, **limits):
    return examiner_of(rule, axiom, Domain(**limits)).excluding_choices(case) is None


def do_except(ballots, selected, parties):
    """DO, but for one profile."""
    special = Profile.parse(ballots, parties)
    return lambda profile, tau: set(selected) if profile == special else do(profile, tau)


def test_a_short_ballot_does_not_back_the_coalition_of_all_parties():
    assert not breaches(nobody, "solid-coalitions", case_of("1: a, 1: b", 2))
    assert not breaches(nobody, "solid-coalitions", case_of("1: a > b, 1: b", 2))
    assert breaches(nobody, "solid-coalitions", case_of("1: a > b, 1: b > a", 2))


@pytest.mark.parametrize("axiom", ["solid-coalitions", "local-stability", "unrepresented-voters"])
def test_blank_ballots_ask_for_nothing(axiom):
    assert not breaches(nobody, axiom, case_of("2: (blank)", 1, "ab"))


def test_unanimity_overlooks_blank_ballots_but_no_dissent():
    assert breaches(nobody, "unanimity", case_of("2: a, 3: (blank)", 2))
    assert not breaches(nobody, "unanimity", case_of("2: a, 3: (blank)", 3))
    assert not breaches(nobody, "unanimity", case_of("2: a, 1: b > a", 2))


@pytest.mark.parametrize(
    ("ranking", "expected"),
    [
        ("ab", True),
        ("cba", True),
        ("c", True),
        ("", True),
        ("acb", False),
        ("ca", False),
        ("b", False),
    ],
)
def test_clones_are_adjacent_or_both_absent(ranking, expected):
    assert together(tuple(ranking), "a", "b") is expected


def test_the_parties_of_a_two_party_profile_need_not_be_clones():
    assert not breaches("stv", "clones", case_of("2: a, 1: b", 2))


def test_either_clone_may_be_deleted():
    found = breaches("do", "clones", case_of("2: a > b, 1: b > a", 3))
    assert set(found) == {("(a, b)",), ("(b, a)",)}


@pytest.mark.parametrize(
    ("ballots", "generic"),
    [
        ("3: a, 2: b, 1: c", True),
        ("2: a, 2: b, 1: c > a", True),
        ("2: a, 2: b, 1: c", False),
        ("3: a, 2: b, 1: c > b", False),
        ("3: a, 1: b > c, 1: c > b", False),
    ],
)
def test_generic_means_one_lowest_scorer_in_every_set(ballots, generic):
    assert in_scope("stv", "clones", case_of(ballots, 1)) is generic


def test_clones_says_nothing_of_a_profile_with_a_tie():
    assert not breaches("do", "clones", case_of("1: a > b, 1: b > a", 2))


@pytest.mark.parametrize(
    ("ranking", "expected"),
    [("abx", ["xab", "axb"]), ("xa", []), ("ab", ["xab", "axb", "abx"]), ("", ["x"])],
)
def test_a_party_rises_any_number_of_places_or_is_added_anywhere(ranking, expected):
    assert raised("x", tuple(ranking)) == list(map(tuple, expected))


def test_monotonicity_moves_one_voter_only():
    rule = do_except("3: a", "", "ab")
    assert breaches(rule, "monotonicity", case_of("2: a, 1: (blank)", 1, "ab"))
    assert not breaches(rule, "monotonicity", case_of("1: a, 2: (blank)", 1, "ab"))


def test_the_blank_ballot_is_a_misreport_unless_rankings_must_be_full():
    rule, case = do_except("2: a > b", "", "ab"), case_of("2: a > b", 1)
    assert (("a", "b"), ()) in breaches(rule, "representative-sp", case)
    full = breaches(rule, "representative-sp", case, Domain(full_rankings=True))
    assert set(full) == {(("a", "b"), ("b", "a"))}


def test_a_party_is_not_safe_if_the_blank_ballot_puts_it_out():
    case = case_of("3: a", 1, "ab")
    assert in_scope("do", "share-sp-safe-top-two", case)
    assert not in_scope(do_except("2: a, 1: (blank)", "", "ab"), "share-sp-safe-top-two", case)


@pytest.mark.parametrize(
    ("voter", "met"), [("b > a", True), ("a", True), ("b > c > a", False), ("(blank)", False)]
)
def test_every_voter_needs_a_safe_party_first_or_second(voter, met):
    assert in_scope("do", "share-sp-safe-top-two", case_of(f"4: a, 1: {voter}", 3, "abc")) is met


def test_a_bystander_with_two_risky_parties_takes_the_profile_out_of_scope():
    assert breaches("do", "representative-sp-one-risky", case_of("1: a > b, 1: b", 2))
    # Only b is risky for the `a > b` voter, but both a and b are for a `c` voter.
    crowded = case_of("1: a > b, 1: b, 3: c", 2)
    assert breaches("do", "representative-sp", crowded)
    assert not breaches("do", "representative-sp-one-risky", crowded)


def test_an_unrepresented_voter_gains_only_by_getting_a_representative():
    case = case_of("1: a > b, 1: b", 2)
    assert set(breaches("do", "share-sp", case).values()) == {
        "By her misreport the voter gets b, where she had no representative."
    }
    assert not breaches("do", "share-sp-representative-first", case)


def test_a_gain_in_share_too_small_for_a_float_counts():
    many = 10**20
    rule = do_except(f"{many + 1}: a, {many}: b, 1: c", "ab", "abc")
    found = breaches(rule, "share-sp", case_of(f"{many}: a, {many}: b, 1: c, 1: a > b", 1))
    assert (("a", "b"), ("a",)) in found


def test_a_misreport_can_keep_another_party_above_tau_and_so_let_the_favourite_in():
    case = case_of("5: c, 2: k > c, 3: x > k, 2: y > k", 6)
    assert (("k", "c"), ("c",)) in breaches("gp", "representative-sp-one-risky", case)
