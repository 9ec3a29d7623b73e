"""Running the plans of many cells on a pool of workers."""

import sys
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from axiomatics.clock import Clock
from axiomatics.display import printable
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.engines.stopping import best_so_far, broken
from axiomatics.errors import InputError, PluginError
from axiomatics.runs import tasks
from axiomatics.runs.plan import Plan, Task, plan, steps
from axiomatics.runs.pools import open_pool
from axiomatics.runs.store import Store
from axiomatics.supervision.jobs import Job, JobResult
from axiomatics.supervision.pool import Pool

Progress = Callable[[int, str], object]
"""A function that is called with the number of cells done and the current activity."""


def answer_all(
    questions: Sequence[Question],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: Path | None = None,
    progress: Progress = lambda done, activity: None,
    deadline: Clock | None = None,
) -> tuple[list[Result], list[PluginError]]:
    """Return a result for each question, and the errors of broken rules and axioms.

    The cell of a broken rule or axiom is undecided. After Ctrl-C, or when the `deadline` for all
    cells together has passed, each cell has its best result so far.
    """
    require_folder(resume)

    @cache
    def say_once(omission: str) -> None:
        print(printable(f"Not kept in {resume}: {omission}."), file=sys.stderr)

    with open_pool(jobs, scheduler) as pool:
        if len(questions) == 1 and len(steps(questions[0])) == 1:
            # With a single job, a rule that shares state with the caller can run in process.
            pool.size = 1
        cells = [_Cell(each, plan(each, Store(resume, each, say_once))) for each in questions]
        _Schedule(cells, pool, progress, deadline or Clock()).run()
    return [c.result for c in cells if c.result], [c.fault for c in cells if c.fault]


def require_folder(resume: Path | None) -> None:
    if resume and resume.exists() and not resume.is_dir():
        raise InputError(f"cannot keep a run in {resume}: it is not a folder")


@dataclass(eq=False)
class _Cell:
    """The progress of one question: its plan, its current tasks and their answers by index."""

    question: Question
    plan: Plan
    clock: Clock | None = None
    """The cell's time-out, which starts with its first task."""
    tasks: list[Task] = field(default_factory=list)
    answers: dict[int, Any] = field(default_factory=dict)
    retried: set[int] = field(default_factory=set)
    loss_note: str = ""
    """The note on the last worker that this cell lost."""
    fault: PluginError | None = None
    result: Result | None = None


class _Schedule:
    def __init__(self, cells: list[_Cell], pool: Pool, progress: Progress, deadline: Clock) -> None:
        self._cells, self._pool, self._progress, self._deadline = cells, pool, progress, deadline
        self._waiting: deque[tuple[_Cell, int]] = deque()
        self._tasks_by_job: dict[Job, tuple[_Cell, int]] = {}

    def run(self) -> None:
        # The last cells of a table tend to take longest, so they start first.
        for cell in self._cells:
            self._advance(cell, None)
        for job, ended in self._pool.results(self._next_job):
            cell, number = self._tasks_by_job.pop(job)
            if not cell.result:
                self._collect(cell, number, ended)

    def _advance(self, cell: _Cell, answers: Any) -> None:
        """Send the answers to the cell's plan, and queue its next tasks or take its result."""
        try:
            cell.tasks, cell.answers, cell.retried = cell.plan.send(answers), {}, set()
        except StopIteration as stop:
            result: Result = stop.value
            is_unexplained = result.stopped == "lost" and cell.loss_note not in result.notes
            cell.result = replace(result, notes=(*result.notes, *[cell.loss_note] * is_unexplained))
            return
        if not cell.tasks:
            self._advance(cell, [])
        else:
            self._waiting.extendleft((cell, n) for n in reversed(range(len(cell.tasks))))

    def _next_job(self) -> Job | None:
        while self._waiting:
            cell, number = self._waiting.popleft()
            cell.clock = cell.clock or Clock(cell.question.timeout)
            if cell.result:
                continue
            seconds = min(cell.clock, self._deadline, key=lambda clock: clock.deadline).left()
            if seconds == 0:
                self._finish(cell, number, "timeout")
                continue
            (function, subject, extra, _), asked = cell.tasks[number], cell.question
            job = Job(
                partial(function, subject, seconds, *extra),
                () if isinstance(subject, str) else (asked.rule, asked.axiom),
                seconds,
                partial(self._announce, cell),
            )
            self._tasks_by_job[job] = cell, number
            if not self._pool.stopped:
                job.listener(f"case {number + 1} of {len(cell.tasks)}" * (len(cell.tasks) > 1))
            return job
        return None

    def _collect(self, cell: _Cell, number: int, ended: JobResult) -> None:
        """Take in a job's result. A task whose worker died is tried once more."""
        task = cell.tasks[number]
        if isinstance(ended.error, PluginError):
            cell.fault = ended.error
            cell.result = broken(cell.question, ended.error)
        elif not ended.stopped:
            self._finish(cell, number, ended.value())
        elif ended.died and number not in cell.retried and not self._pool.stopped:
            cell.retried.add(number)
            self._waiting.appendleft((cell, number))
        else:
            cell.loss_note = ended.note if ended.stopped == "lost" else cell.loss_note
            has_reports = task.function in (tasks.whole_cell, tasks.confirm)
            answer = best_so_far(cell.question, ended) if has_reports else ended.stopped
            self._finish(cell, number, answer)

    def _finish(self, cell: _Cell, number: int, answer: Any) -> None:
        cell.answers[number] = answer
        cell.tasks[number].on_answer(answer)
        if len(cell.answers) == len(cell.tasks):
            self._advance(cell, [cell.answers[n] for n in range(len(cell.tasks))])

    def _announce(self, cell: _Cell, activity: str) -> None:
        words = filter(None, [cell.question.rule.name, cell.question.axiom.name, activity])
        self._progress(sum(bool(each.result) for each in self._cells), ", ".join(words))
