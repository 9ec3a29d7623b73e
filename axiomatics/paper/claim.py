"""The types for a claim of the paper, and for the result of checking it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from axiomatics.paper.searches import Searches

Status = Literal["confirmed", "refuted", "undecided", "not machine-checkable"]
Kind = Literal["result", "remark", "example", "proof step", "wording", "variant"]
"""A `wording` is a definition read to the letter. A `variant` is our statement, not the paper's."""


class Figure(NamedTuple):
    """One value that an example states, beside the value that we compute."""

    name: str
    claimed: str
    computed: str

    @property
    def agrees(self) -> bool:
        return self.claimed == self.computed


class Ties(NamedTuple):
    """Whether a status depends on the tie-break order. `matter` is None if that is not known."""

    matter: bool | None
    explanation: str


@dataclass(frozen=True)
class Assessment:
    status: Status
    summary: str
    """It gives the scope of a confirmation, the counterexample, or why there is no verdict."""
    witness: str = ""
    """Ballots and counts that a reader can follow by hand, as preformatted text."""
    figures: tuple[Figure, ...] = ()
    ties: Ties | None = None
    notes: tuple[str, ...] = ()
    evidence: Mapping[str, Any] = field(default_factory=dict)
    """The JSON of the searches from which the status was derived."""


Check = Callable[[Searches], Assessment]
"""Most checks are functions whose other parameters a claim fills in with `partial`."""


@dataclass(frozen=True)
class Claim:
    """A statement of the paper with its check. Its status is never stored, but always computed."""

    id: str
    place: str
    statement: str
    check: Check
    reading: str = ""
    """How we understand the claim, where the paper leaves that open."""
    kind: Kind = "result"


def not_checkable(reason: str) -> Check:
    return lambda searches: Assessment("not machine-checkable", reason)
