"""Giving the graph to a SAT solver, which makes the case splits that arc consistency cannot."""

from collections.abc import Callable, Hashable
from functools import cache

from axiomatics.clock import Clock
from axiomatics.theory.formula import CnfFormula
from axiomatics.theory.guided.graph import ConflictFound, ElectionNode, Graph, Place
from axiomatics.theory.guided.space import members

_CLAUSES_A_STEP = 4


def split_cases(
    graph: Graph, most_clauses: int, clock: Clock, spend: Callable[[int], None]
) -> None:
    """Raise a `ConflictFound` if no choice among the outcomes that are left meets all links.

    The rule need not be neutral, so each renaming of an election gets its own variables. If the
    links are too many, those that leave the fewest choices are taken.
    """
    space, formula = graph.space, CnfFormula(clock)
    renamings = range(len(space.renamings))
    variables: dict[Hashable, int] = {}
    sources: dict[int, Place] = {}

    def variable(*key: Hashable) -> int:
        return variables.get(key) or variables.setdefault(key, formula.variable())

    @cache
    def not_selected(node: ElectionNode) -> list[dict[int, int]]:
        """Return, for each renaming, the literals that deny each outcome of the node."""
        literals = []
        for renaming, hashed in enumerate(space.hashes(node.profile) or ()):
            renamed = space.renamed_outcome[renaming]
            own = {each: -variable(hashed, node.tau, renamed[each]) for each in members(node.left)}
            sources.setdefault(source := variable(hashed, node.tau), (node, renaming))
            formula.add((-each for each in own.values()), [source])
            literals.append(own)
        return literals

    live = [
        (link, forbidden)
        for link in graph.links.values()
        if (forbidden := link.relation.live(*[node.left for node in link.nodes]))
    ]
    live.sort(key=lambda each: max(node.left.bit_count() for node in each[0].nodes))
    contexts: dict[int, list[Place]] = {}
    for link, forbidden in live:
        if (most_clauses := most_clauses - len(forbidden) * len(renamings)) < 0:
            break
        spend(len(forbidden) * len(renamings) // _CLAUSES_A_STEP + 1)
        ends = [
            (not_selected(n), space.then[r])
            for n, r in zip(link.nodes, link.renamings, strict=True)
        ]
        for shift in renamings:
            literals = [of_node[then[shift]] for of_node, then in ends]
            own = [formula.variable()] if link.context else []
            for source in own:
                contexts[source] = [(node, space.then[each][shift]) for node, each in link.context]
            for outcomes in forbidden:
                formula.add(set(map(dict.__getitem__, literals, outcomes)), own)
    if not formula.solve():
        core = formula.conflicting_sources([*sources, *contexts])
        raise ConflictFound(
            [place for each in core for place in contexts.get(each) or [sources[each]]]
        )
