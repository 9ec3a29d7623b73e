"""The best feasible set for a `Reach` key, by branch and bound."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from axiomatics.elections.rank_table import RankTable
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Outcome, Profile, Reach, Votes


class TimeLimitError(PluginError):
    """The search ran out of time. As a `PluginError` it passes through a checked rule unchanged."""


class _Limit(NamedTuple):
    deadline: float
    seconds: float


_limit: ContextVar[_Limit | None] = ContextVar("time_limit", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Within this block, MaxP and MaxR on an `ArrayProfile` give up after so many seconds in all.

    None sets no limit. An inner limit never extends an outer one.
    """
    if seconds is not None and not seconds > 0:
        raise InputError(f"a time limit is a positive number of seconds, not {seconds}")
    own = None if seconds is None else _Limit(time.monotonic() + seconds, seconds)
    token = _limit.set(min(filter(None, [own, _limit.get()]), default=None))
    try:
        yield
    finally:
        _limit.reset(token)


def best_by_reach(profile: Profile, tau: Votes, key: Reach, table: RankTable) -> Outcome:
    return Profile.best_feasible(profile, tau, key)
