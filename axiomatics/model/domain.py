"""The ballots and thresholds that a question ranges over."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from math import perm

from axiomatics.errors import InputError
from axiomatics.model.ballot import Party, Ranking
from axiomatics.model.notation import plural


def party_names(count: int) -> tuple[Party, ...]:
    return tuple("abcdefghijklmnopqrstuvwxyz"[:count])


@dataclass(frozen=True)
class Domain:
    """The allowed ballots and thresholds: by default every ballot, blank too, and τ from 1 to n.

    Args:
        full_rankings: Every ballot, and every misreport, ranks all parties.
        max_ranks: No ballot or misreport ranks more parties than this.
        single_winner: τ is the number of voters n, so at most one party is selected.
        min_parties: A search starts from elections with at least so many parties. An axiom may
            still derive smaller ones from them.

    Raises:
        InputError: A limit is below 1, or both `full_rankings` and `max_ranks` are given.
    """

    full_rankings: bool = False
    max_ranks: int | None = None
    single_winner: bool = False
    min_parties: int | None = None

    def __post_init__(self) -> None:
        if self.full_rankings and self.max_ranks is not None:
            raise InputError("ask for full rankings or for a limit on ranks, not both")
        if self.max_ranks is not None and self.max_ranks < 1:
            raise InputError(f"a ballot needs at least 1 rank, not {self.max_ranks}")
        if (fewest := self.min_parties) is not None and (type(fewest) is not int or fewest < 1):
            raise InputError(f"the fewest parties must be a whole number from 1, not {fewest!r}")
        if fewest == 1:
            # 1 means no limit, and must give the same file name and fingerprint as None.
            object.__setattr__(self, "min_parties", None)

    @property
    def fewest_parties(self) -> int:
        return self.min_parties or 1

    @property
    def is_narrowed(self) -> bool:
        """Whether some ballot or some threshold is left out."""
        return bool(self.full_rankings or self.max_ranks or self.single_winner)

    def party_counts(self, most: int) -> range:
        return range(self.fewest_parties, most + 1)

    def lengths(self, parties: int) -> range:
        longest = min(parties, self.max_ranks or parties)
        return range(parties if self.full_rankings else 0, longest + 1)

    def ballots(self, parties: Sequence[Party]) -> Iterator[Ranking]:
        """Yield the allowed rankings, shorter ones first."""
        for length in self.lengths(len(parties)):
            yield from permutations(parties, length)

    def allows(self, ranking: Ranking, parties: Sequence[Party]) -> bool:
        distinct = len(set(ranking).intersection(parties))
        return distinct == len(ranking) and distinct in self.lengths(len(parties))

    def ballot_types(self, parties: int) -> int:
        return sum(perm(parties, length) for length in self.lengths(parties))

    def thresholds(self, voters: int) -> range:
        return range(voters if self.single_winner else 1, voters + 1)

    def limits(self) -> list[str]:
        """Return a phrase for each limit that differs from the default."""
        applying = {
            "full rankings": self.full_rankings,
            f"ballots of at most {plural(self.max_ranks, 'party')}": self.max_ranks,
            "τ = n": self.single_winner,
            f"{self.min_parties} parties or more": self.min_parties,
        }
        return [words for words, applies in applying.items() if applies]
