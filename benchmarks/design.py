"""`design` and `atlas` as whole commands, on fixed sets of axioms and on seeded random ones.

python benchmarks/design.py [--large]
"""

import argparse
import json
from random import Random

from measuring import print_table, python

from axiomatics.axioms.catalogue import BUILTIN

SECONDS = 120
FIXED = [
    ["direct-winners", "solid-coalitions", "set-maximality"],
    ["set-maximality", "monotonicity"],
]
SIX = [
    "weak-efficiency",
    "set-maximality",
    "direct-winners",
    "solid-coalitions",
    "threshold-monotonicity",
    "monotonicity",
]


def ask(command, axioms, *options):
    named = [f"--axiom={name}" for name in axioms]
    seconds, printed = python("-m", "axiomatics", command, *named, *options, "--json")
    return f"{seconds:.0f}", json.loads(printed)


def design_row(axioms):
    seconds, answer = ask("design", axioms, "--timeout", SECONDS)
    scope = "any" if all(cell["any_parties"] for cell in answer["cells"]) else "up to 4"
    rule = answer["rule"] and f"`{answer['rule']['name']}`, {scope} parties"
    return ", ".join(axioms), answer["verdict"], rule or "", seconds


def atlas_row(axioms):
    seconds, answer = ask("atlas", axioms)
    counts = (len(answer[key]) for key in ("conflicts", "rules", "open"))
    return ", ".join(axioms), *counts, seconds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="add random sets, and an atlas")
    large, chance = parser.parse_args().large, Random(0)
    drawn = [chance.sample(list(BUILTIN), chance.randint(2, 4)) for _ in range(12 * large)]
    print_table("design", ["axioms", "verdict", "rule", "seconds"], map(design_row, FIXED + drawn))
    if large:
        header = ["axioms", "conflicts", "rules", "open sets", "seconds"]
        print_table("atlas", header, map(atlas_row, [SIX]))
