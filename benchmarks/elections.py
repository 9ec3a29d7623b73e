"""Time and memory of counting large elections, as Markdown tables.

    python benchmarks/elections.py [--large]

Each row is measured in a process of its own, so that nothing is cached and its peak memory is its
own. All ballots but Tasmania's are synthetic.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from itertools import chain, islice
from pathlib import Path
from random import Random

import numpy as np
from measuring import apart, peak_megabytes, print_table, timed

from axiomatics.ballots.formats.options import LAYOUTS
from axiomatics.ballots.reading import read_ballots
from axiomatics.ballots.writing import write_ballots
from axiomatics.elections.counting import elect
from axiomatics.elections.threshold import parse_threshold
from axiomatics.model.arrays.optimise import TimeLimitError
from axiomatics.model.arrays.profile import ArrayProfile
from axiomatics.rules import load_rule

PARTIES = tuple(f"p{number:02}" for number in range(38))
TASMANIA = Path(__file__).resolve().parents[2] / "shared/data/ballots/senate_2019_tas.soi.gz"
THRESHOLD = parse_threshold("5%")
SURVEY_SEEDS = range(3)

# name: how fast popularity falls from party to party, and the mean length of a ballot
SURVEYS = {
    "a few large parties, short ballots": (1.3, 4),
    "a few large parties, long ballots": (1.3, 10),
    "many middling parties, short ballots": (0.7, 4),
    "many middling parties, long ballots": (0.7, 10),
}
# Unlike any real election: most parties have about 2.5% and any of them could be lifted to 5%.
WORST_SURVEY = (0, 4)


def synthetic_rankings(random, voters, steepness, mean_length):
    """Draw rows of party numbers, padded with -1. Voters like popular parties near them."""
    appeal = -steepness * np.log(np.arange(1, len(PARTIES) + 1))
    # A fixed scattering of the parties, so that every batch of voters faces the same ones.
    positions = np.arange(len(PARTIES)) * 0.618 % 1
    liking = appeal - 4 * abs(random.random((voters, 1)) - positions)
    ranks = np.argsort(-liking - random.gumbel(size=liking.shape)).astype(np.int8)
    lengths = random.geometric(1 / mean_length, (voters, 1))
    ranks[np.arange(len(PARTIES)) >= lengths] = -1
    return ranks


def distinct_ballots(number):
    """Return so many different truncated rankings, and a count from 1 to 9 for each."""
    random, rows = np.random.default_rng(0), {}
    while len(rows) < number:
        rows.update(dict.fromkeys(map(bytes, synthetic_rankings(random, 100_000, 1, 10))))
    ranks = np.frombuffer(b"".join(rows), np.int8).reshape(-1, len(PARTIES))[:number]
    return ranks, random.integers(1, 10, number)


def save_ballots(number, path):
    np.savez(path, *distinct_ballots(number))


def count_arrays(path, name):
    ranks, counts = np.load(path).values()
    building, profile = timed(lambda: ArrayProfile.from_arrays(PARTIES, ranks, counts))
    rule = load_rule(name)
    counting, selected = timed(lambda: rule(profile, THRESHOLD.votes(profile)))
    return building, counting, peak_megabytes(), len(selected)


def array_rows(folder, sizes):
    for number in sizes:
        path = folder / f"{number}.npz"
        apart(save_ballots, number, path)
        for name in "do", "stv", "gp":
            building, counting, peak, selected = apart(count_arrays, path, name)
            figures = f"{building:.2f} s", f"{counting:.2f} s", f"{peak:,.0f} MB"
            yield f"{number:,}", name, selected, *figures


def save_file(arrays, path):
    write_ballots(ArrayProfile.from_arrays(PARTIES, *np.load(arrays).values()), path)


def read_and_count(path):
    reading, ballots = timed(lambda: read_ballots(path))
    counting, _ = timed(lambda: elect(ballots, THRESHOLD))
    return f"{reading:.2f} s", f"{counting:.2f} s", f"{peak_megabytes():,.0f} MB"


def file_rows(folder):
    for path in folder / "million.soi", folder / "million.abif":
        apart(save_file, folder / "1000000.npz", path)
        yield path.suffix, f"{path.stat().st_size / 1e6:.0f} MB", *apart(read_and_count, path)


def table_lines(layout, rows):
    """Return the lines of a synthetic table of 12 parties, of which voters rank up to five."""
    names, random = PARTIES[:12], Random(0)
    orders = (random.sample(names, random.randint(1, 5)) for _ in range(rows))
    votes = ([random.randrange(1000) for _ in names] for _ in range(rows))

    def boxes(order):
        return ",".join(str(order.index(name) + 1) if name in order else "" for name in names)

    grid = [(name, rank) for name in names for rank in range(5)]
    header, lines = {
        "ranks": (
            "rank 1,rank 2,rank 3,rank 4,rank 5",
            (",".join([*o, *[""] * 4][:5]) for o in orders),
        ),
        "parties": (",".join(names), map(boxes, orders)),
        "ranking": ("ranking", map(" > ".join, orders)),
        "boxes": ("preferences", (f'"{boxes(order)}"' for order in orders)),
        "long": (
            "voter,rank,party",
            (f"{v},{r},{name}" for v, o in enumerate(orders) for r, name in enumerate(o, 1)),
        ),
        "marks": (
            ",".join(f"{name} (rank {rank + 1})" for name, rank in grid),
            (",".join("01"[o[r : r + 1] == [name]] for name, r in grid) for o in orders),
        ),
        "totals": (
            "district,party,votes",
            (
                f"d{d},{p},{n}"
                for d, row in enumerate(votes)
                for p, n in zip(names, row, strict=True)
            ),
        ),
        "districts": (
            f"district,{','.join(names)},total",
            (f"d{d},{','.join(map(str, row))},{sum(row)}" for d, row in enumerate(votes)),
        ),
    }[layout]
    return (f"{line}\n" for line in chain([header], islice(lines, rows)))


def read_table(path):
    seconds, _ = timed(lambda: read_ballots(path))
    return f"{seconds:.1f} s, {peak_megabytes():,.0f} MB"


def layout_rows(folder, sizes):
    path = folder / "table.csv"
    for layout in LAYOUTS:
        figures = []
        for rows in sizes:
            with path.open("w") as file:
                file.writelines(table_lines(layout, rows))
            figures.append(apart(read_table, path))
        yield layout, *figures


def tasmania_rows():
    for rules in ["do", "stv", "gp"], ["maxp"], ["maxr"]:
        command = [sys.executable, "-m", "axiomatics", "elect", TASMANIA, "--threshold=5%"]
        command += ["--json", *(f"--rule={rule}" for rule in rules)]
        seconds, output = timed(lambda command=command: subprocess.check_output(command))
        results = json.loads(output)["results"]
        wasted = ", ".join(str(results[rule]["unrepresented"]) for rule in rules)
        yield ", ".join(rules), wasted, f"{seconds:.2f} s"


def solve_survey(shape, seed, name):
    ranks = synthetic_rankings(np.random.default_rng(seed), 3000, *shape)
    profile = ArrayProfile.from_arrays(PARTIES, ranks, np.ones(len(ranks), int))
    try:
        return timed(lambda: elect(profile, THRESHOLD, rules=name, timeout=30))[0]
    except TimeLimitError:
        return None


def survey_rows(with_worst):
    for survey, shape in SURVEYS.items():
        for name in "maxp", "maxr":
            times = [apart(solve_survey, shape, seed, name) for seed in SURVEY_SEEDS]
            yield survey, name, ", ".join(map(show_time, times))
    if with_worst:
        for name in "maxp", "maxr":
            seconds = apart(solve_survey, WORST_SURVEY, 0, name)
            yield "all parties alike, one seed", name, show_time(seconds)


def show_time(seconds):
    return "time-out" if seconds is None else f"{seconds:.2f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument(
        "--large",
        action="store_true",
        help="add ten million ballots, long tables and the worst survey",
    )
    large = parser.parse_args().large
    sizes = [100_000, 1_000_000, *([3_000_000, 10_000_000] if large else [])]
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "Synthetic distinct ballots, 38 parties, 5%",
            ["ballots", "rule", "selected", "build", "count", "peak"],
            array_rows(Path(folder), sizes),
        )
        print_table(
            "The same million ballots from a file",
            ["format", "size", "read", "count under do, stv and gp", "peak"],
            file_rows(Path(folder)),
        )
        rows = [100_000, *([1_000_000] if large else [])]
        print_table(
            "Reading synthetic CSV tables of 12 parties: time and peak",
            ["layout", *(f"{number:,} rows" for number in rows)],
            layout_rows(Path(folder), rows),
        )
    if TASMANIA.is_file():
        print_table(
            "Tasmania 2019 at 5%, from the start of the process",
            ["rules", "unrepresented", "read and count"],
            tasmania_rows(),
        )
    else:
        print("\nTasmania is skipped: its ballots belong to others, and ../shared/data is absent.")
    print_table(
        "Synthetic surveys of 3,000 voters, 38 parties, 5%, time-out 30 s",
        ["survey", "rule", f"{len(SURVEY_SEEDS)} seeds"],
        survey_rows(with_worst=large),
    )


if __name__ == "__main__":
    main()
