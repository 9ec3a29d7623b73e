"""Which axiom implies which according to the paper, as a graph."""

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
    """The rule has the premise and fails the conclusion."""

    rule: str
    premise: str
    conclusion: str


def implication_graph() -> "nx.DiGraph[str]":
    """An edge from premise to conclusion, with its `section` and whether it is an `erratum`."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    for premise, conclusion, section in _STATED:
        erratum = (premise, conclusion) in _ERRATA
        graph.add_edge(premise, conclusion, section=section, erratum=erratum)
    return graph


def check_implications(
    *, max_parties: int = 3, max_voters: int = 2, timeout: float | None = DEFAULT_TIMEOUT
) -> dict[tuple[str, str], Answer]:
    """The solver's answer for each edge, errata included. `timeout` is for each.

    A premise that no rule has implies anything, so it is checked with as many voters as it allows.
    """

    def check(premise: str, conclusion: str, voters: int) -> Answer:
        answer = implies(
            premise, conclusion, max_parties=max_parties, max_voters=voters, timeout=timeout
        )
        is_empty = answer.verdict == "vacuous" and voters > 1
        return check(premise, conclusion, voters - 1) if is_empty else answer

    return {edge: check(*edge, max_voters) for edge in implication_graph().edges}


def contradictions(
    verdicts: Mapping[tuple[str, str], str], *, with_errata: bool = False
) -> list[Contradiction]:
    """Where `{(rule, axiom): "holds" or "violated"}` goes against a chain of implications.

    The implication that is known to be false counts only `with_errata`.
    """
    graph = implication_graph()
    graph.remove_edges_from(() if with_errata else _ERRATA)
    return [
        Contradiction(rule, premise, conclusion)
        for (rule, premise), verdict in verdicts.items()
        if verdict == "holds" and premise in graph
        for conclusion in sorted(nx.descendants(graph, premise))
        if verdicts.get((rule, conclusion)) == "violated"
    ]
