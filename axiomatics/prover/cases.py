"""The unknowns that stand for all elections with given parties, and for an axiom's picks."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Kind
from axiomatics.model import Election, Party, Profile
from axiomatics.model.domain import Domain
from axiomatics.prover.counts import Counts, counts, unknown_counts
from axiomatics.prover.logic.building import above, all_of, at_least, equal
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.terms import TRUE, ZERO, Formula, Linear, total, unknown

OUTCOME: Any = "outcome"
"""A dummy kind of pick, which splits a query into one query for each outcome of the rule."""


class Picked(NamedTuple):
    """The result of one pick: an option's label, a ballot, a group's size, or a threshold."""

    kind: Kind
    value: str | Counts | Linear | None
    """It is None for an option that depends on the counts, and so has no label."""
    position: int | None = None
    """For an option, this is its index among the options."""

    def choice(self, values: Values) -> Choice:
        """Return the concrete pick that this one becomes under a solution's values."""
        if isinstance(self.value, Counts):
            return Choice(self.kind, next(iter(self.value.ballots(values))))
        if isinstance(self.value, Linear):
            return Choice(self.kind, values[self.value])
        return Choice(self.kind, self.value or "")


@dataclass(frozen=True)
class SymbolicCase:
    """The one or two elections that an axiom is about, with unknown counts and thresholds.

    With `singles_out`, the first profile is one voter plus the others. That loses no profile, and
    the solver need not be told that a picked voter is among the voters. With `only`, the counts and
    thresholds are not unknown, but those of that concrete case.
    """

    parties: tuple[Party, ...]
    domain: Domain
    elections: int = 1
    singles_out: bool = False
    only: Case | None = None
    _counts: dict[object, Counts] = field(default_factory=dict, init=False)

    def counts(self, name: str, like: Counts | None = None) -> Counts:
        """Return an unknown for each ranking that the domain allows, or that `like` has."""
        if (key := (name, like and (like.parties, like.rankings))) not in self._counts:
            rankings = like.rankings if like else self.domain.ballots(self.parties)
            self._counts[key] = unknown_counts(name, (like or self).parties, rankings)
        return self._counts[key]

    @cached_property
    def voter(self) -> Counts:
        return self.counts("voter")

    @cached_property
    def forms(self) -> list[tuple[Counts, Linear]]:
        """Return the counts and the threshold of each election."""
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
        """Return the condition that the unknowns describe elections of the domain."""
        facts = [self.allows(each, tau) for each, tau in self.forms]
        return all_of([*facts, *([equal(self.voter.voters, 1)] if self.singles_out else [])])

    def allows(self, profile: Counts, tau: Linear) -> Formula:
        """Return the condition that the domain allows this threshold for this profile."""
        facts = [at_least(tau, 1), at_least(profile.voters, tau)]
        return all_of([*facts, *([at_least(tau, profile.voters)] * self.domain.single_winner)])

    def at_most(self, voters: int | None) -> Formula:
        return TRUE if voters is None else ~above(self.voters, voters)

    def concrete(self, values: Values) -> Case:
        """Return the concrete case that a solution's values describe."""
        first, *second = (
            Election(Profile(each.ballots(values), self.parties), values[tau])
            for each, tau in self.forms
        )
        return Case(*first, *second)

    def matches(self, values: Values) -> Formula:
        """Return the condition that the unknowns describe the same case as these values."""
        facts = []
        for each, tau in self.forms:
            cast = [tau, each.voters, *(form for form in each.forms.values() if values[form])]
            facts += [equal(form, values[form]) for form in cast]
        return all_of(facts)

    def picked(self, choice: Choice) -> Picked:
        """Convert a concrete pick to a symbolic one with a constant value."""
        value: Any = choice.value
        if choice.kind == "option":
            return Picked(choice.kind, value)
        if choice.kind in ("group", "threshold"):
            return Picked(choice.kind, ZERO + value)
        return Picked(choice.kind, self.forms[0][0].single(value))
