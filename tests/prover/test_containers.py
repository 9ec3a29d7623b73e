"""Less common containers are exact: a true rule is proved, and a late failure is found."""

from collections import deque
from functools import wraps
from heapq import heappush
from types import MappingProxyType

import pytest
from prover.alone import search

from axiomatics import Profile

LIMIT = 700
WEIGHTS = MappingProxyType({"first": 1})


def prove(rule):
    return search(rule, "direct-winners", engine="z3", max_parties=2)


def firsts(profile, party):
    return sum(n for ranking, n in profile.items() if ranking[:1] == (party,))


def assert_exact(votes):
    """`votes(n, cap)` is n, but 0 from `cap` on."""

    def rule_with(cap):
        return lambda profile, tau: [
            p for p in profile.parties if votes(firsts(profile, p), cap) >= tau
        ]

    assert (votes(LIMIT - 1, LIMIT), votes(LIMIT, LIMIT), votes(5, None)) == (LIMIT - 1, 0, 5)
    assert prove(rule_with(None)).verdict == "holds"
    result = prove(rule_with(LIMIT))
    assert (result.witness.profile, result.minimal) == (Profile.parse(f"{LIMIT}: a"), True)


def assert_refused(action, why):
    def rule(profile, tau):
        action(tau)
        return profile.parties

    result = prove(rule)
    assert result.verdict != "holds"
    assert why in str(result)


def test_a_mapping_proxy_shows_later_changes():
    def votes(n, cap):
        tally = {"n": n}
        shown = MappingProxyType(tally)
        if cap and n >= cap:
            tally["n"] = 0
        assert shown == dict(shown) and list(shown) == ["n"] and len(shown) == 1
        assert "n" in shown and not isinstance(shown, dict)
        return shown["n"] * WEIGHTS["first"] + WEIGHTS.get("second", 0)

    assert_exact(votes)


@pytest.mark.parametrize("action", [lambda n: {MappingProxyType({1: n})}, lambda n: {WEIGHTS: n}])
def test_a_mapping_proxy_is_no_key(action):
    assert_refused(action, "mappingproxy as a key")


def weight():
    return weight.factor


weight.factor = 1


def test_a_function_has_attributes():
    def votes(n, cap):
        def count(more=0):
            count.total += more

        alias = count
        count.total = 0
        if not cap or n < cap:
            count(n)
        return alias.total * weight() * getattr(weight, "absent", 1)

    assert_exact(votes)


def test_attributes_that_outlive_the_call_or_are_overwritten_are_refused():
    def overwrites(n):
        def inner():
            pass

        inner.factor = n
        wraps(weight)(inner)

    assert_refused(overwrites, "has attributes")
    assert_refused(lambda n: setattr(weight, "factor", 1), "keeps state")


def test_a_full_deque_drops_from_the_other_end():
    def votes(n, cap):
        last = deque([1, 2, 3], maxlen=2)
        last.extend([n, 0])
        last.appendleft(5)
        last.append(0)
        if cap and n >= cap:
            last.append(0)
        assert type(last) is deque and len(last) == last.copy().maxlen == 2
        assert not deque([n], maxlen=0)
        return sum(last)

    assert_exact(votes)


@pytest.mark.parametrize("maxlen", [None, 2])
@pytest.mark.parametrize("direction", [iter, reversed])
def test_a_deque_that_changes_unseen_in_a_loop_is_refused(maxlen, direction):
    def action(n):
        last = deque([1, 1], maxlen)
        for _ in direction(last):
            last.append(last.pop())

    assert_refused(action, "changes a deque while it loops over it")


def test_a_deque_may_change_after_a_loop_was_left():
    def votes(n, cap):
        queue = deque([0, n])
        first, last = next(iter(queue)), next(reversed(queue))
        queue.rotate()
        return first if cap and last >= cap else queue[0]

    assert_exact(votes)


def test_a_loop_back_over_a_dict_sees_its_changes():
    def votes(n, cap):
        tally = {"early": n, "late": n}
        for _, value in reversed(tally.items()):
            tally["early"] = 0 if cap and value >= cap else value
        assert [*reversed(tally)] == ["late", "early"]
        return value + next(reversed(tally.values())) - n

    def action(n):
        tally = {"early": n, "late": n}
        for key in reversed(tally):
            tally[key * 2] = n

    assert_exact(votes)
    assert_refused(action, "changes a dict")


def halves(n, cap):
    yield 1
    if cap and n >= cap:
        return 0
    return n


def test_yield_from_gives_what_a_generator_returns_once():
    def votes(n, cap):
        def outer():
            inner = halves(n, cap)
            total = yield from inner
            assert (yield from inner) is None
            assert (yield from [2]) is None
            yield total
            return "unused"

        return list(outer())[2]

    assert_exact(votes)


def test_a_returned_value_that_a_built_in_hands_on_is_refused():
    def through_map(n):
        yield (yield from map(abs, halves(n, None)))

    assert_refused(lambda n: list(through_map(n)), "returns a value to a built-in")


def test_a_profile_is_made_from_the_items_of_any_mapping():
    def rule(profile, tau):
        same = Profile(MappingProxyType(dict(profile.items())), profile.parties)
        return [p for p in profile.parties if firsts(same, p) >= tau]

    assert prove(rule).verdict == "holds"


class Tally(dict):
    def __missing__(self, key):
        self[key] = 0
        return 0

    def total(self):
        return sum(self.values())


class Pile(list):
    def __init__(self, *items):
        super().__init__(items)

    def top(self):
        return self[-1]


def test_a_dict_may_be_extended():
    def votes(n, cap):
        tally = Tally(spare=0)
        assert tally.get("n") is None and tally.popitem() == ("spare", 0)
        if not cap or n < cap:
            tally["n"] += n
        assert type(tally) is Tally and type(tally.copy()) is type(tally | {}) is dict
        assert tally == Tally(tally) == dict(tally)
        return tally.total() + tally["other"]

    assert_exact(votes)


def test_a_list_may_be_extended():
    def votes(n, cap):
        pile = Pile(1, 2, 3)
        pile.remove(pile.pop() - 1)
        assert pile == [1] and pile + [2] == [1, 2] and pile < [2]  # noqa: RUF005
        assert type(pile.copy()) is type(pile[:]) is type(pile + pile) is type(pile * 2) is list
        pile.append(0 if cap and n >= cap else n)
        return pile.top()

    assert_exact(votes)


class Blind(dict):
    def __contains__(self, key):
        return False


@pytest.mark.parametrize(
    ("action", "why"),
    [
        (lambda n: Blind(n=n), "extends a built-in"),
        (lambda n: setattr(Tally(), "n", n), "sets .n"),
        (lambda n: Pile(n).sort(), "in place"),
        (lambda n: heappush(Pile(), n), "to a library"),
    ],
)
def test_other_uses_of_subclasses_are_refused(action, why):
    assert_refused(action, why)
