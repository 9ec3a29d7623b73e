"""The parts of a search that are not yet covered.

A subproblem is a region of elections with some fixed first picks. One run in it covers the
elections that take the same path. For each step of that path, the elections that first leave it
there become a new subproblem. So subproblems never overlap, and when none is left, all is covered.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from axiomatics.concolic.path import PathStep, RecordedPath, Region
from axiomatics.concolic.polynomials import Inequality, Values


class Subproblem(NamedTuple):
    region: Region
    pick_indices: Sequence[int] = ()
    """The index of the option to take at each of the first picks."""
    negated: Inequality | None = None
    """The inequality that was negated to get this region. Without it, the region is not empty."""
    values: Values | None = None
    """An election of the region, if one is known."""


class _Alternative(NamedTuple):
    """A subproblem in compact form: the first `depth` steps of an earlier run, but not the next."""

    subproblem: Subproblem
    steps: Sequence[PathStep]
    depth: int
    position: int = 0
    """If the next step is a pick, this is the index of the option to take instead."""

    def expanded(self) -> Subproblem:
        region, earlier = dict(self.subproblem.region), self.steps[: self.depth]
        region.update((each.text, each) for each, _, _ in earlier if each)
        picks = sum(not step.inequality for step in earlier)
        pick_indices = [*self.subproblem.pick_indices, *[0] * picks][:picks]
        if taken := self.steps[self.depth].inequality:
            negated = taken.negation
            return Subproblem({**region, negated.text: negated}, pick_indices, negated)
        return Subproblem(region, [*pick_indices, self.position], values=self.subproblem.values)


class Frontier:
    """The subproblems that are left, grouped by the place in the code at which they branch off.

    The places take turns, so that a branch that was never taken does not wait behind thousands of
    variations on a loop over ballots.
    """

    def __init__(self, random: Random) -> None:
        self.size, self._random = 0, random
        self._waiting: dict[object, list[_Alternative]] = defaultdict(list)
        self._turns: Counter[object] = Counter()

    def add_alternatives(self, subproblem: Subproblem, path: RecordedPath) -> None:
        """Add what is left of a subproblem after its election `values` has taken this path."""
        passes: Counter[int] = Counter()
        fixed_picks = len(subproblem.pick_indices)
        for depth, (inequality, site, options) in enumerate(path.steps):
            if site is None:
                continue
            passes[site] += 1
            if inequality:
                if fixed_picks > 0:
                    path.mark_unreliable("the code does not repeat its comparisons")
                self._add((site, passes[site]), _Alternative(subproblem, path.steps, depth))
            elif (fixed_picks := fixed_picks - 1) < 0:
                for position in range(1, options):
                    self._add(site, _Alternative(subproblem, path.steps, depth, position))
        if fixed_picks > 0:
            path.mark_unreliable("the code does not repeat its picks")

    def pop(self) -> Subproblem:
        place = min(self._waiting, key=self._turns.__getitem__)
        self._turns[place] += 1
        self.size -= 1
        if len(waiting := self._waiting[place]) == 1:
            del self._waiting[place]
        drawn = self._random.randrange(len(waiting))
        waiting[drawn], waiting[-1] = waiting[-1], waiting[drawn]
        return waiting.pop().expanded()

    def _add(self, place: object, alternative: _Alternative) -> None:
        self._waiting[place].append(alternative)
        self.size += 1
