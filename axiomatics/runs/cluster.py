"""Running jobs on a Dask cluster. Each Dask worker supervises its job as a local pool would."""

import logging
import pickle
import threading
import time
from contextlib import suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import wait
from typing import Any, Self
from uuid import uuid4

from axiomatics.clock import Clock
from axiomatics.errors import InputError
from axiomatics.runs import fingerprint
from axiomatics.supervision import interrupts, launching, pickling
from axiomatics.supervision.jobs import (
    GRACE_SECONDS,
    LOST_CLUSTER,
    Job,
    JobResult,
    StopReason,
    timeout_cause,
)
from axiomatics.supervision.pickling import UnpicklableError
from axiomatics.supervision.pool import Pool
from axiomatics.supervision.running import POLL_SECONDS, InProcessJob, RunningJob, WorkerJob

PATIENCE_SECONDS = 10
"""How long to wait for the scheduler to answer and to have a worker."""
_SECONDS_BETWEEN_MESSAGES = 0.2
_SECONDS_TO_CLOSE = 1
_TOPIC = "axiomatics"


class DaskPool(Pool):
    """A pool that sends its jobs to the Dask scheduler at `address`."""

    def __init__(self, address: str) -> None:
        super().__init__()
        try:
            self._distributed: Any = import_module("distributed")
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[dask]"') from None
        self._address = address
        self._remote: dict[str, _DaskJob] = {}
        self._is_closed, self._last_seen = threading.Event(), 0.0

    def __enter__(self) -> Self:
        with self._exits as exits, interrupts.immediate():
            # Dask logs a traceback for each message that a lost scheduler does not get.
            logger, silence = logging.getLogger("distributed.client"), lambda _: False
            logger.addFilter(silence)
            exits.callback(logger.removeFilter, silence)
            # The destructor of a client that Ctrl-C left half made would wait for the scheduler.
            client = type("Client", (self._distributed.Client,), {"__del__": lambda _: None})
            try:
                self._client = client(self._address, timeout=PATIENCE_SECONDS, set_as_default=False)
                exits.callback(self._close)
                self._client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
                self._client.subscribe_topic(_TOPIC, self._receive_reports)
                self._count_workers()
            except (OSError, ValueError) as error:
                cause = str(error).partition("\n")[0]
                raise InputError(
                    f"cannot use the Dask scheduler at {self._address}: {cause}"
                ) from None
            self._exits = exits.pop_all()
        threading.Thread(target=self._watch_scheduler, daemon=True).start()
        return super().__enter__()

    def _close(self) -> None:
        self._is_closed.set()
        with suppress(Exception):
            self._client.close(timeout=_SECONDS_TO_CLOSE)

    def _watch_scheduler(self) -> None:
        """Keep counting the workers. It runs in a thread, as a dead scheduler may never answer."""
        while not self._is_closed.wait(_SECONDS_BETWEEN_MESSAGES):
            with suppress(Exception):
                self._count_workers()

    def _count_workers(self) -> None:
        if threads := sum(self._client.nthreads().values()):
            self.size, self._last_seen = threads, time.monotonic()

    def _receive_reports(self, event: tuple[float, Any]) -> None:
        key, first, reports = event[1]
        if remote := self._remote.get(key):
            remote.reports[first:] = pickle.loads(reports)

    def _check_stopped(self) -> None:
        super()._check_stopped()
        # A time-out that falls while there is no worker is no fault of the rule.
        is_due = any(each.clock.is_up() for each in self._remote.values())
        absence = time.monotonic() - self._last_seen
        is_gone = absence > (2 * GRACE_SECONDS if is_due else PATIENCE_SECONDS)
        if not self.stopped and (is_gone or self._client.status != "running"):
            self.stopped = "lost", LOST_CLUSTER

    def _start(self, job: Job) -> RunningJob:
        try:
            pickled = pickling.dumps(job.work, job.code)
        except UnpicklableError:
            return InProcessJob(job)
        key = f"axiomatics-{uuid4().hex}"
        remote = self._remote[key] = _DaskJob(job, key)
        task = partial(_supervise, fingerprint.toolkit(), pickled, job.seconds, job.memory, key)
        remote.start(partial(self._client.submit, task, key=key))
        return remote

    def _release(self, running: RunningJob) -> None:
        super()._release(running)
        if isinstance(running, _DaskJob):
            del self._remote[running.key]


class _DaskJob(RunningJob):
    """A job on the cluster, as the client sees it. A thread waits for its result."""

    def __init__(self, job: Job, key: str) -> None:
        super().__init__(job)
        self.key, self.reports = key, list[Any]()
        self._future: Any = None
        self._fetched: JobResult | BaseException | None = None
        # The longer grace lets the Dask worker's own supervisor report the time-out first.
        self.clock = Clock(job.seconds, grace=2 * GRACE_SECONDS)

    def start(self, submit: Any) -> None:
        def fetch() -> None:
            try:
                self._future = submit()
                self._fetched = None if self.is_done else self._future.result()
            except BaseException as error:
                self._fetched = error
            self._future = None

        threading.Thread(target=fetch, daemon=True).start()

    def poll(self) -> None:
        fetched = self._fetched
        if isinstance(fetched, UnpicklableError | InputError):
            raise fetched
        if isinstance(fetched, JobResult):
            self.result, self.is_done = fetched, True
        elif isinstance(fetched, ImportError):
            raise InputError(f"a Dask worker lacks this version of axiomatics: {fetched}")
        elif fetched:
            self.result.died = True
            self.stop("lost", f"was lost by Dask ({type(fetched).__name__})")
        elif self.clock.is_up():
            self.stop("timeout", timeout_cause(self.job.seconds))

    def stop(self, reason: StopReason, cause: str = "") -> None:
        if not self.is_done:
            self.result.reports = list(self.reports)
            super().stop(reason, cause)
            if future := self._future:
                future.release()


def _supervise(
    toolkit: str, pickled: bytes, seconds: float | None, memory: float, key: str
) -> JobResult:
    """Run a job from a Dask worker, in a process of its own, and forward its reports."""
    from distributed import get_worker

    if toolkit != fingerprint.toolkit():
        raise InputError("a worker runs another version of axiomatics, Python or z3")
    host: Any = get_worker()
    limits = Job(lambda: None, seconds=seconds, memory=memory)
    worker = WorkerJob(limits, launching.spawn(), pickled)
    reports, sent, pause = worker.result.reports, 0, Clock(0)
    try:
        while not worker.is_done:
            wait([worker.process.connection], POLL_SECONDS)
            worker.poll()
            # Dask cannot stop a task. It marks one that no client wants any more.
            state = getattr(host.state.tasks.get(key), "state", "cancelled")
            if state == "cancelled" or host.status.name in ("closing", "closed"):
                worker.result.died = True
                worker.stop("lost", "was dismissed by Dask")
            elif len(reports) > sent and pause.is_up():
                host.log_event(_TOPIC, [key, sent, pickle.dumps(reports[sent:])])
                sent, pause = len(reports), Clock(_SECONDS_BETWEEN_MESSAGES)
    finally:
        worker.process.close()
    return worker.result
