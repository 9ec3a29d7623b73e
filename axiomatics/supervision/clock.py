"""A time limit. Our own code looks at it, and a supervisor ends code that does not."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from axiomatics.supervision import channel


class TimeUp(BaseException):
    """It passes through a rule's own handlers."""


class DefaultSeconds(int):
    """A time-out that the user did not set. It is no reason to move her code to a worker."""


def if_set(seconds: float | None) -> float | None:
    """Return the time-out if the user set it, and None if it is a default."""
    return None if isinstance(seconds, DefaultSeconds) else seconds


class Clock:
    def __init__(self, seconds: float | None = None) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0)

    def tick(self) -> None:
        if self._end is not None and time.monotonic() >= self._end:
            raise TimeUp


@contextmanager
def ended_after(seconds: float | None) -> Iterator[None]:
    """A limit for one step of a job. If this block outlasts it, the worker is ended."""
    channel.send("limit", seconds)
    try:
        yield
    finally:
        channel.send("limit", None)
