"""The builder that collects the ballots of any parser, repairs them and makes the profile."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from math import lcm
from typing import TYPE_CHECKING, Any

from axiomatics.ballots.formats import limits
from axiomatics.ballots.formats.names import clean_name, plainly_spaced, quoted
from axiomatics.ballots.formats.numbers import show_votes
from axiomatics.display import show
from axiomatics.errors import InputError
from axiomatics.model import Party, Profile, Ranking, Votes
from axiomatics.model.notation import exact_count

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Place = tuple[int, ...]
"""A place holds the numbers of the parties at one rank. It is empty if the rank was skipped."""
TIE = -2
"""This stands for an overvote where a party's number is expected."""

_REPAIRS = {
    "cut": "cut before a tie or an overvote",
    "repeated": "with a party ranked twice, of which the first place counts",
    "gaps": "with a skipped rank, which was closed",
    "withdrawn": "with a withdrawn candidate, who was passed over",
}
_MOST_PLAIN_BALLOTS = 500
_BATCH = 100_000


@dataclass(frozen=True)
class BallotFile:
    """An election as it was read, with a record of all that was changed or left out.

    Attributes:
        profile: The ballots that are not blank.
        blank: The number of blank ballots.
        notes: A sentence for each kind of changed ballot, and each part of the file not read.
        repairs: The number of ballots changed, by kind: cut, repeated, gaps, withdrawn.
        title: The election's title, if the file has one.
        read_as: One line on how the file was read, and which rows and columns were left out.
    """

    profile: Profile = field(repr=False)
    blank: Votes = 0
    notes: tuple[str, ...] = ()
    repairs: Mapping[str, Votes] = field(default_factory=dict)
    title: str = ""
    read_as: str = ""

    @staticmethod
    def of(given: "Profile | BallotFile") -> "BallotFile":
        if not isinstance(given, Profile | BallotFile):
            raise InputError(
                f"expected a profile or what read_ballots returns, not {type(given).__name__}"
            )
        return BallotFile(given) if isinstance(given, Profile) else given

    def counts(self) -> dict[Ranking, Votes]:
        """Return the count of each ranking, the blank one included."""
        counts = dict(self.profile.items())
        if self.blank:
            counts[()] = counts.get((), 0) + self.blank
        return counts

    def _repr_html_(self) -> str:
        return show(self, "html")


class ProfileBuilder:
    """A collector of ballots, which refer to parties by the numbers from `declare` and `party`."""

    def __init__(self, notes: Iterable[str] = (), unit: str = "line") -> None:
        self.notes = list(notes)
        self.left_out: list[str] = []
        """These notes name the rows and columns that were not read."""
        self.title = ""
        self.withdrawn: set[int] = set()
        self._unit = unit
        self._numbers: dict[Party, int] = {}
        self.names: list[Party] = []
        self._lookalikes: dict[str, int] = {}
        """This finds a party by its name with plain spaces."""
        self._declared: list[int] = []
        self._blank: Votes = 0
        self._repairs: dict[str, tuple[Votes, int]] = {}
        self._denominator = 1
        self._batch: dict[tuple[int, ...], Votes] = {}
        self._batches: list[NDArray[np.int16]] = []
        self._counts: list[Votes] = []

    @property
    def has_ballots(self) -> bool:
        return bool(self._blank or self._batch or self._batches)

    def party(self, name: str) -> int:
        """Return the party's number, adding it if new. Undeclared parties end up last, by name."""
        name = clean_name(name)
        if name in self._numbers:
            return self._numbers[name]
        plain = plainly_spaced(name)
        if plain not in self._lookalikes:
            return self._new_party(name)
        party = self._numbers[name] = self._lookalikes[plain]
        if name == plain and party not in self._declared:
            self.names[party] = name
        return party

    def _new_party(self, name: str) -> int:
        if not name:
            raise InputError("a party has no name")
        if len(name) > limits.LONGEST_NAME:
            raise InputError(
                f"a name is longer than the limit of {limits.LONGEST_NAME:,} characters"
            )
        limits.require_party_count(len(self.names) + 1)
        party = self._numbers[name] = len(self.names)
        self.names.append(name)
        self._lookalikes.setdefault(plainly_spaced(name), party)
        return party

    def declare(self, name: str) -> int:
        """Add a party, next in the tie-break order. If its name is taken, a number is appended."""
        name = unique = clean_name(name)
        number = 1
        while unique in self._numbers:
            number += 1
            unique = f"{name} ({number})"
        if unique != name:
            self.notes.append(f"Another party is called {quoted(name)} too: it is {unique!r} here.")
        self._declared.append(self._new_party(unique))
        return self._declared[-1]

    def add(self, ranking: tuple[int, ...], count: Votes, line: int) -> None:
        """Add a ballot with no tie and no gap."""
        if self.withdrawn or len(set(ranking)) < len(ranking):
            self.add_places([(party,) for party in ranking], count, line)
        else:
            self._store(ranking, count, line)

    def add_ranked(self, marks: list[tuple[int, int]], count: Votes, line: int) -> None:
        """Add a ballot given as pairs of a rank, from 1, and a party's number or `TIE`."""
        parties: tuple[Any, ...] = tuple(map(dict(marks).get, range(1, len(marks) + 1)))
        if None not in parties and TIE not in parties:
            self.add(parties, count, line)
            return
        places: list[Place] = [()] * max(marks)[0]
        for rank, party in marks:
            places[rank - 1] += (party,)
        self.add_places(places, count, line)

    def add_places(self, places: Sequence[Place], count: Votes, line: int) -> None:
        """Add a ballot that may need repairs, and count each kind of repair that is made."""
        ranking: dict[int, None] = {}
        repairs = set()
        skipped = False
        for place in places:
            if not place:
                skipped = True
                continue
            remaining = set(place) - self.withdrawn
            if TIE in place or len(remaining) > 1:
                repairs.add("cut")
                break
            if skipped:
                repairs.add("gaps")
            if not self.withdrawn.isdisjoint(place):
                repairs.add("withdrawn")
            for party in remaining:
                if party in ranking:
                    repairs.add("repeated")
                ranking[party] = None
        self._store(tuple(ranking), count, line)
        for kind in repairs if count else ():
            before, first_line = self._repairs.get(kind, (0, line))
            self._repairs[kind] = before + count, first_line

    def _store(self, ranking: tuple[int, ...], count: Votes, line: int) -> None:
        if self._denominator % count.denominator:
            self._denominator = lcm(self._denominator, count.denominator)
            if self._denominator > 10**limits.LONGEST_NUMBER:
                raise InputError(
                    "the weights' common denominator passes the limit of "
                    f"{limits.LONGEST_NUMBER} digits. Round them"
                )
        if not ranking:
            self._blank += count
        elif count:
            self._batch[ranking] = self._batch.get(ranking, 0) + count
            if len(self._batch) == _BATCH:
                self._pack()

    def _pack(self) -> None:
        """Move the current batch of rankings into a NumPy array, to save memory."""
        import numpy as np

        lengths = np.fromiter(map(len, self._batch), np.int64, len(self._batch))
        self._counts += self._batch.values()
        width = max([int(lengths.max(initial=0)), *(batch.shape[1] for batch in self._batches)])
        if width * len(self._counts) > limits.MOST_RANKS:
            raise InputError(f"the ballots pass the limit of {limits.MOST_RANKS:,} ranks in all")
        ranks = np.full((len(lengths), width), -1, np.int16)
        ranked = np.fromiter(chain.from_iterable(self._batch), np.int16, int(lengths.sum()))
        ranks[np.arange(width) < lengths[:, None]] = ranked
        self._batches.append(ranks)
        self._batch = {}

    def build(self, read_as: str = "") -> BallotFile:
        names = self.names
        undeclared = sorted(set(range(len(names))) - set(self._declared), key=names.__getitem__)
        order = [party for party in self._declared + undeclared if party not in self.withdrawn]
        parties = [names[party] for party in order]
        if self._batches or len(self._batch) > _MOST_PLAIN_BALLOTS:
            profile = self._array_profile(order, parties)
        else:
            ballots = {tuple(names[p] for p in each): n for each, n in self._batch.items()}
            profile = Profile(ballots, parties)
        found = {kind: self._repairs[kind] for kind in _REPAIRS if kind in self._repairs}
        notes = self.left_out + self.notes
        for kind, (count, first) in found.items():
            notes.append(f"{show_ballots(count)} {_REPAIRS[kind]} (first at {self._unit} {first}).")
        repairs = {kind: exact_count(count) for kind, (count, _) in found.items()}
        notes += _lookalikes(parties)
        line = " ".join([f"Read as {read_as}.", *self.left_out]) if read_as else ""
        blank = exact_count(self._blank)
        return BallotFile(profile, blank, tuple(notes), repairs, self.title, line)

    def _array_profile(self, order: list[int], parties: list[Party]) -> Profile:
        import numpy as np

        from axiomatics.model.arrays.profile import ArrayProfile

        self._pack()
        # The extra last entry maps the padding, -1, to itself.
        renumbered = np.full(len(self.names) + 1, -1, np.int16)
        renumbered[order] = range(len(order))
        ranks = np.full((len(self._counts), self._batches[-1].shape[1]), -1, np.int16)
        end = len(ranks)
        while self._batches:
            batch = self._batches.pop()
            ranks[end - len(batch) : end, : batch.shape[1]] = renumbered[batch]
            end -= len(batch)
        scale = self._denominator
        counts = [count.numerator * (scale // count.denominator) for count in self._counts]
        whole = np.array(counts, np.int64 if max(counts) < 2**63 else object)
        return ArrayProfile.from_arrays(parties, ranks, whole, Fraction(1, scale))


def show_ballots(count: Votes) -> str:
    return "1 ballot" if count == 1 else f"{show_votes(count)} ballots"


def _lookalikes(parties: Sequence[Party]) -> list[str]:
    plain = {party: unicodedata.normalize("NFKC", party).casefold() for party in parties}
    folded = {party: "".join(name.replace(".", "").split()) for party, name in plain.items()}
    return [
        f"{' and '.join(quoted(party) for party in parties if folded[party] == spelling)} "
        "differ only in letter case, spaces or dots, and count as different parties."
        for spelling, times in Counter(folded.values()).items()
        if times > 1
    ]
