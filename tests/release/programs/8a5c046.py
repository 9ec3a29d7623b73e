"""A program for 8a5c046, whose users' code hangs, exits or is interrupted. It prints what it sees.

Run it in an empty folder. With the argument `threads`, another thread is alive throughout.
"""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import axiomatics as ax

PROFILE = ax.Profile.parse("3: a, 2: b, 1: c > b")
SMALL = {"engine": "enumerate", "max_parties": 1, "max_voters": 1}
SHORT = {"timeout": 0.2}
CALLER = os.getpid()
seen, calls, lock = {}, [], threading.Lock()


def stuck(*_):
    calls.append(1)
    return sum(range(10**15))


def waits_for_ever(profile, tau):
    with lock:
        return ()


def exits(profile, tau):
    os._exit(0)


def interrupts_and_is_stuck(profile, tau):
    os.kill(CALLER, signal.SIGINT)
    return sum(range(10**15))


def interrupts_and_loops(profile, tau):
    calls.append(1)
    os.kill(CALLER, signal.SIGINT)
    while True:
        time.sleep(0.01)


def raised(call):
    """The kind of exception, and the results that it brings along."""
    try:
        call()
    except (ax.InputError, KeyboardInterrupt) as error:
        finished = getattr(error, "finished", None)
        kind = "InputError" if isinstance(error, ax.InputError) else "KeyboardInterrupt"
        return [kind, list(getattr(finished, "results", finished) or ())]
    return None


def observe_time_outs():
    lock.acquire()
    for rule in (stuck, waits_for_ever):
        seen[f"{rule.__name__}: search"] = ax.search(rule, "unanimity", **SMALL, **SHORT).stopped
        seen[f"{rule.__name__}: elect"] = raised(
            lambda rule=rule: ax.elect(PROFILE, 2, rules=[rule, "gp"], **SHORT)
        )
        seen[f"{rule.__name__}: run_experiments"] = raised(
            lambda rule=rule: ax.run_experiments(PROFILE, 2, rules=rule, only="ranks", **SHORT)
        )
        shares = ax.frequency(
            rule, "direct-winners", ballots=PROFILE, threshold=2, samples=1, **SHORT
        )
        seen[f"{rule.__name__}: frequency"] = shares.cells[0].reasons
    seen["stuck: exists"] = ax.exists(stuck, max_parties=1, max_voters=1, **SHORT).verdict
    Path("slow.py").write_text("sum(range(10**15))\n")
    seen["stuck: a file"] = raised(lambda: ax.search("slow.py:rule", "unanimity", **SHORT))


def observe_exits():
    seen["exits: search"] = ax.search(exits, "unanimity", **SMALL).stopped
    seen["exits: table"] = [
        c.stopped for c in ax.table([exits, "do"], "unanimity", jobs=1, **SMALL)
    ]
    seen["exits: compare"] = ax.compare("do", exits, **SMALL).stopped
    seen["exits: run_experiments"] = raised(
        lambda: ax.run_experiments(PROFILE, 2, rules=exits, only="ranks")
    )
    Path("leaves.py").write_text("import os\nos._exit(0)\n")
    seen["exits: a file"] = raised(lambda: ax.search("leaves.py:rule", "unanimity"))
    Path("own.py").write_text(
        "import os\nCACHE = {}\ndef exits(profile, tau):\n    CACHE[tau] = os._exit(0)\n"
        "def just_exits(profile, tau):\n    os._exit(0)\n"
    )
    for command in (
        "search --rule own.py:exits --axiom unanimity --engine enumerate --expect holds",
        "elect example --threshold 5% --rule own.py:just_exits",
    ):
        arguments = [sys.executable, "-m", "axiomatics", *command.split()]
        seen[command] = subprocess.run(arguments, capture_output=True).returncode


def observe_interrupts():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for rule in (interrupts_and_is_stuck, interrupts_and_loops):
        seen[f"{rule.__name__}: search"] = ax.search(rule, "unanimity", **SMALL).stopped
        cells = ax.table([rule, "do"], "unanimity", jobs=1, **SMALL)
        seen[f"{rule.__name__}: table"] = [cell.stopped for cell in cells]
    seen["interrupts_and_loops: elect"] = raised(
        lambda: ax.elect(PROFILE, 2, rules=["gp", interrupts_and_loops])
    )


def observe_ties():
    settings = {"seats": 1}

    def first(profile, tau):
        return profile.parties[: settings["seats"]]

    result = ax.elect(ax.Profile.parse("1: a, 1: b"), 1, rules=first).results["first"]
    seen["a tie under an own rule"] = [result.decided_by_tie, sorted(result.rival)]


if "threads" in sys.argv:
    threading.Thread(target=time.sleep, args=[3600], daemon=True).start()
observe_time_outs()
observe_exits()
observe_interrupts()
observe_ties()
print(json.dumps(seen, indent=2))
