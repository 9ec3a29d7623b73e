import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from axiomatics.errors import InputError
from axiomatics.model import Ballot, Profile
from axiomatics.model.arrays.profile import ArrayProfile
from axiomatics.model.ballot import subsets
from axiomatics.model.rounds import explain
from axiomatics.rules import load_rule

PARTIES = ("c", "a", "d", "b")
RULES = [load_rule(name) for name in ("do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+")]

rankings = st.lists(st.sampled_from(PARTIES), unique=True).map(tuple)
counts = st.integers(0, 5) | st.sampled_from([2**53 + 1, 2**63 - 1, 2**63, 10**40 + 7])
units = st.sampled_from([1, 1, 3, Fraction(1, 10), Fraction(2, 3)])


@st.composite
def twins(draw):
    """One election, plain and in arrays, after up to two voters changed their ballots."""
    rows, unit = draw(st.lists(st.tuples(rankings, counts), max_size=7)), draw(units)
    plain = Profile([(ranking, count * unit) for ranking, count in rows], PARTIES)
    ranks = [[*map(PARTIES.index, ranking), -1, -1, -1, -1][:4] for ranking, _ in rows]
    arrays = ArrayProfile.from_arrays(
        PARTIES, np.array(ranks, int).reshape(-1, 4), [count for _, count in rows], unit
    )
    for report in draw(st.lists(rankings, max_size=2)):
        if cast := [ranking for ranking, count in plain.items() if count >= 1]:
            voter = draw(st.sampled_from(cast))
            plain, arrays = plain.replace(voter, report), arrays.replace(Ballot(voter), report)
    return plain, arrays


def assert_alike(plain, arrays):
    assert (arrays.parties, arrays.voters) == (plain.parties, plain.voters)
    for chosen in subsets(plain.parties):
        assert list(arrays.scores(chosen).items()) == list(plain.scores(chosen).items())
        for within in (None, 0, 1, 2, 9, -1):
            assert arrays.represented(chosen, within) == plain.represented(chosen, within)
    assert arrays.items() == plain.items()
    assert arrays == plain
    assert plain == arrays
    assert hash(arrays) == hash(plain)
    assert str(arrays) == str(plain)


@given(twins())
def test_counts_as_the_plain_profile(pair):
    plain, arrays = pair
    assert_alike(plain, arrays)
    assert_alike(plain, ArrayProfile.of(plain))
    assert_alike(plain, pickle.loads(pickle.dumps(arrays)))
    assert arrays.share("a", "ab") == plain.share("a", "ab")
    assert arrays.count(lambda ranking: "a" in ranking) == plain.count(lambda r: "a" in r)
    assert arrays._repr_html_() == plain._repr_html_()


@pytest.mark.slow
@given(twins(), twins(), rankings, st.permutations(PARTIES), st.integers(-1, 5))
def test_derived_profiles_are_the_plain_ones(pair, other, chosen, order, places):
    for derive in (
        lambda profile: profile.restrict(chosen),
        lambda profile: profile.truncate(places),
        lambda profile: profile.reorder(order),
        lambda profile: profile.reorder(order).restrict(chosen).truncate(2),
        lambda profile: profile.reorder(order).supporters("a", chosen),
        lambda profile: profile + other[0],
        lambda profile: other[0] + profile,
        lambda profile: profile.reorder(order) + other[1].reorder(order),
    ):
        assert_alike(*map(derive, pair))


@given(twins(), st.permutations(PARTIES), rankings, st.sampled_from([0, 0, Fraction(1, 7), 1]))
def test_every_rule_counts_round_by_round_as_on_the_plain_profile(pair, order, chosen, above):
    plain, arrays = (profile.reorder(order) for profile in pair)
    tau = min(plain.scores(chosen).values(), default=0) + above
    for rule in RULES:
        assert rule(arrays, tau) == rule(plain, tau)
        assert explain(rule, arrays, tau) == explain(rule, plain, tau)


@pytest.mark.parametrize(("parties", "length"), [(38, 38), (128, 2), (300, 3), (260, 260)])
def test_many_parties_and_several_blocks_of_rows(parties, length, monkeypatch):
    monkeypatch.setattr("axiomatics.model.arrays.rank_table._BLOCK", 64)
    random = np.random.default_rng(parties)
    names = [f"p{number}" for number in range(parties)]
    rows = [random.permutation(names)[: random.integers(length + 1)].tolist() for _ in range(200)]
    plain = Profile([(row, 1) for row in [*rows, names[::-1][:length]]], names)
    arrays = ArrayProfile.of(plain)
    assert arrays.items() == plain.items()
    for chosen in (names, names[::3], names[-2:]):
        assert arrays.scores(chosen) == plain.scores(chosen)
        assert arrays.represented(chosen, 2) == plain.represented(chosen, 2)
        assert arrays.restrict(chosen) == plain.restrict(chosen)
        assert arrays.supporters(chosen[-1], chosen) == plain.supporters(chosen[-1], chosen)


def test_ten_tenths_tie_with_one():
    profile = ArrayProfile.from_arrays("ab", [[0]] * 10 + [[1]], [1] * 10 + [10], Fraction(1, 10))
    assert profile.scores("ab") == {"a": 1, "b": 1}


def test_later_changes_to_the_given_arrays_do_not_reach_the_profile():
    ranks, counts = np.array([[0, 1]], np.int8), np.array([2])
    profile = ArrayProfile.from_arrays("ab", ranks, counts)
    ranks[0], counts[0] = (1, 0), 5
    assert profile + profile == Profile.parse("4: a > b")


@pytest.mark.parametrize("voter", [("a",), ("b",), ("z",), ("a", "b", "c"), ()])
def test_only_a_whole_voter_can_be_replaced(voter):
    profile = ArrayProfile.parse("1: a > b, 1/2: b, 1: a").replace(("a",), ("b", "a"))
    with pytest.raises(InputError, match="no voter casts"):
        profile.replace(voter, ())


@pytest.mark.parametrize(
    ("ranks", "counts", "unit", "message"),
    [
        ([0, 1], [1, 1], 1, "two-dimensional"),
        ([[0.5]], [1], 1, "of integers"),
        ([[0], [2]], [1, 1], 1, r"ranks\[1\] holds a number that is no party's"),
        ([[256]], [1], 1, "no party's"),
        ([[-1, 0]], [1], 1, "after the padding"),
        ([[1, 1]], [1], 1, "twice"),
        ([[0]], [1, 2], 1, "one number for each"),
        ([[0]], [0.5], 1, "counts are integers"),
        ([[0]], [-1], 1, "negative"),
        ([[0]], [1], 0, "cannot be 0"),
        ([[0]], [1], 0.1, "Fraction"),
    ],
)
def test_bad_arrays_are_refused(ranks, counts, unit, message):
    with pytest.raises(InputError, match=message):
        ArrayProfile.from_arrays("ab", ranks, counts, unit)
