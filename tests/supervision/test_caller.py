"""The library leaves the caller's process as it found it."""

import subprocess
import sys
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from axiomatics import search, table
from axiomatics.rules import gp
from axiomatics.supervision import pool

SCRIPT = """
import gc, os, random, signal, sys, threading, warnings
from concurrent.futures import ThreadPoolExecutor
import hypothesis.configuration, psutil
from axiomatics import search

def state():
    return [
        list(warnings.filters), dict(vars(hypothesis.configuration)), random.getstate(),
        [signal.getsignal(n) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)],
        list(sys.path), dict(os.environ), sorted(os.listdir()), gc.get_threshold(),
        sys.stdout, sys.unraisablehook, threading.active_count(), psutil.Process().children(),
        psutil.Process().num_fds(),
    ]

def hunt(rule):
    return search(rule, "direct-winners", engine="hypothesis", max_parties=2).verdict

def meddles(profile, tau):
    warnings.simplefilter("error"), random.seed(1), os.chdir("/"), os.environ.update(A="b")
    return ()

before = state()
verdicts = [hunt(meddles), hunt(lambda profile, tau: ())]
with ThreadPoolExecutor() as threads:
    verdicts += threads.map(hunt, [meddles, lambda profile, tau: ()])
print(*verdicts, [n for n, (one, other) in enumerate(zip(before, state())) if one != other])
"""


def test_searches_in_the_main_thread_and_in_two_others():
    done = subprocess.run([sys.executable, "-B", "-c", SCRIPT], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("violated " * 4 + "[]\n", "")


@settings(max_examples=2)
@given(st.integers(0, 9))
def test_a_hunt_inside_the_users_own_given(seed):
    result = search("do", "clones", engine="hypothesis", max_parties=2, seed=seed)
    assert result.verdict == "violated"


def test_both_kinds_of_worker_give_one_answer(monkeypatch):
    def asked():
        rules = ["stv", lambda profile, tau: gp(profile, tau), "unruly.py:sound"]
        return table(rules, ["direct-winners", "clones"], max_parties=2, jobs=1).to_json()

    by_copies = asked()
    monkeypatch.setattr(pool.launching, "may_fork", lambda: False)
    assert asked() == by_copies


@pytest.mark.parametrize("can_fork", [True, False])
def test_a_rule_that_cannot_be_pickled_still_runs(can_fork, monkeypatch):
    lock = threading.Lock()
    monkeypatch.setattr(pool.launching, "may_fork", lambda: False)
    if not can_fork:
        monkeypatch.delattr("os.fork")
    result = search(lambda *_: [] if lock else None, "direct-winners", engine="enumerate")
    assert result.verdict == "violated"
