import random
from fractions import Fraction
from itertools import combinations

import networkx
import pytest
from slow_cases import slow_after

from axiomatics.ballots.reading import read_ballots
from axiomatics.errors import InputError
from axiomatics.model import Profile, Reach
from axiomatics.model.arrays.optimise import time_limit
from axiomatics.model.arrays.profile import ArrayProfile
from axiomatics.rules import load_rule, maxp, maxr

COUNTS = {
    "many ties": lambda draw: 1,
    "varied": lambda draw: draw.randint(1, 9),
    "fractions": lambda draw: Fraction(draw.randint(1, 9), draw.randint(1, 4)),
    "finer than 64 bits": lambda draw: 10**30 * draw.randint(1, 2) + draw.randint(0, 1),
}


@pytest.mark.parametrize("kind", slow_after(1, COUNTS))
def test_finds_the_set_that_trying_all_subsets_finds(kind):
    draw = random.Random(kind)
    for _ in range(60):
        parties = draw.sample("abcdefgh", draw.randint(1, 8))
        longest = draw.randint(1, len(parties))
        rankings = [draw.sample(parties, draw.randint(0, longest)) for _ in range(24)]
        plain = Profile([(ranking, COUNTS[kind](draw)) for ranking in rankings], parties)
        arrays = ArrayProfile.of(plain)
        some = draw.sample(parties, draw.randint(1, len(parties)))
        tau = draw.choice(list(plain.scores(some).values())) + draw.randint(0, 1)
        for depths in (range(1, 9), [8], [2], [3, 1], []):
            key = Reach(depths)
            assert arrays.best_feasible(tau, key) == plain.best_feasible(tau, key)


def edges_as_ballots(graph):
    ballots = [((str(a), str(b)), 1) for edge in graph.edges for a, b in (edge, edge[::-1])]
    return ArrayProfile(ballots)


@pytest.mark.parametrize("rule", [maxp, maxr])
def test_a_cubic_graph_gives_its_largest_independent_set(rule):
    graph = networkx.dodecahedral_graph()
    selected = rule(edges_as_ballots(graph), 6)
    assert len(selected) == 8
    assert not any(graph.has_edge(int(a), int(b)) for a, b in combinations(selected, 2))


def test_a_key_of_ones_own_is_not_taken_for_reach():
    class Fewest(Reach):
        def __call__(self, profile, parties):
            return (-len(parties),)

    assert ArrayProfile.parse("2: a, 2: b").best_feasible(1, Fewest([1])) == frozenset()


def test_running_out_of_time_is_said_plainly_and_ends_with_the_block():
    hard = edges_as_ballots(networkx.random_regular_graph(3, 200, seed=1))
    message = r"^the best feasible set was not settled in 0\.05 s"
    with pytest.raises(InputError, match=message), time_limit(0.05), time_limit(1000):
        load_rule("maxr")(hard, 6)
    assert maxr(ArrayProfile.parse("2: a"), 1) == {"a"}


@pytest.mark.parametrize("seconds", [0, -1, float("nan")])
def test_a_time_limit_is_positive(seconds):
    with pytest.raises(InputError, match="positive"), time_limit(seconds):
        pass


def test_northern_territory(shared_data):
    profile = ArrayProfile.of(read_ballots(shared_data / "ballots/senate_2019_nt.soi").profile)
    assert sorted(profile.scores(maxp(profile, 4815)).values()) == [7887, 11715, 37605, 38692]
    assert sorted(profile.scores(maxr(profile, 4815)).values()) == [7540, 8112, 38795, 41466]
