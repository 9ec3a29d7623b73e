"""The table, single searches and start-up, each in a new process with nothing cached.

python benchmarks/proofs.py [--large] [--only WORD] [--beside FOLDER]

With `--beside`, each command is also timed in the checkout of the release 8a5c046 in that folder.
"""

import argparse
import json
from collections import Counter
from contextlib import chdir
from pathlib import Path
from statistics import median

from measuring import print_table, python

from axiomatics.axioms.catalogue import axiom_names

SAMPLES = Path(__file__).resolve().parents[1] / "tests/prover/samples/natural_rules.py"
PAPER = [word for name in axiom_names()[:17] for word in ("--axiom", name)]
GREEDY = ("borda_greedy", "copeland_greedy", "schulze", "leximin")
UNCONFIRMED = ["--confirm", 0]


def work(large):
    yield "`table`", ["table"]
    yield "`table --confirm 0`", ["table", *UNCONFIRMED]
    yield (
        "`search --rule gp --axiom monotonicity`",
        ["search", "--rule", "gp", "--axiom", "monotonicity"],
    )
    for rule in ("do+", "stv+", "gp+"):
        asked = ["--rule", rule, "--axiom", "direct-winners", "--max-parties", 4, "--engine", "z3"]
        yield f"`direct-winners` of `{rule}`, 4 parties", ["search", *asked, *UNCONFIRMED]
    for rule in GREEDY:
        asked = ["--rule", f"{SAMPLES}:{rule}", "--axiom", "set-maximality", "--timeout", 45]
        yield f"`set-maximality` of `{rule}`, 4 parties", ["search", *asked, "--max-parties", 4]
    asked = ["--rule", f"{SAMPLES}:copeland_greedy", *PAPER, "--max-parties", 4]
    yield "`check` of `copeland_greedy`, 17 axioms, 4 parties", ["check", *asked]
    for parties in (3, 4) if large else (3,):
        asked = ["--rule", "all", *PAPER, "--max-parties", parties, *UNCONFIRMED]
        yield f"8 rules and 17 axioms, {parties} parties", ["table", *asked]
    for parties in (5, 6) if large else (5,):
        asked = ["--max-parties", parties, "--engine", "z3", *UNCONFIRMED]
        yield f"`table --engine z3`, {parties} parties", ["table", *asked]


def outcome(cell):
    if cell["verdict"] != "holds":
        return "smallest" if cell["minimal"] else "**open**"
    parties = "any number of" if cell.get("any_parties") else cell["scope"]["parties"]
    return f"proved at {parties} parties"


def earlier_seconds(folder, options):
    """Time the command in the earlier release, which has no second prover to turn off."""
    given = options[:-2] if options[-2:] == UNCONFIRMED else options
    with chdir(folder):
        return f"{python('-m', 'axiomatics', *given, '--json')[0]:.1f}"


def command_rows(large, only, beside):
    for name, options in work(large):
        if only in name:
            seconds, output = python("-m", "axiomatics", *options, "--json")
            document = json.loads(output)
            found = Counter(map(outcome, document.get("cells", [document])))
            yield (
                name,
                f"{seconds:.1f}",
                *([earlier_seconds(beside, options)] if beside else []),
                ", ".join(f"{n} {what}" for what, n in sorted(found.items())),
            )


def start_up_rows():
    for name, arguments in (
        ("`import axiomatics`", ["-c", "import axiomatics"]),
        ("`axiomatics --help`", ["-m", "axiomatics", "--help"]),
    ):
        seconds = median(python(*arguments)[0] for _ in range(9))
        yield name, f"{seconds:.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="go on to six parties")
    parser.add_argument("--only", default="", help="only the rows with this in their name")
    parser.add_argument("--beside", metavar="FOLDER", help="a checkout of 8a5c046 to time too")
    given = parser.parse_args()
    header = ["work", "seconds", *["at 8a5c046"] * bool(given.beside), "result"]
    print_table("Commands", header, command_rows(given.large, given.only, given.beside))
    if not given.only:
        print_table("Start-up, median of 9", ["work", "seconds"], start_up_rows())


if __name__ == "__main__":
    main()
