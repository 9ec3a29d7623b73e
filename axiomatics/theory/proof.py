"""A proof that no rule has some axioms, as data: a few elections, and an argument about them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from axiomatics.checking.instances import Choice
from axiomatics.model import Election, Outcome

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
