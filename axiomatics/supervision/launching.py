"""Starting a worker: by forking where that is safe, or else as a new interpreter."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Pipe
from pathlib import Path
from typing import Any, NamedTuple

from axiomatics.errors import InputError, ignoring_warnings
from axiomatics.supervision.serving import flush_streams, serve_one

_SHARED_PACKAGES = ("axiomatics", "z3", "hypothesis", "prefsampling")
_NEW_WORKER = """
import os, pickle, sys
path, supervisor, end = pickle.load(sys.stdin.buffer)
sys.path[:] = path
from multiprocessing.connection import Connection
from axiomatics.supervision.serving import serve_many
serve_many(Connection(end) if os.name == "posix" else pickle.loads(end), supervisor)
"""
_MILLISECONDS_FOR_THREADS_TO_END = 20
_imported_by_workers: list[str] = []


class Process(NamedTuple):
    pid: int
    connection: Any
    status: Callable[[], int | None]
    """None while it runs, and minus the signal if one ended it."""


@contextmanager
def _starting() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot start a worker: {error.strerror}") from None


def may_fork() -> bool:
    """Whether this process has no other thread, whose locks a fork would wait for in vain."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return False
    try:
        return _has_one_thread() or _stop_idle_threads()
    except OSError:
        return False


def _has_one_thread() -> bool:
    return len(list(Path("/proc/self/task").iterdir())) == 1


def _stop_idle_threads() -> bool:
    """Have libraries stop their idle threads, and say whether only this thread is left.

    NumPy's OpenBLAS stops its threads before any `fork` in C, and restarts them when it needs them.
    With `user`, `subprocess` makes that call. Its child runs no Python and fails to start at once.
    """
    import subprocess

    with suppress(OSError):
        subprocess.run([os.devnull], user=os.getuid())
    # The kernel still lists a thread for a moment after it has ended.
    for _ in range(_MILLISECONDS_FOR_THREADS_TO_END):
        if _has_one_thread():
            return True
        time.sleep(0.001)
    return False


def note_imports(names: list[str]) -> None:
    """Remember what a forked worker had to import, so that later workers can inherit it."""
    _imported_by_workers.extend(n for n in names if n.partition(".")[0] in _SHARED_PACKAGES)


def import_noted() -> None:
    """Import what earlier workers needed. An import may start threads, so ask `may_fork` after."""
    with ignoring_warnings():
        while _imported_by_workers:
            with suppress(ImportError):
                import_module(_imported_by_workers.pop())


@_starting()
def fork(work: Callable[[], Any]) -> Process:
    flush_streams()
    (ours, theirs), supervisor = Pipe(), os.getpid()
    if not (pid := os.fork()):
        ours.close()
        serve_one(work, theirs, supervisor)
    theirs.close()
    ended: list[int] = []

    def status() -> int | None:
        try:
            if not ended and (waited := os.waitpid(pid, os.WNOHANG))[0]:
                ended.append(os.waitstatus_to_exitcode(waited[1]))
        except ChildProcessError:
            ended.append(0)
        return ended[0] if ended else None

    return Process(pid, ours, status)


@_starting()
def start_afresh() -> Process:
    import pickle
    import subprocess
    from multiprocessing.reduction import ForkingPickler

    ours, theirs = Pipe()
    apart: dict[str, Any]
    if sys.platform == "win32":
        end = bytes(ForkingPickler.dumps(theirs))
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    else:
        end = theirs.fileno()
        apart = {"pass_fds": [end], "start_new_session": True}
    # With -P, a file in the working folder cannot pass for a module of Python's.
    command = [sys.executable, "-P", "-c", _NEW_WORKER]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, **apart)
    with theirs, suppress(OSError), process.stdin as introduction:  # type: ignore[union-attr]
        pickle.dump((sys.path, os.getpid(), end), introduction)
    return Process(process.pid, ours, process.poll)
