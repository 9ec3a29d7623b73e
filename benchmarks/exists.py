"""Time and memory of questions about all rules, as a Markdown table.

    python benchmarks/exists.py [--large | --guided]

Each row is measured in a process of its own, so that nothing is cached and its peak memory is its
own. The time includes the second check of the answer.
"""

import argparse
from functools import partial

from measuring import apart, peak_megabytes, print_table, timed

from axiomatics import Violation
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural
from axiomatics.theory.questions import exists, forces, implies

DO = ["direct-winners", "reinforcement"]
STV = ["direct-winners", "losing-parties"]
GIBBARD = ["representative-sp", "unanimity"]
RESTRICTED = ["representative-sp-one-risky", "share-sp-representative-first"]

USUAL = [
    (partial(exists, ["local-stability"], tau=2), 3, 3),
    (partial(exists, GIBBARD), 3, 3),
    (partial(exists, GIBBARD, tau=3, domain=Domain(full_rankings=True)), 3, 3),
    (partial(exists, ["representative-sp-one-risky", *STV]), 3, 3),
    (partial(exists, ["set-maximality", "monotonicity"]), 3, 3),
    (partial(exists, ["share-sp"]), 3, 3),
    (partial(exists, ["solid-coalitions", "set-maximality", *RESTRICTED]), 3, 3),
    (partial(forces, DO, "do", room=7), 3, 2),
    (partial(forces, DO, "do", room=9), 3, 3),
    (partial(forces, STV, "stv", generic=True), 3, 3),
    (partial(implies, ["losing-parties"], "threshold-monotonicity"), 3, 3),
    (partial(implies, ["set-maximality"], "representative-sp-one-risky"), 3, 3),
    (partial(implies, ["share-sp"], "representative-sp"), 3, 3),
]
LARGE = [
    (partial(exists, ["set-maximality", "monotonicity"]), 3, 4),
    (partial(exists, ["set-maximality", "monotonicity"]), 4, 3),
    (partial(forces, DO, "do", room=11), 3, 4),
    (partial(forces, DO, "do", room=10), 4, 2),
    (partial(forces, STV, "stv", generic=True), 3, 5),
]


def preference_reversal(rule, profile, tau, pick):
    """No voter gets a better winner by reversing her ranking."""
    voter = pick.voter(profile)
    truthful = voter.best(rule(profile, tau))
    reversed_ = voter.best(rule(profile.replace(voter, voter.ranking[::-1]), tau))
    if voter.prefers(reversed_, truthful):
        return Violation(f"By reversing her ranking the voter gets {reversed_}.")
    return None


CONDORCET = ["weak-efficiency", "condorcet-winner"]
one_winner = partial(partial, exists, domain=Domain(full_rankings=True, single_winner=True))
GUIDED = [
    (partial(exists, ["weak-efficiency", "direct-winners", "threshold-monotonicity"]), 3, 8),
    (partial(exists, ["set-maximality", "threshold-monotonicity", "participation"]), 3, 8),
    (partial(exists, ["set-maximality", "monotonicity"]), 3, 8),
    (partial(exists, [*STV, "participation"]), 3, 8),
    (
        partial(exists, ["set-maximality", "losing-parties", "clones", "unrepresented-voters"]),
        3,
        10,
    ),
    (partial(exists, ["solid-coalitions", "losing-parties", "monotonicity"]), 3, 10),
    (one_winner([*CONDORCET, "participation"]), 4, 12),
    (one_winner([*CONDORCET, "participation"], timeout=120), 4, 11),
    (one_winner([*CONDORCET, preference_reversal]), 4, 15),
]


def size_of(proof):
    voters = max(profile.voters for profile, _ in proof.elections.values())
    return f"{plural(len(proof.elections), 'election')}, {voters} voters"


def measure(question, parties, voters):
    seconds, answer = timed(lambda: question(max_parties=parties, max_voters=voters))
    axioms, *other = question.args
    generic = ["generic"] * question.keywords.get("generic", False)
    return [
        " ".join([question.func.__name__, *other, *generic]),
        ", ".join(getattr(each, "__name__", each) for each in axioms),
        str(answer.bounds),
        f"{answer.verdict}: {size_of(answer.proof)}" if answer.proof else answer.verdict,
        f"{seconds:.1f} s",
        f"{peak_megabytes():.0f} MB",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--large", action="store_true", help="add bounds that take minutes")
    parser.add_argument("--guided", action="store_true", help="ask beyond what can be listed")
    options = parser.parse_args()
    rows = GUIDED if options.guided else USUAL + LARGE * options.large
    header = ["question", "axioms", "bounds", "verdict", "time", "memory"]
    print_table("Questions about all rules", header, (apart(measure, *row) for row in rows))


if __name__ == "__main__":
    main()
