"""Inside a worker."""

import gc
import io
import os
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NoReturn

from axiomatics.errors import InputError, PluginError
from axiomatics.model.checked import describe_error
from axiomatics.supervision import channel

_PR_SET_PDEATHSIG = 1
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def serve_one(work: Callable[[], Any], connection: Any, supervisor: int) -> NoReturn:
    """In a copy of the supervisor's process, which must never return into its code."""
    try:
        os.setsid()
        known = set(sys.modules)
        _settle_in(connection, supervisor)
        ending = _attempt(work)
        channel.send("imported", [name for name in list(sys.modules) if name not in known])
        _hand_in(*ending)
    finally:
        os._exit(1)


def serve_many(connection: Any, supervisor: int) -> NoReturn:
    """In a new interpreter, which is sent its jobs."""
    from axiomatics.supervision.shipping import UnshippableError, unpacked

    try:
        _settle_in(connection, supervisor)
        while channel.is_in_worker():
            try:
                work = unpacked(connection.recv_bytes())
            except UnshippableError:
                channel.send("unshippable", None)
            else:
                _hand_in(*_attempt(work))
    finally:
        os._exit(1)


def flush_streams() -> None:
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        with suppress(OSError, ValueError):
            stream.flush()


def _attempt(work: Callable[[], Any]) -> tuple[channel.Kind, object]:
    try:
        return "answer", work()
    except (Exception, KeyboardInterrupt) as error:
        if not isinstance(error, InputError | KeyboardInterrupt):
            error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
        # Once Dask is imported, these would be pickled too, and they may form a circle.
        error.__cause__ = error.__context__ = None
        return "error", error.with_traceback(None)
    except BaseException as error:
        return "error", PluginError(f"a rule or an axiom raised {describe_error(error)}")


def _hand_in(kind: channel.Kind, value: object) -> None:
    flush_streams()
    try:
        channel.send(kind, value)
    except Exception as error:
        channel.send("error", InputError(f"a worker cannot send back its {kind}: {error}"))


def _settle_in(connection: Any, supervisor: int) -> None:
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    _die_with(supervisor)
    # Collecting what a copy has inherited would make it copy those pages.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    channel.connect(connection.send_bytes)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(OSError):
        os.dup2(2, 1)
    sys.stdin, sys.stdout, sys.stderr = io.StringIO(), _Relay("stdout"), _Relay("stderr")
    warnings.showwarning = _relay_warning  # type: ignore[assignment]


def _relay_warning(message: Any, category: type, filename: str, line: int, *_: object) -> None:
    """Send a warning that has passed the filters to the supervisor, which shows or records it."""
    channel.send("warning", (category, str(message), filename, line))


def _die_with(supervisor: int) -> None:
    def watch() -> None:
        while os.getppid() == supervisor:
            time.sleep(0.5)
        os._exit(1)

    if sys.platform == "linux":
        import ctypes

        # A thread would never get its turn beside a rule that is stuck in C.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        if os.getppid() != supervisor:
            os._exit(1)
    elif os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


class _Relay(io.TextIOWrapper):
    """What a rule prints shows where the caller's own `print` would, as in a notebook."""

    def __init__(self, stream: Literal["stdout", "stderr"]) -> None:
        super().__init__(io.FileIO(2, "w", closefd=False), "utf-8", write_through=True)
        self._stream = stream

    def write(self, text: str) -> int:
        if not (channel.is_in_worker() and isinstance(text, str)):
            return super().write(text)
        channel.send(self._stream, str(text))
        return len(text)
