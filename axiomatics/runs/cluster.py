"""Jobs on a Dask cluster. Each Dask worker supervises them as we do local ones."""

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

from axiomatics.errors import InputError
from axiomatics.runs import fingerprint
from axiomatics.supervision import interrupts
from axiomatics.supervision.clock import Clock
from axiomatics.supervision.jobs import GRACE_SECONDS, LOST_CLUSTER, Ending, Halt, Job, out_of_time
from axiomatics.supervision.launching import start_afresh
from axiomatics.supervision.pool import Pool, send
from axiomatics.supervision.shipping import UnshippableError, packed
from axiomatics.supervision.workers import TICK_SECONDS, InProcess, Underway, dismiss

PATIENCE_SECONDS = 10
"""For a scheduler that answers and has a worker."""
_SECONDS_BETWEEN_MESSAGES = 0.2
_SECONDS_TO_CLOSE = 1
_TOPIC = "axiomatics"


class DaskPool(Pool):
    def __init__(self, address: str) -> None:
        super().__init__()
        try:
            self._distributed: Any = import_module("distributed")
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[dask]"') from None
        self._address = address
        self._remote: dict[str, _Remote] = {}
        self._is_closed, self._last_seen = threading.Event(), 0.0

    def __enter__(self) -> Self:
        with self._exits as exits, interrupts.lifted():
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
                self._client.subscribe_topic(_TOPIC, self._hear)
                self._count_workers()
            except (OSError, ValueError) as error:
                cause = str(error).partition("\n")[0]
                raise InputError(
                    f"cannot use the Dask scheduler at {self._address}: {cause}"
                ) from None
            self._exits = exits.pop_all()
        threading.Thread(target=self._watch, daemon=True).start()
        return super().__enter__()

    def _close(self) -> None:
        self._is_closed.set()
        with suppress(Exception):
            self._client.close(timeout=_SECONDS_TO_CLOSE)

    def _watch(self) -> None:
        """In a thread, since a scheduler that is gone may never answer."""
        while not self._is_closed.wait(_SECONDS_BETWEEN_MESSAGES):
            with suppress(Exception):
                self._count_workers()

    def _count_workers(self) -> None:
        if threads := sum(self._client.nthreads().values()):
            self.size, self._last_seen = threads, time.monotonic()

    def _hear(self, event: tuple[float, Any]) -> None:
        key, known, reports = event[1]
        if remote := self._remote.get(key):
            remote.reports[known:] = pickle.loads(reports)

    def _check(self) -> None:
        super()._check()
        # A time-out that falls while there is no worker is no fault of the rule.
        is_due = any(each.is_overdue for each in self._remote.values())
        absence = time.monotonic() - self._last_seen
        is_gone = absence > (2 * GRACE_SECONDS if is_due else PATIENCE_SECONDS)
        if not self.halted and (is_gone or self._client.status != "running"):
            self.halted = "lost", LOST_CLUSTER

    def _start(self, job: Job) -> Underway:
        try:
            parcel = packed(job.work, job.code)
        except UnshippableError:
            return InProcess(job)
        key = f"axiomatics-{uuid4().hex}"
        remote = self._remote[key] = _Remote(job, key)
        task = partial(_supervise, fingerprint.toolkit(), parcel, job.seconds, job.memory, key)
        remote.start(partial(self._client.submit, task, key=key))
        return remote

    def _release(self, underway: Underway) -> None:
        super()._release(underway)
        if isinstance(underway, _Remote):
            del self._remote[underway.key]


class _Remote(Underway):
    def __init__(self, job: Job, key: str) -> None:
        super().__init__(job)
        self.key, self.reports = key, list[Any]()
        self._future: Any = None
        self._fetched: Ending | BaseException | None = None
        # The supervisor over there has the first word.
        self._clock = Clock(None if job.seconds is None else job.seconds + 2 * GRACE_SECONDS)

    @property
    def is_overdue(self) -> bool:
        return self._clock.left() == 0

    def start(self, submit: Any) -> None:
        def fetch() -> None:
            try:
                self._future = submit()
                self._fetched = None if self.is_over else self._future.result()
            except BaseException as error:
                self._fetched = error
            self._future = None

        threading.Thread(target=fetch, daemon=True).start()

    def attend(self) -> None:
        fetched = self._fetched
        if isinstance(fetched, UnshippableError | InputError):
            raise fetched
        if isinstance(fetched, Ending):
            self.ending, self.is_over = fetched, True
        elif isinstance(fetched, ImportError):
            raise InputError(f"a Dask worker lacks this version of axiomatics: {fetched}")
        elif fetched:
            self.ending.is_death = True
            self.halt("lost", f"was lost by Dask ({type(fetched).__name__})")
        elif self.job.seconds is not None and self.is_overdue:
            self.halt("timeout", out_of_time(self.job.seconds))

    def halt(self, why: Halt, cause: str = "") -> None:
        if not self.is_over:
            self.ending.reports = list(self.reports)
            super().halt(why, cause)
            if future := self._future:
                future.release()


def _supervise(
    toolkit: str, parcel: bytes, seconds: float | None, memory: float, key: str
) -> Ending:
    """On a Dask worker, which never runs the user's code itself."""
    from distributed import get_worker

    if toolkit != fingerprint.toolkit():
        raise InputError("a worker runs another version of axiomatics, Python or z3")
    host: Any = get_worker()
    worker = send(Job(lambda: None, seconds=seconds, memory=memory), parcel, start_afresh())
    reports, sent, pause = worker.ending.reports, 0, Clock(0)
    try:
        while not worker.is_over:
            wait(worker.connections, TICK_SECONDS)
            worker.attend()
            # Dask cannot stop a task. It marks one that no client wants any more.
            state = getattr(host.state.tasks.get(key), "state", "cancelled")
            if state == "cancelled" or host.status.name in ("closing", "closed"):
                worker.ending.is_death = True
                worker.halt("lost", "was dismissed by Dask")
            elif len(reports) > sent and not pause.left():
                host.log_event(_TOPIC, [key, sent, pickle.dumps(reports[sent:])])
                sent, pause = len(reports), Clock(_SECONDS_BETWEEN_MESSAGES)
    finally:
        dismiss(worker.process)
    return worker.ending
