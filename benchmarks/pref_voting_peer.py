"""IRV's monotonicity on full rankings, beside pref_voting's check on every profile.

    python benchmarks/pref_voting_peer.py

IRV is STV at τ = n. Both sides eliminate the later of two tied candidates, go upward in candidates
and then in voters, and give the first size that fails. The peer is timed both going through every
profile and stopping at its first violation. Each time is that of a whole process.
"""

import json
import sys
from importlib.metadata import version
from importlib.util import find_spec
from itertools import product

from measuring import print_table, python

WORK = [(4, 6, "the end"), (4, 6, "first violation"), (3, 20, "first violation")]
"""Candidates, voters, and how far the peer goes."""


def theirs(most_candidates, most_voters, extent):
    from pref_voting.generate_profiles import enumerate_anon_profile
    from pref_voting.iterative_methods import instant_runoff_tb
    from pref_voting.monotonicity_axioms import has_monotonicity_violation

    def irv(profile):
        return instant_runoff_tb(profile, tie_breaker=sorted(profile.candidates, reverse=True))

    failures = (
        size
        for size in product(range(2, most_candidates + 1), range(1, most_voters + 1))
        for profile in enumerate_anon_profile(*size)
        if has_monotonicity_violation(profile, irv)
    )
    return min(failures, default=None) if extent == "the end" else next(failures, None)


def ours(candidates, voters):
    options = "search --rule stv --axiom monotonicity --full-rankings --single-winner --json"
    bounds = "--max-parties", candidates, "--max-voters", voters
    seconds, output = python("-m", "axiomatics", *options.split(), *bounds)
    result = json.loads(output)
    assert result["stopped"] == "finished", result
    witness = result["witness"]
    return seconds, witness and [len(witness["parties"]), witness["tau"]]


def rows():
    for candidates, voters, extent in WORK:
        our_seconds, our_size = ours(candidates, voters)
        their_seconds, output = python(__file__, candidates, voters, extent)
        if json.loads(output) != our_size:
            sys.exit(f"The answers differ: {our_size} here, and {output} in pref_voting.")
        ratio = their_seconds / our_seconds
        yield (
            f"{candidates} candidates, up to {voters} voters",
            extent,
            "fails at {} candidates and {} voters".format(*our_size) if our_size else "holds",
            f"{their_seconds:.1f}",
            f"{our_seconds:.2f}",
            f"{ratio:.1f}",
        )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(theirs(*map(int, sys.argv[1:3]), sys.argv[3])))
    elif find_spec("pref_voting"):
        header = ["work", "peer stops at", "answer", "peer (s)", "ours (s)", "times faster"]
        print_table(
            f"IRV's monotonicity, beside pref_voting {version('pref_voting')}", header, rows()
        )
    else:
        print('Skipped: pref_voting is not installed (pip install ".[peers]").')
