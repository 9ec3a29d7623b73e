"""The main loop, which runs all paths of a rule and an axiom, or as many as the budget allows."""

from contextlib import suppress
from math import inf
from random import Random
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.concolic.execution import Execution
from axiomatics.concolic.frontier import Frontier, Subproblem
from axiomatics.concolic.path import Meter, OutOfWork, RecordedPath, Region
from axiomatics.concolic.solver import ElectionFinder, Undecided

_RANDOM_ELECTIONS = 100
_WORK_OF_A_RUN = 100
_WORK_OF_A_STEP = 15
_WORK_OF_A_DRAW = 50
_MOST_WORK_OF_A_SPOT_CHECK = 6_000
_MOST_WORK_OF_A_QUERY = 20_000
_TOO_MANY_VOTERS = 10**6
_FALLBACK_BUDGET = 2_000_000
"""A search without a budget gets this one, once it has met a path that keeps it from ending."""


class Exploration(NamedTuple):
    """The result of a search."""

    failing_case: Case | None = None
    """A counterexample, or a case on which the rule or the axiom is broken."""
    is_complete: bool = False
    """Whether every path was run, with every ballot allowed, and none is a counterexample."""
    obstacle: str = ""
    """Why more work would hardly have completed the search, if that is known."""
    paths: int = 0
    work: int = 0


def explore(execution: Execution, budget: float) -> Exploration:
    """Search until a failing case is found, no path is left, or `budget` work is spent.

    Once it is clear that not all paths can be covered, half of the work goes to spot checks.
    """
    if (everything := execution.space.region()) is None:
        return Exploration(is_complete=True)
    search, is_complete = _Explorer(execution, everything, budget), False
    with suppress(OutOfWork):
        search.follow(Subproblem(everything))
        # If a path is unreliable, other elections on it are still worth a spot check.
        while (search.frontier.size or search.unreliable) and not search.is_over:
            execution.examiner.tick()
            is_behind = search.cannot_finish and 2 * search.spot_check_work < search.work
            if is_behind or not search.frontier.size:
                search.spot_check()
            else:
                search.follow(search.frontier.pop())
        is_complete = not (search.frontier.size or search.unreliable or search.failing_case)
    obstacle = "" if is_complete else search.unreliable or search.concretised
    is_complete &= not execution.space.is_sample
    return Exploration(search.failing_case, is_complete, obstacle, search.paths, search.work)


class _Explorer:
    def __init__(self, execution: Execution, everything: Region, budget: float) -> None:
        self._execution, self._everything, self.budget = execution, everything, budget
        self._random = Random(0)
        self._sites: dict[object, int] = {}
        known = [execution.space.random_values(self._random) for _ in range(_RANDOM_ELECTIONS)]
        most_work = _FALLBACK_BUDGET if budget == inf else _MOST_WORK_OF_A_QUERY
        self._finder = ElectionFinder(execution.context, known, most_work, self._random)
        self._spot_checked = len(known)
        self.frontier = Frontier(self._random)
        self.failing_case: Case | None = None
        self.unreliable = self.concretised = ""
        self.paths = self.spot_check_work = self._work_in_runs = self._other_work = 0

    @property
    def work(self) -> int:
        return self._work_in_runs + self._other_work + self._finder.work + self.spot_check_work

    @property
    def is_over(self) -> bool:
        return bool(self.failing_case) or self.work >= self.budget

    @property
    def cannot_finish(self) -> bool:
        is_too_large = self.work + self.frontier.size * _WORK_OF_A_RUN > self.budget
        return bool(self.unreliable or self._execution.space.is_sample or is_too_large)

    def follow(self, subproblem: Subproblem) -> None:
        """Run one election of the subproblem, if it has any, and add the rest to the frontier."""
        region, pick_indices, negated, values = subproblem
        self._other_work += len(region)
        try:
            values = values or self._finder.election_in(region, negated)
        except Undecided as why:
            values, self.unreliable = None, self.unreliable or str(why)
        if values:
            path = RecordedPath(region, self._sites, self.budget - self.work)
            try:
                self.failing_case = self._execution.run(values, pick_indices, path)
            finally:
                # The user's code may have kept a recording number, which must stay usable.
                path.most_work = inf
            waiting = self.frontier.size
            self.frontier.add_alternatives(subproblem._replace(values=values), path)
            self.paths += 1
            self._work_in_runs += path.work
            self._other_work += _WORK_OF_A_RUN + _WORK_OF_A_STEP * len(path.steps)
            # Tracing lines makes a run take twice as long.
            self._other_work += (_WORK_OF_A_RUN + path.work) * self._execution.is_traced
            self._other_work += self.frontier.size - waiting
            self.unreliable = self.unreliable or path.unreliable
            self.concretised = self.concretised or path.concretised
        # If the true value of a count matters, each of its values takes a path.
        space = self._execution.space
        has_few_voters = space.smaller_than or (space.max_voters or inf) < _TOO_MANY_VOTERS
        is_endless = self.concretised and not has_few_voters
        if self.budget == inf and (self.unreliable or is_endless):
            self.budget = self.work + _FALLBACK_BUDGET

    def spot_check(self) -> None:
        """Try all picks on a random election, or on one of z3's, which tend to be close races."""
        if self._spot_checked < len(self._finder.known) and self._random.random() < 0.5:
            values = self._finder.known[self._spot_checked]
            self._spot_checked += 1
        else:
            values = self._execution.space.random_values(self._random)
        # Counting on true numbers takes about a sixth of the work of a recorded run.
        work_of_a_count = 10 + self._work_in_runs // max(self.paths, 1) // 6
        meter = Meter(_MOST_WORK_OF_A_SPOT_CHECK + 4 * work_of_a_count)
        if all(each.is_met_by(values) for each in self._everything.values()):
            self.failing_case = self._execution.spot_check(values, meter, work_of_a_count)
        self.spot_check_work += _WORK_OF_A_DRAW + meter.work
