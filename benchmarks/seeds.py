"""The Hypothesis engine alone on each failing cell of Table 1, over five seeds.

    python benchmarks/seeds.py

Each search is a new process. The saved witnesses only name the cells.
"""

import json
from pathlib import Path

from measuring import print_table, python

SEEDS = range(5)
SAVED = Path(__file__).resolve().parents[1] / "counterexamples"


def rows():
    for rule, axiom in (path.stem.split("--") for path in sorted(SAVED.iterdir())):
        options = "--rule", rule, "--axiom", axiom, "--engine", "hypothesis", "--json"
        runs = [python("-m", "axiomatics", "search", *options, "--seed", seed) for seed in SEEDS]
        found = sum(json.loads(output)["verdict"] == "violated" for _, output in runs)
        slowest = max(seconds for seconds, _ in runs)
        yield rule, axiom, f"{found} of {len(SEEDS)}", f"{slowest:.1f}"


if __name__ == "__main__":
    print_table("Hypothesis alone", ["rule", "axiom", "found", "slowest (s)"], rows())
