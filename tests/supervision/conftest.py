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
"""A wait of this many seconds counts as a hang."""


@pytest.fixture(autouse=True)
def in_a_folder_with_bad_rules(tmp_path, monkeypatch):
    shutil.copy(Path(__file__).with_name("bad_rules.py"), tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["forked", "spawned"])
def either_worker(request, monkeypatch):
    monkeypatch.setattr(launching, "may_fork", lambda: request.param == "forked")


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
    """Return a function that lists the live processes whose pid file a bad rule has written."""

    def is_alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return lambda: list(filter(is_alive, (int(each.stem) for each in tmp_path.glob("*.pid"))))


@pytest.fixture
def start():
    """Start the command line as a process, whose `finish()` returns status, output and errors."""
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
