"""The elections of one search, and fast arithmetic on them.

An outcome is a number whose bits are its parties. A *mask* is a set of outcomes: a number whose
bits are those outcomes. A renaming of the parties is its position in `SearchSpace.renamings`.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from hashlib import blake2b
from itertools import permutations
from sys import byteorder
from typing import Literal

from axiomatics.model import Outcome, Party, Profile, Ranking, Votes
from axiomatics.model.ballot import representative, subsets
from axiomatics.theory.bounds import Bounds

Lengths = Literal["all", "long", "short"]
LENGTHS_IN_WORDS: dict[Lengths, str] = {
    "long": "are longest or blank",
    "short": "rank at most two parties",
}

_HASH_BITS = 53
"""A thousand voters' hashes add up to less than 64 bits."""
_TOP_BIT = 1 << 15
"""The highest bit of a 16-bit score."""


def members(mask: int) -> Iterator[int]:
    """Yield the outcomes in a mask."""
    return (outcome for outcome in range(mask.bit_length()) if mask >> outcome & 1)


class SearchSpace:
    """The elections within some bounds, and their renamings.

    Only the ballots of the given `lengths` are cast. With `symmetric`, elections that differ only
    in the parties' names have the same `key`.
    """

    def __init__(self, bounds: Bounds, *, lengths: Lengths, symmetric: bool) -> None:
        self.bounds, self.parties, self._lengths = bounds, bounds.parties, lengths
        orders = list(permutations(self.parties)) if symmetric else [self.parties]
        self.renamings = [dict(zip(self.parties, order, strict=True)) for order in orders]
        self.outcomes = [
            frozenset(party for bit, party in enumerate(self.parties) if number >> bit & 1)
            for number in range(1 << len(self.parties))
        ]
        self.number = {outcome: number for number, outcome in enumerate(self.outcomes)}
        self.renamed_outcome = [
            [self.number[frozenset(map(names.__getitem__, each))] for each in self.outcomes]
            for names in self.renamings
        ]
        position = {order: index for index, order in enumerate(orders)}
        self.then = [
            [position[tuple(map(second.__getitem__, first))] for second in self.renamings]
            for first in orders
        ]
        """`then[first][second]` is the renaming that does one and then the other."""
        self.inverse = [row.index(0) for row in self.then]
        self._hashes = {
            parties: {each: self._packed_hashes(parties, each) for each in self.ballots(parties)}
            for parties in subsets(self.parties, 1)
        }
        self._renamed_rankings = [
            {
                each: tuple(map(names.__getitem__, each))
                for of in self._hashes.values()
                for each in of
            }
            for names in self.renamings
        ]

    def ballots(self, parties: Ranking) -> list[Ranking]:
        longest = self.bounds.domain.lengths(len(parties))[-1]
        allowed = self.bounds.domain.ballots(parties)
        lengths = {"all": range(longest + 1), "long": (0, longest), "short": (0, 1, 2)}
        return [each for each in allowed if len(each) in lengths[self._lengths]]

    def possible_outcomes(self, parties: Ranking) -> list[Outcome]:
        """Return every set that is feasible in some election on these parties."""
        most = 1 if self.bounds.domain.single_winner else len(parties)
        return [frozenset(each) for each in subsets(parties) if len(each) <= most]

    def hashes(self, profile: Profile) -> list[int] | None:
        """Return the profile's hash under each renaming, or None if it is not in the space.

        One large integer holds all hashes of a ballot, so a single sum does all renamings at once.
        """
        try:
            of_ballot = self._hashes[profile.parties]
            total = sum([of_ballot[each] * count for each, count in profile._counts.items()])
            packed = total.to_bytes(8 * len(self.renamings), byteorder)  # type: ignore[union-attr]
        except (KeyError, AttributeError, OverflowError):
            return None
        return memoryview(packed).cast("Q").tolist()

    def renamed(self, profile: Profile, renaming: int) -> Profile:
        rankings = self._renamed_rankings[renaming]
        parties = tuple(sorted(map(self.renamings[renaming].__getitem__, profile.parties)))
        return Profile._trusted(parties, {rankings[r]: n for r, n in profile._counts.items()})

    def _packed_hashes(self, parties: Ranking, ranking: Ranking) -> int:
        def hashed(names: dict[Party, Party]) -> bytes:
            text = repr((sorted(names[p] for p in parties), [names[p] for p in ranking]))
            digest = int.from_bytes(blake2b(text.encode(), digest_size=8).digest())
            return (digest >> 64 - _HASH_BITS).to_bytes(8, byteorder)

        return int.from_bytes(b"".join(map(hashed, self.renamings)), byteorder)


class _ScoreLayout:
    """Where each party's score in each set of parties lies, in a row of 16-bit numbers."""

    def __init__(self, parties: Ranking) -> None:
        self.cells = [(each, party) for each in subsets(parties) for party in each]
        self.places: dict[Outcome, list[tuple[Party, int]]] = {frozenset(): []}
        for place, (each, party) in enumerate(self.cells):
            self.places.setdefault(frozenset(each), []).append((party, place))
        self.ones = self._packed(True for _ in self.cells)
        self.of_ballot = cache(self._of_ballot)
        self.feasible = cache(self._feasible)

    def _of_ballot(self, ranking: Ranking) -> int:
        return self._packed(representative(ranking, each) == party for each, party in self.cells)

    def _feasible(self, top_bits: int) -> frozenset[Outcome]:
        reached = self.unpacked(top_bits)
        return frozenset(s for s, of in self.places.items() if all(reached[at] for _, at in of))

    def _packed(self, numbers: Iterable[bool]) -> int:
        return int.from_bytes(b"".join(each.to_bytes(2, byteorder) for each in numbers), byteorder)

    def unpacked(self, packed: int) -> list[int]:
        return memoryview(packed.to_bytes(2 * len(self.cells), byteorder)).cast("H").tolist()


_layout = cache(_ScoreLayout)


class ScoredProfile(Profile):
    """A profile of whole voters that computes the scores of all sets of parties in one sum."""

    __slots__ = ("_layout", "_scores", "_tau", "feasible")

    def __init__(self, profile: Profile, tau: int) -> None:
        self._parties, self._counts, self._tau = profile.parties, profile._counts, tau
        self._layout = layout = _layout(self._parties)
        packed = sum([layout.of_ballot(r) * int(n) for r, n in self._counts.items()])
        self._scores = layout.unpacked(packed)
        # Adding this to every score sets the top bit of just those that reach τ.
        reached = packed + (_TOP_BIT - tau) * layout.ones
        self.feasible = layout.feasible(reached & _TOP_BIT * layout.ones)

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        scores = self._scores
        return {party: scores[at] for party, at in self._layout.places[frozenset(parties)]}

    def is_feasible(self, parties: Iterable[Party], tau: Votes) -> bool:
        if tau == self._tau:
            return frozenset(parties) in self.feasible
        return super().is_feasible(parties, tau)
