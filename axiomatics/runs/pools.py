"""Workers: local processes, or those of a Dask cluster."""

import os
import signal
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from typing import Any

from axiomatics.errors import InputError

MOST_JOBS = 256
_CONNECT_SECONDS = 10


class WorkerLostError(Exception):
    """The worker died, and its task has no answer."""


class Pool(ABC):
    @property
    @abstractmethod
    def size(self) -> int:
        """How many tasks may be under way at once."""

    @abstractmethod
    def submit(self, task: Callable[..., Any], *arguments: Any) -> Future[Any]: ...

    @abstractmethod
    def interrupt(self) -> None:
        """Ask the running tasks for what they have, where that can be done."""

    @abstractmethod
    def close(self) -> None: ...


def open_pool(jobs: int | None, scheduler: str | None, *, divisible: bool) -> Pool | None:
    """None where this process may as well do the work. `jobs` is all cores by default."""
    if jobs is not None and not 1 <= jobs <= MOST_JOBS:
        raise InputError(f"ask for 1 to {MOST_JOBS} jobs, not {jobs}")
    if scheduler:
        return DaskPool(scheduler)
    jobs = jobs or _cores()
    return LocalPool(jobs) if jobs > 1 and divisible else None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool(Pool):
    """An executor for each worker, because one death breaks a whole executor."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._idle: list[Any] = []
        self._pids: dict[Any, Future[int]] = {}

    @property
    def size(self) -> int:
        return self._jobs

    def submit(self, task: Callable[..., Any], *arguments: Any) -> Future[Any]:
        from loky import BrokenProcessPool

        executor = self._idle.pop() if self._idle else self._new_executor()
        relayed: Future[Any] = Future()

        def relay(done: Any) -> None:
            if isinstance(error := done.exception(), BrokenProcessPool):
                return relayed.set_exception(WorkerLostError())
            self._idle.append(executor)
            return relayed.set_exception(error) if error else relayed.set_result(done.result())

        try:
            executor.submit(_interruptibly, task, *arguments).add_done_callback(relay)
        except BrokenProcessPool:
            # It died while it was idle, so no work is lost.
            return self.submit(task, *arguments)
        return relayed

    def _new_executor(self) -> Any:
        from loky import ProcessPoolExecutor

        # loky would take a worker's traced rules for a leak, and restart it.
        env = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e18"}
        executor = ProcessPoolExecutor(
            1, initializer=_start_worker, initargs=(os.getpid(),), env=env
        )
        self._pids[executor] = executor.submit(os.getpid)
        return executor

    def interrupt(self) -> None:
        for pid in self._pids.values():
            if os.name == "posix" and pid.done() and not pid.exception():
                with suppress(ProcessLookupError):
                    os.kill(pid.result(), signal.SIGINT)

    def close(self) -> None:
        for executor in self._pids:
            executor.shutdown(kill_workers=executor not in self._idle)


def _start_worker(parent: int) -> None:
    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A `print` in a user's rule must stay out of the report.
    os.dup2(2, 1)
    if os.name == "posix":
        # Ctrl-C then reaches a worker once, from the parent, and not from the terminal too.
        os.setsid()
        threading.Thread(target=leave_with_parent, daemon=True).start()


def _interruptibly(task: Callable[..., Any], *arguments: Any) -> Any:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return task(*arguments)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


class DaskPool(Pool):
    def __init__(self, address: str) -> None:
        try:
            distributed: Any = import_module("distributed")
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install ".[dask]"') from None
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
            self._client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"cannot use the Dask scheduler at {address}: {cause}") from None
        self._running: set[Any] = set()

    @property
    def size(self) -> int:
        return max(int(sum(self._client.nthreads().values())), 1)

    def submit(self, task: Callable[..., Any], *arguments: Any) -> Future[Any]:
        from distributed import KilledWorker

        relayed: Future[Any] = Future()

        def relay(done: Any) -> None:
            self._running.discard(done)
            try:
                relayed.set_result(done.result())
            except KilledWorker:
                relayed.set_exception(WorkerLostError())
            except BaseException as error:
                relayed.set_exception(error if done.status == "error" else WorkerLostError())

        submitted = self._client.submit(task, *arguments, pure=False)
        self._running.add(submitted)
        submitted.add_done_callback(relay)
        return relayed

    def interrupt(self) -> None:
        self._client.cancel(list(self._running))

    def close(self) -> None:
        self._client.close()
