"""A program for feb0ba4, whose users' code shares state with the caller. It prints what it sees.

Run it in an empty folder. With the argument `threads`, another thread is alive throughout.
"""

import json
import logging
import os
import random
import sqlite3
import subprocess
import sys
import threading
import time
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import axiomatics as ax

PROFILE = ax.Profile.parse("3: a, 2: b, 1: c > b")
SMALL = {"engine": "enumerate", "max_parties": 1, "max_voters": 1}
TINY = {"max_parties": 1, "max_voters": 1}
ENTRIES = {
    "elect": lambda rule: ax.elect(PROFILE, 2, rules=rule),
    "search": lambda rule: ax.search(rule, "unanimity", **SMALL),
    "table": lambda rule: ax.table([rule, "do"], "unanimity", jobs=1, **SMALL),
    "check": lambda rule: ax.check(rule, "unanimity", **SMALL),
    "check_election": lambda rule: ax.check_election(rule, PROFILE, 2, "direct-winners"),
    "replay": lambda rule: ax.replay("witness.json", rule=rule),
    "run_experiments": lambda rule: ax.run_experiments(PROFILE, 2, rules=rule, only="ranks"),
    "forces": lambda rule: ax.forces("direct-winners", rule, **TINY),
}
FILE = """
import atexit, sys, warnings
with open(__file__ + ".log", "a") as log:
    log.write("loaded ")
calls = []
atexit.register(lambda: calls and print("was called", file=sys.stderr))

def rule(profile, tau):
    calls.append(tau)
    warnings.warn("careful")
    return ()
"""
seen = {}
counter = 0


def nobody(profile, tau):
    return ()


def counts(profile, tau):
    global counter
    counter += 1
    return ()


class Tally:
    calls = 0

    def __call__(self, profile, tau):
        self.calls += 1
        return ()


class Careful(UserWarning):
    pass


def warns(profile, tau):
    warnings.warn("careful", Careful, stacklevel=1)
    return ()


def logs(profile, tau):
    logging.getLogger("rule").error("counting")
    return ()


def appends(calls, profile, tau):
    calls.append(os.getpid())
    return ()


def sees_a_list(call):
    calls = []
    call(partial(appends, calls))
    return set(calls) == {os.getpid()}


def sees_a_warning(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(warns)
    return any(each.category is Careful and str(each.message) == "careful" for each in caught)


def waits_for_a_lock(call):
    lock = threading.Lock()
    lock.acquire()
    releaser = threading.Timer(0.2, lock.release)

    def waits(profile, tau):
        with lock:
            return ()

    releaser.start()
    call(waits)
    releaser.join()
    return True


def draws(choose, calls, **options):
    def lottery(profile, tau):
        return [profile.parties[choose()]]

    counted = (ax.elect(PROFILE, 1, rules=lottery, **options) for _ in range(calls))
    return "".join(min(each.results["lottery"].selected) for each in counted)


def observe_each_entry():
    Path("witness.json").write_text(json.dumps(ax.search(nobody, "unanimity", **SMALL).to_json()))
    for name, call in ENTRIES.items():
        seen[f"{name}: a list"] = sees_a_list(call)
        seen[f"{name}: a warning"] = sees_a_warning(call)
        seen[f"{name}: a lock"] = waits_for_a_lock(call)
        Path(f"{name}.py").write_text(FILE.replace("atexit.register", ""))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            call(f"{name}.py:rule")
        seen[f"{name}: the top level"] = Path(f"{name}.py.log").read_text()


def observe_other_state():
    search, tally, records, judged = ENTRIES["search"], Tally(), [], []
    search(counts)
    search(tally)
    logging.getLogger("rule").addFilter(records.append)
    search(logs)
    ax.exists(lambda *arguments: judged.append(1), **TINY)
    seen["a global, an attribute, a logger and an axiom's list"] = list(
        map(bool, (counter, tally.calls, records, judged))
    )
    database = sqlite3.connect(":memory:")
    for name in ("elect", "search", "check_election"):
        ENTRIES[name](lambda profile, tau: database.execute("select 1 where 0").fetchall())
    calls = []
    ENTRIES["elect"](partial(appends, calls))
    seen["the calls of one count"] = len(calls)


def observe_draws():
    own, numpys = random.Random(1), np.random.default_rng(1)
    random.seed(1)
    np.random.seed(1)
    ways = {"random": lambda: random.randrange(3), "its own generator": lambda: own.randrange(3)}
    for name, choose in ways.items():
        seen[f"draws from {name}"] = draws(choose, 40)
        seen[f"draws from {name}, with a time-out"] = draws(choose, 4, timeout=600)
    legacy = partial(draws, lambda: np.random.randint(3))
    seen["draws from NumPy"] = legacy(10) + legacy(4, timeout=600)
    # NumPy does not promise that a `Generator` draws the same in another version.
    twin = np.random.default_rng(1)
    expected = "".join("abc"[twin.integers(3)] for _ in range(3))
    seen["draws from a Generator"] = draws(lambda: numpys.integers(3), 3, timeout=600) == expected


def observe_time_outs():
    elect = partial(ax.elect, PROFILE, 2, timeout=600)
    seen["a warning, with a time-out"] = sees_a_warning(lambda rule: elect(rules=rule))
    seen["a lock, with a time-out"] = waits_for_a_lock(lambda rule: elect(rules=rule))
    with warnings.catch_warnings():
        warnings.simplefilter("error", Careful)
        try:
            elect(rules=warns)
        except ax.InputError as error:
            seen["a warning that is an error, with a time-out"] = "raised Careful" in str(error)


def observe_commands():
    commands = {
        "elect": "elect example --threshold 5% --rule elect_.py:rule",
        "experiment": "experiment example --only ranks --rule experiment_.py:rule",
        "search": "search --axiom unanimity --engine enumerate --rule search_.py:rule",
        "replay": "replay witness.json --rule replay_.py:rule",
    }
    for name, command in commands.items():
        Path(f"{name}_.py").write_text(FILE)
        arguments = [sys.executable, "-m", "axiomatics", *command.split()]
        errors = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
        seen[f"the command {name}"] = [Path(f"{name}_.py.log").read_text(), "careful" in errors]
        if name == "elect":
            seen["the command elect: a list"] = "was called" in errors


if "threads" in sys.argv:
    threading.Thread(target=time.sleep, args=[3600], daemon=True).start()
observe_each_entry()
observe_other_state()
observe_draws()
observe_time_outs()
observe_commands()
print(json.dumps(seen, indent=2))
