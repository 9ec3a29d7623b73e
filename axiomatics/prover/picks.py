"""An axiom's quantifiers on symbolic counts: each pick brings in new variables, or forks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.definition import (
    NO_SECOND_ELECTION,
    Option,
    Pick,
    PremiseUnmet,
    in_fixed_order,
    label,
)
from axiomatics.checking.instances import Choice, Kind, listed
from axiomatics.errors import PluginError
from axiomatics.model import Ballot, Election, Party, Profile, Ranking, Votes
from axiomatics.model.domain import Domain
from axiomatics.prover.counts import Counts, known_counts, unknown_counts
from axiomatics.prover.formula import Formula, all_of, at_least, equal
from axiomatics.prover.linear import ZERO, Linear, Values, total, unknown
from axiomatics.prover.numbers import number
from axiomatics.prover.profile import (
    Delegate,
    SymbolicBallot,
    SymbolicProfile,
    counts_of,
    without_effect,
)
from axiomatics.prover.runs import current


class Picked(NamedTuple):
    """An option's label, one voter's ballot, or a threshold."""

    kind: Kind
    value: str | Counts | Linear

    def choice(self, values: Values) -> Choice:
        if isinstance(self.value, Counts):
            return Choice(self.kind, next(iter(self.value.ballots(values))))
        if isinstance(self.value, Linear):
            return Choice(self.kind, self.value.value(values))
        return Choice(self.kind, self.value)


@dataclass(frozen=True)
class SymbolicCase:
    """Every case on these parties at once.

    With `singles_out`, the profile is one voter plus the rest. That loses no profile, and spares
    the solver the fact that a picked voter is among the voters.
    """

    parties: tuple[Party, ...]
    domain: Domain
    elections: int = 1
    singles_out: bool = False

    def counts(self, name: str) -> Counts:
        return unknown_counts(name, self.parties, self.domain.ballots(self.parties))

    @cached_property
    def voter(self) -> Counts:
        return self.counts("voter")

    @cached_property
    def forms(self) -> list[tuple[Counts, Linear]]:
        """The counts and the threshold of each election."""
        first = self.counts("others").plus(self.voter) if self.singles_out else self.counts("n")
        return [(first, unknown("tau")), (self.counts("n2"), unknown("tau2"))][: self.elections]

    @cached_property
    def voters(self) -> Linear:
        return total(counts.voters for counts, _ in self.forms)

    @cached_property
    def is_valid(self) -> Formula:
        facts = [self.allows(counts, tau) for counts, tau in self.forms]
        return all_of([*facts, *([equal(self.voter.voters, 1)] if self.singles_out else [])])

    def allows(self, counts: Counts, tau: Linear) -> Formula:
        facts = [at_least(tau, 1), at_least(counts.voters, tau)]
        return all_of([*facts, *([at_least(tau, counts.voters)] * self.domain.single_winner)])

    def concrete(self, values: Values) -> Case:
        first, *second = (
            Election(Profile(counts.ballots(values), self.parties), tau.value(values))
            for counts, tau in self.forms
        )
        return Case(*first, *second)

    def fixed(self, choice: Choice) -> Picked:
        value: Any = choice.value
        if choice.kind == "option":
            return Picked(choice.kind, value)
        if choice.kind == "threshold":
            return Picked(choice.kind, ZERO + value)
        return Picked(choice.kind, known_counts(self.parties, ((value, 1),)))


class VoterWanted(BaseException):
    """The axiom picks a voter, so it is better explored with one singled out."""


class SymbolicPick(Pick):
    """The picks of one run. The first of each kind can be `pinned`.

    Past the pins, a pick makes new variables whose names start with `prefix`. If that is None, it
    ends the run instead.
    """

    def __init__(
        self, case: SymbolicCase, delegate: Delegate, pinned: Sequence[Picked], prefix: str | None
    ) -> None:
        self._case, self._delegate, self._pinned, self._prefix = case, delegate, pinned, prefix
        self.picked: list[Picked] = []

    def election(self, index: int) -> Election:
        counts, tau = self._case.forms[index]
        return Election(SymbolicProfile(counts, self._delegate), number(tau))

    def second_election(self) -> Election:
        if self._case.elections < 2:
            raise PluginError(NO_SECOND_ELECTION)
        return self.election(1)

    def one_of(self, options: Iterable[Option]) -> Option:
        offered = listed(in_fixed_order(options))
        if (pin := self._pin("option")) is not None:
            offered = [option for option in offered if label(option) == pin]
        self.assume(offered)
        option = offered[current().choose(len(offered))]
        self.picked.append(Picked("option", label(option)))
        return option

    def voter(self, profile: Profile) -> Ballot:
        counts, voter = counts_of(profile), self._pin("voter")
        if not voter and counts is self._case.forms[0][0] and self._name("voter") == "voter1":
            if not self._case.singles_out:
                raise VoterWanted
            voter = self._case.voter
        voter = voter or unknown_counts(self._name("voter"), counts.parties, counts.rankings)
        return self._ballot("voter", voter, counts.includes(voter))

    def ballot(self) -> Ballot:
        return self._ballot(
            "ballot", self._pin("ballot") or self._case.counts(self._name("ballot"))
        )

    def change(self, ballot: Ballot, changes: Callable[[Ranking], Iterable[Ranking]]) -> Ballot:
        report: Counts = self._pin("ballot") or self._case.counts(self._name("ballot"))
        if isinstance(ballot, SymbolicBallot):
            old = {ranking: ballot.cast[ranking] for ranking in ballot.possible}
        else:
            old = {ballot.ranking: ZERO + 1}
        sources: dict[Ranking, list[Linear]] = defaultdict(list)
        with without_effect(changes):
            for ranking, form in old.items():
                for changed in dict.fromkeys(listed(map(tuple, changes(ranking)))):
                    sources[changed].append(form)
        reached = all_of(at_least(total(sources[r]), form) for r, form in report.forms.items())
        return self._ballot("ballot", report, reached)

    def threshold(self, at_least: Votes = 1) -> Any:
        tau = self._pin("threshold") or unknown(self._name("threshold"))
        self._require(self._case.allows(self._case.forms[0][0], tau))
        self.assume(number(tau) >= at_least)
        self.picked.append(Picked("threshold", tau))
        return number(tau)

    def _ballot(self, kind: Kind, ballot: Counts, *facts: Formula) -> Ballot:
        self._require(all_of([equal(ballot.voters, 1), *facts]))
        self.picked.append(Picked(kind, ballot))
        if not ballot.voters.terms:
            return Ballot(ballot.rankings[0])
        return SymbolicBallot(ballot)

    def _require(self, formula: Formula) -> None:
        self.assume(current().known.get(formula, True))
        current().assume(formula)

    def _made(self, kind: Kind) -> int:
        return sum(each.kind == kind for each in self.picked)

    def _pin(self, kind: Kind) -> Any:
        pins = [each.value for each in self._pinned if each.kind == kind]
        return pins[self._made(kind)] if self._made(kind) < len(pins) else None

    def _name(self, kind: Kind) -> str:
        if self._prefix is None:
            raise PremiseUnmet
        return f"{self._prefix}{kind}{self._made(kind) + 1}"
