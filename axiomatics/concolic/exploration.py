"""Going through all paths of a rule and an axiom, or as many as the budget allows."""

from contextlib import suppress
from math import inf
from random import Random
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.frontier import Frontier, Task
from axiomatics.concolic.path import Meter, OutOfWork, Path, Region
from axiomatics.concolic.solver import Solver, Undecided

_RANDOM_ELECTIONS = 100
_WORK_OF_A_RUN = 100
_WORK_OF_A_STEP = 15
_WORK_OF_A_DRAW = 50
_MOST_WORK_OF_A_SCREENING = 6_000
_MOST_WORK_OF_A_QUERY = 20_000
_PATIENCE = 2_000_000
"""A search without a budget gets this one, once it has met a path that keeps it from ending."""


class Exploration(NamedTuple):
    """How a search ended."""

    suspect: Case | None = None
    """A counterexample, or a case on which the rule or the axiom is broken."""
    is_complete: bool = False
    """Every path was run, with every ballot allowed, and none is a counterexample."""
    obstacle: str = ""
    """If it is not empty, it says why more work would hardly have completed the search."""
    paths: int = 0
    work: int = 0


def explore(execution: Execution, budget: float) -> Exploration:
    """Search until a suspect is found, no path is left, or `budget` work is spent.

    Once the paths cannot all be covered, half of the work goes to screening more elections.
    """
    if (everything := execution.space.region()) is None:
        return Exploration(is_complete=True)
    search, is_complete = _Search(execution, everything, budget), False
    with suppress(OutOfWork):
        search.follow(Task(everything))
        # Where a path cannot be trusted, other elections on it are still worth screening.
        while (search.frontier.size or search.doubt) and not search.is_over:
            execution.examiner.tick()
            is_behind = search.is_hopeless and 2 * search.screening_work < search.work
            if is_behind or not search.frontier.size:
                search.screen()
            else:
                search.follow(search.frontier.pop())
        is_complete = not (search.frontier.size or search.doubt or search.suspect)
    obstacle = "" if is_complete else search.doubt or search.pinned
    is_complete &= not execution.space.is_sample
    return Exploration(search.suspect, is_complete, obstacle, search.paths, search.work)


class _Search:
    def __init__(self, execution: Execution, everything: Region, budget: float) -> None:
        self._execution, self._everything, self.budget = execution, everything, budget
        self._random = Random(0)
        self._sites: dict[object, int] = {}
        known = [execution.space.random_values(self._random) for _ in range(_RANDOM_ELECTIONS)]
        most_work = _PATIENCE if budget == inf else _MOST_WORK_OF_A_QUERY
        self._solver = Solver(execution.context, known, most_work, self._random)
        self._screened = len(known)
        self.frontier = Frontier(self._random)
        self.suspect: Case | None = None
        self.doubt = self.pinned = ""
        self.paths = self.screening_work = self._work_in_runs = self._other_work = 0

    @property
    def work(self) -> int:
        return self._work_in_runs + self._other_work + self._solver.work + self.screening_work

    @property
    def is_over(self) -> bool:
        return bool(self.suspect) or self.work >= self.budget

    @property
    def is_hopeless(self) -> bool:
        is_too_large = self.work + self.frontier.size * _WORK_OF_A_RUN > self.budget
        return bool(self.doubt or self._execution.space.is_sample or is_too_large)

    def follow(self, task: Task) -> None:
        """Run one election of the task, if it has any, and add what is left to the frontier."""
        self._other_work += len(task.region)
        try:
            values = task.values or self._solver.election_in(task.region, task.departure)
        except Undecided as why:
            values, self.doubt = None, self.doubt or str(why)
        if values:
            path = Path(task.region, self._sites, self.budget - self.work)
            try:
                self.suspect = self._execution.run(values, task.script, path)
            finally:
                # The user's code may have kept a recording number, which must stay usable.
                path.most_work = inf
            waiting = self.frontier.size
            self.frontier.add_departures(task._replace(values=values), path)
            self.paths += 1
            self._work_in_runs += path.work
            self._other_work += _WORK_OF_A_RUN + _WORK_OF_A_STEP * len(path.steps)
            # Watching the lines that are run makes all of it take twice as long.
            self._other_work += (_WORK_OF_A_RUN + path.work) * self._execution.is_traced
            self._other_work += self.frontier.size - waiting
            self.doubt, self.pinned = self.doubt or path.doubt, self.pinned or path.pinned
        # If the true value of a count matters, each of its endless values takes a path.
        space = self._execution.space
        is_endless = self.pinned and not (space.max_voters or space.smaller_than)
        if self.budget == inf and (self.doubt or is_endless):
            self.budget = self.work + _PATIENCE

    def screen(self) -> None:
        """Try all picks on a random election, or on one of z3's, which tend to be close races."""
        if self._screened < len(self._solver.known) and self._random.random() < 0.5:
            values = self._solver.known[self._screened]
            self._screened += 1
        else:
            values = self._execution.space.random_values(self._random)
        # Counting on true numbers takes about a sixth of the work of a recorded run.
        work_of_a_count = 10 + self._work_in_runs // max(self.paths, 1) // 6
        meter = Meter(_MOST_WORK_OF_A_SCREENING + 4 * work_of_a_count)
        if all(each.is_met_by(values) for each in self._everything.values()):
            self.suspect = self._execution.screen(values, meter, work_of_a_count)
        self.screening_work += _WORK_OF_A_DRAW + meter.work
