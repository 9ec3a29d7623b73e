"""Checks proofs for any number of parties against the bounded prover and a random search.

python -m prover.general.fuzzer [RULES]
"""

import sys
from collections import Counter
from itertools import cycle, islice
from random import Random
from textwrap import indent

from prover.alone import search
from prover.grammar import SCORES, compiled, simple_rules, written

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
OF_TWO_RUNS = ["candidacy", "later-no-harm", "later-no-help"]
EFFORT = 1_000_000
KEEP_THE_STRONG = "S = {v for v, score in profile.scores(S).items() if score >= tau}"
STYLES = {
    "best": """
S = profile.best_feasible(tau, key=lambda _, S: (<Room>, profile.represented(S)))""",
    "slice": f"""
S = list(<Order>)[<Cut>]
{KEEP_THE_STRONG}""",
    "prefix": """
S = set()
for v in <Order>:
    if first[v] < <Bar>:
        break
    S.add(v)""",
    "counted": f"""
S = set(P)
for turn in range(<Rounds>):
    scores = profile.scores(S)
    if not profile.is_feasible(S, tau):
        S.remove(<Extreme>((v for v in <Order> if v in S), key=lambda v: <Score>))
{KEEP_THE_STRONG}""",
    "running best": """
S = set(P)
while not profile.is_feasible(S, tau):
    scores, loser = profile.scores(S), None
    for v in <Order>:
        if v in S and (loser is None or scores[v] <Compares> scores[loser]):
            loser = v
    S.remove(loser)""",
    "recursion": """
def rest(S):
    if profile.is_feasible(S, tau):
        return S if <Room> else frozenset()
    scores = profile.scores(S)
    return rest(S - {<Extreme>(scores, key=lambda v: <Score>)})
S = rest(frozenset(P))""",
    "tally": f"""
tally = Counter()
for ranking, count in profile.items():
    if ranking and <Counted>:
        tally[ranking[<End>]] += count
S = {{v for v in P if tally[v] >= <Bar>}}
{KEEP_THE_STRONG}""",
}
"""Rules for each special summary. The holes are those of the grammar, and those of `CHOICES`."""
CHOICES = {
    "<Cut>": [":", ":5", "-5:", "1:", ":-1"],
    "<Rounds>": ["len(P)", "len(P) - 1", "min(len(P), 4)", "len(P), 0, -1"],
    "<Compares>": ["<", "<=", ">", "!="],
    "<Counted>": ["True", "True", "len(ranking) < 4", "len(P) < 5"],
    "<End>": ["0", "0", "-1"],
}


def styled_rules(seed):
    """Yield endless feasible rules, in each of the styles in turn."""
    random = Random(seed)
    for text in cycle(STYLES.values()):
        for hole, choices in CHOICES.items():
            text = text.replace(hole, random.choice(choices))
        body = f"{SCORES}{written(random, text, 9)}\nreturn S"
        yield compiled(f"def fuzzed(profile, tau):\n{indent(body, '    ')}\n")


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


def tally(rules, seed=0, kind="Simple", effort=EFFORT):
    random, said = Random(seed), Counter()
    source = styled_rules(seed) if kind == "Styled" else simple_rules(seed, kind)
    for rule in islice(source, rules):
        names = random.sample(AXIOMS, 3)
        if kind == "Styled":
            names = ["direct-winners", "homogeneity", random.choice([names[0], *OF_TWO_RUNS])]
        for axiom in map(load_axiom, names):
            try:
                prove(rule, axiom, Clock(), effort)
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
    said = tally(rules, seed=1) + tally(rules // 3, seed=1, kind="Shared")
    print(dict(said + tally(rules // 3, seed=1, kind="Styled", effort=4 * EFFORT)))
