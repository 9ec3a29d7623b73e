"""Does the fuzzer notice a bug that is planted in the symbolic interpreter?

    python benchmarks/planted.py [--programs N]

Each bug is one change to one file, made in a temporary copy of the tree. The fuzzer first takes a
program for each production, and then free ones. The exit status is 1 if a bug goes unnoticed.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUGS = {
    "a ballot that nobody cast is listed": (
        "library/profiles.py",
        "((above(profile[r], 0), (r,",
        "((above(profile[r], -1), (r,",
    ),
    "max takes the last of equals": (
        "library/ordering.py",
        "is_earlier = earlier(i, j)",
        "is_earlier = earlier(j, i) if reverse else earlier(i, j)",
    ),
    "reading a defaultdict makes no key": (
        "library/dicts.py",
        "if node.label is defaultdict:",
        "if False:",
    ),
    "a key that is written again moves to the end": (
        "library/dicts.py",
        "sym.Seq(list, (key,), (~is_there,))",
        "sym.Seq(list, (key,), (TRUE,))",
    ),
    "+= on a list makes a new list": (
        "library/sequences.py",
        "    _extend(run, owner, source)\n",
        "    _extend(run, owner := _copy(run, owner), source)\n",
    ),
    "a merge swaps the guards of two lists": (
        "interpreter/merging.py",
        "middle = [(both(self._is_left, g),",
        "middle = [(both(~self._is_left, g),",
    ),
    "a merge forgets a change to an older object": (
        "interpreter/merging.py",
        "for heap in self._heaps for r in changed",
        "for heap in self._heaps[:1] for r in changed",
    ),
    "floats are never rounded at a tie": (
        "interpreter/numbers.py",
        "rounded = FALSE if one.once and other.once else",
        "rounded = FALSE if True else",
    ),
    "a sum with a Fraction is an int": (
        "interpreter/numbers.py",
        "any_of((a.is_fraction, b.is_fraction)))\n    error = _error(a) * _magnitude(scales",
        "a.is_fraction)\n    error = _error(a) * _magnitude(scales",
    ),
    "a set is gone through in alphabetical order": (
        "library/contents.py",
        "[(TRUE, number) for number in numbers] or",
        "[(TRUE, number) for number in numbers[:1]] or",
    ),
    "int() rounds down": (
        "library/arithmetic.py",
        "_ceil(run, a), _floor(run, a))",
        "_floor(run, a), _floor(run, a))",
    ),
    "a picked threshold ignores its lower end": (
        "library/picks.py",
        "    _assume(run, ~is_less(number(tau), as_threshold(run, at_least)))\n",
        "",
    ),
}


@contextmanager
def copied_tree():
    """Copy the product and the prover's tests to a temporary folder, and give its path."""
    with tempfile.TemporaryDirectory() as scratch:
        tree, caches = Path(scratch), shutil.ignore_patterns("__pycache__")
        for folder in ("axiomatics", "rules", "tests/prover"):
            shutil.copytree(ROOT / folder, tree / folder, ignore=caches)
        yield tree


@contextmanager
def planted(tree, name, right, wrong):
    """Replace one piece of text in one file of the copied prover, and restore it afterwards."""
    text = (file := tree / "axiomatics/prover" / name).read_text()
    if text.count(right) != 1:
        sys.exit(f"{name} has changed, and no longer has this text just once: {right!r}")
    file.write_text(text.replace(right, wrong))
    try:
        yield
    finally:
        file.write_text(text)


def run_in(tree, *arguments):
    """Run Python so that it imports the copied tree."""
    paths = os.pathsep.join([str(tree), str(tree / "tests")])
    settings = {**os.environ, "PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=tree, env=settings, capture_output=True, text=True)


def first_mismatch(tree, programs):
    """Return the seed of the first program on which the fuzzer finds a mismatch, or None."""
    for start in ("0", "1"):
        options = ["--start", start, "--step", "2", "--programs", str(programs), "--seconds", "1"]
        run = run_in(tree, "-m", "prover.fuzzer", "--mismatches", "1", *options)
        if found := re.match(r"seed (\d+):", run.stdout):
            return int(found[1])
        run.check_returncode()
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--programs", type=int, default=1_500, help="of each of the two sorts")
    programs, missed = parser.parse_args().programs, 0
    print("| planted bug | noticed at seed |\n|---|--:|")
    with copied_tree() as tree:
        for bug, change in BUGS.items():
            with planted(tree, *change):
                seed = first_mismatch(tree, programs)
            missed += seed is None
            print(f"| {bug} | {'not noticed' if seed is None else seed} |", flush=True)
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
