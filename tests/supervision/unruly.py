"""Rules that do what half-written rules do. Each is sound until it meets two parties."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path


def sound(profile, tau):
    first = profile.scores(profile.parties)
    return [party for party in profile.parties if first[party] >= tau]


def _from_two_parties(mishap):
    def rule(profile, tau):
        if len(profile.parties) > 1:
            mishap()
        return sound(profile, tau)

    rule.__name__ = mishap.__name__
    return rule


def _leave_a_mark(pid):
    Path(f"{pid}.pid").touch()


@_from_two_parties
def stuck_in_c():
    _leave_a_mark(os.getpid())
    sum(range(10**15))


@_from_two_parties
def deaf():
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_IGN)
    _leave_a_mark(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
    while True:
        try:  # noqa: SIM105
            time.sleep(1)
        except BaseException:
            pass


@_from_two_parties
def chatty():
    while True:
        print("still here")
        time.sleep(0.001)


@_from_two_parties
def exits():
    os._exit(0)


@_from_two_parties
def crashes():
    import faulthandler
    import resource

    faulthandler.disable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ctypes.string_at(0)


@_from_two_parties
def greedy():
    hoard = [b"x" * 10**7 for _ in range(60)]
    time.sleep(600)
    return hoard


@_from_two_parties
def raises():
    raise ValueError("half written")


@_from_two_parties
def writes():
    os.write(1, b"to the descriptor\n")
    print("to the stream")
    print("to the real stream", file=sys.__stdout__)


def wrong_then_stuck(profile, tau):
    """It breaks direct-winners at once, and hangs on the tie-break orders of that witness."""
    if profile.parties != tuple(sorted(profile.parties)):
        sum(range(10**15))
    return () if len(profile.parties) > 1 else sound(profile, tau)


def stuck_axiom(rule, profile, tau, pick):
    sum(range(10**15))


def exiting_axiom(rule, profile, tau, pick):
    os._exit(0)
