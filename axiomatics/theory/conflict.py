"""Shrinking a contradiction to the axioms and the elections that it needs."""

from collections.abc import Sequence
from typing import NamedTuple

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.model import Election
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.rule_space import RuleSpace


class Conflict(NamedTuple):
    """Axioms, by their position in the question, that no rule has on these elections."""

    axioms: tuple[int, ...]
    elections: Sequence[Election]


def minimal_conflict(
    axioms: Sequence[Axiom], elections: Sequence[Election], bounds: Bounds, clock: Clock
) -> Conflict | None:
    """Drop every axiom and then every election that is not needed. Return None for no conflict."""

    def contradictory(used: Sequence[int]) -> RuleSpace | None:
        space = RuleSpace(bounds, lambda *_: frozenset(), clock)
        for axiom in map(axioms.__getitem__, used):
            space.require(axiom, bounds.cases_among(axiom, elections))
        return None if space.solve() else space

    used, elections = tuple(range(len(axioms))), list(elections)
    while space := contradictory(used):
        for dropped in reversed(used) if len(used) > 1 else ():
            rest = tuple(each for each in used if each != dropped)
            if smaller := contradictory(rest):
                used, space = rest, smaller
        needed, known = space.conflict(), set(elections)
        if known.issuperset(needed):
            return Conflict(used, needed)
        # The axioms have only asked about these elections. Applied to them, fewer may suffice.
        elections += [each for each in needed if each not in known]
    return None
