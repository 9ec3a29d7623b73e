"""The checks of two families of profiles that the paper's proofs build, on small members."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import networkx as nx

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.model import Outcome, Party, Profile
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.domain import Domain
from axiomatics.paper.claim import Assessment, Ties
from axiomatics.paper.quantities import title
from axiomatics.paper.searches import Searches
from axiomatics.rules import load_rule

_NO_RULE_RUNS = Ties(False, "No rule is run, so no tie is broken.")


def cycle_profile(voters: int, tau: int) -> Profile:
    """Build the Condorcet cycle of Proposition 4.7.

    Voter i of the first τ + 1 ranks all c's but c(i), from c(i+1) on. The others rank only d.
    """
    cycle = _cycle(tau + 1)
    ballots = Counter((*cycle[place + 1 :], *cycle[:place]) for place in range(len(cycle)))
    ballots["d",] = voters - len(cycle)
    return Profile(+ballots)


def no_stable_outcome(most_voters: int, searches: Searches) -> Assessment:
    """Check that for each 1 < τ < n, no feasible set of the cycle's profile is locally stable."""
    for voters in range(3, most_voters + 1):
        for tau in range(2, voters):
            profile = cycle_profile(voters, tau)
            for parties in map(frozenset, subsets(profile.parties)):
                if profile.is_feasible(parties, tau) and _is_stable(parties, profile, tau):
                    summary = f"{show_set(parties)} is locally stable at τ = {tau}."
                    return Assessment("refuted", summary, str(profile), ties=_NO_RULE_RUNS)
    scope = f"3 to {most_voters} voters and every τ from 2 to n − 1"
    return Assessment("confirmed", f"Every feasible set was tried, for {scope}.")


def cycle_neighbour_objects(step: int, most_voters: int, searches: Searches) -> Assessment:
    """Check that in the cycle, τ voters prefer c(i + step) to c(i)."""
    for voters in range(3, most_voters + 1):
        tau, cycle = voters - 1, _cycle(voters)
        profile = cycle_profile(voters, tau)
        for place, party in enumerate(cycle):
            rival, opposite = (cycle[(place + s) % voters] for s in (step, -step))
            backers, others = (profile.scores({party, p})[p] for p in (rival, opposite))
            if backers < tau:
                summary = (
                    f"With {voters} voters and τ = {tau}, {rival} beats {party} on {backers} "
                    f"of the ballots. {opposite} beats it on {others}."
                )
                return Assessment("refuted", summary, str(profile), ties=_NO_RULE_RUNS)
    return Assessment("confirmed", f"Counted for 3 to {most_voters} voters.")


def cubic_graphs() -> dict[str, "nx.Graph[int]"]:
    return {
        "K4": nx.tetrahedral_graph(),
        "K3,3": nx.complete_bipartite_graph(3, 3),
        "prism": nx.circular_ladder_graph(3),
        "cube": nx.cubical_graph(),
        "Petersen": nx.petersen_graph(),
        "Frucht": nx.frucht_graph(),
        "truncated tetrahedron": nx.truncated_tetrahedron_graph(),
        "Heawood": nx.heawood_graph(),
    }


def graph_profile(graph: "nx.Graph[int]") -> Profile:
    """Build the election of Theorem B.1: a party for each vertex, and two voters for each edge."""
    rankings = (tuple(map(str, arc)) for arc in graph.to_directed().edges)
    return Profile(Counter(rankings), map(str, graph))


def feasible_means_independent(tau: int, searches: Searches) -> Assessment:
    def faults(graph: "nx.Graph[int]", profile: Profile) -> Iterator[str]:
        for parties in subsets(profile.parties):
            is_independent = _is_independent(graph, parties)
            if profile.is_feasible(parties, tau) != is_independent:
                has, lacks = ("feasible", "independent")[:: -1 if is_independent else 1]
                yield f"{show_set(parties)} is {has}, but not {lacks}"

    return _on_cubic_graphs(faults, "Every set of vertices was tried")


def finds_largest_independent_set(rule: str, tau: int, searches: Searches) -> Assessment:
    def faults(graph: "nx.Graph[int]", profile: Profile) -> Iterator[str]:
        selected = load_rule(rule)(profile, tau)
        _, largest = nx.max_weight_clique(nx.complement(graph), weight=None)
        if len(selected) != largest or not _is_independent(graph, selected):
            yield (
                f"{title(rule)} selects {show_set(selected)}, which is not an independent "
                f"set of the largest size, {largest}"
            )

    return _on_cubic_graphs(faults, "Compared with the independence number")


def _on_cubic_graphs(faults: Callable[..., Iterator[str]], how: str) -> Assessment:
    graphs = cubic_graphs()
    for name, graph in graphs.items():
        profile = graph_profile(graph)
        for fault in faults(graph, profile):
            return Assessment("refuted", f"On the graph {name}, {fault}.", str(profile))
    scope = f"{len(graphs)} cubic graphs of up to {max(map(len, graphs.values()))} vertices"
    return Assessment("confirmed", f"{how} on {scope}: {'; '.join(graphs)}.")


def _is_independent(graph: "nx.Graph[int]", parties: Iterable[Party]) -> bool:
    vertices = set(map(int, parties))
    return all(vertices.isdisjoint(graph[vertex]) for vertex in vertices)


def _cycle(length: int) -> list[Party]:
    return [f"c{number}" for number in range(1, length + 1)]


def _is_stable(selected: Outcome, profile: Profile, tau: int) -> bool:
    examiner = Examiner(lambda *_: selected, load_axiom("local-stability"), Domain())
    return next(examiner.findings(Case(profile, tau)), None) is None
