"""A claim of the paper, and what checking it gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from axiomatics.paper.solver import Solver

Status = Literal["confirmed", "refuted", "undecided", "not machine-checkable"]
Kind = Literal["result", "remark", "example", "proof step", "wording", "variant"]
"""A `wording` is a definition read to the letter. A `variant` is our statement, not the paper's."""


class Figure(NamedTuple):
    """One thing that an example says, beside what we compute."""

    name: str
    claimed: str
    computed: str

    @property
    def agrees(self) -> bool:
        return self.claimed == self.computed


class Ties(NamedTuple):
    """Whether a status hangs on the tie-break order. `matter` is None if that is not known."""

    matter: bool | None
    explanation: str


@dataclass(frozen=True)
class Assessment:
    status: Status
    summary: str
    """The scope of a confirmation, what breaks a claim, or why there is no verdict."""
    witness: str = ""
    """Ballots and counts to follow by hand. Its lines must be kept as they are."""
    figures: tuple[Figure, ...] = ()
    ties: Ties | None = None
    notes: tuple[str, ...] = ()
    evidence: Mapping[str, Any] = field(default_factory=dict)
    """What the status rests on, as JSON."""


class Check(Protocol):
    def assess(self, solver: Solver) -> Assessment: ...


@dataclass(frozen=True)
class Claim:
    """What the paper says, and how to test it. Whether it is true is stored nowhere."""

    id: str
    place: str
    kind: Kind
    statement: str
    check: Check
    reading: str = ""
    """How we understand the claim, where the paper leaves that open."""


@dataclass(frozen=True)
class NotCheckable:
    reason: str

    def assess(self, solver: Solver) -> Assessment:
        return Assessment("not machine-checkable", self.reason)
