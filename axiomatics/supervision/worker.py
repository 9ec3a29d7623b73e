"""The code that runs inside a worker process."""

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
from axiomatics.supervision import channel, pickling

_PR_SET_PDEATHSIG = 1
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run_forked(work: Callable[[], Any], connection: Any, supervisor: int) -> NoReturn:
    """Run one job in a forked process, and exit without returning into the caller's code."""
    try:
        os.setsid()
        known = set(sys.modules)
        _set_up(connection, supervisor)
        outcome = _run(work)
        channel.send("imported", [name for name in list(sys.modules) if name not in known])
        _send_outcome(*outcome)
    finally:
        os._exit(1)


def run_spawned(connection: Any, supervisor: int) -> NoReturn:
    """Run the pickled jobs that the supervisor sends to a new interpreter, one after another."""
    try:
        _set_up(connection, supervisor)
        while channel.is_in_worker():
            try:
                work = pickling.loads(connection.recv_bytes())
            except pickling.UnpicklableError:
                channel.send("unpicklable", None)
            else:
                _send_outcome(*_run(work))
    finally:
        os._exit(1)


def flush_streams() -> None:
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        with suppress(OSError, ValueError):
            stream.flush()


def _run(work: Callable[[], Any]) -> tuple[str, object]:
    """Call `work`, and return the kind and the value of the message that reports its outcome."""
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


def _send_outcome(kind: str, value: object) -> None:
    flush_streams()
    try:
        channel.send(kind, value)
    except Exception as error:
        channel.send("error", InputError(f"a worker cannot send back its {kind}: {error}"))


def _set_up(connection: Any, supervisor: int) -> None:
    """Make this process a worker: reset signals, and send its output to the supervisor."""
    signal.set_wakeup_fd(-1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    _exit_with(supervisor)
    # Collecting the objects that a forked process has inherited would copy their memory pages.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    channel.connect(connection.send_bytes)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(OSError):
        os.dup2(2, 1)
    sys.stdin, sys.stdout, sys.stderr = (
        io.StringIO(),
        _Relay("stdout"),
        _Relay("stderr"),
    )
    warnings.showwarning = _forward_warning  # type: ignore[assignment]


def _forward_warning(message: Any, category: type, filename: str, line: int, *_: object) -> None:
    """Send a warning that has passed the filters to the supervisor, which shows or records it."""
    channel.send("warning", (category, str(message), filename, line))


def _exit_with(supervisor: int) -> None:
    """Arrange for this process to end when the process `supervisor` does."""

    def watch() -> None:
        while os.getppid() == supervisor:
            time.sleep(0.5)
        os._exit(1)

    if sys.platform == "linux":
        import ctypes

        # The kernel must do it: a watching thread cannot run while a rule is stuck in C.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        if os.getppid() != supervisor:
            os._exit(1)
    elif os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


class _Relay(io.TextIOWrapper):
    """A stream that the supervisor prints, so that a rule's output also shows in a notebook."""

    def __init__(self, stream: Literal["stdout", "stderr"]) -> None:
        super().__init__(io.FileIO(2, "w", closefd=False), "utf-8", write_through=True)
        self._stream = stream

    def write(self, text: str) -> int:
        if not (channel.is_in_worker() and isinstance(text, str)):
            return super().write(text)
        channel.send(self._stream, str(text))
        return len(text)
