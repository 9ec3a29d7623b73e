"""The Hypothesis engine alone on each failing cell of Table 1, over five seeds.

    python benchmarks/hunts.py

Each search is a new process. The saved witnesses only name the cells.
"""

import json
from pathlib import Path

from measuring import print_table, python, verdict

from axiomatics.paper.table import PUBLISHED

SEEDS = range(5)
SAVED = Path(__file__).resolve().parents[1] / "counterexamples"


def rows():
    for rule, axiom in (path.stem.split("--") for path in sorted(SAVED.iterdir())):
        options = "--rule", rule, "--axiom", axiom, "--engine", "hypothesis", "--json"
        runs = [python("-m", "axiomatics", "search", *options, "--seed", seed) for seed in SEEDS]
        found = sum(json.loads(output)["verdict"] == "violated" for _, output in runs)
        slowest, target = max(seconds for seconds, _ in runs), 60 if PUBLISHED[rule, axiom] else 10
        met = verdict(found == len(SEEDS) and slowest <= target)
        yield rule, axiom, f"{found} of {len(SEEDS)}", f"{slowest:.1f}", f"{target} ({met})"


if __name__ == "__main__":
    print_table("Hypothesis alone", ["rule", "axiom", "found", "slowest (s)", "target"], rows())
