"""How often IRV fails monotonicity, beside pref_voting's check on the same synthetic samples.

    python benchmarks/frequency_peer.py

IRV is STV at τ = n, and both sides eliminate the later of two tied candidates. Times are CPU
seconds in one process, after a first run that lets the peer compile. Ours include drawing the
samples; the peer is handed them. The two must agree on every sample.
"""

import os
import sys
from importlib.metadata import version
from importlib.util import find_spec

from measuring import print_table

from axiomatics import check_election
from axiomatics.runs.frequency import frequency

WORK = [(3, 30, 2000), (4, 30, 500), (5, 50, 100), (6, 100, 20)]
"""Candidates, voters and samples."""


def theirs(profiles):
    from pref_voting.iterative_methods import instant_runoff_tb
    from pref_voting.monotonicity_axioms import has_monotonicity_violation
    from pref_voting.profiles import Profile

    def irv(profile):
        return instant_runoff_tb(profile, tie_breaker=sorted(profile.candidates, reverse=True))

    return [has_monotonicity_violation(Profile(*each), irv) for each in profiles]


def ours(candidates, voters, samples):
    size = {"parties": candidates, "voters": voters, "samples": samples}
    return frequency("stv", "monotonicity", threshold=voters, jobs=1, **size)


def drawn(culture, voters, samples):
    return [culture.draw(0, sample, voters)[0] for sample in range(samples)]


def in_numbers(profile):
    rankings, counts = zip(*profile.items(), strict=True)
    return [[*map(profile.parties.index, ranking)] for ranking in rankings], list(counts)


def cpu_timed(work, *arguments):
    """Workers included."""
    start = sum(os.times()[:4])
    answer = work(*arguments)
    return sum(os.times()[:4]) - start, answer


def rows():
    for candidates, voters, samples in WORK:
        culture = ours(candidates, voters, 1).culture
        drawing, profiles = cpu_timed(drawn, culture, voters, samples)
        numbered = list(map(in_numbers, profiles))
        theirs(numbered[:3])
        our_seconds, (cell,) = cpu_timed(ours, candidates, voters, samples)
        their_seconds, failed = cpu_timed(theirs, numbered)
        # With equal totals, it is enough that each of the peer's violations is one here too.
        if cell.violations != sum(failed) or not all(
            check_election("stv", profile, voters, "monotonicity").cells[0].witness
            for profile, fails in zip(profiles, failed, strict=True)
            if fails
        ):
            sys.exit(f"The answers differ: {cell.violations} here, {sum(failed)} in pref_voting.")
        times = (f"{seconds:.2f}" for seconds in (their_seconds, our_seconds, drawing))
        ratio = f"{their_seconds / our_seconds:.1f}"
        yield candidates, voters, samples, cell.violations, *times, ratio


if __name__ == "__main__":
    if find_spec("pref_voting"):
        header = ["candidates", "voters", "samples", "violations", "peer (s)", "ours (s)"]
        title = f"How often IRV fails monotonicity, beside pref_voting {version('pref_voting')}"
        print_table(title, [*header, "of that, drawing (s)", "times faster"], rows())
    else:
        print('Skipped: pref_voting is not installed (pip install ".[peers]").')
