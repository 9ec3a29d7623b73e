"""The table, single searches and start-up, each in a new process with nothing cached.

python benchmarks/proofs.py [--large]
"""

import argparse
import json
from statistics import median

from measuring import apart, peak_megabytes, print_table, python, timed

from axiomatics import search


def cells(*options):
    seconds, output = python("-m", "axiomatics", *options, "--json")
    document = json.loads(output)
    return seconds, document.get("cells", [document])


def summary(found):
    proved = [cell["scope"] for cell in found if cell["verdict"] == "holds"]
    scopes = {f"{scope['parties']} parties" for scope in proved if scope["voters"] is None}
    smallest = sum(cell["minimal"] for cell in found)
    said = [f"{len(proved)} proved at {', '.join(sorted(scopes))}"] if proved else []
    left = len(found) - len(proved) - smallest
    return ", ".join([*said, f"{smallest} smallest", *[f"**{left} open**"] * bool(left)])


def command_rows(large):
    seconds, output = python("-m", "axiomatics", "table")
    agreement = next(line for line in output.splitlines() if "agreement" in line)
    yield "`table`", f"{seconds:.1f}", agreement
    commands = [
        "search --rule gp --axiom monotonicity",
        "table --rule all --axiom all --max-parties 3",
        *["table --max-parties 5"] * large,
    ]
    for command in commands:
        seconds, found = cells(*command.split())
        yield f"`{command}`", f"{seconds:.1f}", summary(found)


def start_up_rows():
    for name, arguments in (
        ("`import axiomatics`", ["-c", "import axiomatics"]),
        ("`axiomatics --help`", ["-m", "axiomatics", "--help"]),
    ):
        seconds = median(python(*arguments)[0] for _ in range(9))
        yield name, f"{seconds:.2f}"


def one_search(rule, axiom, options):
    seconds, result = timed(lambda: search(rule, axiom, **options))
    assert result.stopped == "finished", result
    return f"{seconds:.2f} s, {peak_megabytes():.0f} MB"


def party_rows(large):
    for rule in ("do", "stv", "gp", "do+", "stv+", "gp+", "maxp", "maxr"):
        # Each rule keeps its axiom, and nearly all the time goes on tracing.
        axiom = "weak-efficiency" if rule.startswith("max") else "unanimity"
        most = 5 if large and rule in ("do", "stv", "gp") else 4
        sizes = [{"engine": "z3", "max_parties": parties} for parties in range(2, most + 1)]
        yield rule, *(apart(one_search, rule, axiom, size) for size in sizes), *[""] * (5 - most)


def voter_rows():
    for engine, bounds in (("z3", (4, 40, 400, None)), ("enumerate", (2, 3, 4, 5))):
        for voters in bounds:
            options = {"engine": engine, "max_parties": 3, "max_voters": voters}
            yield engine, voters or "any", apart(one_search, "stv", "losing-parties", options)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="go on to five parties")
    large = parser.parse_args().large
    print_table("Commands", ["command", "seconds", "result"], command_rows(large))
    print_table("Start-up, median of 9", ["work", "seconds"], start_up_rows())
    header = ["rule", *(f"{parties} parties" for parties in range(2, 6))]
    print_table("Tracing a rule and proving one axiom", header, party_rows(large))
    header = ["engine", "voters", "time, peak memory"]
    print_table("STV and losing-parties at three parties", header, voter_rows())


if __name__ == "__main__":
    main()
