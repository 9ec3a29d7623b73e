from itertools import product

import pytest

from axiomatics import InputError
from axiomatics.model.domain import Domain, party_names


def test_the_number_of_ballot_types():
    assert [Domain().ballot_types(parties) for parties in range(1, 6)] == [2, 5, 16, 65, 326]


@pytest.mark.parametrize(
    ("domain", "lengths"),
    [
        (Domain(), {0, 1, 2, 3}),
        (Domain(full_rankings=True), {3}),
        (Domain(max_ranks=1), {0, 1}),
        (Domain(max_ranks=2), {0, 1, 2}),
        (Domain(max_ranks=9), {0, 1, 2, 3}),
    ],
)
def test_a_domain_lists_allows_and_counts_the_same_ballots(domain, lengths):
    parties = party_names(3)
    words = [word for length in range(5) for word in product("abcx", repeat=length)]
    expected = [w for w in words if len(w) in lengths and len(set(w) - {"x"}) == len(w)]
    assert list(domain.ballots(parties)) == expected
    assert [word for word in words if domain.allows(word, parties)] == expected
    assert domain.ballot_types(3) == len(expected)


def test_thresholds_run_from_one_to_the_number_of_voters():
    assert list(Domain().thresholds(3)) == [1, 2, 3]
    assert list(Domain(single_winner=True).thresholds(3)) == [3]


def test_limits_in_words():
    assert Domain().limits() == []
    assert Domain(full_rankings=True, single_winner=True).limits() == ["full rankings", "τ = n"]
    assert Domain(max_ranks=2).limits() == ["ballots of at most 2 parties"]


@pytest.mark.parametrize(
    ("limits", "message"),
    [({"full_rankings": True, "max_ranks": 2}, "not both"), ({"max_ranks": 0}, "at least 1 rank")],
)
def test_impossible_limits_are_refused(limits, message):
    with pytest.raises(InputError, match=message):
        Domain(**limits)
