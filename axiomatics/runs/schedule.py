"""Running the plans of many cells on a pool of workers."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from axiomatics.checking.clock import Clock
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.errors import InputError
from axiomatics.runs import fingerprint, tasks
from axiomatics.runs.parcel import Parcel, remotely
from axiomatics.runs.plan import Plan, Task, is_split, plan
from axiomatics.runs.pools import Pool, WorkerLostError, open_pool
from axiomatics.runs.shipping import UnshippableError
from axiomatics.runs.store import Store

_GRACE_SECONDS = 3

Progress = Callable[[int, str], None]
"""Told how many cells are done, and what is under way."""


def answer_all(
    questions: Sequence[Question],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    resume: Path | None = None,
    progress: Progress = lambda done, doing: None,
) -> list[Result]:
    """The results in order. After Ctrl-C, each is the best that its cell has so far."""
    if resume and resume.exists() and not resume.is_dir():
        raise InputError(f"cannot keep a run in {resume}: it is not a folder")
    pool = open_pool(jobs, scheduler, divisible=len(questions) > 1 or any(map(is_split, questions)))
    with closing(pool) if pool else nullcontext():
        cells = [_Cell(each, plan(each, Store(resume, each))) for each in questions]
        _Schedule(cells, pool, progress).run()
    return [cell.result for cell in cells if cell.result]


@dataclass(eq=False)
class _Cell:
    question: Question
    plan: Plan
    clock: Clock | None = None
    """It starts with the cell's first task."""
    tasks: list[Task] = field(default_factory=list)
    answers: dict[int, Any] = field(default_factory=dict)
    retried: set[int] = field(default_factory=set)
    result: Result | None = None


class _Schedule:
    def __init__(self, cells: list[_Cell], pool: Pool | None, progress: Progress) -> None:
        self._cells, self._pool, self._progress = cells, pool, progress
        self._waiting: deque[tuple[_Cell, int]] = deque()
        self._running: dict[Future[Any], tuple[_Cell, int]] = {}
        self._interrupted = False

    def run(self) -> None:
        # The last cells of a table tend to take longest, so they start first.
        for cell in self._cells:
            self._advance(cell, None)
        try:
            while (self._waiting or self._running) and not self._interrupted:
                if self._waiting and len(self._running) < (self._pool.size if self._pool else 1):
                    self._start(*self._waiting.popleft())
                else:
                    self._collect(wait(self._running, return_when=FIRST_COMPLETED).done)
        except KeyboardInterrupt:
            self._interrupted = True
        if self._pool and self._running:
            self._pool.interrupt()
            self._collect(wait(self._running, timeout=_GRACE_SECONDS).done)
        for cell in self._cells:
            while not cell.result:
                self._advance(
                    cell, [cell.answers.get(n, "interrupted") for n in range(len(cell.tasks))]
                )

    def _advance(self, cell: _Cell, answers: Any) -> None:
        try:
            cell.tasks, cell.answers, cell.retried = cell.plan.send(answers), {}, set()
        except StopIteration as stop:
            cell.result = stop.value
            return
        if not cell.tasks:
            self._advance(cell, [])
        else:
            self._waiting.extendleft((cell, n) for n in reversed(range(len(cell.tasks))))

    def _start(self, cell: _Cell, number: int, *, here: bool = False) -> None:
        cell.clock = cell.clock or Clock(cell.question.timeout)
        (function, subject, extra, _), seconds = cell.tasks[number], cell.clock.left()
        self._announce(cell, f"case {number + 1} of {len(cell.tasks)}" * (len(cell.tasks) > 1))
        if seconds == 0:
            return self._finish(cell, number, "timeout")
        if self._pool and not here:
            try:
                parcel = subject if isinstance(subject, str) else Parcel(subject)
            except UnshippableError:
                return self._start(cell, number, here=True)
            arguments = fingerprint.toolkit(), function, parcel, seconds, *extra
            self._running[self._pool.submit(remotely, *arguments)] = cell, number
            return None
        if function is tasks.whole_cell:
            extra = (*extra, lambda doing: self._announce(cell, doing))
        return self._finish(cell, number, function(subject, seconds, *extra))

    def _collect(self, done: set[Future[Any]]) -> None:
        for future in [each for each in self._running if each in done]:
            cell, number = self._running.pop(future)
            error = future.exception()
            if error and self._interrupted:
                continue
            if isinstance(error, UnshippableError):
                self._start(cell, number, here=True)
            elif not isinstance(error, WorkerLostError):
                self._finish(cell, number, future.result())
            elif number in cell.retried:
                self._finish(cell, number, "lost")
            else:
                cell.retried.add(number)
                self._waiting.appendleft((cell, number))

    def _finish(self, cell: _Cell, number: int, answer: Any) -> None:
        self._interrupted |= getattr(answer, "stopped", answer) == "interrupted"
        cell.answers[number] = answer
        cell.tasks[number].then(answer)
        if len(cell.answers) == len(cell.tasks):
            self._advance(cell, [cell.answers[n] for n in range(len(cell.tasks))])

    def _announce(self, cell: _Cell, doing: str) -> None:
        words = [cell.question.rule.name, cell.question.axiom.name, doing]
        self._progress(
            sum(bool(each.result) for each in self._cells), ", ".join(filter(None, words))
        )
