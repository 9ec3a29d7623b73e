"""A piece of work, and how it ended."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

from axiomatics.errors import InputError, PluginError

Halt = Literal["timeout", "interrupted", "lost"]

GRACE_SECONDS = 0.75
"""So long after a time-out, a worker that has not stopped by itself is ended."""
MEMORY_VARIABLE = "AXIOMATICS_MEMORY_GB"
_USUAL_GB = 4.0
LOST_CLUSTER = "was lost with the Dask cluster"


def memory_limit() -> float:
    """In GB, for each worker with the processes that it starts."""
    text = os.environ.get(MEMORY_VARIABLE) or str(_USUAL_GB)
    try:
        limit = float(text)
    except ValueError:
        limit = 0
    if not 0 < limit < inf:
        raise InputError(f"{MEMORY_VARIABLE} is a positive number of GB, not {text!r}")
    return limit


@dataclass(eq=False)
class Job:
    work: Callable[[], Any]
    code: tuple[object, ...] = ()
    """The rules and the axioms in it. Another interpreter may not have their files."""
    seconds: float | None = None
    listener: Callable[[str], object] = lambda doing: None
    """Told what the work announces."""
    memory: float = field(default_factory=memory_limit)
    limits_steps: bool = False
    """Whether the work puts a time-out on its steps, with `ended_after`."""


@dataclass
class Ending:
    answer: Any = None
    error: BaseException | None = None
    halt: Halt | None = None
    """Why there is neither an answer nor an error."""
    cause: str = ""
    """Of a halt, as the end of a sentence about the worker."""
    is_death: bool = False
    """It was not we who ended the worker, so another try may do better."""
    reports: list[Any] = field(default_factory=list)
    doing: str = ""
    """The last announcement."""
    drawn: dict[int, bytes] = field(default_factory=dict)
    """The new state of each random number generator that a worker drew from, by its place."""

    @property
    def note(self) -> str:
        return f"The worker {self.cause}."

    def value(self, subject: str = "a search") -> Any:
        """The answer, where nothing less will do. An error names the `subject`."""
        if self.error:
            raise self.error
        if self.halt == "interrupted":
            raise KeyboardInterrupt
        if self.halt:
            raise PluginError(f"{subject}: its worker {self.cause}")
        return self.answer


def out_of_time(seconds: float) -> str:
    return f"was stopped at the time-out of {seconds:g} s"
