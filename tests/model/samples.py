"""Elections to test on, each with one ranking for each voter."""

import random
from collections import Counter
from itertools import combinations_with_replacement, permutations
from typing import NamedTuple

from axiomatics import Profile


class Sample(NamedTuple):
    parties: tuple
    voters: tuple
    tau: int

    @property
    def profile(self):
        return Profile(Counter(self.voters), self.parties)


def voters_of(profile):
    return tuple(ranking for ranking, count in profile.items() for _ in range(count))


def every_ballot(parties):
    return [ballot for size in range(len(parties) + 1) for ballot in permutations(parties, size)]


def all_small(parties, most_voters):
    """Every profile on these parties, with every threshold from 1 to n."""
    return [
        Sample(tuple(parties), voters, tau)
        for size in range(1, most_voters + 1)
        for voters in combinations_with_replacement(every_ballot(parties), size)
        for tau in range(1, size + 1)
    ]


def seeded(count, parties, seed):
    """A few kinds of ballot with small counts, which makes ties common, in a shuffled order."""
    draw = random.Random(seed)
    samples = []
    for _ in range(count):
        order = tuple(draw.sample(parties, len(parties)))
        voters = []
        for _ in range(draw.randint(2, len(parties) + 2)):
            length = draw.choice([*range(len(parties) + 1), 1, 2, 2, 2])
            voters += [tuple(draw.sample(parties, length))] * draw.randint(1, 3)
        tau = draw.randint(1, draw.choice([len(voters), (len(voters) + 1) // 2]))
        samples.append(Sample(order, tuple(voters), tau))
    return samples
