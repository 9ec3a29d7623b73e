import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from axiomatics.supervision import launching

NEVER = 120
"""Seconds. What takes so long would not have ended."""


@pytest.fixture(autouse=True)
def among_unruly_rules(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).with_name("unruly.py"), tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["a copy", "a new interpreter"])
def either_worker(request, monkeypatch):
    monkeypatch.setattr(launching, "may_fork", lambda: request.param == "a copy")


@pytest.fixture
def until():
    def wait(condition):
        end = time.monotonic() + NEVER
        while not (value := condition()):
            assert time.monotonic() < end
            time.sleep(0.02)
        return value

    return wait


@pytest.fixture
def stuck(tmp_path):
    """The processes that an unruly rule has left its mark for, and that still live."""

    def is_alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return lambda: list(filter(is_alive, (int(each.stem) for each in tmp_path.glob("*.pid"))))


@pytest.fixture
def start():
    """The command line, as a process of its own. `finish()` gives status, output and errors."""
    started = []

    def launch(arguments):
        process = subprocess.Popen(
            [sys.executable, "-m", "axiomatics", *shlex.split(arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

        def finish():
            output, errors = process.communicate(timeout=NEVER)
            return process.returncode, output, errors

        process.finish = finish
        started.append(process)
        return process

    yield launch
    for process in started:
        process.kill()
        process.wait()
