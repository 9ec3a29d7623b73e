"""One voter's truncated ranking."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

Party = str
Ranking = tuple[Party, ...]

Answer = TypeVar("Answer", bound=Hashable)


def representative(ranking: Ranking, selected: Container[Party | None]) -> Party | None:
    """The best-ranked selected party, or None if the ranking has none."""
    for party in ranking:
        if party in selected:
            return party
    return None


def subsets(parties: Sequence[Party], at_least: int = 0) -> Iterator[tuple[Party, ...]]:
    """Every set of `at_least` or more of the parties, smaller sets first."""
    for size in range(at_least, len(parties) + 1):
        yield from combinations(parties, size)


def show_ranking(ranking: Ranking) -> str:
    return " > ".join(ranking) or "(blank)"


def show_set(parties: Iterable[Party]) -> str:
    return "{" + ", ".join(sorted(parties)) + "}"


class Ballot:
    """A ranking as an axiom sees it: something to ask questions of.

    The solver answers each question for many rankings at once, so an axiom that asks only what it
    needs is proved faster than one that reads `ranking`.
    """

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking

    def ask(self, question: Callable[[Ranking], Answer]) -> Answer:
        return question(self._ranking)

    @property
    def ranking(self) -> Ranking:
        return self.ask(lambda ranking: ranking)

    def top(self, places: int) -> Ranking:
        """The first `places` parties, or as many as there are."""
        return self.ask(lambda ranking: ranking[:places])

    def best(self, selected: Iterable[Party]) -> Party | None:
        """The voter's representative among the selected parties."""
        among = frozenset(selected)
        return self.ask(lambda ranking: representative(ranking, among))

    def prefers(self, party: Party | None, other: Party | None) -> bool:
        """Strict preference. A ranked party beats an unranked one, and beats None."""
        if party is None or party == other:
            return False
        return self.ask(lambda ranking: representative(ranking, (party, other)) == party)

    def __eq__(self, other: object) -> bool:
        return self.ranking == (other.ranking if isinstance(other, Ballot) else other)

    def __hash__(self) -> int:
        return hash(self.ranking)

    def __str__(self) -> str:
        return show_ranking(self.ranking)
