"""A proof for any number of parties does not miss a change to a container outside the rule."""

from collections import deque
from types import SimpleNamespace

import numpy as np
import pytest

from axiomatics import Profile
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import Clock
from axiomatics.prover.general.proof import prove
from axiomatics.prover.refusals import Unsupported
from axiomatics.rules import do

ARRAY, QUEUE, LIST, STATE = np.zeros(1), deque(), [], SimpleNamespace(size=0)


def fills_an_array(profile):
    ARRAY[0] = sum(1 for _ in profile.parties)


def fills_a_view(profile):
    ARRAY[:1][0] = sum(1 for _ in profile.parties)


def fills_an_array_in_a_comprehension(profile):
    rows = [ARRAY for _ in profile.parties]
    rows[0][0] = 1


def fills_a_deque(profile):
    QUEUE.extend(profile.parties)


def fills_a_list_in_a_list(profile):
    rows = [LIST]
    rows[sum(0 for _ in profile.parties)].extend(profile.parties)


def fills_a_list_in_a_later_round(profile):
    target = []
    for party in profile.parties:
        target.append(party)
        target = LIST


def sets_a_field(profile):
    [STATE][sum(0 for _ in profile.parties)].size = 1


@pytest.mark.parametrize(
    "fill",
    [
        *(fills_an_array, fills_a_view, fills_an_array_in_a_comprehension),
        *(fills_a_deque, fills_a_list_in_a_list, fills_a_list_in_a_later_round, sets_a_field),
    ],
)
def test_a_rule_that_may_change_an_outside_container_is_refused(fill):
    def rule(profile, tau):
        fill(profile)
        return set() if ARRAY[0] or QUEUE or LIST or STATE.size else do(profile, tau)

    assert not rule(Profile.parse("1: a, 1: b"), 1)
    ARRAY.fill(0), QUEUE.clear(), LIST.clear()
    STATE.size = 0
    with pytest.raises(Unsupported, match="a container from outside"):
        prove(rule, load_axiom("direct-winners"), Clock())


class Flags:
    size = 0


def flags():
    pass


def sets_an_attribute(owner):
    owner.size = 1


@pytest.mark.parametrize(
    ("owner", "change"),
    [
        (Flags, sets_an_attribute),
        (flags, sets_an_attribute),
        (flags, lambda owner: vars(owner).update(size=1)),
        (flags, lambda owner: owner.__dict__.update(size=1)),
    ],
)
def test_a_rule_that_may_change_a_class_or_a_function_is_refused(owner, change):
    def rule(profile, tau):
        change([owner][sum(0 for _ in profile.parties)])
        return set() if owner.size else do(profile, tau)

    owner.size = 0
    assert not rule(Profile.parse("1: a, 1: b"), 1)
    owner.size = 0
    with pytest.raises(Unsupported, match="may set an attribute"):
        prove(rule, load_axiom("direct-winners"), Clock())
