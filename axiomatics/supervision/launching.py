"""Starting a worker: as a copy of this process where that is safe, or as a new interpreter."""

import os
import random
import sys
import threading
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


@_starting()
def may_fork() -> bool:
    """A copy has none of the other threads, and would wait for ever for a lock that one holds."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return False
    if _threads() > 1:
        # Some libraries, such as NumPy's OpenBLAS, put their threads away when they see a fork.
        if not (pid := _fork()):
            os._exit(0)
        with suppress(ChildProcessError):
            os.waitpid(pid, 0)
    return _threads() == 1


def _threads() -> int:
    tasks = Path("/proc/self/task")
    return len(list(tasks.iterdir())) if tasks.is_dir() else 1


def _fork() -> int:
    with ignoring_warnings(".*multi-threaded"):
        return os.fork()


def note_imports(names: list[str]) -> None:
    """What one copy had to import, the next will inherit."""
    _imported_by_workers.extend(n for n in names if n.partition(".")[0] in _SHARED_PACKAGES)


@_starting()
def fork(work: Callable[[], Any]) -> Process:
    with ignoring_warnings():
        while _imported_by_workers:
            with suppress(ImportError):
                import_module(_imported_by_workers.pop())
    flush_streams()
    (ours, theirs), supervisor, seeded = Pipe(), os.getpid(), random.getstate()
    if not (pid := _fork()):
        ours.close()
        random.setstate(seeded)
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
