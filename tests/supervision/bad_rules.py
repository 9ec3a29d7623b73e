"""Rules that hang, crash or misbehave otherwise. Each works until it meets two parties."""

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


def _from_two_parties(failure):
    def rule(profile, tau):
        if len(profile.parties) > 1:
            failure()
        return sound(profile, tau)

    rule.__name__ = failure.__name__
    return rule


def _write_pid_file(pid):
    Path(f"{pid}.pid").touch()


@_from_two_parties
def stuck_in_c():
    _write_pid_file(os.getpid())
    sum(range(10**15))


@_from_two_parties
def ignores_signals():
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_IGN)
    _write_pid_file(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid)
    while True:
        try:  # noqa: SIM105
            time.sleep(1)
        except BaseException:
            pass


@_from_two_parties
def prints_endlessly():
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
def hoards_memory():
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
    """Break direct-winners at once, and hang on the other tie-break orders of that witness."""
    if profile.parties != tuple(sorted(profile.parties)):
        sum(range(10**15))
    return () if len(profile.parties) > 1 else sound(profile, tau)


def stuck_axiom(rule, profile, tau, pick):
    sum(range(10**15))


def exiting_axiom(rule, profile, tau, pick):
    os._exit(0)
