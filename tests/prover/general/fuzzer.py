"""Checks proofs for any number of parties against the bounded prover and a random search.

python -m prover.general.fuzzer [RULES]
"""

import sys
from collections import Counter
from itertools import islice
from random import Random

from prover.alone import search
from prover.grammar import simple_rules

from axiomatics import Profile
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock
from axiomatics.model import Election
from axiomatics.model.domain import Domain, party_names
from axiomatics.prover.general.proof import prove
from axiomatics.prover.refusals import Unsupported
from axiomatics.rules import load_rule

AXIOMS = [
    *("set-maximality", "direct-winners", "weak-efficiency", "threshold-monotonicity", "unanimity"),
    *(
        "losing-parties",
        "reinforcement",
        "monotonicity",
        "solid-coalitions",
        "unrepresented-voters",
    ),
]
EFFORT = 1_000_000


def election(random, parties):
    rankings = (random.sample(parties, random.randint(0, 4)) for _ in range(random.randint(3, 12)))
    profile = Profile([(ranking, random.randint(1, 3)) for ranking in rankings], parties)
    return Election(profile, random.randint(1, max(profile.voters // random.randint(1, 6), 1)))


def random_search(rule, axiom, random):
    """Return a counterexample among synthetic elections with five to ten parties, or None."""
    examiner = Examiner(load_rule(rule), axiom, Domain())
    for size in range(5, 11):
        # Random elections seldom have many winners, and here every party is one.
        tied = Election(Profile({(party,): 1 for party in party_names(size)}), 1)
        if finding := next(examiner.findings(Case(*tied, tied)), None):
            return finding
        for _ in range(3):
            first, second = (election(random, party_names(size)) for _ in range(2))
            if finding := next(examiner.findings(Case(*first, second)), None):
                return finding
    return None


def tally(rules, seed=0, kind="Simple"):
    random, said = Random(seed), Counter()
    for rule in islice(simple_rules(seed, kind), rules):
        for axiom in map(load_axiom, random.sample(AXIOMS, 3)):
            try:
                prove(rule, axiom, Clock(), EFFORT)
            except Unsupported:
                said["not proved"] += 1
                continue
            said["proved"] += 1
            bounded = search(rule, axiom, engine="z3", max_parties=3)
            assert bounded.verdict != "violated", f"{rule.__doc__}\n{bounded}"
            assert not (found := random_search(rule, axiom, random)), f"{rule.__doc__}\n{found}"
    return said


if __name__ == "__main__":
    rules = int(sys.argv[1]) if sys.argv[1:] else 300
    print(dict(tally(rules, seed=1) + tally(rules // 3, seed=1, kind="Shared")))
