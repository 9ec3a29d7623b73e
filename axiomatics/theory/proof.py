"""A proof that no rule has some axioms, as data: a few elections, and an argument about them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from axiomatics.checking.instances import Choice
from axiomatics.display import show
from axiomatics.model import Election, Outcome, Votes

Fact = tuple[int, Outcome]
"""An election, by its number in the proof, and an outcome."""
Remaining = Mapping[int, tuple[Outcome, ...]]
"""The outcomes that each election may still have."""


class Breach(NamedTuple):
    """Outcomes of some elections with which an axiom fails, with its picks and its reason."""

    outcomes: tuple[Fact, ...]
    choices: tuple[Choice, ...]
    reason: str


class Step(NamedTuple):
    """The exclusion of one outcome, which breaks the axiom whatever the other elections give."""

    excluded: Fact
    axiom: str
    start: int
    """The election that the axiom is applied to."""
    breaches: tuple[Breach, ...]
    premise: frozenset[int] | None
    """The elections that show the axiom's `where` premise to be true, if it has one."""
    uses: frozenset[int]


class Argument(NamedTuple):
    """Some steps, and then a contradiction for each outcome that one election has left."""

    steps: tuple[Step, ...]
    election: int
    cases: tuple[tuple[Outcome, "Argument"], ...]

    def uses(self) -> set[int]:
        """Return the numbers of the elections that the argument rests on."""
        below = (argument.uses() for _, argument in self.cases)
        return {self.election}.union(*(step.uses for step in self.steps), *below)

    def all_steps(self) -> Iterator[Step]:
        yield from self.steps
        for _, argument in self.cases:
            yield from argument.all_steps()


@dataclass(frozen=True)
class Proof:
    elections: Mapping[int, Election]
    argument: Argument
    minimal: bool = False
    """Without any one of the elections, a rule has the axioms used on the others."""

    def __str__(self) -> str:
        return show(self, "text")

    @property
    def axioms(self) -> frozenset[str]:
        """The names of the axioms that the steps use."""
        return frozenset(step.axiom for step in self.argument.all_steps())

    def used_among(self, names: Iterable[str]) -> tuple[str, ...]:
        """Return those of these axioms that the steps use, in the given order."""
        return tuple(name for name in names if name in self.axioms)

    @property
    def parties(self) -> int:
        return len({party for profile, _ in self.elections.values() for party in profile.parties})

    @property
    def voters(self) -> Votes:
        """The most voters in any of the elections."""
        return max(profile.voters for profile, _ in self.elections.values())
