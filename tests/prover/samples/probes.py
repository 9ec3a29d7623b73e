"""Small programs whose value shows whether a model follows CPython. test_probes.py runs them.

Each takes an election. One that the prover must refuse has the reason as its docstring.
"""

import copy
import heapq
import itertools
import operator
from collections import Counter, OrderedDict, defaultdict, deque
from functools import cache, lru_cache

import networkx as nx

from axiomatics import Profile
from axiomatics.model import Ballot


def _passing(profile, tau):
    first = profile.scores(profile.parties)
    return (p for p in profile.parties if first[p] >= tau)


def _duels(profile):
    return [(x, y) for x, y in itertools.permutations(profile.parties, 2)
            if profile.scores({x, y})[x] >= profile.scores({x, y})[y]]


def _graph(profile):
    graph = nx.DiGraph()
    graph.add_nodes_from(profile.parties)
    graph.add_edges_from(_duels(profile))
    return graph


def _last_blank(profile):
    """A party or None, on paths that a loop over ballots has merged."""
    found = "a"
    for ranking, _ in profile.items():
        if len(ranking) < 2:
            found = ranking[0] if ranking and ranking[0] != "a" else None
    return found


# Items that may be None


def none_in_a_set(profile, tau):
    return None in set([_last_blank(profile)]), len(frozenset([_last_blank(profile), "a"]))


def none_in_set_algebra(profile, tau):
    found = [_last_blank(profile)]
    return {None}.isdisjoint(found), len({"b"}.union(found)), len({None, "b"}.difference(found))


def none_as_a_key(profile, tau):
    tally = Counter([_last_blank(profile), None])
    return tally[None], dict.fromkeys([_last_blank(profile)]), tally.get(None, 5)


def none_in_iterators(profile, tau):
    found = [_last_blank(profile), None]
    return (list(zip(found, found)), next(iter(found), "x"), list(filter(None, found)),
            [key for key, _ in itertools.groupby(found)], list(itertools.pairwise(found)))


def none_in_sorting(profile, tau):
    return sorted([_last_blank(profile), "b"])


def none_as_a_value(profile, tau):
    held = {"x": _last_blank(profile)}
    return held.get("x", 1), held.setdefault("x", 2), held.pop("x", 3), held


def none_among_parties(profile, tau):
    return profile.scores([_last_blank(profile)])


# Iterators that are shared, lazy or partly used


def after_isdisjoint(profile, tau):
    passing = _passing(profile, 0)
    return {"a"}.isdisjoint(passing), list(passing)


def after_issuperset(profile, tau):
    parties = iter(profile.parties)
    return set(_passing(profile, tau)).issuperset(parties), list(parties)


def after_issubset(profile, tau):
    parties = iter(profile.parties)
    return set(_passing(profile, tau)).issubset(parties), list(parties)


def after_intersection(profile, tau):
    parties = iter(profile.parties)
    return sorted(frozenset(_passing(profile, tau)).intersection(parties)), list(parties)


def after_intersection_update(profile, tau):
    parties, kept = iter(profile.parties), set(_passing(profile, tau))
    kept.intersection_update(["a", "b"], parties)
    return sorted(kept), list(parties)


def after_isdisjoint_of_keys(profile, tau):
    parties = iter(profile.parties)
    return dict.fromkeys(_passing(profile, tau)).keys().isdisjoint(parties), list(parties)


def after_isdisjoint_of_items(profile, tau):
    pairs = ((p, None) for p in profile.parties)
    return dict.fromkeys(_passing(profile, tau)).items().isdisjoint(pairs), list(pairs)


def after_index_of(profile, tau):
    passing = _passing(profile, tau)
    return operator.indexOf(passing, "a"), list(passing)


def after_a_failed_unpacking(profile, tau):
    passing = itertools.chain(_passing(profile, tau), "xy")
    try:
        (only,) = passing
    except ValueError:
        only = None
    return only, list(passing)


def isdisjoint_stops_before_an_error(profile, tau):
    try:
        return {"a"}.isdisjoint(r[0] for r in [("a",), ()])
    except IndexError:
        return None


def map_goes_on_after_an_error(profile, tau):
    """goes on with an iterator that has raised"""
    tops = map(operator.itemgetter(0), [(), profile.parties])
    try:
        next(tops)
    except IndexError:
        pass
    return list(tops)


def map_stops_with_its_function(profile, tau):
    return list(map(next, [iter("x"), _passing(profile, tau), iter("y")]))


def zip_drops_an_item(profile, tau):
    parties = iter(profile.parties)
    return list(zip(parties, _passing(profile, tau))), list(parties)


def ballots_from_one_list(profile, tau):
    def growing():
        ranking = []
        for party in profile.parties:
            ranking.append(party)
            yield ranking, tau

    return Profile(growing(), profile.parties).items()


def ballots_from_groups(profile, tau):
    groups = itertools.groupby(profile.parties, key=lambda p: p == "a")
    return Profile(((group, tau) for _, group in groups), profile.parties).items()


def edges_that_read_their_graph(profile, tau):
    graph = nx.DiGraph()
    graph.add_nodes_from(profile.parties)
    graph.add_edges_from((x, y) for x, y in _duels(profile) if not nx.has_path(graph, y, x))
    return list(graph.edges)


def nodes_that_read_their_graph(profile, tau):
    graph = nx.Graph()
    graph.add_nodes_from(p for p in _passing(profile, tau) if len(graph) < 1)
    return list(graph)


def deque_that_reads_itself(profile, tau):
    queue = deque()
    queue += (p for p in _passing(profile, 0) if not queue)
    return list(queue)


def first_of_a_topological_order(profile, tau):
    graph = _graph(profile)
    graph.add_node("source")
    try:
        return next(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        return None


def topological_order_that_raises_late(profile, tau):
    order = nx.topological_sort(_graph(profile))
    try:
        return list(order)
    except nx.NetworkXUnfeasible:
        return None


# Containers that change while they are read


def key_deleted_in_a_loop(profile, tau):
    tally = Counter()
    for ranking, count in profile.items():
        if ranking:
            tally[ranking[0]] += count
    for name in tally.copy():
        if name == "a":
            del tally[name]
    return sum(tally.values()), len(tally), list(tally)


def keys_that_come_and_go(profile, tau):
    tally = {}
    for ranking, count in profile.items():
        if len(ranking) == 1:
            tally.pop(ranking[0], None)
        elif ranking:
            tally[ranking[-1]] = count
    return sum(tally.values()), len(tally), list(tally.items())


def nodes_removed_in_a_loop(profile, tau):
    """changes a dict or a set while it loops"""
    graph = _graph(profile)
    for party in graph:
        graph.remove_node(party)
    return list(graph)


def edges_removed_in_a_loop(profile, tau):
    """changes a graph while it loops"""
    graph = _graph(profile)
    for x, y in graph.edges:
        graph.remove_edge(x, y)
    return list(graph.edges)


def edges_added_in_a_loop_over_nodes(profile, tau):
    graph = nx.DiGraph()
    graph.add_nodes_from(profile.parties)
    for x in graph:
        for y in graph.nodes:
            if (x, y) in _duels(profile):
                graph.add_edge(x, y)
    return list(graph.edges)


def list_behind_its_own_iterator(profile, tau):
    parties = list(_passing(profile, tau))
    ahead = parties.__iter__()
    parties.append("late")
    return list(ahead)


def list_behind_its_own_reversal(profile, tau):
    parties = list(profile.parties)
    back = parties.__reversed__()
    parties[0] = "late"
    return list(back)


def ordered_dict_moved_in_a_loop(profile, tau):
    """changes a dict or a set while it loops"""
    first = OrderedDict(profile.scores(profile.parties))
    for party in first:
        first.move_to_end(party)
    return list(first)


def dict_that_shrinks_behind_islice(profile, tau):
    """changes a dict or a set while it loops"""
    first = profile.scores(profile.parties)
    head = itertools.islice(first, 1)
    del first["a"]
    return list(head)


def dict_that_grows_behind_accumulate(profile, tau):
    """changes a dict or a set while it loops"""
    first = profile.scores(profile.parties)
    sums = itertools.accumulate(first.values())
    first["others"] = tau
    return list(sums)


def key_that_shortens_its_list(profile, tau):
    """its key changes a container"""
    waiting = list(profile.parties)
    return max(waiting, key=lambda p: waiting.remove(p) or p)


def key_that_fills_a_defaultdict(profile, tau):
    seen = defaultdict(int)
    return max(profile.parties, key=lambda p: seen[p] + len(seen)), list(seen)


# Cached objects


class _Party:
    def __init__(self, name):
        self.name = name


@cache
def _named(name):
    return _Party(name)


@cache
def _pair(name):
    return _named(name), _Party(name), []


@lru_cache(maxsize=1)
def _last_named(name):
    return _Party(name)


@cache
def _tally(profile):
    return profile.scores(profile.parties)


def cached_object_in_a_list(profile, tau):
    passing = [_named(p) for p in _passing(profile, tau)]
    return [_named(p) in passing for p in profile.parties], _named("a") is _Party("a")


def cached_object_as_a_key(profile, tau):
    seats = {_named(p): tau for p in _passing(profile, tau)}
    return seats.get(_named("a")), len({_named("a"), _named("a"), _named("b")})


def cached_objects_inside_others(profile, tau):
    return [x is y for x in (*_pair("a"), _named("a")) for y in (*_pair("a"), *_pair("b"))]


def cached_object_chosen_by_counts(profile, tau):
    best = _named("a") if profile.voters > tau else _named("b")
    return best is _named("a")


def cached_object_that_was_evicted(profile, tau):
    """whether two objects from a cache"""
    return _last_named("a") is _last_named("a")


def cached_by_profile(profile, tau):
    """whether two objects from a cache"""
    return _tally(profile) is _tally(profile.truncate(5))


def cached_values_compared(profile, tau):
    return _tally(profile) == _tally(profile.truncate(1)), copy.copy(_named("a")) is _named("a")


# Aliases


def alias_chosen_by_max(profile, tau):
    few, many = list(_passing(profile, tau)), ["x"]
    max(few, many, key=len).append("y")
    return few, many


def alias_as_a_default(profile, tau):
    spare = []
    piles = {p: [] for p in _passing(profile, tau)}
    piles.get("a", spare).append(1)
    return piles, spare


def alias_in_a_heap(profile, tau):
    pile = []
    heap = [(tau, pile), (profile.voters + 1, [])]
    heapq.heappop(heap)[1].append(1)
    return pile


def alias_kept_by_deepcopy(profile, tau):
    pile = list(_passing(profile, tau))
    one, other = copy.deepcopy([pile, pile])
    one.append("x")
    return other, pile


def method_moved_by_deepcopy(profile, tau):
    tally = Counter()
    twin, update = copy.deepcopy([tally, tally.update])
    update(profile.parties)
    return tally, twin


def alias_rebound_in_a_loop(profile, tau):
    pool = winners = list(profile.parties)
    for ranking, _ in profile.items():
        if len(ranking) == 1 and pool:
            pool.pop()
            pool = list(pool)
    return winners, pool


# Arguments that Python rejects


def max_in_reverse(profile, tau):
    return max(profile.scores(profile.parties).values(), reverse=True)


def max_of_two_with_a_default(profile, tau):
    return max(tau, profile.voters, default=0)


def fromkeys_by_keyword(profile, tau):
    return dict.fromkeys(list(profile.parties), value=tau)


def islice_below_zero(profile, tau):
    itertools.islice(list(profile.parties), -1)


def islice_of_half_the_parties(profile, tau):
    return list(itertools.islice(list(profile.parties), len(profile.parties) / 2))


def enumerate_from_a_float(profile, tau):
    return list(enumerate(list(profile.parties), tau / 2))


def places_as_a_float(profile, tau):
    return profile.represented({"a"}, 1), profile.represented({"a"}, 2 / 2)


def name_as_a_ballot(profile, tau):
    return profile.replace(("a",), "b").items()


def name_as_a_voter(profile, tau):
    return profile.replace("a", ("b",)).items()


def name_as_a_groups_ballot(profile, tau):
    return profile.replace_group(("a",), "b", 1).items()


def iterator_as_a_ballot(profile, tau):
    return profile.replace(("a",), reversed(profile.parties)).items()


def ballot_as_a_report(profile, tau):
    return profile.replace(Ballot(("a",)), Ballot(("b", "a"))).items()


def sorts_by_a_list_that_is_reused(profile, tau):
    first, key = profile.scores(profile.parties), []

    def by_votes(party):
        key[:] = [-first[party]]
        return key

    return sorted(profile.parties, key=by_votes), min(profile.parties, key=by_votes)


def zips_unevenly_once(profile, tau):
    passing = _passing(profile, tau)
    return list(zip(passing, ())), list(passing)


def asks_a_zip_that_has_ended(profile, tau):
    """goes on with an iterator that has raised or ended"""
    parties = iter(profile.parties)
    pairs = zip(parties, ())
    return list(pairs), list(pairs), list(parties)
