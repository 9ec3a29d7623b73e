"""The subsets of some axioms, ordered by inclusion and by the implications that the paper states.

The implications only save work and shorten the reports. Every verdict has its own proof.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cache

from axiomatics.model.ballot import subsets

AxiomSet = frozenset[str]


def largest_without(conflicts: Collection[AxiomSet], names: Sequence[str]) -> list[AxiomSet]:
    """Return the maximal sets of these axioms that contain none of the conflicts."""
    every = list(map(frozenset, subsets(names)))
    free = {each for each in every if not any(conflict <= each for conflict in conflicts)}
    return [
        each
        for each in every
        if each in free and not any(each | {name} in free for name in names if name not in each)
    ]


def strongest(names: AxiomSet) -> AxiomSet:
    """Return the axioms without those that another of them implies."""
    return names.difference(*map(_consequences, names))


def weakest(sets: Iterable[AxiomSet]) -> list[AxiomSet]:
    """Return those of the sets that do not imply another of them."""
    implied = {each: each.union(*map(_consequences, each)) for each in sets}
    return [a for a in implied if not any(implied[b] < implied[a] for b in implied)]


@cache
def _consequences(name: str) -> AxiomSet:
    from axiomatics.paper.implications import consequences

    return frozenset(consequences(name))
