"""A job that has been started: the supervisor's side, which reads messages and enforces limits."""

import pickle
import signal
import sys
import warnings
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from axiomatics.clock import Clock
from axiomatics.supervision import channel, interrupts, launching
from axiomatics.supervision.jobs import (
    GRACE_SECONDS,
    MEMORY_VARIABLE,
    Job,
    JobResult,
    StopReason,
    timeout_cause,
)
from axiomatics.supervision.pickling import UnpicklableError
from axiomatics.supervision.watchdog import Overdue, run_with_watchdog

POLL_SECONDS = 0.05
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.1
_SECONDS_BETWEEN_CHILD_SCANS = 1
"""Finding a worker's children is slow, because it goes through all processes of the machine."""
_SECONDS_TO_EXIT = 0.5


class RunningJob(ABC):
    """A job in progress, wherever it runs. Its `result` is complete once `is_done` is true."""

    def __init__(self, job: Job) -> None:
        self.job, self.result, self.is_done = job, JobResult(), False
        self._clock, self._step_clock = Clock(job.seconds, grace=GRACE_SECONDS), Clock()
        self._cause = ""

    @abstractmethod
    def poll(self) -> None:
        """Update the result. Raise `UnpicklableError` if the worker could not load the job."""

    def stop(self, reason: StopReason, cause: str = "") -> None:
        if not self.is_done:
            self.result.stopped, self.result.cause, self.is_done = reason, cause, True

    def _overdue(self) -> str:
        """Return the cause for stopping if the job or a step of it has timed out, and else ""."""
        for clock in filter(Clock.is_up, (self._clock, self._step_clock)):
            self._cause = timeout_cause(clock.seconds)
        return self._cause

    def _receive(self, kind: str, value: Any) -> None:
        match kind:
            case "report":
                self.result.reports.append(value)
            case "step_timeout":
                self._step_clock = Clock(value, grace=GRACE_SECONDS)
            case "activity":
                self.result.activity = value
                self.job.listener(value)
            case "stdout" | "stderr":
                with suppress(OSError, ValueError):
                    print(value, end="", file=getattr(sys, kind))
            case "warning":
                category, text, *location = value
                # This skips `__init__`, which may take other arguments in a user's class.
                warnings.showwarning(category.__new__(category, text), category, *location)
            case "generator_states":
                self.result.generator_states = value
            case "imported":
                launching.remember_imports(value)
            case "unpicklable":
                raise UnpicklableError
            case "answer" | "error":
                setattr(self.result, kind, value)
                self.is_done = True


class InProcessJob(RunningJob):
    """A job without a worker. `poll` runs all of it in the caller's thread."""

    def poll(self) -> None:
        self._clock = Clock(self.job.seconds, grace=GRACE_SECONDS)
        work, token = self.job.work, channel.receiver.set(self._receive)
        is_timed = self.job.seconds is not None or self.job.limits_steps
        try:
            with interrupts.immediate():
                self.result.answer = run_with_watchdog(work, self._overdue) if is_timed else work()
        except Overdue:
            self.stop("timeout", self._cause)
        except (Exception, KeyboardInterrupt) as error:
            self.result.error = error
        finally:
            channel.receiver.reset(token)
        self.is_done = True


class WorkerJob(RunningJob):
    """A job in a worker. A forked worker has it already, and any other is sent it `pickled`."""

    def __init__(self, job: Job, process: launching.Process, pickled: bytes | None = None) -> None:
        super().__init__(job)
        self.process, self._is_forked = process, pickled is None
        self._next_memory_check = Clock(_SECONDS_BETWEEN_MEMORY_CHECKS)
        self._next_child_scan, self._children = Clock(_SECONDS_BETWEEN_CHILD_SCANS), list[Any]()
        if pickled:
            # If the process has died, `poll` will find out why.
            with suppress(OSError):
                process.connection.send_bytes(pickled)

    @property
    def is_reusable(self) -> bool:
        return not (self._is_forked or self.result.stopped or self.result.error)

    def poll(self) -> None:
        has_died = self.process.status() is not None
        is_connected = self._read_messages(None if has_died else POLL_SECONDS)
        if self.is_done:
            return
        if has_died or not is_connected:
            self.result.died = True
            self.stop("lost", _describe_exit(self.process.wait(_SECONDS_TO_EXIT)))
        elif cause := self._overdue():
            self.stop("timeout", cause)
        elif self._next_memory_check.is_up():
            self._next_memory_check = Clock(_SECONDS_BETWEEN_MEMORY_CHECKS)
            if self._gigabytes_used() > self.job.memory:
                limit = f"{self.job.memory:g} GB of memory ({MEMORY_VARIABLE} sets that limit)"
                self.stop("lost", f"took more than {limit}")

    def stop(self, reason: StopReason, cause: str = "") -> None:
        if not self.is_done:
            self.process.kill()
            self._read_messages(None)
        super().stop(reason, cause)

    def _read_messages(self, seconds: float | None) -> bool:
        """Handle the waiting messages, and return whether the connection is still open.

        The limit of `seconds` keeps a rule that prints endlessly from blocking the supervisor.
        """
        connection, clock = self.process.connection, Clock(seconds)
        while not (self.is_done or clock.is_up()):
            try:
                if not connection.poll():
                    break
                message = connection.recv_bytes()
            except (EOFError, OSError):
                return False
            self._receive(*pickle.loads(message))
        return True

    def _gigabytes_used(self) -> float:
        import psutil

        try:
            worker = psutil.Process(self.process.pid)
            if self._next_child_scan.is_up():
                self._next_child_scan = Clock(_SECONDS_BETWEEN_CHILD_SCANS)
                self._children = worker.children(recursive=True)
            processes = [worker, *filter(psutil.Process.is_running, self._children)]
            sizes = [each.memory_info().rss for each in processes]
        except psutil.Error:
            return 0
        # A forked process starts with all of its supervisor's memory, and shares it.
        shared = psutil.Process().memory_info().rss if self._is_forked else 0
        return float(sum(max(size - shared, 0) for size in sizes) / 1e9)


def _describe_exit(status: int | None) -> str:
    if status is None:
        return "closed its connection"
    if status >= 0:
        return f"exited with status {status} before it had an answer"
    names = {each.value: each.name for each in signal.Signals}
    return f"died of {names.get(-status, f'signal {-status}')}"
