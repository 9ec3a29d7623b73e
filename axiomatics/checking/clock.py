"""A search's time limit."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_GRACE = 0.5
_LONGEST_ALARM = 10**8


class TimeUp(BaseException):
    """It passes through a rule's own handlers."""


class Clock:
    def __init__(self, seconds: float | None = None) -> None:
        self._end = None if seconds is None else time.monotonic() + seconds

    def left(self) -> float | None:
        return None if self._end is None else max(self._end - time.monotonic(), 0)

    def tick(self) -> None:
        if self._end is not None and time.monotonic() >= self._end:
            raise TimeUp

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Also stop a rule that never returns, where the system has an alarm that is free."""
        left = self.left()
        if (
            left is None
            or not hasattr(signal, "setitimer")
            or threading.current_thread() is not threading.main_thread()
            or signal.getitimer(signal.ITIMER_REAL)[0]
        ):
            yield
            return
        previous = signal.signal(signal.SIGALRM, lambda *_: self.tick())
        signal.setitimer(signal.ITIMER_REAL, min(left + _GRACE, _LONGEST_ALARM), _GRACE)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
