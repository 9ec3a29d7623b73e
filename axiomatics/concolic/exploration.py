"""Going through all paths of a rule and an axiom, or as many as the budget allows.

A task is a region of elections with some first picks. One run in it covers the elections that
take the same path. For each step of that path, the rest that first depart from it there become a
new task. So the tasks never overlap, and when none is left, every election has been covered.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from random import Random
from typing import NamedTuple

from axiomatics.checking.instances import Finding
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.path import OutOfWork, Path, Region, Step
from axiomatics.concolic.polynomials import Inequality, Values
from axiomatics.concolic.solver import Solver, Undecided

_RANDOM_ELECTIONS = 100
_WORK_OF_A_RUN = 100
_MOST_WORK_OF_A_QUERY = 20_000
_PATIENCE = 2_000_000
"""A search without a budget ends once it has spent so much on paths that cannot complete it."""


@dataclass
class Exploration:
    """How a search ended."""

    finding: Finding | None = None
    is_complete: bool = False
    """Every path was run, and none is a counterexample."""
    obstacle: str = ""
    """If it is not empty, it says why more work would not have completed the search."""
    paths: int = 0
    work: int = 0


class Task(NamedTuple):
    """The elections of `region` that take the first `depth` of `steps`, and not the next."""

    region: Region
    script: Sequence[int]
    steps: Sequence[Step] = ()
    depth: int = 0
    values: Values | None = None
    """If the next step is a pick, the same election serves again, with the option at `position`."""
    position: int = 0

    def unfolded(self) -> tuple[Region, list[int], Inequality | None]:
        """Its whole region, its first picks, and the inequality by which it departs."""
        region, earlier = dict(self.region), self.steps[: self.depth]
        region.update((each.text, each) for each, _, _ in earlier if each)
        picks = sum(not step.inequality for step in earlier)
        script = [*self.script, *[0] * picks][:picks]
        if not self.steps:
            return region, list(self.script), None
        if not (taken := self.steps[self.depth].inequality):
            return region, [*script, self.position], None
        departure = taken.negation
        region[departure.text] = departure
        return region, script, departure


class _Frontier:
    """The tasks that are left. Those that depart at a step that was seldom tried come first."""

    def __init__(self, random: Random) -> None:
        self._random = random
        self._tasks: dict[object, list[Task]] = defaultdict(list)
        self._tries: Counter[object] = Counter()

    def __bool__(self) -> bool:
        return bool(self._tasks)

    def add(self, kind: object, task: Task) -> None:
        self._tasks[kind].append(task)

    def pop(self) -> Task:
        kind = min(self._tasks, key=self._tries.__getitem__)
        self._tries[kind] += 1
        tasks = self._tasks[kind]
        place = self._random.randrange(len(tasks))
        tasks[place], tasks[-1] = tasks[-1], tasks[place]
        if len(tasks) == 1:
            del self._tasks[kind]
        return tasks.pop()


def explore(execution: Execution, budget: float) -> Exploration:
    """Search until a counterexample is found, no path is left, or `budget` work is spent.

    The same code gives the same answer every time. It raises what a broken rule or axiom raises.
    """
    result, random, space = Exploration(), Random(0), execution.space
    if (everything := space.region()) is None:
        return Exploration(is_complete=True)
    known = [space.random_values(random) for _ in range(_RANDOM_ELECTIONS)]
    solver = Solver(known, _MOST_WORK_OF_A_QUERY * (100 if budget == inf else 1), random)
    frontier, sites = _Frontier(random), dict[object, int]()
    frontier.add(None, Task(everything, ()))
    doubt = pinned = ""
    while frontier and (left := budget - result.work - solver.work) > 0:
        execution.examiner.tick()
        task = frontier.pop()
        region, script, departure = task.unfolded()
        result.work += len(region) // 2
        try:
            values = task.values or solver.election_in(region, departure)
        except Undecided:
            doubt = doubt or "z3 cannot tell whether any election takes one of the paths"
            continue
        if values is None:
            continue
        path = Path(region, sites, left)
        try:
            result.finding = execution.run(values, script, path)
        except OutOfWork:
            result.work += path.work
            break
        result.paths += 1
        result.work += _WORK_OF_A_RUN + path.work + 10 * len(path.steps)
        if result.finding:
            break
        for kind, each in _departures(path, region, script, values):
            frontier.add(kind, each)
            result.work += 1
        doubt, pinned = doubt or path.doubt, pinned or path.pinned
        if budget == inf and (doubt or (pinned and not (space.max_voters or space.smaller_than))):
            budget = result.work + solver.work + _PATIENCE
    else:
        result.is_complete = not (frontier or doubt)
    result.work += solver.work
    result.obstacle = "" if result.is_complete else doubt or pinned
    return result


def _departures(
    path: Path, region: Region, script: Sequence[int], values: Values
) -> Iterator[tuple[object, Task]]:
    """The tasks that a run leaves, each with its kind: the place, and how often it was passed."""
    passed: Counter[int] = Counter()
    scripted = len(script)
    for depth, (inequality, site, options) in enumerate(path.steps):
        if site is None:
            continue
        passed[site] += 1
        if inequality:
            if scripted > 0:
                path.distrust("the code does not repeat its comparisons")
            yield (site, passed[site]), Task(region, script, path.steps, depth)
        elif (scripted := scripted - 1) < 0:
            for position in range(1, options):
                yield site, Task(region, script, path.steps, depth, values, position)
