"""One job under way, as its supervisor sees it."""

import os
import pickle
import signal
import sys
import time
import warnings
from abc import ABC, abstractmethod
from contextlib import suppress
from typing import Any

from axiomatics.supervision import channel, interrupts, launching
from axiomatics.supervision.clock import Clock
from axiomatics.supervision.jobs import (
    GRACE_SECONDS,
    MEMORY_VARIABLE,
    Ending,
    Halt,
    Job,
    out_of_time,
)
from axiomatics.supervision.launching import Process
from axiomatics.supervision.shipping import UnshippableError
from axiomatics.supervision.watchdog import Overdue, watched

TICK_SECONDS = 0.05
_SECONDS_BETWEEN_WEIGHINGS = 0.1
_SECONDS_BETWEEN_CENSUSES = 1
"""Finding a worker's children means going through all processes of the machine."""
_SECONDS_TO_DIE = 0.5


class Underway(ABC):
    def __init__(self, job: Job) -> None:
        self.job, self.ending, self.is_over = job, Ending(), False
        self._limits = {"job": _limit(job.seconds), "step": _limit(None)}
        self._cause = ""

    @abstractmethod
    def attend(self) -> None:
        """Take in what has happened, without waiting. Raises `UnshippableError`."""

    def halt(self, why: Halt, cause: str = "") -> None:
        if not self.is_over:
            self.ending.halt, self.ending.cause, self.is_over = why, cause, True

    @property
    def connections(self) -> list[Any]:
        """They become readable when there is something to attend to."""
        return []

    def _overdue(self) -> str:
        """Return the cause to halt with, once the job or a step of it has outlasted its limit."""
        for seconds, clock in self._limits.values():
            if clock.left() == 0:
                self._cause = out_of_time(seconds)
        return self._cause

    def _hear(self, kind: str, value: Any) -> None:
        match kind:
            case "report":
                self.ending.reports.append(value)
            case "limit":
                self._limits["step"] = _limit(value)
            case "doing":
                self.ending.doing = value
                self.job.listener(value)
            case "stdout" | "stderr":
                with suppress(OSError, ValueError):
                    print(value, end="", file=getattr(sys, kind))
            case "warning":
                category, text, *place = value
                # This skips `__init__`, which may take other arguments in a user's class.
                warnings.showwarning(category.__new__(category, text), category, *place)
            case "drawn":
                self.ending.drawn = value
            case "imported":
                launching.note_imports(value)
            case "unshippable":
                raise UnshippableError
            case _:
                setattr(self.ending, kind, value)
                self.is_over = True


class InProcess(Underway):
    """A job that runs in the caller's own thread, where only an exception can end it."""

    def attend(self) -> None:
        self._limits["job"] = _limit(self.job.seconds)
        work, token = self.job.work, channel.receiver.set(self._hear)
        is_limited = self.job.seconds is not None or self.job.limits_steps
        try:
            with interrupts.lifted():
                self.ending.answer = watched(work, self._overdue) if is_limited else work()
        except Overdue:
            self.halt("timeout", self._cause)
        except (Exception, KeyboardInterrupt) as error:
            self.ending.error = error
        finally:
            channel.receiver.reset(token)
        self.is_over = True


class Worker(Underway):
    def __init__(self, job: Job, process: Process, *, is_copy: bool) -> None:
        super().__init__(job)
        self.process, self._is_copy = process, is_copy
        self._next_weighing = Clock(_SECONDS_BETWEEN_WEIGHINGS)
        self._next_census, self._children = Clock(_SECONDS_BETWEEN_CENSUSES), list[Any]()

    @property
    def connections(self) -> list[Any]:
        return [self.process.connection]

    @property
    def is_reusable(self) -> bool:
        return not (self._is_copy or self.ending.halt or self.ending.error)

    def attend(self) -> None:
        has_died = self.process.status() is not None
        is_connected = self._listen(to_the_end=has_died)
        if self.is_over:
            return
        if has_died or not is_connected:
            self.ending.is_death = True
            self.halt("lost", _death(_awaited(self.process)))
        elif cause := self._overdue():
            self.halt("timeout", cause)
        elif self._next_weighing.left() == 0:
            self._next_weighing = Clock(_SECONDS_BETWEEN_WEIGHINGS)
            if self._gigabytes() > self.job.memory:
                limit = f"{self.job.memory:g} GB of memory ({MEMORY_VARIABLE} sets that limit)"
                self.halt("lost", f"took more than {limit}")

    def halt(self, why: Halt, cause: str = "") -> None:
        if not self.is_over:
            _kill(self.process)
            self._listen(to_the_end=True)
        super().halt(why, cause)

    def _listen(self, *, to_the_end: bool) -> bool:
        """Whether the line is still open. A rule that prints without end gets only its turn."""
        connection, turn = self.process.connection, Clock(None if to_the_end else TICK_SECONDS)
        while not self.is_over and turn.left() != 0:
            try:
                if not connection.poll():
                    break
                message = connection.recv_bytes()
            except (EOFError, OSError):
                return False
            self._hear(*pickle.loads(message))
        return True

    def _gigabytes(self) -> float:
        import psutil

        try:
            worker = psutil.Process(self.process.pid)
            if self._next_census.left() == 0:
                self._next_census = Clock(_SECONDS_BETWEEN_CENSUSES)
                self._children = worker.children(recursive=True)
            family = [worker, *filter(psutil.Process.is_running, self._children)]
            sizes = [each.memory_info().rss for each in family]
        except psutil.Error:
            return 0
        # A copy starts with all of its supervisor's memory, and shares it.
        shared = psutil.Process().memory_info().rss if self._is_copy else 0
        return float(sum(max(size - shared, 0) for size in sizes) / 1e9)


def dismiss(process: Process) -> None:
    _kill(process)
    process.connection.close()


def _kill(process: Process) -> None:
    """With all that it has started."""
    import psutil

    if process.status() is None:
        with suppress(psutil.Error):
            worker = psutil.Process(process.pid)
            for each in (worker, *worker.children(recursive=True)):
                with suppress(psutil.Error):
                    each.kill()
    if sys.platform != "win32":
        # The group also has those whose parent has died.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    _awaited(process, seconds=5)


def _awaited(process: Process, seconds: float = _SECONDS_TO_DIE) -> int | None:
    patience = Clock(seconds)
    while (status := process.status()) is None and patience.left():
        time.sleep(0.001)
    return status


def _limit(seconds: float | None) -> tuple[float, Clock]:
    return seconds or 0, Clock(None if seconds is None else seconds + GRACE_SECONDS)


def _death(status: int | None) -> str:
    if status is None:
        return "closed its connection"
    if status >= 0:
        return f"exited with status {status} before it had an answer"
    names = {each.value: each.name for each in signal.Signals}
    return f"died of {names.get(-status, f'signal {-status}')}"
