"""Handling Ctrl-C and SIGTERM safely.

A `KeyboardInterrupt` can be raised at any line, and is lost if that line is in a destructor. So
code that has results to save defers both signals, and checks for them where it can stop.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from axiomatics.clock import Clock

_SIGNALS = signal.SIGINT, signal.SIGTERM
_SECONDS_UNTIL_FORCED = 1
_received: list[int] = []


class _DeferringHandler:
    """A signal handler that only records the signal, unless another follows a second later."""

    def __init__(self) -> None:
        self.patience: Clock | None = None
        """It starts at the first signal."""
        self.is_acknowledged = self.is_immediate = False

    def __call__(self, number: int, _: object) -> None:
        _received.append(number)
        self.patience = self.patience or Clock(_SECONDS_UNTIL_FORCED)
        if self.is_immediate or self.patience.is_up():
            raise KeyboardInterrupt

    def acknowledge(self) -> bool:
        """Return whether a signal has come. If so, the caller has to act on it."""
        self.is_acknowledged = self.patience is not None
        return self.is_acknowledged


def _raise(number: int, _: object) -> None:
    _received.append(number)
    raise KeyboardInterrupt


@contextmanager
def deferred() -> Iterator[Callable[[], bool]]:
    """Defer both signals in this block, and yield a function that says whether one has come.

    If the block never learns of a signal that way, it is raised at the end. A handler that the
    caller has installed is left in place.
    """
    handlers, outer = _handlers(), _current_handler()
    deferring = outer or _DeferringHandler()
    ours = {n: each for n, each in handlers.items() if each in (signal.default_int_handler, _raise)}
    try:
        for number in ours:
            signal.signal(number, deferring)
        yield deferring.acknowledge
    finally:
        for number, handler in ours.items():
            signal.signal(number, handler)
    if deferring.patience and not (outer or deferring.is_acknowledged):
        raise KeyboardInterrupt


@contextmanager
def immediate() -> Iterator[None]:
    """Let the signals raise at once inside `deferred`, for code that never checks for them."""
    deferring = _current_handler() or _DeferringHandler()
    was_immediate = deferring.is_immediate
    try:
        deferring.is_immediate = True
        if deferring.acknowledge():
            raise KeyboardInterrupt
        yield
    finally:
        deferring.is_immediate = was_immediate
        # A signal that came has been raised here, so `deferred` must not raise it again.
        deferring.acknowledge()


def _handlers() -> dict[signal.Signals, Any]:
    is_main = threading.current_thread() is threading.main_thread()
    return {number: signal.getsignal(number) for number in _SIGNALS if is_main}


def _current_handler() -> _DeferringHandler | None:
    return next((h for h in _handlers().values() if isinstance(h, _DeferringHandler)), None)


def install_handlers() -> None:
    """Make both signals raise `KeyboardInterrupt`, and again if a destructor swallows it."""
    original_hook = sys.unraisablehook

    def hook(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt and _received:
            threading.Timer(0.01, signal.raise_signal, [_received[0]]).start()
        else:
            original_hook(unraisable)

    sys.unraisablehook = hook
    for number in _SIGNALS:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, _raise)


def exit_status() -> int:
    """Return the exit status of an interrupted command: 130, or 143 after SIGTERM."""
    is_terminated = signal.getsignal(signal.SIGTERM) is _raise and signal.SIGTERM in _received[:1]
    return 128 + (signal.SIGTERM if is_terminated else signal.SIGINT)
