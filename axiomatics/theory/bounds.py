"""The elections that a question about all rules ranges over."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import combinations, product
from math import comb, log10
from typing import Any

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.engines.enumeration import elections_of
from axiomatics.errors import require_whole
from axiomatics.model import Election, Outcome, Ranking
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notation import plural
from axiomatics.theory.budget import MOST_ELECTIONS, MOST_PAIRS
from axiomatics.theory.confined import Outside

MOST_PARTIES = 26
MOST_VOTERS = 1_000

Level = tuple[int, int]
"""A number of parties and a number of voters."""


@dataclass(frozen=True)
class Bounds:
    """Every profile of 1 to `max_voters` voters, on every subset of the parties a, b, c, ….

    A rule need not be neutral, so a profile on (a, c) is not one on (a, b).
    """

    max_parties: int
    max_voters: int
    domain: Domain = field(default_factory=Domain)
    tau: int | None = None
    """If given, the axioms start only from elections with this threshold."""

    def __post_init__(self) -> None:
        require_whole("the number of parties", self.max_parties, 1, MOST_PARTIES)
        require_whole("the number of voters", self.max_voters, 1, MOST_VOTERS)
        if self.tau is not None:
            require_whole("τ", self.tau, 1, self.max_voters)

    def __contains__(self, election: Election) -> bool:
        """Return whether an axiom may ask about the election. Any τ may, even with `tau` fixed."""
        profile, tau = election
        return (
            profile.parties == tuple(p for p in self.parties if p in profile.parties)
            and 1 <= profile.voters <= self.max_voters
            and all(
                count.denominator == 1 and self.domain.allows(ranking, profile.parties)
                for ranking, count in profile.items()
            )
            and tau in self.domain.thresholds(int(profile.voters))
        )

    def outcomes(self, election: Election) -> tuple[Outcome, ...]:
        """Return the sets that a rule may select, or raise `Outside` beyond the bounds."""
        if election not in self:
            raise Outside
        return feasible_outcomes(election)

    @property
    def parties(self) -> Ranking:
        return party_names(self.max_parties)

    def levels(self) -> Iterator[Level]:
        """Yield each number of parties with each number of voters, smaller ones first."""
        return product(range(1, self.max_parties + 1), range(1, self.max_voters + 1))

    def elections(self, *levels: Level) -> Iterator[Election]:
        """Yield the elections of every threshold, at these levels or at all."""
        for size, voters in levels or self.levels():
            for parties in combinations(self.parties, size):
                yield from elections_of(self.domain.ballots(parties), parties, voters, self.domain)

    def starts(self, *levels: Level) -> Iterator[Election]:
        """Yield the elections that the axioms are applied to: with `tau`, those that have it."""
        return (each for each in self.elections(*levels) if self.tau in (None, each.tau))

    def simple_elections(
        self, ballots: Sequence[Ranking], parties: Ranking, voters: int
    ) -> Iterator[Election]:
        """Yield the elections in which a party's supporters all cast the first of its ballots."""
        firsts = [next(each for each in ballots if each[:1] == (party,)) for party in parties]
        return elections_of(firsts, parties, voters, self.domain)

    def cases(self, axiom: Axiom, *levels: Level) -> Iterator[Case]:
        """Yield what the axiom is applied to. The voters of two elections count together."""
        for size, voters in levels or self.levels():
            if axiom.traits.elections == 1:
                yield from self.cases_among(axiom, list(self.starts((size, voters))))
                continue
            for share in range(1, voters):
                seconds = list(self.starts((size, voters - share)))
                yield from self.pairs(list(self.starts((size, share))), seconds)

    def cases_among(self, axiom: Axiom, elections: Sequence[Election]) -> Iterator[Case]:
        if axiom.traits.elections == 2:
            return self.pairs(elections, elections)
        return (Case(*each) for each in elections if self.tau in (None, each.tau))

    def pairs(self, firsts: Sequence[Election], seconds: Sequence[Election]) -> Iterator[Case]:
        for (profile, tau), second in product(firsts, seconds):
            if (
                profile.parties == second.profile.parties
                and profile.voters + second.profile.voters <= self.max_voters
                and (self.tau is None or self.tau == tau == second.tau)
            ):
                yield Case(profile, tau, second)

    def count_elections(self) -> int:
        """Return the number of elections that the axioms are applied to."""
        return sum(sets * sum(by_voters) for sets, by_voters in self._census())

    def count_pairs(self) -> int:
        return sum(
            sets * count * sum(by_voters[: self.max_voters - voters])
            for sets, by_voters in self._census()
            for voters, count in enumerate(by_voters, 1)
        )

    def _census(self) -> Iterator[tuple[int, list[int]]]:
        """Yield, for each number of parties, how many sets have it, and their elections by size."""
        for size in range(1, self.max_parties + 1):
            kinds, profiles, by_voters = self.domain.ballot_types(size), 1, []
            for voters in range(1, self.max_voters + 1):
                profiles = profiles * (kinds + voters - 1) // voters
                thresholds = self.domain.thresholds(voters)
                by_voters.append(
                    profiles * (self.tau in thresholds if self.tau else len(thresholds))
                )
            yield comb(self.max_parties, size), by_voters

    def excess(self, axioms: Sequence[Axiom]) -> str | None:
        """Return why the elections are too many to list, or None if they can be listed."""
        count, limit, noun = self.count_elections(), MOST_ELECTIONS, "elections"
        if count <= limit and any(axiom.traits.elections == 2 for axiom in axioms):
            count, limit, noun = self.count_pairs(), MOST_PAIRS, "pairs of elections"
        if count <= limit:
            return None
        figure = f"{count:,}" if count < 10**15 else f"about 10^{round(log10(count))}"
        return f"{self._size()} make {figure} {noun}, and at most {limit:,} fit in memory"

    def _size(self) -> str:
        return f"{plural(self.max_parties, 'party')} and {plural(self.max_voters, 'voter')}"

    def __str__(self) -> str:
        tau = [f"τ = {self.tau}"] if self.tau else []
        return ", ".join([f"up to {self._size()}", *self.domain.limits(), *tau])

    def to_json(self) -> dict[str, Any]:
        size = {"parties": self.max_parties, "voters": self.max_voters}
        return {**size, "tau": self.tau, **asdict(self.domain)}


def feasible_outcomes(election: Election) -> tuple[Outcome, ...]:
    """Return the sets that a rule may select, smaller ones first."""
    profile, tau = election
    feasible: list[Outcome] = [frozenset()]
    for party in profile.parties:
        grown = [parties | {party} for parties in feasible]
        feasible += [parties for parties in grown if profile.is_feasible(parties, tau)]
    return tuple(sorted(feasible, key=len))


WIDEST = Bounds(MOST_PARTIES, MOST_VOTERS)
