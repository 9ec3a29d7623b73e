"""A job for a worker, and the result that the supervisor gets back."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

from axiomatics.errors import InputError, PluginError

StopReason = Literal["timeout", "interrupted", "lost"]

GRACE_SECONDS = 0.75
"""After its time-out, a job has this long to stop by itself before its worker is killed."""
MEMORY_VARIABLE = "AXIOMATICS_MEMORY_GB"
_DEFAULT_GB = 4.0
LOST_CLUSTER = "was lost with the Dask cluster"


def _memory_limit() -> float:
    text = os.environ.get(MEMORY_VARIABLE) or str(_DEFAULT_GB)
    try:
        limit = float(text)
    except ValueError:
        limit = 0
    if not 0 < limit < inf:
        raise InputError(f"{MEMORY_VARIABLE} is a positive number of GB, not {text!r}")
    return limit


@dataclass(eq=False)
class Job:
    """A function without arguments, to be run under a time-out and a memory limit."""

    work: Callable[[], Any]
    code: tuple[object, ...] = ()
    """The rules and axioms that `work` calls. They are inspected, and pickled by value."""
    seconds: float | None = None
    listener: Callable[[str], object] = lambda activity: None
    """It is called with each text that the job passes to `channel.announce`."""
    memory: float = field(default_factory=_memory_limit)
    """The limit in GB for the worker together with the processes that it starts."""
    limits_steps: bool = False
    """Whether `work` uses `channel.step_timeout`."""


@dataclass
class JobResult:
    """How a job ended: with an answer, with an error, or stopped before it had either."""

    answer: Any = None
    error: BaseException | None = None
    stopped: StopReason | None = None
    cause: str = ""
    """Why the job was stopped, worded to follow "The worker"."""
    died: bool = False
    """Whether the worker ended without being killed by us, so that a retry may succeed."""
    reports: list[Any] = field(default_factory=list)
    activity: str = ""
    """The job's last announcement."""
    generator_states: dict[int, bytes] = field(default_factory=dict)
    """The final state of each generator that the job used, by index in `SharedState.generators`."""

    @property
    def note(self) -> str:
        return f"The worker {self.cause}."

    def value(self, subject: str = "a search") -> Any:
        """Return the answer. If there is none, raise the job's error or one naming `subject`."""
        if self.error:
            raise self.error
        if self.stopped == "interrupted":
            raise KeyboardInterrupt
        if self.stopped:
            raise PluginError(f"{subject}: its worker {self.cause}")
        return self.answer


def timeout_cause(seconds: float | None) -> str:
    """Return the `cause` of a job that was stopped at a time-out."""
    return f"was stopped at the time-out of {float(seconds or 0):g} s"
