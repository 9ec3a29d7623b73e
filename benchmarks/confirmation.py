"""How far the second prover gets on Table 1, and the processor time that it adds to each cell.

python benchmarks/confirmation.py [--large]
"""

import argparse
import time
from dataclasses import replace
from statistics import median

from measuring import print_table

from axiomatics import table
from axiomatics.clock import Clock
from axiomatics.engines.asking import ask
from axiomatics.engines.confirmation import confirmed
from axiomatics.engines.result import Confirmation
from axiomatics.engines.vacuity import with_vacuity_noted


def measured(cell, **options):
    question, start = ask(cell.rule, cell.axiom, **options), time.process_time()
    pending = with_vacuity_noted(
        question, replace(cell, confirmation=Confirmation("unfinished")), Clock()
    )
    result = confirmed(question, pending, Clock(), lambda _: None)
    return result.confirmed_parties, time.process_time() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="also run --confirm 4")
    large, cells = parser.parse_args().large, table(confirm=0)
    found = [(cell, *measured(cell)) for cell in cells]
    rows = [(c.rule, c.axiom, c.verdict, parties, f"{t:.2f}") for c, parties, t in found]
    print_table("Table 1", ["rule", "axiom", "verdict", "confirmed parties", "seconds"], rows)
    seconds = [each for _, _, each in found]
    print(f"\nThe median is {median(seconds):.2f} s, and the most is {max(seconds):.2f} s.")
    if large:
        parties, seconds = measured(cells["gp", "set-maximality"], confirm=4)
        print(f"With --confirm 4, GP's set-maximality reaches {parties} in {seconds:.1f} s.")


if __name__ == "__main__":
    main()
