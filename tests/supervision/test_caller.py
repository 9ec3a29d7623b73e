"""The library leaves the caller's process as it found it."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from axiomatics import InputError, Profile, check_election, elect, search, table
from axiomatics.api import load_axioms, load_rules
from axiomatics.clock import DefaultSeconds
from axiomatics.engines import one_election
from axiomatics.rules import gp
from axiomatics.supervision import pool
from axiomatics.supervision.sharing import SharedState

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

def random_search(rule):
    return search(rule, "direct-winners", engine="hypothesis", max_parties=2).verdict

def meddles(profile, tau):
    warnings.simplefilter("error"), random.seed(1), os.chdir("/"), os.environ.update(A="b")
    return ()

before = state()
verdicts = [random_search(meddles), random_search(lambda profile, tau: ())]
with ThreadPoolExecutor() as threads:
    verdicts += threads.map(random_search, [meddles, lambda profile, tau: ()])
print(*verdicts, [n for n, (one, other) in enumerate(zip(before, state())) if one != other])
"""


@pytest.mark.slow
def test_searches_in_the_main_thread_and_in_two_others():
    done = subprocess.run([sys.executable, "-B", "-c", SCRIPT], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("violated " * 4 + "[]\n", "")


@settings(max_examples=2)
@given(st.integers(0, 9))
def test_a_random_search_works_inside_the_users_own_given(seed):
    result = search("do", "clones", engine="hypothesis", max_parties=2, seed=seed)
    assert result.verdict == "violated"


@settings(max_examples=1)
@given(st.integers(0, 9))
def test_a_random_search_in_process_works_inside_the_users_own_given(seed):
    calls, said = [], []
    asked = {
        "engine": "hypothesis",
        "max_parties": 2,
        "progress": lambda _, doing: said.append(doing),
    }
    (cell,) = table(lambda *_: calls.append(1) or (), "direct-winners", seed=seed, **asked)
    assert (cell.verdict, bool(calls)) == ("violated", True)
    assert any("drawing profiles" in each for each in said)


@pytest.mark.parametrize("name", ["CONSTANTS_CACHE", "_get_local_constants", "Constants"])
def test_a_hypothesis_without_a_name_that_we_replace_is_refused(name, monkeypatch):
    monkeypatch.delattr(f"hypothesis.internal.conjecture.providers.{name}")
    with pytest.raises(InputError, match=f"cannot use Hypothesis .*{name}"):
        search("do", "clones", engine="hypothesis")


FORKS = """
import _thread, os, time, threading
import numpy
from axiomatics import search

threads, lock = [], threading.Lock()
os.register_at_fork(before=lambda: threads.append(len(os.listdir("/proc/self/task"))))

def ask():
    for rule in ("do", lambda profile, tau: [] if lock else None):
        search(rule, "direct-winners", engine="enumerate", max_parties=1, timeout=60)
    print(threads, (numpy.ones((300, 300)) @ numpy.ones((300, 300)))[0, 0])

ask(), ask()
_thread.start_new_thread(time.sleep, (600,))  # `threading` does not know of it.
ask()
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_process_is_forked_only_while_it_has_one_thread():
    done = subprocess.run([sys.executable, "-c", FORKS], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["[1, 1] 300.0", *["[1, 1, 1, 1] 300.0"] * 2], done.stderr


def test_no_built_in_rule_or_axiom_shares_state():
    assert not SharedState([*load_rules("all"), *load_axioms("all")]).exists


@pytest.mark.slow
def test_both_kinds_of_worker_give_one_answer(monkeypatch):
    def asked():
        rules = ["stv", lambda profile, tau: gp(profile, tau), "bad_rules.py:sound"]
        return table(rules, ["direct-winners", "clones"], max_parties=2, jobs=1).to_json()

    forked = asked()
    monkeypatch.setattr(pool.launching, "may_fork", lambda: False)
    assert asked() == forked


@pytest.mark.parametrize("timeout", [None, 60])
def test_a_rule_that_cannot_be_pickled_still_runs(timeout, either_worker):
    lock = threading.Lock()
    asked = {"engine": "enumerate", "timeout": timeout}
    assert search(lambda *_: [] if lock else None, "direct-winners", **asked).verdict == "violated"


@pytest.mark.parametrize("in_a_thread", [False, True])
def test_a_time_out_stops_a_rule_that_cannot_be_pickled(in_a_thread, monkeypatch):
    lock = threading.Lock()

    def loops(profile, tau):
        while lock and len(profile.parties) > 1:
            time.sleep(0.01)
        return profile.parties if profile.is_feasible(profile.parties, tau) else ()

    def ask():
        return search(loops, "direct-winners", engine="enumerate", timeout=1.5)

    monkeypatch.setattr(pool.launching, "may_fork", lambda: False)
    with ThreadPoolExecutor() as threads:
        result = threads.submit(ask).result() if in_a_thread else ask()
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "timeout", (1, 4))


def test_a_default_time_out_ends_a_rule_in_the_callers_process(monkeypatch):
    calls = []

    def loops(profile, tau):
        calls.append(1)
        while True:
            time.sleep(0.01)

    monkeypatch.setattr(one_election, "DEFAULT_SECONDS", DefaultSeconds(1))
    (cell,) = check_election(loops, Profile.parse("1: a"), 1, "direct-winners")
    assert (cell.stopped, calls) == ("timeout", [1])


@pytest.mark.slow
def test_a_rule_may_itself_count_an_election(either_worker):
    def nested(profile, tau):
        elect(Profile.parse("1: a"), 1)
        time.sleep(600)

    result = search(nested, "direct-winners", engine="enumerate", timeout=1)
    assert (result.verdict, result.stopped) == ("undecided", "timeout")
