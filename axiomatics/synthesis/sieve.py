"""Sorting out candidates with plain runs, which are far cheaper than proofs.

A candidate meets first the counterexamples that others have failed on, and then random elections.
Passing proves nothing, and a mistake here can only lose a rule.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from math import ceil
from random import Random
from typing import Self

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Choice, Examiner
from axiomatics.clock import TimeUp
from axiomatics.model import Election, Outcome, Profile, Ranking
from axiomatics.model.domain import Domain, party_names
from axiomatics.synthesis.candidates import Candidate, candidates
from axiomatics.synthesis.grammar import MOST_LINES
from axiomatics.synthesis.lattice import AxiomSet

_RANDOM_CASES = 500
_MOST_RUNS = 6_000
"""The random test of one candidate and one axiom ends after so many runs of the axiom."""
_FOR_RARE_FAILURES = 12
"""The test is so many times longer for an axiom whose failures are known to be rare."""
_MOST_UNPROVED = 3
"""An axiom is given up once the prover has left it undecided for so many different rules."""


class Sieve:
    """What is known of the candidates, each of which goes by its position in `candidates()`."""

    def __init__(self, axioms: Sequence[Axiom]) -> None:
        self.axioms = {axiom.name: axiom for axiom in axioms}
        self.counterexamples: dict[str, list[tuple[Case, tuple[Choice, ...]]]] = defaultdict(list)
        self.hard_elections: list[Election] = []
        """Elections on which some axioms conflict, so that many rules fail there."""
        self.rarely_failing: set[str] = set()
        """The axioms on which it took a full proof to refute some survivor."""
        self.unproved: dict[str, list[int]] = defaultdict(list)
        """For each axiom, the candidates on which the prover came to no verdict."""
        self.proved: set[tuple[int, str]] = set()
        self.dropped: dict[int, set[str]] = defaultdict(set)
        """For each candidate, the axioms that it fails, or that we cannot prove of it."""
        self.survivors: dict[AxiomSet, int] = {}
        """The maximal sets of axioms that some candidate passes, each with the first that does."""
        self._tested: set[tuple[int, str, int]] = set()

    def sift(self, fewest: int) -> Self:
        """Find the `survivors` among the sets of at least `fewest` axioms."""
        known = -1
        # A counterexample to a late candidate may also refute an earlier one.
        while known < (known := sum(map(len, self.counterexamples.values()))):
            self.survivors = {}
            for number in range(len(candidates())):
                if kept := self._new_set(number, fewest):
                    smaller = {each: n for each, n in self.survivors.items() if not each < kept}
                    self.survivors = {**smaller, kept: number}
                    if len(kept) == len(self.axioms):
                        break
        return self

    def _new_set(self, number: int, fewest: int) -> AxiomSet | None:
        """Return the axioms that the candidate passes, unless an earlier one passes them all."""
        dropped = self.dropped[number]

        def is_new() -> bool:
            kept = self.axioms.keys() - dropped
            return len(kept) >= fewest and not any(kept <= each for each in self.survivors)

        if not is_new():
            return None
        for test in self._passes_known_cases, self._seems_provable, self._passes_random_cases:
            for name in self.axioms:
                if not (name in dropped or (number, name) in self.proved or test(number, name)):
                    dropped.add(name)
                    if not is_new():
                        return None
        return frozenset(self.axioms.keys() - dropped)

    def _passes_known_cases(self, number: int, name: str) -> bool:
        examiner, known = self._examiner(number, name), self.counterexamples[name]
        for position, (case, choices) in enumerate(known):
            if next(examiner.findings(case, choices), None):
                # Similar candidates follow each other, so this one is tried first next time.
                known.insert(0, known.pop(position))
                return False
        return True

    def _seems_provable(self, number: int, name: str) -> bool:
        """Return False if the rule is too long, or selects like one that could not be proved."""
        candidate, unproved = candidates()[number], self.unproved[name]
        if len(unproved) >= _MOST_UNPROVED or candidate.source.count("\n") > MOST_LINES:
            return False
        return all(_behaviour(candidate) != _behaviour(candidates()[each]) for each in unproved)

    def _passes_random_cases(self, number: int, name: str) -> bool:
        """Try all picks, on the counterexamples to every axiom and then on random cases."""
        scale = _FOR_RARE_FAILURES if name in self.rarely_failing else 1
        if (number, name, scale) in self._tested:
            return True
        examiner, runs = self._examiner(number, name), count()

        def tick() -> None:
            if next(runs) > scale * _MOST_RUNS:
                raise TimeUp

        examiner.tick, traits = tick, examiner.axiom.traits
        shared = [case for known in self.counterexamples.values() for case, _ in known]
        shared += [Case(*each) for each in self.hard_elections]
        with suppress(TimeUp):
            for case in [*shared, *_random_cases(scale, traits.elections, traits.cloned)]:
                is_suitable = len(case.elections) == traits.elections
                if is_suitable and (found := next(examiner.findings(case), None)):
                    self.counterexamples[name].insert(0, (case, found.choices))
                    return False
        self._tested.add((number, name, scale))
        return True

    def _examiner(self, number: int, name: str) -> Examiner:
        return Examiner(candidates()[number].select, self.axioms[name], Domain(), premise_met=True)


@cache
def _behaviour(candidate: Candidate) -> list[Outcome]:
    return [candidate.select(case.profile, case.tau) for case in _random_cases(1, 1, False)]


@cache
def _random_cases(scale: int, elections: int, cloned: bool) -> list[Case]:
    """Return seeded cases of two to five parties. With `cloned`, two of them are clones."""
    chance, cases = Random(0), []
    for _ in range(scale * _RANDOM_CASES):
        parties = party_names(chance.choice([2, *[3] * 9, *[4] * 9, 5]))
        first, *second = (_random_election(chance, parties, cloned) for _ in range(elections))
        cases.append(Case(*first, *second))
    return cases


def _random_election(chance: Random, parties: Ranking, cloned: bool) -> Election:
    original, clone = chance.sample(parties, 2)
    others = [party for party in parties if not (cloned and party == clone)]
    ballots: list[tuple[list[str], int]] = []
    # Few voters give the ties and narrow margins that most failures need, and many give the rest.
    counts = (1, 1, 1, 2, 2, 3, 4) if chance.random() < 0.7 else range(1, 21)
    for _ in range(chance.randint(2, 2 * len(parties) + 1)):
        length = chance.choice([chance.randint(0 if ballots else 1, len(others)), len(others)])
        ranking = chance.sample(others, length)
        if cloned and original in ranking:
            ranking.insert(ranking.index(original) + chance.randint(0, 1), clone)
        ballots.append((ranking, chance.choice(counts)))
    profile = Profile(ballots, parties)
    # Rules differ most where about two parties can reach τ.
    voters = int(profile.voters)
    return Election(profile, ceil(chance.triangular(0, voters, voters / 3)) or 1)
