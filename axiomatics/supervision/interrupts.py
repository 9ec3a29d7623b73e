"""Ctrl-C and SIGTERM. As exceptions they may strike anywhere, and a destructor swallows them."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_SIGNALS = signal.SIGINT, signal.SIGTERM
_SECONDS_TO_INSIST = 1
_received: list[int] = []


class _Hold:
    """A handler that only takes note, unless the user insists."""

    def __init__(self) -> None:
        self.since: float | None = None
        self.is_heeded = self.is_lifted = False

    def __call__(self, number: int, _: object) -> None:
        _received.append(number)
        self.since = self.since or time.monotonic()
        if self.is_lifted or time.monotonic() > self.since + _SECONDS_TO_INSIST:
            raise KeyboardInterrupt

    def has_come(self) -> bool:
        self.is_heeded = self.since is not None
        return self.is_heeded


def _raise(number: int, _: object) -> None:
    _received.append(number)
    raise KeyboardInterrupt


@contextmanager
def held() -> Iterator[Callable[[], bool]]:
    """Gives a function that says whether one has come. One that nobody asked about is raised after.

    A handler that the caller has set stays in charge.
    """
    handlers, outer = _handlers(), _present_hold()
    hold = outer or _Hold()
    ours = {n: each for n, each in handlers.items() if each in (signal.default_int_handler, _raise)}
    try:
        for number in ours:
            signal.signal(number, hold)
        yield hold.has_come
    finally:
        for number, handler in ours.items():
            signal.signal(number, handler)
    if hold.since and not (outer or hold.is_heeded):
        raise KeyboardInterrupt


@contextmanager
def lifted() -> Iterator[None]:
    """Let Ctrl-C raise at once again. Use it inside `held`, around code that never asks."""
    hold = _present_hold() or _Hold()
    was_lifted = hold.is_lifted
    try:
        hold.is_lifted = True
        if hold.has_come():
            raise KeyboardInterrupt
        yield
    finally:
        hold.is_lifted = was_lifted
        # A signal that came has been raised here, so `held` must not raise it again.
        hold.has_come()


def _handlers() -> dict[signal.Signals, Any]:
    is_main = threading.current_thread() is threading.main_thread()
    return {number: signal.getsignal(number) for number in _SIGNALS if is_main}


def _present_hold() -> _Hold | None:
    return next((each for each in _handlers().values() if isinstance(each, _Hold)), None)


def take_charge() -> None:
    """For a command: both raise `KeyboardInterrupt`, and again if a destructor swallows it."""
    usual_hook = sys.unraisablehook

    def hook(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt and _received:
            threading.Timer(0.01, signal.raise_signal, [_received[0]]).start()
        else:
            usual_hook(unraisable)

    sys.unraisablehook = hook
    for number in _SIGNALS:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _raise)


def exit_status() -> int:
    """Of a command that was interrupted."""
    is_terminated = signal.getsignal(signal.SIGTERM) is _raise and signal.SIGTERM in _received[:1]
    return 128 + (signal.SIGTERM if is_terminated else signal.SIGINT)
