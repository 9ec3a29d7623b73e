"""The implications between axioms that the paper states, as a graph."""

from collections.abc import Mapping
from typing import NamedTuple

import networkx as nx

from axiomatics.theory.answer import Answer
from axiomatics.theory.questions import DEFAULT_TIMEOUT, implies

_RESTRICTION = "Incentive Issues, as a restricted case"
_STATED = (
    ("local-stability", "solid-coalitions", "Representation Axioms"),
    ("solid-coalitions", "direct-winners", "Representation Axioms"),
    ("local-stability", "unrepresented-voters", "Representation Axioms"),
    ("losing-parties", "threshold-monotonicity", "Varying the Threshold"),
    ("set-maximality", "weak-efficiency", "Efficiency Axioms"),
    ("set-maximality", "representative-sp-one-risky", "Incentive Issues"),
    ("share-sp", "representative-sp", "Incentive Issues"),
    ("representative-sp", "representative-sp-one-risky", _RESTRICTION),
    ("share-sp", "share-sp-safe-top-two", _RESTRICTION),
    ("share-sp", "share-sp-representative-first", _RESTRICTION),
)
_ERRATA = {("set-maximality", "representative-sp-one-risky")}


class Contradiction(NamedTuple):
    """A rule that has an implication's premise, but fails its conclusion."""

    rule: str
    premise: str
    conclusion: str


def implication_graph() -> "nx.DiGraph[str]":
    """Return the graph. Each edge has the paper's `section`, and whether it is an `erratum`."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    for premise, conclusion, section in _STATED:
        erratum = (premise, conclusion) in _ERRATA
        graph.add_edge(premise, conclusion, section=section, erratum=erratum)
    return graph


def check_implications(
    *, max_parties: int = 3, max_voters: int = 2, timeout: float | None = DEFAULT_TIMEOUT
) -> dict[tuple[str, str], Answer]:
    """Check each implication, errata included, for all rules within the bounds.

    Args:
        max_parties: The most parties in an election.
        max_voters: The most voters. It is lowered for a premise that no rule has at that size.
        timeout: The seconds that each implication may take.

    Returns:
        The answer for each pair of a premise and its conclusion.
    """

    def check(premise: str, conclusion: str, voters: int) -> Answer:
        answer = implies(
            premise, conclusion, max_parties=max_parties, max_voters=voters, timeout=timeout
        )
        is_empty = answer.verdict == "vacuous" and voters > 1
        return check(premise, conclusion, voters - 1) if is_empty else answer

    return {edge: check(*edge, max_voters) for edge in implication_graph().edges}


def consequences(axiom: str, *, with_errata: bool = False) -> list[str]:
    """Return the axioms that follow from this one by a chain of the paper's implications."""
    graph = implication_graph()
    graph.remove_edges_from(() if with_errata else _ERRATA)
    return sorted(nx.descendants(graph, axiom)) if axiom in graph else []


def contradictions(
    verdicts: Mapping[tuple[str, str], str], *, with_errata: bool = False
) -> list[Contradiction]:
    """Return each pair of verdicts on one rule that contradicts a chain of implications.

    Args:
        verdicts: `"holds"` or `"violated"` for each pair of a rule and an axiom.
        with_errata: Whether to use the implication that is known to be false too.
    """
    return [
        Contradiction(rule, premise, conclusion)
        for (rule, premise), verdict in verdicts.items()
        if verdict == "holds"
        for conclusion in consequences(premise, with_errata=with_errata)
        if verdicts.get((rule, conclusion)) == "violated"
    ]
