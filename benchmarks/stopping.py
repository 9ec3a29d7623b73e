"""How soon a run stops when told, with a rule that is stuck in C.

python benchmarks/stopping.py [--signals N]
"""

import argparse
import json
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from random import Random

import psutil
from measuring import print_table, timed

from axiomatics import (
    check_election,
    compare,
    elect,
    exists,
    frequency,
    read_ballots,
    search,
    table,
)
from axiomatics.errors import InputError

TIMEOUT = 1


def stuck(*_):
    return sum(range(10**15))


def overrun(work):
    def attempt():
        with suppress(InputError):
            work()

    return f"{timed(attempt)[0] - TIMEOUT:.2f}"


def time_out_rows():
    example, asked = read_ballots("example").profile, {"timeout": TIMEOUT}
    one_sample = {"parties": 3, "voters": 5, "threshold": 2, "samples": 1}
    works = {
        "`search`": lambda: search(stuck, "monotonicity", **asked),
        "`compare`": lambda: compare("do", stuck, **asked),
        "`check_election`": lambda: check_election(stuck, example, "5%", "monotonicity", **asked),
        "`elect`": lambda: elect(example, "5%", rules=stuck, **asked),
        "`exists`": lambda: exists(stuck, max_parties=2, max_voters=2, **asked),
        "`frequency`": lambda: frequency(stuck, "monotonicity", **one_sample, **asked),
    }
    yield from ((name, overrun(work)) for name, work in works.items())
    with ThreadPoolExecutor() as threads:
        yield "`search`, in a thread", threads.submit(overrun, works["`search`"]).result()
    try:
        from distributed import LocalCluster
    except ImportError:
        return
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        asked["scheduler"] = cluster.scheduler_address
        yield "`table`, on Dask", overrun(lambda: table(stuck, "monotonicity", **asked))


def signalled(number, delay):
    """Signal `table`, and return its seconds to end, whether it ended right, and processes left."""
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "axiomatics", "table", "--json"],
            stdout=output,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            cwd=Path(__file__).parents[1],
        )
        time.sleep(delay)
        workers, start = psutil.Process(process.pid).children(recursive=True), time.monotonic()
        process.send_signal(number)
        status, seconds = process.wait(), time.monotonic() - start
        output.seek(0)
        cells = json.loads(output.read() or "{}").get("cells", [])
    is_right = status == 128 + number and (len(cells) == 33 or not workers)
    return seconds, is_right, sum(each.is_running() for each in workers)


def signal_rows(times):
    random = Random(0)
    for number in (signal.SIGINT, signal.SIGTERM):
        runs = [signalled(number, random.uniform(0.3, 2.5)) for _ in range(times)]
        seconds, right, left = zip(*runs, strict=True)
        yield number.name, f"{sum(right)} of {times}", f"{max(seconds):.2f}", sum(left)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--signals", type=int, default=10, help="how many of each kind")
    times = parser.parse_args().signals
    header = ["signal", "right status and output", "slowest end (s)", "processes left"]
    print_table("A signal at a random moment of `table`", header, signal_rows(times))
    print_table(f"A time-out of {TIMEOUT} s", ["work", "seconds past it"], time_out_rows())
