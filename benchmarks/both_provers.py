"""Do the two provers agree on rules and axioms that neither was tuned to?

    python benchmarks/both_provers.py

The exit status is 1 if the second prover refutes any verdict of the first.
"""

import sys
from collections import Counter
from pathlib import Path

from measuring import print_table

from axiomatics import InputError, search

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from prover.samples import fresh

BOUNDED = {"max_parties": 3}
CELLS = [
    *((rule, "direct-winners", {}) for rule in fresh.RULES),
    *(
        (rule, axiom, BOUNDED)
        for rule in fresh.RULES
        for axiom in ("weak-efficiency", "threshold-monotonicity")
    ),
    *((rule, axiom, BOUNDED) for axiom in fresh.AXIOMS for rule in ("do", "stv", "gp")),
]


def outcome(rule, axiom, bounds):
    """Return the first prover's verdict and what the second made of it, in words."""
    try:
        result = search(rule, axiom, engine="z3", timeout=20, **bounds)
    except InputError:
        return "the code raises", "nothing to confirm"
    if any("bug in our prover" in note for note in result.notes):
        print(result)
        return "false", "refuted"
    verdict = "holds for any number of parties" if result.any_parties else result.verdict
    parties = result.confirmed_parties
    return verdict, f"confirmed for {parties}" if parties else "unconfirmed"


if __name__ == "__main__":
    found = Counter(outcome(*cell) for cell in CELLS)
    rows = [(*pair, cells) for pair, cells in sorted(found.items())]
    print_table(f"{len(CELLS)} cells", ["first prover", "second prover", "cells"], rows)
    sys.exit(int(("false", "refuted") in found))
