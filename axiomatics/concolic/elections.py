"""The elections that one search ranges over, with an unknown for each count and each threshold."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from random import Random
from typing import Any

from axiomatics.checking.case import Case, Size
from axiomatics.concolic.path import Region, implies
from axiomatics.concolic.polynomials import (
    ONE,
    Polynomial,
    Values,
    add,
    at_least,
    constant,
    unknown,
)
from axiomatics.model import Election, Profile, Ranking
from axiomatics.model.domain import Domain, party_names

_LARGEST_COUNTS = (1, 2, 3, 4, 7, 30, 300, 10**4)


@dataclass(frozen=True)
class Space:
    """All elections on so many parties in which the voters cast only these rankings."""

    domain: Domain
    party_count: int
    rankings: tuple[Ranking, ...]
    elections: int = 1
    """It is 2 for an axiom about a pair of elections. Their voters count together."""
    max_voters: int | None = None
    smaller_than: Size | None = None

    @cached_property
    def parties(self) -> Ranking:
        return party_names(self.party_count)

    @cached_property
    def is_sample(self) -> bool:
        """Whether the space lacks some of the ballots that the domain allows."""
        return len(self.rankings) < self.domain.ballot_types(self.party_count)

    @cached_property
    def _unknowns(self) -> list[tuple[dict[Ranking, str], str]]:
        """The names of the unknown counts and of the unknown threshold, for each election."""
        return [
            ({each: f"n{number}.{''.join(each)}" for each in self.rankings}, f"tau{number}")
            for number in range(self.elections)
        ]

    def case(self, number: Callable[[str], Any], kind: type[Profile]) -> Case:
        """Return the case in which each unknown is `number(name)`. A plain profile omits zeros."""
        elections = []
        for names, tau in self._unknowns:
            counts = {ranking: number(name) for ranking, name in names.items()}
            if kind is Profile:
                counts = {ranking: count for ranking, count in counts.items() if count}
            elections.append(Election(kind._trusted(self.parties, counts), number(tau)))
        return Case(*elections[0], *elections[1:])

    def region(self) -> Region | None:
        """Return the inequalities that define the space, or None if it is obviously empty."""
        region: Region = {}
        for larger, smaller in self._conditions():
            if (inequality := at_least(larger, smaller)) is None:
                if larger.at({}) < smaller.at({}):
                    return None
            elif not implies(region, inequality):
                region[inequality.text] = inequality
        return region

    def _conditions(self) -> Iterator[tuple[Polynomial, Polynomial]]:
        """Yield pairs of polynomials of which the first must be at least the second."""
        voters = positions = constant(0)
        for names, name in self._unknowns:
            tau = unknown(name)
            cast = reduce(lambda total, n: add(total, unknown(n), 1), names.values(), constant(0))
            yield from [(tau, ONE), (cast, tau), *[(tau, cast)] * self.domain.single_winner]
            voters = add(voters, cast, 1)
            for ranking, count in names.items():
                positions = add(positions, unknown(count), len(ranking))
        if self.max_voters:
            yield constant(self.max_voters), voters
        if size := self.smaller_than:
            # One voter outweighs all ranked positions, so this orders cases as `Size` does.
            weight = self.party_count * int(size.voters) + 1
            limit = int(size.voters * weight + size.positions) - 1
            yield constant(int(size.voters)), voters
            yield constant(limit), add(positions, voters, weight)

    def random_values(self, random: Random) -> Values:
        """Draw a case, from tiny and rich in ties to large. It may exceed the bound on voters."""
        values: dict[str, int] = {}
        largest = random.choice(_LARGEST_COUNTS)
        for names, tau in self._unknowns:
            few = min(random.randint(2, self.party_count + 3), len(names))
            kinds = random.choice([few, few, random.randint(few, len(names)), len(names)])
            counts = {r: random.randint(1, largest) for r in random.sample(self.rankings, kinds)}
            values |= {names[ranking]: count for ranking, count in counts.items()}
            values[tau] = self._random_threshold(Profile._trusted(self.parties, {**counts}), random)
        return values

    def _random_threshold(self, profile: Profile, random: Random) -> int:
        """Draw a τ at or just above some party's score, because outcomes change there."""
        rivals = random.sample(self.parties, random.randint(1, self.party_count))
        scores = list(profile.scores(random.choice([rivals, self.parties])).values())
        score = random.choice([random.choice(scores), min(scores), max(scores)])
        allowed = self.domain.thresholds(int(profile.voters))
        return min(max(int(score) + random.choice([0, 0, 1]), allowed[0]), allowed[-1])


def some_rankings(domain: Domain, party_count: int, random: Random) -> tuple[Ranking, ...]:
    """Sample the rankings when there are too many: for each party, two that start with it."""
    parties, lengths = party_names(party_count), domain.lengths(party_count)
    rankings: list[Ranking] = [()] if 0 in lengths else []
    for party in parties:
        for length in (max(lengths[0], 1), random.choice(lengths[2:] or lengths[-1:])):
            rest = random.sample([other for other in parties if other != party], length - 1)
            rankings.append((party, *rest))
    return tuple(dict.fromkeys(rankings))
