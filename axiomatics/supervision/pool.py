"""A pool that runs jobs on this machine, and decides for each job which process runs it."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from multiprocessing.connection import wait
from typing import Any, Self

from axiomatics.clock import user_timeout
from axiomatics.supervision import interrupts, launching, pickling
from axiomatics.supervision.jobs import Job, JobResult, StopReason
from axiomatics.supervision.pickling import UnpicklableError
from axiomatics.supervision.running import POLL_SECONDS, InProcessJob, RunningJob, WorkerJob
from axiomatics.supervision.sharing import SharedState, set_state

heartbeat: ContextVar[Callable[[], object]] = ContextVar("heartbeat", default=lambda: None)
"""A waiting pool calls this often, so a progress bar needs no thread, which would forbid forks."""
_is_isolating: ContextVar[bool] = ContextVar("is_isolating", default=False)


@contextmanager
def isolating(is_on: bool = True) -> Iterator[None]:
    """Run the jobs of this block in workers even if their code shares state with the caller."""
    token = _is_isolating.set(is_on)
    try:
        yield
    finally:
        _is_isolating.reset(token)


class Pool:
    """A context manager that runs up to `size` jobs at a time.

    While it is open, Ctrl-C stops the jobs instead of raising. Closing it kills all its workers.
    """

    def __init__(self, size: int = 1) -> None:
        self.size = size
        self.stopped: tuple[StopReason, str] | None = None
        """The reason and the cause, once the whole run has been stopped."""
        self._running: list[RunningJob] = []
        self._idle: list[launching.Process] = []
        self._exits = ExitStack()
        self._shared: dict[tuple[int, ...], tuple[object, SharedState]] = {}
        self._generator_states: dict[Any, bytes] = {}

    def __enter__(self) -> Self:
        self._is_interrupted = self._exits.enter_context(interrupts.deferred())
        self._exits.callback(self._close_workers)
        self._exits.callback(self._advance_generators)
        return self

    def __exit__(self, *raised: Any) -> None:
        self._exits.__exit__(*raised)

    def results(self, next_job: Callable[[], Job | None]) -> Iterator[tuple[Job, JobResult]]:
        """Run the jobs that `next_job` returns, and yield each with its result when it ends.

        The iteration ends when nothing runs and `next_job` returns None. Once the pool is stopped,
        the remaining jobs are yielded as stopped without being started.
        """
        job = None
        while True:
            try:
                self._check_stopped()
                while self._has_capacity() and (job := job or next_job()):
                    self._running.append(self._start(job))
                    job = None
                self._poll()
            except KeyboardInterrupt:
                self.stopped = "interrupted", ""
            for each in list(self._running):
                if self.stopped:
                    each.stop(*self.stopped)
                if each.is_done:
                    self._release(each)
                    self._collect_generator_states(each)
                    if isinstance(each.result.error, KeyboardInterrupt):
                        each.result.error, each.result.stopped = None, "interrupted"
                    yield each.job, each.result
                    if each.result.stopped == "interrupted":
                        self.stopped = "interrupted", ""
            if not self._running:
                if not (job := job or next_job()):
                    return
                if self.stopped:
                    yield job, JobResult(stopped=self.stopped[0], cause=self.stopped[1])
                    job = None

    def run(self, job: Job) -> JobResult:
        jobs = iter([job])
        ((_, result),) = self.results(lambda: next(jobs, None))
        return result

    def _has_capacity(self) -> bool:
        return not self.stopped and len(self._running) < self.size

    def _check_stopped(self) -> None:
        if self._is_interrupted():
            self.stopped = self.stopped or ("interrupted", "")

    def _poll(self) -> None:
        """Wait briefly for messages, and then update every running job."""
        if self.stopped or not self._running:
            return
        if pipes := [job.process.connection for job in self._running if isinstance(job, WorkerJob)]:
            # A worker that reports all the time would otherwise wake us for each report.
            time.sleep(POLL_SECONDS / 25)
            wait(pipes, POLL_SECONDS)
        elif not isinstance(self._running[0], InProcessJob):
            time.sleep(POLL_SECONDS / 5)
        heartbeat.get()()
        self._check_stopped()
        for each in [] if self.stopped else list(self._running):
            try:
                each.poll()
            except UnpicklableError:
                self._running.append(InProcessJob(each.job))
                each.stop("lost")
                self._release(each)

    def _shared_state(self, job: Job) -> SharedState:
        # A rule need not be hashable. Keeping the code alive keeps its ids from being reused.
        key = tuple(map(id, job.code))
        if key not in self._shared:
            self._shared[key] = job.code, SharedState(job.code)
        return self._shared[key][1]

    def _collect_generator_states(self, running: RunningJob) -> None:
        """Note how far the job advanced the random generators, so the caller's can follow.

        Jobs that run side by side all start from one state. The greatest of their final states is
        taken when the pool closes, because it does not depend on which of them finished first.
        """
        for index, state in running.result.generator_states.items():
            if (shared := self._shared_state(running.job)).seeds:
                break
            generator, states = shared.generators[index], self._generator_states
            states[generator] = max(state, states.get(generator, state))
        if self.size == 1:
            self._advance_generators()

    def _advance_generators(self) -> None:
        while self._generator_states:
            set_state(*self._generator_states.popitem())

    def _start(self, job: Job) -> RunningJob:
        """Start the job in a forked process, in a new interpreter, or else in this process."""
        shared = self._shared_state(job)
        has_timeout = user_timeout(job.seconds) is not None or job.limits_steps
        if shared.exists and self.size == 1 and not (has_timeout or _is_isolating.get()):
            return InProcessJob(job)
        work = shared.wrap(job.work)
        launching.preload_imports()
        if launching.may_fork():
            return WorkerJob(job, launching.fork(work))
        try:
            pickled = pickling.dumps(work, job.code)
        except UnpicklableError:
            return InProcessJob(job)
        return WorkerJob(job, self._idle.pop() if self._idle else launching.spawn(), pickled)

    def _release(self, running: RunningJob) -> None:
        self._running.remove(running)
        if isinstance(running, WorkerJob) and running.is_reusable:
            self._idle.append(running.process)
        elif isinstance(running, WorkerJob):
            running.process.close()

    def _close_workers(self) -> None:
        for each in list(self._running):
            with suppress(Exception):
                each.stop("interrupted")
            self._release(each)
        while self._idle:
            self._idle.pop().close()


def supervise(job: Job) -> JobResult:
    """Run one job in a pool of its own."""
    with Pool() as pool:
        return pool.run(job)
