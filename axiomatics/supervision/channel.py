"""What a running job tells its supervisor. Outside a job, nobody listens."""

import os
import pickle
import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Literal

Kind = Literal[
    "report",
    "doing",
    "limit",
    "stdout",
    "stderr",
    "warning",
    "drawn",
    "imported",
    "answer",
    "error",
    "unshippable",
]

receiver: ContextVar[Callable[[Kind, object], None] | None] = ContextVar("receiver", default=None)
"""Takes the messages of a job that runs in its supervisor's own process."""

_line: "tuple[int, threading.Lock, Callable[[bytes], object]] | None" = None


def connect(send_bytes: Callable[[bytes], object]) -> None:
    global _line
    _line = os.getpid(), threading.Lock(), send_bytes
    receiver.set(None)


def is_in_worker() -> bool:
    """Not so in a process that a rule has forked."""
    return _line is not None and _line[0] == os.getpid()


def send(kind: Kind, value: object) -> None:
    if receive := receiver.get():
        receive(kind, value)
    elif _line and is_in_worker():
        try:
            message = pickle.dumps((kind, value))
        except (pickle.PicklingError, AttributeError):
            import cloudpickle

            message = cloudpickle.dumps((kind, value))
        with _line[1]:
            _line[2](message)


def report(value: object) -> None:
    """The supervisor keeps it, whatever becomes of this worker."""
    send("report", value)


def announce(doing: str) -> None:
    send("doing", doing)
