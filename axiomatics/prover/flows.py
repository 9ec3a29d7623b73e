"""A rewriting of queries that counts flows of voters instead of ballots, with far fewer unknowns.

A ballot is a walk through the tree of its prefixes. If a query treats all continuations of two
prefixes alike, the two can be one node. Scores, pairwise margins and positional points do so for
prefixes with the same set of parties. An unknown then counts the voters on each edge. Nothing is
lost, because an integer flow decomposes into whole ballots.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from axiomatics.prover.logic import terms
from axiomatics.prover.logic.building import at_least, equal, substitute
from axiomatics.prover.logic.terms import Exact, Formula, Linear, Variable

Weights = frozenset[tuple[int, Exact]]
"""The coefficient of a ballot or an edge in each linear form of the query, by the form's index."""
Edge = tuple[int, Weights, int]
_START, _END = -2, -1


def on_flows(*queries: Sequence[Formula]) -> list[list[Formula]]:
    """For each query, return formulas over flows that are satisfiable exactly if it is.

    The queries share one graph, which saves work if they speak of the same sums.
    """
    formulas = [formula for query in queries for formula in _without_zeros(query)]
    forms = [each for each in terms.nodes(formulas) if isinstance(each, Linear)]
    groups: dict[str, dict[str, dict[int, Exact]]] = defaultdict(lambda: defaultdict(dict))
    parts: list[list[tuple[Linear, Exact]]] = [[] for _ in forms]
    for row, form in enumerate(forms):
        for each, k in form.terms.items():
            group, is_ballot, ranking = each.name.partition(".")
            if is_ballot:
                groups[group][ranking][row] = k
            elif not each.forms:
                parts[row].append((terms.linear({each: 1}), k))
    facts: list[Formula] = []
    for group, ballots in sorted(groups.items()):
        surplus: dict[int, list[tuple[Linear, Exact]]] = defaultdict(list)
        may_stop = set()
        for number, (start, weights, end) in enumerate(_edges(ballots)):
            if not weights and end == _END:
                may_stop.add(start)
                continue
            flow = terms.unknown(f"{group}-flow-{number}")
            surplus[start].append((flow, -1))
            surplus[end].append((flow, 1))
            for row, k in weights:
                parts[row].append((flow, k))
        facts += [
            (at_least if n in may_stop else equal)(terms.combination(s), 0)
            for n, s in surplus.items()
            if n >= 0
        ]
    rewritten = {form: terms.combination(each) for form, each in zip(forms, parts, strict=True)}
    new = iter(substitute(formulas, rewritten.__getitem__))
    return [[*islice(new, len(query)), *facts] for query in queries]


def _without_zeros(formulas: Sequence[Formula]) -> Sequence[Formula]:
    """Replace each unknown that must be 0, such as a ballot that separates two clones, by 0.

    Scores that are then equal become the same form, which the solver would take long to find out.
    """
    zeros = frozenset[Variable]().union(*(each.zeros for each in formulas))

    def rest(form: Linear) -> Linear:
        return terms.linear({v: k for v, k in form.terms.items() if not (v.forms or v in zeros)})

    return substitute(formulas, rest) if zeros else formulas


def _edges(ballots: dict[str, dict[int, Exact]]) -> list[Edge]:
    """Return the edges of a small graph whose walks have the weights of these ballots."""
    weights = {ranking: frozenset(column.items()) for ranking, column in ballots.items()}
    numbers: dict[frozenset[tuple[Weights, int]], int] = {frozenset([(frozenset(), _END)]): _END}

    def onward(prefix: str, rankings: list[str], base: Weights) -> Iterator[tuple[Weights, int]]:
        """Yield the edges that leave a prefix, with weights relative to its first ballot."""
        by_next: dict[str, list[str]] = defaultdict(list)
        for ranking in rankings:
            by_next[ranking[len(prefix) : len(prefix) + 1]].append(ranking)
        for party, below in by_next.items():
            first, node = weights[below[0]], _END
            if party:
                edges_out = frozenset(onward(prefix + party, below, first))
                node = numbers.setdefault(edges_out, len(numbers))
            yield _difference(first, base), node

    edges = [(_START, *edge) for edge in set(onward("", sorted(weights), frozenset()))]
    edges += [(node, *edge) for out, node in numbers.items() if node != _END for edge in out]
    # Where the graph is no smaller, ballots that no form tells apart still share an unknown.
    direct = [(_START, each, _END) for each in set(weights.values())]
    is_smaller = sum(bool(each) or end != _END for _, each, end in edges) < len(direct)
    return sorted(edges if is_smaller else direct, key=lambda e: (e[0], e[2], sorted(e[1])))


def _difference(weights: Weights, base: Weights) -> Weights:
    left = dict(weights - base)
    for row, k in base - weights:
        left[row] = left.get(row, 0) - k
    return frozenset(left.items())
