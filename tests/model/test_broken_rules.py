import pickle
import sys

import pytest

from axiomatics import Profile
from axiomatics.errors import BeyondTable, OutOfBounds
from axiomatics.model.checked import BrokenRuleError, NamedRule

PROFILE = Profile.parse("3: a, 2: b > a")


def complaint(function, profile=PROFILE):
    with pytest.raises(BrokenRuleError) as caught:
        NamedRule("mine", function)(profile, 3)
    return caught.value


def raises_while_yielding(profile, tau):
    yield "a"
    raise KeyError("late")


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda profile, tau: None, "returned None, not a collection of parties"),
        (lambda profile, tau: {"a", "x"}, "returned the unknown party 'x'"),
        (lambda profile, tau: {"a", "b"}, "returned the infeasible set {a, b} (b scores 2)"),
        (lambda profile, tau: [["a"]], "raised TypeError"),
        (lambda profile, tau: 1 // 0, "raised ZeroDivisionError at test_broken_rules.py:"),
        (lambda profile, tau: profile.scores("x"), "raised InputError at test_broken_rules.py:"),
        (lambda profile, tau: sys.exit(), "raised SystemExit"),
        (raises_while_yielding, "raised KeyError"),
    ],
)
def test_the_fault_is_named_with_the_election_that_shows_it(function, fault):
    first, *rest = str(complaint(function)).splitlines()
    assert first.startswith(f"rule mine {fault}")
    assert rest == ["on parties a, b with τ = 3 and the ballots", "  3: a", "  2: b > a"]


def test_a_large_election_is_not_printed():
    large = Profile({(f"p{number}",): 1 for number in range(50)})
    assert str(complaint(lambda profile, tau: {"x"}, large)) == (
        "rule mine returned the unknown party 'x' on this election, with τ = 3"
    )


def test_the_error_can_cross_to_another_process():
    error = complaint(lambda profile, tau: None)
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize("collection", [list, tuple, set, iter, dict.fromkeys])
def test_any_iterable_of_parties_is_an_outcome(collection):
    outcome = NamedRule("mine", lambda profile, tau: collection(["a", "b"]))(PROFILE, 2)
    assert type(outcome) is frozenset
    assert outcome == {"a", "b"}


def test_a_rule_need_not_cope_with_having_no_parties():
    first = NamedRule("first", lambda profile, tau: {profile.parties[0]})
    assert first(PROFILE.restrict([]), 1) == frozenset()


@pytest.mark.parametrize(
    ("signal", "raised"), [(OutOfBounds, BeyondTable), (KeyboardInterrupt, KeyboardInterrupt)]
)
def test_what_is_no_fault_of_the_rule_is_not_reported_as_one(signal, raised):
    def interrupted(profile, tau):
        raise signal

    with pytest.raises(raised):
        NamedRule("mine", interrupted)(PROFILE, 1)
