"""Running jobs on this machine: in workers, or in the caller's process."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from multiprocessing.connection import wait
from typing import Any, Self

from axiomatics.supervision import interrupts, launching
from axiomatics.supervision.clock import if_set
from axiomatics.supervision.jobs import Ending, Halt, Job
from axiomatics.supervision.launching import Process
from axiomatics.supervision.sharing import SharedState, set_state
from axiomatics.supervision.shipping import UnshippableError, packed
from axiomatics.supervision.workers import TICK_SECONDS, InProcess, Underway, Worker, dismiss

heartbeat: ContextVar[Callable[[], object]] = ContextVar("heartbeat", default=lambda: None)
"""Called many times a second while we wait. A display that used a thread would rule out forking."""
_is_isolating: ContextVar[bool] = ContextVar("is_isolating", default=False)


@contextmanager
def isolating(is_on: bool = True) -> Iterator[None]:
    """Within this block, code runs in a worker even if it shares state with the caller."""
    token = _is_isolating.set(is_on)
    try:
        yield
    finally:
        _is_isolating.reset(token)


class Pool:
    """Use it in a `with` block. That holds Ctrl-C, and leaves no worker behind."""

    def __init__(self, size: int = 1) -> None:
        self.size = size
        self.halted: tuple[Halt, str] | None = None
        """Why the whole run has stopped."""
        self._running: list[Underway] = []
        self._idle: list[Process] = []
        self._exits = ExitStack()
        self._shared: dict[tuple[int, ...], tuple[object, SharedState]] = {}
        self._drawn: dict[Any, bytes] = {}

    def __enter__(self) -> Self:
        self._is_interrupted = self._exits.enter_context(interrupts.held())
        self._exits.callback(self._dismiss_all)
        self._exits.callback(self._apply_draws)
        return self

    def __exit__(self, *raised: Any) -> None:
        self._exits.__exit__(*raised)

    def endings(self, take: Callable[[], Job | None]) -> Iterator[tuple[Job, Ending]]:
        """`take` is asked for a job whenever there is room. After a halt, each ends at once."""
        while True:
            job = None
            try:
                self._check()
                while not self.halted and len(self._running) < self.size and (job := take()):
                    self._running.append(self._start(job))
                    job = None
                self._attend()
            except KeyboardInterrupt:
                self.halted = "interrupted", ""
            for each in list(self._running):
                if self.halted:
                    each.halt(*self.halted)
                if each.is_over:
                    self._release(each)
                    self._note_draws(each)
                    if isinstance(each.ending.error, KeyboardInterrupt):
                        each.ending.error, each.ending.halt = None, "interrupted"
                    yield each.job, each.ending
                    if each.ending.halt == "interrupted":
                        self.halted = "interrupted", ""
            if not self._running:
                if not (job := job or take()):
                    return
                if self.halted:
                    yield job, Ending(halt=self.halted[0], cause=self.halted[1])
                else:
                    self._running.append(self._start(job))

    def run(self, job: Job) -> Ending:
        jobs = iter([job])
        ((_, ending),) = self.endings(lambda: next(jobs, None))
        return ending

    def _check(self) -> None:
        if self._is_interrupted():
            self.halted = self.halted or ("interrupted", "")

    def _attend(self) -> None:
        if self.halted or not self._running:
            return
        if connections := [each for underway in self._running for each in underway.connections]:
            # A worker that reports all the time would otherwise wake us for each report.
            time.sleep(TICK_SECONDS / 25)
            wait(connections, TICK_SECONDS)
        elif not isinstance(self._running[0], InProcess):
            time.sleep(TICK_SECONDS / 5)
        heartbeat.get()()
        self._check()
        for each in [] if self.halted else list(self._running):
            try:
                each.attend()
            except UnshippableError:
                self._running.append(InProcess(each.job))
                each.halt("lost")
                self._release(each)

    def _shared_by(self, job: Job) -> SharedState:
        # A rule need not be hashable. Keeping the code alive keeps its ids from being reused.
        key = tuple(map(id, job.code))
        if key not in self._shared:
            self._shared[key] = job.code, SharedState(job.code)
        return self._shared[key][1]

    def _note_draws(self, underway: Underway) -> None:
        """Move the caller's generators on as the job did, so that the next call draws anew.

        Jobs that run side by side all start from one state. The greatest of their final states is
        taken when the pool closes, because it does not depend on which of them finished first.
        """
        for place, state in underway.ending.drawn.items():
            if (shared := self._shared_by(underway.job)).seeds:
                break
            generator = shared.generators[place]
            self._drawn[generator] = max(state, self._drawn.get(generator, state))
        if self.size == 1:
            self._apply_draws()

    def _apply_draws(self) -> None:
        while self._drawn:
            set_state(*self._drawn.popitem())

    def _start(self, job: Job) -> Underway:
        shared = self._shared_by(job)
        has_time_out = if_set(job.seconds) is not None or job.limits_steps
        if shared.exists and self.size == 1 and not (has_time_out or _is_isolating.get()):
            return InProcess(job)
        work = shared.carried_by(job.work)
        launching.import_noted()
        if launching.may_fork():
            return Worker(job, launching.fork(work), is_copy=True)
        try:
            parcel = packed(work, job.code)
        except UnshippableError:
            return InProcess(job)
        return send(job, parcel, self._idle.pop() if self._idle else launching.start_afresh())

    def _release(self, underway: Underway) -> None:
        self._running.remove(underway)
        if isinstance(underway, Worker) and underway.is_reusable:
            self._idle.append(underway.process)
        elif isinstance(underway, Worker):
            dismiss(underway.process)

    def _dismiss_all(self) -> None:
        for each in list(self._running):
            with suppress(Exception):
                each.halt("interrupted")
            self._release(each)
        while self._idle:
            dismiss(self._idle.pop())


def send(job: Job, parcel: bytes, process: Process) -> Worker:
    worker = Worker(job, process, is_copy=False)
    # If the process has died, the worker will say of what.
    with suppress(OSError):
        process.connection.send_bytes(parcel)
    return worker


def supervise(job: Job) -> Ending:
    with Pool() as pool:
        return pool.run(job)
