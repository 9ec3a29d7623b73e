"""Time limits. Every time-out in the package is measured by a `Clock`."""

import time
from math import inf
from numbers import Real

from axiomatics.errors import InputError


class TimeUp(BaseException):
    """A clock has run out. `except Exception` in a user's rule does not catch this."""


class DefaultSeconds(int):
    """A time-out that the user did not set, and that alone does not move code to a worker."""


def user_timeout(seconds: float | None) -> float | None:
    """Return the time-out if the user set it, and None if it is a default."""
    return None if isinstance(seconds, DefaultSeconds) else seconds


def require_timeout(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < inf):
        raise InputError(f"a time-out is a positive number of seconds, not {seconds}")


class Clock:
    """A countdown of `seconds` plus `grace` that starts now. With None, it never runs out."""

    def __init__(self, seconds: float | None = None, *, grace: float = 0) -> None:
        self.seconds = seconds
        self.deadline = inf if seconds is None else time.monotonic() + seconds + grace

    def __str__(self) -> str:
        # Before Python 3.12, a Fraction takes no format.
        return f"{float(self.seconds or inf):g} s"

    def left(self) -> float | None:
        return None if self.seconds is None else max(self.deadline - time.monotonic(), 0)

    def is_up(self) -> bool:
        return time.monotonic() >= self.deadline

    def tick(self) -> None:
        """Raise `TimeUp` if the time has run out. Long loops call this in each round."""
        if self.seconds is not None and self.is_up():
            raise TimeUp
