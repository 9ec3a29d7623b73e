from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from axiomatics.elections.counting import elect
from axiomatics.elections.seats import apportion
from axiomatics.elections.threshold import parse_threshold
from axiomatics.elections.transfers import Transfer
from axiomatics.errors import InputError
from axiomatics.model import Profile
from axiomatics.model.arrays.profile import ArrayProfile
from axiomatics.model.ballot import representative, subsets
from axiomatics.rules import load_rule

PARTIES = ("c", "a", "d", "b")
SMALL = Profile.parse("5: a, 4: b, 2: c > d, 1: d > c > b, 1: e")

rankings = st.lists(st.sampled_from(PARTIES), unique=True, min_size=1).map(tuple)
profiles = st.lists(st.tuples(rankings, st.integers(1, 4)), min_size=1, max_size=7).map(
    lambda ballots: Profile(ballots, PARTIES)
)
thresholds = st.integers(0, 9)


@pytest.mark.slow
@given(profiles, thresholds)
def test_results_are_those_of_the_rules_on_the_plain_profile(profile, tau):
    results = elect(profile, tau, rules="all").results
    first = profile.scores(PARTIES)
    assert results.pop("uninominal").scores == {p: n for p, n in first.items() if n >= tau}
    for name, result in results.items():
        assert result.scores == profile.scores(load_rule(name)(profile, tau))
        assert result.unrepresented == profile.count(result.selected.isdisjoint)


def test_shares_are_of_the_represented_voters():
    result = elect(SMALL, 3).results["stv"]
    assert result.shares == {"a": Fraction(5, 12), "b": Fraction(4, 12), "c": Fraction(3, 12)}


def test_rules_of_ones_own_stand_beside_the_others():
    election = elect(SMALL, 3, rules=[lambda p, tau: ["a"], "GP", "gp", lambda p, tau: ["b"]])
    selected = [sorted(result.selected) for result in election.results.values()]
    assert selected == [["a", "b"], ["a"], ["a", "b", "c"], ["b"]]


@pytest.mark.parametrize("kind", [Profile, ArrayProfile])
def test_blank_ballots_are_set_aside(kind):
    election = elect(kind.parse("3: a, 1: b > a, 1/2:"), "50%")
    assert (election.voters, election.blank, election.tau) == (4, Fraction(1, 2), 2)
    assert election.results["do"].unrepresented == 0
    with pytest.raises(InputError, match="nothing to count"):
        elect(kind.parse("3:", "ab"), 1)


@pytest.mark.parametrize("kind", [Profile, ArrayProfile])
@pytest.mark.parametrize(
    ("ballots", "threshold", "tau"),
    [
        ("100: a", "7%", 7),
        ("101: a", "5 %", 6),
        ("400: a", "3,25%", 13),
        ("1000: a", "3.125%", 32),
        ("9: a", "4", 4),
        ("9: a", "1 000", 1000),
        ("0.5: a, 9.5: b", "5%", Fraction(1, 2)),
        ("0.5: a, 9.5: b", 0.1, Fraction(1, 10)),
    ],
)
def test_thresholds(kind, ballots, threshold, tau):
    assert parse_threshold(threshold).votes(kind.parse(ballots)) == tau


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"threshold": "five"}, "cannot read the threshold"),
        ({"threshold": -1}, "cannot read the threshold"),
        ({"threshold": "101%"}, "more than 100%"),
        ({"threshold": "1,000"}, "two ways"),
        ({"threshold": 0.05}, "write 5%"),
        ({"threshold": 1, "seats": 0}, "seats are a whole number"),
        ({"threshold": 1, "method": "dhont"}, "Did you mean dhondt"),
        ({"threshold": 1, "timeout": 0}, "positive"),
        ({"threshold": 1, "exempt": ["z"]}, "unknown party 'z'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        elect(SMALL, **options)


def test_the_two_methods_differ():
    votes = {"a": 53, "b": 24, "c": 23}
    assert apportion(votes, 7, "dhondt").seats == {"a": 4, "b": 2, "c": 1}
    assert apportion(votes, 7, "sainte-lague").seats == {"a": 3, "b": 2, "c": 2}


@given(
    st.lists(st.integers(1, 12), min_size=1, max_size=4),
    st.integers(1, 9),
    st.sampled_from([("dhondt", 1), ("sainte-lague", 2)]),
)
def test_seats_go_to_the_highest_of_all_averages(votes, seats, method):
    scores, (name, step) = dict(zip(PARTIES, votes, strict=False)), method
    claims = [(Fraction(n, 1 + step * k), p) for p, n in scores.items() for k in range(seats + 1)]
    claims.sort(key=lambda claim: -claim[0])
    shared = apportion(scores, seats, name)
    assert shared.seats == {party: sum(p == party for _, p in claims[:seats]) for party in scores}
    last, next_best = claims[seats - 1][0], claims[seats][0]
    tied = tuple(party for average, party in claims if average == last)
    assert (shared.tie and shared.tie.parties) == (tied if last == next_best else None)


def test_seats_tell_apart_what_floats_cannot():
    shared = apportion({"a": 10**20, "b": 10**20 + 1}, 1)
    assert (shared.seats, shared.tie) == ({"a": 0, "b": 1}, None)


def test_seats_stay_empty_when_nobody_passes():
    assert elect(SMALL, 99, seats=5).results["gp"].seats == {}


@pytest.mark.slow
@given(profiles, thresholds, st.sets(st.sampled_from(PARTIES), min_size=1, max_size=2))
def test_exempt_parties_are_in_and_all_others_still_pass(profile, tau, exempt):
    results = elect(profile, tau, rules="all", exempt=exempt).results
    del results["uninominal"]
    for result in results.values():
        assert result.selected >= exempt
        assert result.scores == profile.scores(result.selected)
        assert all(score >= tau for party, score in result.scores.items() if party not in exempt)
    allowed = [
        parties
        for parties in subsets(PARTIES)
        if exempt <= set(parties)
        and all(n >= tau or p in exempt for p, n in profile.scores(parties).items())
    ]
    assert sum(results["maxr"].scores.values()) == max(map(profile.represented, allowed))


def test_an_exempt_party_keeps_and_receives_votes():
    results = elect(SMALL, 3, exempt="D").results
    assert results["uninominal"].scores == {"a": 5, "b": 4, "d": 1}
    assert results["stv"].scores == {"a": 5, "b": 4, "d": 3}


def test_a_rule_that_never_selects_the_exempt_party_is_reported():
    with pytest.raises(InputError, match="cannot exempt 'e'"):
        elect(SMALL, 3, rules=lambda profile, tau: ["a"], exempt=["e"])


def test_stv_round_by_round():
    result = elect(SMALL, 3, transfers=True).results["stv"]
    assert [(each.removed, each.transfers) for each in result.rounds] == [
        (None, ()),
        ("e", (Transfer("e", None, 1),)),
        ("d", (Transfer("d", "c", 1),)),
    ]


def moves(profile, before, after):
    moved = {}
    for ranking, count in profile.items():
        way = representative(ranking, before), representative(ranking, after)
        if way[0] != way[1]:
            moved[way] = moved.get(way, 0) + count
    return moved


@pytest.mark.slow
@given(profiles, thresholds, st.sets(st.sampled_from(PARTIES), max_size=1))
def test_transfers_are_those_of_the_single_ballots(profile, tau, exempt):
    results = elect(profile, tau, rules="all", transfers=True, exempt=exempt).results
    del results["uninominal"]
    for result in results.values():
        listed = {(each.source, each.target): each.votes for each in result.transfers}
        assert listed == moves(profile, PARTIES, result.selected)
        sets = [{}, *(each.scores for each in result.rounds)]
        for counted in result.rounds:
            assert counted.scores == profile.scores(counted.scores)
            if counted.follows is not None:
                listed = {(each.source, each.target): each.votes for each in counted.transfers}
                assert listed == moves(profile, sets[counted.follows], counted.scores)
