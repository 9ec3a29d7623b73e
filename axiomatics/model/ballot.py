"""Rankings, and the `Ballot` through which an axiom looks at one."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

Party = str
Ranking = tuple[Party, ...]

Answer = TypeVar("Answer", bound=Hashable)


def representative(ranking: Ranking, selected: Container[Party | None]) -> Party | None:
    """Return the best-ranked selected party, or None if the ranking has none."""
    for party in ranking:
        if party in selected:
            return party
    return None


def subsets(parties: Sequence[Party], at_least: int = 0) -> Iterator[tuple[Party, ...]]:
    """Yield every set of `at_least` or more of the parties, smaller sets first."""
    for size in range(at_least, len(parties) + 1):
        yield from combinations(parties, size)


def show_ranking(ranking: Ranking) -> str:
    return " > ".join(ranking) or "(blank)"


def show_set(parties: Iterable[Party]) -> str:
    return "{" + ", ".join(sorted(parties)) + "}"


class Ballot:
    """One voter's ranking, as `pick.voter` and `pick.ballot` give it to an axiom.

    The prover answers each question about a ballot for many rankings at once. So an axiom that
    asks only what it needs is proved faster than one that reads `ranking`.

    Args:
        ranking: The ranked parties as a tuple, best first. It may leave parties out.
    """

    def __init__(self, ranking: Ranking) -> None:
        self._ranking = ranking

    def ask(self, question: Callable[[Ranking], Answer]) -> Answer:
        """Return `question(ranking)`, which must be hashable."""
        return question(self._ranking)

    @property
    def ranking(self) -> Ranking:
        """The ranked parties as a tuple, best first."""
        return self.ask(lambda ranking: ranking)

    def top(self, places: int) -> Ranking:
        """Return the first `places` parties, or as many as there are."""
        return self.ask(lambda ranking: ranking[:places])

    def best(self, selected: Iterable[Party]) -> Party | None:
        """Return the best-ranked of the selected parties, or None if none is ranked."""
        among = frozenset(selected)
        return self.ask(lambda ranking: representative(ranking, among))

    def prefers(self, party: Party | None, other: Party | None) -> bool:
        """Return whether `party` is strictly better. Ranked beats unranked, and beats None."""
        if party is None or party == other:
            return False
        return self.ask(lambda ranking: representative(ranking, (party, other)) == party)

    def __eq__(self, other: object) -> bool:
        return self.ranking == (other.ranking if isinstance(other, Ballot) else other)

    def __hash__(self) -> int:
        return hash(self.ranking)

    def __str__(self) -> str:
        return show_ranking(self.ranking)
