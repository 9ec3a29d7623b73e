"""Starting and killing worker processes. A worker is forked where that is safe, or else spawned."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Pipe
from pathlib import Path
from typing import Any, NamedTuple

from axiomatics.clock import Clock
from axiomatics.errors import InputError, ignoring_warnings
from axiomatics.supervision.worker import flush_streams, run_forked

_PRELOADED_PACKAGES = ("axiomatics", "z3", "hypothesis", "prefsampling")
_SPAWNED_PROGRAM = """
import os, pickle, sys
path, supervisor, end = pickle.load(sys.stdin.buffer)
sys.path[:] = path
from multiprocessing.connection import Connection
from axiomatics.supervision.worker import run_spawned
run_spawned(Connection(end) if os.name == "posix" else pickle.loads(end), supervisor)
"""
_MILLISECONDS_FOR_THREADS_TO_END = 20
_imported_by_workers: list[str] = []


class Process(NamedTuple):
    """The supervisor's handle on a worker process."""

    pid: int
    connection: Any
    status: Callable[[], int | None]
    """It returns the exit status, minus the signal that ended the process, or None if it runs."""

    def wait(self, seconds: float) -> int | None:
        """Wait up to `seconds` for the process to end, and return its status."""
        clock = Clock(seconds)
        while (status := self.status()) is None and not clock.is_up():
            time.sleep(0.001)
        return status

    def kill(self) -> None:
        """Kill the process and all processes that it has started."""
        import psutil

        if self.status() is None:
            with suppress(psutil.Error):
                worker = psutil.Process(self.pid)
                for each in (worker, *worker.children(recursive=True)):
                    with suppress(psutil.Error):
                        each.kill()
        if sys.platform != "win32":
            # The process group also has the descendants whose parent has died.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)
        self.wait(5)

    def close(self) -> None:
        self.kill()
        self.connection.close()


@contextmanager
def _reporting_os_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot start a worker: {error.strerror}") from None


def may_fork() -> bool:
    """Return whether this is the only thread. A fork could deadlock on another thread's lock."""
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


def remember_imports(names: list[str]) -> None:
    """Remember what a forked worker had to import, so that later workers can inherit it."""
    _imported_by_workers.extend(n for n in names if n.partition(".")[0] in _PRELOADED_PACKAGES)


def preload_imports() -> None:
    """Import what earlier workers needed. An import may start threads, so ask `may_fork` after."""
    with ignoring_warnings():
        while _imported_by_workers:
            with suppress(ImportError):
                import_module(_imported_by_workers.pop())


@_reporting_os_errors()
def fork(work: Callable[[], Any]) -> Process:
    """Start a worker that is a fork of this process and runs `work`."""
    flush_streams()
    (ours, theirs), supervisor = Pipe(), os.getpid()
    if not (pid := os.fork()):
        ours.close()
        run_forked(work, theirs, supervisor)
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


@_reporting_os_errors()
def spawn() -> Process:
    """Start a worker that is a new Python interpreter and waits for pickled jobs."""
    import pickle
    import subprocess
    from multiprocessing.reduction import ForkingPickler

    ours, theirs = Pipe()
    detached: dict[str, Any]
    if sys.platform == "win32":
        end = bytes(ForkingPickler.dumps(theirs))
        detached = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    else:
        end = theirs.fileno()
        detached = {"pass_fds": [end], "start_new_session": True}
    # With -P, a file in the working folder cannot pass for a module of Python's.
    command = [sys.executable, "-P", "-c", _SPAWNED_PROGRAM]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, **detached)
    with theirs, suppress(OSError), process.stdin as stdin:  # type: ignore[union-attr]
        pickle.dump((sys.path, os.getpid(), end), stdin)
    return Process(process.pid, ours, process.poll)
