"""Helpers that the benchmarks share: timing, memory and Markdown tables."""

import multiprocessing
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor


def timed(work):
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def apart(function, *arguments):
    """Call the function in a new process, and return its result."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def peak_megabytes():
    """Return the peak memory of this process or of its largest worker, whichever is more."""
    whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    peak = max(resource.getrusage(each).ru_maxrss for each in whose)
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def print_table(title, header, rows):
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def python(*arguments):
    """Run Python with these arguments, and return the seconds it took and what it printed."""
    command = [sys.executable, *map(str, arguments)]
    return timed(lambda: subprocess.check_output(command, encoding="utf-8"))
