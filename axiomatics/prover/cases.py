"""Every case on some parties at once: an unknown for each count and each threshold."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Kind
from axiomatics.model import Election, Party, Profile, Ranking
from axiomatics.model.domain import Domain
from axiomatics.prover.counts import Counts, counts, unknown_counts
from axiomatics.prover.logic.building import above, all_of, at_least, equal
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.terms import TRUE, ZERO, Formula, Linear, total, unknown

OUTCOME: Any = "outcome"
"""A kind of pick that only keeps queries apart."""


class Picked(NamedTuple):
    """An option's label, one voter's ballot, a group's size, or a threshold."""

    kind: Kind
    value: str | Counts | Linear | None
    """None for an option that depends on the counts, and so has no label."""
    position: int | None = None
    """Among the options."""

    def choice(self, values: Values) -> Choice:
        if isinstance(self.value, Counts):
            return Choice(self.kind, next(iter(self.value.ballots(values))))
        if isinstance(self.value, Linear):
            return Choice(self.kind, values[self.value])
        return Choice(self.kind, self.value or "")


@dataclass(frozen=True)
class SymbolicCase:
    """With `singles_out`, the profile is one voter plus the rest.

    That loses no profile, and spares the solver the fact that a picked voter is among the voters.
    With `only`, it is that one case.
    """

    parties: tuple[Party, ...]
    domain: Domain
    elections: int = 1
    singles_out: bool = False
    only: Case | None = None
    _counts: dict[object, Counts] = field(default_factory=dict, init=False)

    def counts(self, name: str, like: Counts | None = None) -> Counts:
        """Unknowns for the ballots of the domain, or for those of another profile."""
        if (key := (name, like and (like.parties, like.rankings))) not in self._counts:
            rankings = like.rankings if like else self.domain.ballots(self.parties)
            self._counts[key] = unknown_counts(name, (like or self).parties, rankings)
        return self._counts[key]

    @cached_property
    def voter(self) -> Counts:
        return self.counts("voter")

    @cached_property
    def forms(self) -> list[tuple[Counts, Linear]]:
        """The counts and the threshold of each election."""
        if self.only:
            return [
                (counts(self.parties, ((r, ZERO + n) for r, n in profile.items())), ZERO + tau)
                for profile, tau in self.only.elections
            ]
        first = self.counts("others").plus(self.voter) if self.singles_out else self.counts("n")
        second = [(self.counts("n2"), unknown("tau2"))] if self.elections > 1 else []
        return [(first, unknown("tau")), *second]

    @cached_property
    def voters(self) -> Linear:
        return total(each.voters for each, _ in self.forms)

    @cached_property
    def is_valid(self) -> Formula:
        facts = [self.allows(each, tau) for each, tau in self.forms]
        return all_of([*facts, *([equal(self.voter.voters, 1)] if self.singles_out else [])])

    def allows(self, profile: Counts, tau: Linear) -> Formula:
        facts = [at_least(tau, 1), at_least(profile.voters, tau)]
        return all_of([*facts, *([at_least(tau, profile.voters)] * self.domain.single_winner)])

    def at_most(self, voters: int | None) -> Formula:
        return TRUE if voters is None else ~above(self.voters, voters)

    def concrete(self, values: Values) -> Case:
        first, *second = (
            Election(Profile(each.ballots(values), self.parties), values[tau])
            for each, tau in self.forms
        )
        return Case(*first, *second)

    def matches(self, values: Values) -> Formula:
        """It is the case that these values give."""
        facts = []
        for each, tau in self.forms:
            cast = [tau, each.voters, *(form for form in each.forms.values() if values[form])]
            facts += [equal(form, values[form]) for form in cast]
        return all_of(facts)

    def picked(self, choice: Choice) -> Picked:
        value: Any = choice.value
        if choice.kind == "option":
            return Picked(choice.kind, value)
        if choice.kind in ("group", "threshold"):
            return Picked(choice.kind, ZERO + value)
        ranking: Ranking = value
        return Picked(choice.kind, self.forms[0][0].single(ranking))
