"""A symbolic profile: the number of voters who cast each ranking, as a linear form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from axiomatics.model import Ballot, Party, Profile, Ranking
from axiomatics.model.ballot import representative
from axiomatics.prover.interpreter.values import StandIn
from axiomatics.prover.logic.building import above, all_of, at_least, choice, named
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.terms import ZERO, Formula, Linear, total, unknown

Method = TypeVar("Method", bound=Callable[..., Any])


def _cached(method: Method) -> Method:
    """Cache a method, so that the interpreter can recognise a repeated call by identity."""

    @wraps(method)
    def recall(self: Counts, *given: Hashable) -> Any:
        if (key := (method, *given)) not in self.answers:
            self.answers[key] = method(self, *given)
        return self.answers[key]

    return cast(Method, recall)


@dataclass(frozen=True, eq=False)
class Counts(StandIn):
    """A symbolic `Profile`. A single ballot is represented as a profile of one voter."""

    stands_for = Profile
    parties: tuple[Party, ...]
    forms: Mapping[Ranking, Linear]
    voters: Linear
    """The sum of the forms. Operations that keep it pass it on, which helps the solver."""
    answers: dict[Hashable, Any] = field(default_factory=dict)

    @cached_property
    def rankings(self) -> tuple[Ranking, ...]:
        """Return the rankings whose count may be positive, in the order of `Profile.items`."""
        cast = [ranking for ranking, form in self.forms.items() if form is not ZERO]
        return tuple(sorted(cast, key=lambda r: [self.parties.index(party) for party in r]))

    @property
    def invariant(self) -> Formula:
        return all_of(at_least(form, ZERO) for form in self.forms.values())

    @_cached
    def scores(self, selected: tuple[Party, ...]) -> dict[Party, Linear]:
        backing: dict[Party | None, list[Linear]] = defaultdict(list)
        for ranking, form in self.forms.items():
            backing[representative(ranking, selected)].append(form)
        return {party: named(total(backing[party])) for party in selected}

    @_cached
    def represented(self, selected: frozenset[Party], within: int | None) -> Linear:
        return named(total(n for r, n in self.forms.items() if not selected.isdisjoint(r[:within])))

    @_cached
    def supporters(self, party: Party, selected: tuple[Party, ...]) -> Counts:
        forms = {r: n for r, n in self.forms.items() if representative(r, selected) == party}
        return counts(self.parties, forms.items())

    @_cached
    def cut(self, parties: tuple[Party, ...], places: int | None) -> Counts:
        """Keep only these parties, in this order, and the first `places` of each ballot."""
        if parties == self.parties and places is None:
            return self
        kept = ((tuple(p for p in r if p in parties)[:places], n) for r, n in self.forms.items())
        return counts(parties, kept, self.voters)

    @_cached
    def plus(self, other: Counts) -> Counts:
        both = [*self.forms.items(), *other.forms.items()]
        return counts(self.parties, both, self.voters + other.voters)

    @_cached
    def includes(self, voter: Counts) -> Formula:
        """Return the condition that all ballots of `voter` are among this profile's."""
        return all_of(at_least(self[ranking], form) for ranking, form in voter.forms.items())

    @_cached
    def replace(self, voter: Counts, report: Counts) -> Counts:
        if voter is report:
            return self
        gone = ((ranking, form * -1) for ranking, form in voter.forms.items())
        ballots = [*self.forms.items(), *gone, *report.forms.items()]
        return counts(self.parties, ballots, self.voters)

    @_cached
    def times(self, size: Linear) -> Counts:
        """Return `size` copies of this single ballot. Its counts are 0 or 1, so that is linear."""
        cast = ((r, choice(above(form, 0), size, ZERO)) for r, form in self.forms.items())
        return counts(self.parties, cast, size)

    @_cached
    def single(self, ranking: Ranking) -> Counts:
        """Return the profile of one voter who casts this ranking."""
        return counts(self.parties, [(ranking, ZERO + 1)])

    def __getitem__(self, ranking: Ranking) -> Linear:
        return self.forms.get(ranking, ZERO)

    def ballots(self, values: Values) -> dict[Ranking, int]:
        return {ranking: values[form] for ranking, form in self.forms.items() if values[form]}


@dataclass(frozen=True, eq=False)
class UnknownBallot(StandIn):
    """A symbolic `Ballot`: exactly one of the counts in `cast` is 1."""

    stands_for = Ballot
    cast: Counts


def counts(
    parties: tuple[Party, ...],
    ballots: Iterable[tuple[Ranking, Linear]],
    voters: Linear | None = None,
) -> Counts:
    """Build a symbolic profile, adding up the forms that are given for the same ranking."""
    merged: dict[Ranking, list[Linear]] = defaultdict(list)
    for ranking, form in ballots:
        merged[ranking].append(form)
    forms = {r: each[0] if len(each) == 1 else total(each) for r, each in merged.items()}
    return Counts(parties, forms, voters or named(total(forms.values())))


def unknown_counts(name: str, parties: tuple[Party, ...], rankings: Iterable[Ranking]) -> Counts:
    """Return a profile with an unknown for each ranking, such as `n.ab` for a > b."""
    letters = {party: chr(ord("a") + index) for index, party in enumerate(sorted(parties))}
    spelt = {ranking: "".join(letters[party] for party in ranking) for ranking in rankings}
    return counts(parties, ((r, unknown(f"{name}.{word}")) for r, word in spelt.items()))
