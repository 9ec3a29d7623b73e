"""How much time and memory a question may take."""

import math
import time

from axiomatics.errors import InputError

MOST_ELECTIONS = 200_000
MOST_PAIRS = 2_000_000
MOST_CLAUSES = 5_000_000


class GiveUp(BaseException):
    """The question stays undecided, for this reason. It passes an axiom's own handlers."""


class Clock:
    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not seconds > 0:
            raise InputError(f"a time-out is a positive number of seconds, not {seconds}")
        self._seconds = math.inf if seconds is None else seconds
        self._end = time.monotonic() + self._seconds

    @property
    def left(self) -> float:
        return self._end - time.monotonic()

    def tick(self) -> None:
        if time.monotonic() >= self._end:
            raise self.expiry()

    def expiry(self) -> GiveUp:
        return GiveUp(f"the time ran out after {self._seconds:g} s")
