"""The profile: the parties in tie-break order, and how many voters cast each ranking."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from axiomatics.display import show
from axiomatics.errors import InputError
from axiomatics.model.ballot import Ballot, Party, Ranking, representative, show_ranking
from axiomatics.model.missing import WithAdvice
from axiomatics.model.notation import exact_count, parse_ballots

Votes = int | Fraction
Outcome = frozenset[Party]

_HOW_TO_WRITE = 'write Profile({("a", "b"): 2}) or Profile.parse("2: a > b")'


class Profile(WithAdvice):
    """An immutable multiset of truncated rankings.

    >>> profile = Profile({("a", "b"): 2, ("b",): 1})
    >>> profile.scores({"a", "b"})
    {'a': 2, 'b': 1}
    >>> profile.is_feasible({"b"}, tau=3)
    True

    Args:
        ballots: The count of each ranking, as a mapping or as pairs. It is an int or a Fraction.
        parties: All parties in tie-break order, earlier ones favoured. By default, they are the
            ranked parties in alphabetical order.

    Raises:
        InputError: A count or a ranking is invalid. Methods raise it for an unknown party.
    """

    __slots__ = ("_counts", "_parties")
    _parties: tuple[Party, ...]
    _counts: dict[Ranking, Votes]

    def __init__(
        self,
        ballots: Mapping[Ranking, Votes] | Iterable[tuple[Sequence[Party], Votes]],
        parties: Iterable[Party] | None = None,
    ) -> None:
        pairs = ballots.items() if isinstance(ballots, Mapping) else ballots
        try:
            listed = [(_ranking(ranking), exact_count(count)) for ranking, count in pairs]
        except InputError:
            raise
        except ValueError:
            raise InputError(_HOW_TO_WRITE) from None
        ranked = {party for ranking, _ in listed for party in ranking}
        self._parties = tuple(sorted(ranked)) if parties is None else _ranking(tuple(parties))
        self._known(ranked)
        self._counts = _merged(listed)

    @staticmethod
    def parse(text: str, parties: Iterable[Party] | None = None) -> Profile:
        """Read ballots such as `4: a > b > c, 3: b`, separated by commas or line breaks."""
        return Profile(parse_ballots(text), parties)

    @staticmethod
    def _trusted(parties: tuple[Party, ...], counts: dict[Ranking, Votes]) -> Profile:
        """Build a profile from data that needs no checking."""
        profile = object.__new__(Profile)
        profile._parties, profile._counts = parties, counts
        return profile

    @property
    def parties(self) -> tuple[Party, ...]:
        """The names of the parties as a tuple, in tie-break order."""
        return self._parties

    @property
    def voters(self) -> Votes:
        """The number of voters, blank ballots included."""
        return sum(self._counts.values())

    def items(self) -> Iterable[tuple[Ranking, Votes]]:
        """Return each ranking that is cast with its count, sorted by the tie-break order."""
        place = {party: index for index, party in enumerate(self._parties)}
        return sorted(self._counts.items(), key=lambda item: [place[party] for party in item[0]])

    def count(self, condition: Callable[[Ranking], object]) -> Votes:
        """Return the number of voters whose ranking meets the condition."""
        return sum(count for ranking, count in self._counts.items() if condition(ranking))

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        """Return how many voters rank each party best among `parties`, in tie-break order."""
        scores: dict[Party, Votes] = dict.fromkeys(self._known(parties), 0)
        for ranking, count in self._counts.items():
            for party in ranking:
                if party in scores:
                    scores[party] += count
                    break
        return scores

    def is_feasible(self, parties: Iterable[Party], tau: Votes) -> bool:
        """Return whether each party scores at least `tau` when exactly `parties` are selected."""
        return all(score >= tau for score in self.scores(parties).values())

    def supporters(self, party: Party, parties: Iterable[Party]) -> Profile:
        """Return the profile of the voters who rank `party` best among `parties`."""
        selected = self._known(parties)
        backing = ((r, n) for r, n in self._counts.items() if representative(r, selected) == party)
        return self._derived(backing, self._parties)

    def represented(self, parties: Iterable[Party], within: int | None = None) -> Votes:
        """Return how many voters rank one of the parties, anywhere or `within` so many places."""
        selected = frozenset(self._known(parties))
        return self.count(lambda ranking: not selected.isdisjoint(ranking[:within]))

    def share(self, party: Party, parties: Iterable[Party]) -> Fraction:
        """Return the party's score over all scores of `parties`, or 0 if it is not among them."""
        scores = self.scores(parties)
        score = scores.get(party, 0)
        return Fraction(score, sum(scores.values())) if score else Fraction(0)

    def best_feasible(self, tau: Votes, key: Callable[[Profile, Outcome], Any]) -> Outcome:
        """Return the set that is feasible at `tau` and has the greatest `key(profile, parties)`.

        Of two sets that tie, the one that holds the earliest party on which they differ wins.
        """
        feasible: list[Outcome] = [frozenset()]
        for party in reversed(self._parties):
            # Subsets of a feasible set are feasible, so growing feasible sets reaches them all.
            grown = (parties | {party} for parties in feasible)
            feasible = [parties for parties in grown if self.is_feasible(parties, tau)] + feasible
        return max(feasible, key=lambda parties: key(self, parties))

    def outcome(self, rule: Rule, tau: Votes) -> Outcome:
        """Return what another rule selects here. This is proved faster than a direct call."""
        return frozenset(rule(self, tau))

    def restrict(self, parties: Iterable[Party]) -> Profile:
        """Return the profile without all other parties. Voters whose ballot becomes blank stay."""
        kept = self._known(parties)
        cut = ((tuple([p for p in r if p in kept]), n) for r, n in self._counts.items())
        return self._derived(cut, kept)

    def truncate(self, places: int) -> Profile:
        """Return the profile with every ballot cut after its first `places` parties."""
        return self._derived(((r[:places], n) for r, n in self._counts.items()), self._parties)

    def reorder(self, order: Iterable[Party]) -> Profile:
        """Return the same ballots under another tie-break order, which may name more parties."""
        ordered = tuple(party for party in order if party in self._parties)
        if sorted(ordered) != sorted(self._parties):
            raise InputError("a tie-break order must name every party once")
        return self._trusted(ordered, self._counts)

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        """Return the profile in which one voter who cast `voter` casts `report` instead.

        Raises:
            InputError: Nobody casts `voter`, or `report` is no ranking of these parties.
        """
        old, new = self._old_and_new(voter, report)
        counts = self._counts_without(old, 1)
        counts[new] = counts.get(new, 0) + 1
        return self._trusted(self._parties, counts)

    def replace_group(
        self, voter: Ballot | Ranking, report: Ballot | Ranking, size: int
    ) -> Profile:
        """Return the profile in which `size` voters who cast `voter` cast `report` instead.

        Raises:
            InputError: `size` is no whole number from 1, or fewer voters cast `voter`.
        """
        old, new = self._old_and_new(voter, report)
        if type(size) is not int or size < 1:
            raise InputError(f"a group is a whole number of voters from 1, not {size!r}")
        counts = self._counts_without(old, size, f"too few voters cast {{}} for a group of {size}")
        return self._derived([*counts.items(), (new, size)], self._parties)

    def _without(self, voter: Ballot) -> Profile:
        return self._trusted(self._parties, self._counts_without(voter.ranking, 1))

    def _old_and_new(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> list[Ranking]:
        """Return both arguments of `replace` as rankings, having checked the new one."""
        old = voter.ranking if isinstance(voter, Ballot) else tuple(voter)
        if isinstance(report, Ballot):
            return [old, report.ranking]
        new = report if isinstance(report, str) else tuple(report)
        self._known(new)
        return [old, _ranking(new)]

    def _counts_without(
        self, old: Ranking, size: int, error: str = "no voter casts {}"
    ) -> dict[Ranking, Votes]:
        counts = dict(self._counts)
        if counts.get(old, 0) < size:
            raise InputError(error.format(show_ranking(old)))
        counts[old] -= size
        if not counts[old]:
            del counts[old]
        return counts

    def _derived(self, ballots: Iterable[tuple[Ranking, Votes]], parties: Ranking) -> Profile:
        """Return a profile of these ballots, in which a ranking may be listed several times."""
        return self._trusted(parties, _merged(ballots))

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        return self._derived([*self.items(), *other.items()], self._parties)

    def _require_same_parties(self, other: Profile) -> None:
        if other.parties != self._parties:
            raise InputError("profiles can be added only if they list the same parties in order")

    def _known(self, parties: Iterable[Party]) -> tuple[Party, ...]:
        """Return these parties in tie-break order, or raise if one is unknown."""
        wanted = set(parties)
        known = tuple([party for party in self._parties if party in wanted])
        if len(known) < len(wanted):
            unknown = min(map(repr, wanted.difference(known)))
            advice = ". Put a single party in a set" if isinstance(parties, str) else ""
            raise InputError(f"{unknown} is not a party of this profile{advice}")
        return known

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Profile):
            return NotImplemented
        return self._parties == other._parties and self._counts == other._counts

    def __hash__(self) -> int:
        return hash((self._parties, frozenset(self._counts.items())))

    def __str__(self) -> str:
        return "\n".join(f"{count}: {show_ranking(ranking)}" for ranking, count in self.items())

    def __repr__(self) -> str:
        return f"Profile({dict(self.items())!r}, parties={self._parties!r})"

    def _repr_html_(self) -> str:
        return show(self, "html")

    def _each_item(self) -> Iterator[tuple[Ranking, Votes]]:
        """Iterate over `items`. A large profile does so without listing them all first."""
        return iter(self.items())


Rule = Callable[[Profile, Votes], Iterable[Party]]


class Election(NamedTuple):
    profile: Profile
    tau: Votes


def _ranking(parties: Sequence[Party]) -> Ranking:
    if isinstance(parties, str):
        raise InputError(
            f"a ranking is a tuple of party names, not the text {parties!r}; "
            'write ("a", "b"), or ("a",) for one party'
        )
    ranking = tuple(parties)
    for party in ranking:
        if not isinstance(party, str):
            raise InputError(f"a party's name is text, not {party!r}")
    if len(set(ranking)) < len(ranking):
        raise InputError(f"a party appears twice in {show_ranking(ranking)}")
    return ranking


def _merged(ballots: Iterable[tuple[Ranking, Votes]]) -> dict[Ranking, Votes]:
    counts: dict[Ranking, Votes] = {}
    for ranking, count in ballots:
        if count:
            counts[ranking] = counts.get(ranking, 0) + count
    return counts
