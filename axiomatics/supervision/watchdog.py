"""Enforcing a time limit on code that runs in the caller's own thread and never checks a clock."""

import ctypes
import signal
import threading
from collections.abc import Callable
from typing import TypeVar

Answer = TypeVar("Answer")
_SECONDS_BETWEEN_CHECKS = 0.05


class Overdue(BaseException):
    """The watchdog is stopping the code. Unlike `TimeUp`, no engine catches this."""


def run_with_watchdog(work: Callable[[], Answer], is_overdue: Callable[[], object]) -> Answer:
    """Call `work`, and keep raising `Overdue` inside it from the moment that it is overdue.

    This ends a loop in Python, and in the main thread also a sleep or a wait for a lock. It cannot
    end a long call into C.
    """
    thread, has_ended, is_running = threading.current_thread(), threading.Event(), True
    # SIGURG is ignored by default, so one that arrives late does no harm.
    number = getattr(signal, "SIGURG", None) if thread is threading.main_thread() else None

    def on_signal(*_: object) -> None:
        if is_running:
            raise Overdue

    def watch(target: int) -> None:
        while not has_ended.wait(_SECONDS_BETWEEN_CHECKS):
            if not (is_overdue() and is_running):
                continue
            if number:
                signal.pthread_kill(target, number)
            else:
                raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
                raise_in_thread(ctypes.c_ulong(target), ctypes.py_object(Overdue))

    original = signal.signal(number, on_signal) if number else None
    watcher = threading.Thread(target=watch, args=[thread.ident], daemon=True)
    try:
        watcher.start()
        return work()
    finally:
        is_running = False
        has_ended.set()
        watcher.join()
        if number:
            signal.signal(number, original or signal.SIG_DFL)
