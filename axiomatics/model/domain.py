"""Which ballots and thresholds a question ranges over."""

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
    """By default every ballot, the blank one too, and every τ from 1 to n.

    The limits on ballots bind misreports as well.
    """

    full_rankings: bool = False
    max_ranks: int | None = None
    single_winner: bool = False
    """τ = n only."""
    min_parties: int | None = None
    """It binds the elections that a search starts from, not those that an axiom makes of them."""

    def __post_init__(self) -> None:
        if self.full_rankings and self.max_ranks is not None:
            raise InputError("ask for full rankings or for a limit on ranks, not both")
        if self.max_ranks is not None and self.max_ranks < 1:
            raise InputError(f"a ballot needs at least 1 rank, not {self.max_ranks}")
        if (fewest := self.min_parties) is not None and (type(fewest) is not int or fewest < 1):
            raise InputError(f"the fewest parties must be a whole number from 1, not {fewest!r}")
        if fewest == 1:
            # One question has one name, in a file and in a resumed run.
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
        """The allowed rankings, shorter ones first."""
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
        """In words, what sets this domain apart from the default."""
        said = {
            "full rankings": self.full_rankings,
            f"ballots of at most {plural(self.max_ranks, 'party')}": self.max_ranks,
            "τ = n": self.single_winner,
            f"{self.min_parties} parties or more": self.min_parties,
        }
        return [words for words, applies in said.items() if applies]
