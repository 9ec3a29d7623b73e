"""A profile: the parties in tie-break order, and how many voters cast each ranking."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from axiomatics.display import show
from axiomatics.errors import InputError
from axiomatics.model.ballot import Ballot, Party, Ranking, representative, show_ranking
from axiomatics.model.notation import exact_count, parse_ballots

Votes = int | Fraction
Outcome = frozenset[Party]


class Profile:
    """An immutable multiset of truncated rankings.

    >>> profile = Profile({("a", "b"): 2, ("b",): 1})
    >>> profile.scores({"a", "b"})
    {'a': 2, 'b': 1}
    >>> profile.is_feasible({"b"}, tau=3)
    True

    `parties` gives the tie-break order, earlier favoured. Left out, it is the ranked parties in
    alphabetical order. Subclasses keep the counts in arrays or leave them symbolic.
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
        listed = [(_ranking(ranking), exact_count(count)) for ranking, count in pairs]
        ranked = {party for ranking, _ in listed for party in ranking}
        self._parties = tuple(sorted(ranked)) if parties is None else _ranking(tuple(parties))
        self._known(ranked)
        self._counts = _merged(listed)

    @staticmethod
    def parse(text: str, parties: Iterable[Party] | None = None) -> Profile:
        """Read the notation of papers: `4: a > b > c, 3: b`. Lines or commas part the ballots."""
        return Profile(parse_ballots(text), parties)

    @staticmethod
    def _trusted(parties: tuple[Party, ...], counts: dict[Ranking, Votes]) -> Profile:
        profile = object.__new__(Profile)
        profile._parties, profile._counts = parties, counts
        return profile

    @property
    def parties(self) -> tuple[Party, ...]:
        return self._parties

    @property
    def voters(self) -> Votes:
        """The total count, blank ballots included."""
        return sum(self._counts.values())

    def items(self) -> Iterable[tuple[Ranking, Votes]]:
        """Each ranking that somebody cast, with its count, in dictionary order of the parties."""
        place = {party: index for index, party in enumerate(self._parties)}
        return sorted(self._counts.items(), key=lambda item: [place[party] for party in item[0]])

    def count(self, condition: Callable[[Ranking], object]) -> Votes:
        """The number of voters whose ranking meets the condition."""
        return sum(count for ranking, count in self._counts.items() if condition(ranking))

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        """Each party's supporters when exactly these parties are in, in tie-break order."""
        scores: dict[Party, Votes] = dict.fromkeys(self._known(parties), 0)
        for ranking, count in self._counts.items():
            for party in ranking:
                if party in scores:
                    scores[party] += count
                    break
        return scores

    def is_feasible(self, parties: Iterable[Party], tau: Votes) -> bool:
        """Whether each of these parties has at least `tau` supporters beside the others."""
        return all(score >= tau for score in self.scores(parties).values())

    def supporters(self, party: Party, parties: Iterable[Party]) -> Profile:
        """The voters whom `party` represents when exactly `parties` are in."""
        selected = self._known(parties)
        backing = {r: count for r, count in self.items() if representative(r, selected) == party}
        return self._trusted(self._parties, backing)

    def represented(self, parties: Iterable[Party], within: int | None = None) -> Votes:
        """The voters who rank one of these parties, anywhere or `within` so many first places."""
        selected = frozenset(self._known(parties))
        return self.count(lambda ranking: not selected.isdisjoint(ranking[:within]))

    def share(self, party: Party, parties: Iterable[Party]) -> Fraction:
        """The party's part of the represented voters. It is 0 if the party is not in."""
        scores = self.scores(parties)
        score = scores.get(party, 0)
        return Fraction(score, sum(scores.values())) if score else Fraction(0)

    def best_feasible(self, tau: Votes, key: Callable[[Profile, Outcome], Any]) -> Outcome:
        """The feasible set with the greatest `key(profile, parties)`.

        Of two sets that tie, the one that holds the earliest party on which they differ wins.
        """
        feasible: list[Outcome] = [frozenset()]
        for party in reversed(self._parties):
            # Subsets of a feasible set are feasible, so growing feasible sets reaches them all.
            grown = (parties | {party} for parties in feasible)
            feasible = [parties for parties in grown if self.is_feasible(parties, tau)] + feasible
        return max(feasible, key=lambda parties: key(self, parties))

    def outcome(self, rule: Rule, tau: Votes) -> Outcome:
        """What another rule selects here. The solver follows this faster than a direct call."""
        return frozenset(rule(self, tau))

    def restrict(self, parties: Iterable[Party]) -> Profile:
        """Delete all other parties. The order stays, and so do voters whose ballot is now blank."""
        kept = self._known(parties)
        cut = ((tuple(p for p in ranking if p in kept), count) for ranking, count in self.items())
        return self._trusted(kept, _merged(cut))

    def truncate(self, places: int) -> Profile:
        """Cut every ballot after its first `places` parties."""
        cut = ((ranking[:places], count) for ranking, count in self.items())
        return self._trusted(self._parties, _merged(cut))

    def reorder(self, order: Iterable[Party]) -> Profile:
        """The same ballots under another tie-break order, which may name other parties too."""
        return self._trusted(self._in_order(order), self._counts)

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        """One voter who cast `voter` casts `report` instead."""
        old = voter.ranking if isinstance(voter, Ballot) else tuple(voter)
        new = report.ranking if isinstance(report, Ballot) else self._ranking_here(report)
        counts = dict(self._counts)
        if counts.get(old, 0) < 1:
            raise InputError(f"no voter casts {show_ranking(old)}")
        counts[old] -= 1
        if not counts[old]:
            del counts[old]
        counts[new] = counts.get(new, 0) + 1
        return self._trusted(self._parties, counts)

    def replace_group(
        self, voter: Ballot | Ranking, report: Ballot | Ranking, size: int
    ) -> Profile:
        """So many of the voters who cast `voter` all cast `report` instead."""
        old = voter.ranking if isinstance(voter, Ballot) else tuple(voter)
        new = report.ranking if isinstance(report, Ballot) else self._ranking_here(report)
        if type(size) is not int or size < 1:
            raise InputError(f"a group is a whole number of voters from 1, not {size!r}")
        counts = dict(self.items())
        if counts.get(old, 0) < size:
            raise InputError(f"too few voters cast {show_ranking(old)} for a group of {size}")
        counts[old] -= size
        return self._trusted(self._parties, _merged([*counts.items(), (new, size)]))

    def _without(self, voter: Ballot) -> Profile:
        counts = dict(self.items())
        if counts.get(voter.ranking, 0) < 1:
            raise InputError(f"no voter casts {voter}")
        counts[voter.ranking] -= 1
        return self._trusted(self._parties, _merged(counts.items()))

    def __add__(self, other: Profile) -> Profile:
        self._require_same_parties(other)
        return self._trusted(self._parties, _merged([*self.items(), *other.items()]))

    def _require_same_parties(self, other: Profile) -> None:
        if other.parties != self._parties:
            raise InputError("profiles can be added only if they list the same parties in order")

    def _known(self, parties: Iterable[Party]) -> tuple[Party, ...]:
        """These parties in tie-break order."""
        wanted = set(parties)
        known = tuple([party for party in self._parties if party in wanted])
        if len(known) < len(wanted):
            stranger = min(map(repr, wanted.difference(known)))
            raise InputError(f"{stranger} is not a party of this profile")
        return known

    def _in_order(self, order: Iterable[Party]) -> tuple[Party, ...]:
        ordered = tuple(party for party in order if party in self._parties)
        if sorted(ordered) != sorted(self._parties):
            raise InputError("a tie-break order must name every party once")
        return ordered

    def _ranking_here(self, ranking: Sequence[Party]) -> Ranking:
        listed = ranking if isinstance(ranking, str) else tuple(ranking)
        self._known(listed)
        return _ranking(listed)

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
        """`items` for a reader who may stop early: a large profile need not list them all."""
        return iter(self.items())


Rule = Callable[[Profile, Votes], Iterable[Party]]


class Election(NamedTuple):
    profile: Profile
    tau: Votes


def _ranking(parties: Sequence[Party]) -> Ranking:
    if isinstance(parties, str):
        raise InputError(f"a ranking is a tuple of party names, not the text {parties!r}")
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
