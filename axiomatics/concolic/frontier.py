"""The parts of a search that are still to be covered.

A task is a region of elections with some first picks. One run in it covers the elections that
take the same path. For each step of that path, those that first depart from it there become a new
task. So tasks never overlap, and when none is left, every election has been covered.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from axiomatics.concolic.path import Path, Region, Step
from axiomatics.concolic.polynomials import Inequality, Values


class Task(NamedTuple):
    region: Region
    script: Sequence[int] = ()
    """For each of the first picks, the position of its option."""
    departure: Inequality | None = None
    """The newest inequality of the region. Without it, the region is known to have an election."""
    values: Values | None = None
    """An election of the region, if one is known."""


class _Departure(NamedTuple):
    """A task in short: it takes the first `depth` steps of an earlier run, and not the next."""

    task: Task
    steps: Sequence[Step]
    depth: int
    position: int = 0
    """If that step is a pick, this is the option that it takes instead."""

    def unfolded(self) -> Task:
        region, earlier = dict(self.task.region), self.steps[: self.depth]
        region.update((each.text, each) for each, _, _ in earlier if each)
        picks = sum(not step.inequality for step in earlier)
        script = [*self.task.script, *[0] * picks][:picks]
        if taken := self.steps[self.depth].inequality:
            return Task({**region, taken.negation.text: taken.negation}, script, taken.negation)
        return Task(region, [*script, self.position], values=self.task.values)


class Frontier:
    """The tasks that are left, by the place in the code at which they depart.

    Each place gets its turn, so that a branch that was never taken does not wait behind thousands
    of variations on a loop over ballots.
    """

    def __init__(self, random: Random) -> None:
        self.size, self._random = 0, random
        self._waiting: dict[object, list[_Departure]] = defaultdict(list)
        self._turns: Counter[object] = Counter()

    def add_departures(self, task: Task, path: Path) -> None:
        """Add what is left of a task, once its `values` have taken this path."""
        passes: Counter[int] = Counter()
        scripted = len(task.script)
        for depth, (inequality, site, options) in enumerate(path.steps):
            if site is None:
                continue
            passes[site] += 1
            if inequality:
                if scripted > 0:
                    path.distrust("the code does not repeat its comparisons")
                self._add((site, passes[site]), _Departure(task, path.steps, depth))
            elif (scripted := scripted - 1) < 0:
                for position in range(1, options):
                    self._add(site, _Departure(task, path.steps, depth, position))
        if scripted > 0:
            path.distrust("the code does not repeat its picks")

    def pop(self) -> Task:
        place = min(self._waiting, key=self._turns.__getitem__)
        self._turns[place] += 1
        self.size -= 1
        if len(waiting := self._waiting[place]) == 1:
            del self._waiting[place]
        drawn = self._random.randrange(len(waiting))
        waiting[drawn], waiting[-1] = waiting[-1], waiting[drawn]
        return waiting.pop().unfolded()

    def _add(self, place: object, departure: _Departure) -> None:
        self._waiting[place].append(departure)
        self.size += 1
