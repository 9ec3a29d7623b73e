import random
from itertools import permutations

import pytest

from axiomatics.elections import universes
from axiomatics.elections.counting import elect
from axiomatics.model import Profile
from axiomatics.rules import load_rule, stv

CYCLE = Profile.parse("2: a > b, 2: b > c, 2: c > a")


def slow(*rules):
    return [pytest.param(rule, marks=pytest.mark.slow) for rule in rules]


def listed(profile, tau, rule, **options):
    *_, result = elect(profile, tau, rules=rule, universes=True, **options).results.values()
    assert result.universes[0].selected == result.selected
    outcomes = [each.selected for each in result.universes]
    assert len(set(outcomes)) == len(outcomes)
    return set(outcomes)


def tied_elections(seed):
    draw = random.Random(seed)
    for _ in range(60):
        parties = "abcde"[: draw.choice([3, 4, 4, 5])]
        rankings = [draw.sample(parties, draw.randint(1, 3)) for _ in range(draw.randint(3, 9))]
        if draw.random() < 0.5:
            # With its mirror image added, an election ties at every depth, as MaxP's ties must.
            mirror = dict(zip(parties, reversed(parties), strict=True))
            rankings += [[mirror[party] for party in ranking] for ranking in rankings]
        tau = draw.randint(1, len(rankings) // 2 + 1)
        yield Profile([(ranking, 1) for ranking in rankings], parties), tau


def under_every_order(rule, profile, tau):
    rule = load_rule(rule)
    return {rule(profile.reorder(order), tau) for order in permutations(profile.parties)}


def local_search_outcomes(profile, tau, selected):
    unrepresented = {
        party: profile.count(lambda r, party=party: party in r and selected.isdisjoint(r))
        for party in profile.parties
    }
    if (most := max(unrepresented.values())) < tau:
        yield selected
        return
    for party in (party for party, voters in unrepresented.items() if voters == most):
        scores = profile.scores(selected | {party})
        yield from local_search_outcomes(
            profile, tau, frozenset(p for p in scores if scores[p] >= tau)
        )


@pytest.mark.parametrize("rule", ["stv", *slow("do", "gp", "maxp", "maxr")])
def test_universes_are_the_outcomes_of_all_orders(rule):
    sizes = set()
    for profile, tau in tied_elections(rule):
        expected = under_every_order(rule, profile, tau)
        assert listed(profile, tau, rule) == expected
        sizes.add(len(expected))
    assert (sizes == {1}) == (rule == "do")


@pytest.mark.parametrize("rule", ["do", *slow("stv", "gp")])
def test_the_plus_rules_break_each_tie_anew(rule):
    for profile, tau in tied_elections(rule):
        starts = under_every_order(rule, profile, tau)
        expected = {end for start in starts for end in local_search_outcomes(profile, tau, start)}
        assert listed(profile, tau, f"{rule}+") == expected


def test_a_rule_of_ones_own_is_run_under_every_order():
    assert listed(CYCLE, 3, lambda profile, tau: stv(profile, tau)) == set(map(frozenset, "abc"))


def test_an_exempt_party_is_in_every_universe():
    profile = Profile.parse("1: x, 2: a > b, 2: b > a")
    for rule in "stv", "gp", "maxp", "maxr":
        assert listed(profile, 3, rule, exempt="x") == {frozenset("ax"), frozenset("bx")}


def test_ties_among_hopeless_parties_are_not_followed():
    profile = Profile([(("big",), 100), *(((f"p{n}", "big"), 1) for n in range(40))])
    for rule in "stv", "gp", "maxr":
        assert listed(profile, 5, rule) == {frozenset({"big"})}


def test_too_many_ties_are_reported(monkeypatch):
    monkeypatch.setattr(universes, "MOST_STATES", 2)
    monkeypatch.setattr(universes, "MOST_PARTIES_FOR_ANY_RULE", 2)
    election = elect(CYCLE, 3, rules=["stv", lambda profile, tau: []], universes=True)
    _, builtin, own = election.results.values()
    assert (builtin.scores, builtin.universes, own.universes) == ({"a": 4}, None, None)
    assert "more than 2 counts" in builtin.universes_unknown
    assert "up to 2 parties" in own.universes_unknown


def reversing(profile, tau):
    return stv(profile.reorder(reversed(profile.parties)), tau)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["do", "stv", "gp", "maxp", "maxr", "stv+", "gp+", reversing])
def test_a_tie_decides_just_where_there_are_several_universes(rule):
    found = set()
    for profile, tau in tied_elections(7):
        *_, result = elect(profile, tau, rules=rule).results.values()
        outcomes = listed(profile, tau, rule)
        assert result.decided_by_tie is (len(outcomes) > 1)
        assert result.rival in (outcomes - {result.selected} or {None})
        found.add(result.decided_by_tie)
    assert found == {False, rule != "do"}


def test_with_many_parties_a_tie_under_a_users_rule_is_found_or_left_open():
    many = "abcdefgh"
    tied = elect(Profile.parse("6: a, 2: b > c, 2: c > b", many), 4, rules=reversing)
    clear = elect(Profile.parse("6: a, 3: b > c, 2: c > b", many), 4, rules=reversing)
    assert [each.results["reversing"].decided_by_tie for each in (tied, clear)] == [True, None]
