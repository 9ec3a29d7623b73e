"""The messages that a running job sends to its supervisor. Outside a job, they are dropped."""

import os
import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

receiver: ContextVar[Callable[[str, object], None] | None] = ContextVar("receiver", default=None)
"""The function that takes the messages of a job that runs in the supervisor's own process."""

_pipe: "tuple[int, threading.Lock, Callable[[bytes], object]] | None" = None
"""In a worker, this holds its process id, and the lock and the function for sending."""


def connect(send_bytes: Callable[[bytes], object]) -> None:
    """Mark this process as a worker, whose messages go to `send_bytes`."""
    global _pipe
    _pipe = os.getpid(), threading.Lock(), send_bytes
    receiver.set(None)


def is_in_worker() -> bool:
    """Return whether this process is a worker. A process that a rule has forked is not."""
    return _pipe is not None and _pipe[0] == os.getpid()


def send(kind: str, value: object) -> None:
    """Send one message. `RunningJob._receive` lists the kinds."""
    if receive := receiver.get():
        receive(kind, value)
    elif _pipe and is_in_worker():
        try:
            message = pickle.dumps((kind, value))
        except (pickle.PicklingError, AttributeError):
            import cloudpickle

            message = cloudpickle.dumps((kind, value))
        with _pipe[1]:
            _pipe[2](message)


def report(value: object) -> None:
    """Send a partial result, which the supervisor keeps even if this worker dies."""
    send("report", value)


def announce(activity: str) -> None:
    """Say what the job is doing now, for the progress display."""
    send("activity", activity)


@contextmanager
def step_timeout(seconds: float | None) -> Iterator[None]:
    """Have the supervisor stop the job if this block takes more than `seconds`."""
    send("step_timeout", seconds)
    try:
        yield
    finally:
        send("step_timeout", None)
