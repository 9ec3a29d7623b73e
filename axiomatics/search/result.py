"""What a search answers."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from axiomatics.axioms.case import Size
from axiomatics.axioms.witness import Witness
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural

Verdict = Literal["holds", "violated", "undecided"]
Stop = Literal["finished", "budget", "timeout", "interrupted", "untraceable", "gave-up", "lost"]

_STOPS: dict[Stop, str] = {
    "finished": "",
    "budget": "The search stopped when it had tried as many elections as it may.",
    "timeout": "The search stopped at the time-out.",
    "interrupted": "The search was interrupted.",
    "untraceable": "The search stopped because z3 cannot follow the code.",
    "gave-up": "The search stopped because it could not decide.",
    "lost": "The search stopped because a worker died.",
}
_METHODS = {
    "z3": "Proved with z3 for {}.",
    "enumerate": "Every election was tried for {}.",
}
ONE_ELECTION = "election"
"""The `engine` of a result that is about one given election."""


class Scope(NamedTuple):
    """Every election within these bounds was covered. `voters` is None for any number."""

    parties: int = 0
    voters: int | None = 0

    def covers(self, size: Size) -> bool:
        return size.parties <= self.parties and (self.voters is None or size.voters <= self.voters)

    def __str__(self) -> str:
        parties = f"up to {plural(self.parties, 'party')}"
        if self.voters is None:
            return f"{parties} and any number of voters"
        return f"{parties} and {plural(self.voters, 'voter')}"


@dataclass(frozen=True)
class Result:
    rule: str
    axiom: str
    verdict: Verdict
    scope: Scope = field(default_factory=Scope)
    witness: Witness | None = None
    minimal: bool = False
    """Every smaller case is ruled out, those with fewer parties and more voters too."""
    engine: str = "auto"
    """The engine that covered the scope, or else the one that found the witness."""
    stopped: Stop = "finished"
    premise_met: bool = False
    domain: Domain = field(default_factory=Domain)
    tie_proof: bool = False
    """Whether only a witness that survives every tie-break order was asked for."""
    notes: tuple[str, ...] = ()

    @property
    def headline(self) -> str:
        axiom = self.axiom + " on this election" * (self.engine == ONE_ELECTION)
        if self.verdict == "undecided":
            return f"Whether {self.rule} satisfies {axiom} is undecided."
        return f"{self.rule} {'violates' if self.witness else 'satisfies'} {axiom}."

    @property
    def remarks(self) -> list[str]:
        """How far the verdict goes."""
        limits = ", ".join(self.domain.limits())
        said = [self._extent(), limits and f"Limited to: {limits}.", *self.caveats]
        return list(filter(None, said))

    @property
    def caveats(self) -> list[str]:
        """Why the search stopped early, and whatever else limits the verdict."""
        explained = self.notes and (
            self.stopped in ("untraceable", "gave-up") or self.engine == ONE_ELECTION
        )
        said = [*([] if explained else [_STOPS[self.stopped]]), *self.notes]
        if not self.premise_met and self.stopped in ("finished", "budget"):
            said.append("The axiom's premise was never met, so the rule was not put to the test.")
        return list(filter(None, said))

    def _extent(self) -> str:
        if self.engine == ONE_ELECTION:
            return ""
        if self.witness:
            among = " among those that survive every tie-break order" if self.tie_proof else ""
            if self.minimal:
                return f"This counterexample is the smallest{among}: {self.witness.size}."
            if self.scope.covers(self.witness.size):
                return (
                    f"This counterexample ({self.witness.size}) is the smallest{among} for "
                    f"{self.scope}. One with fewer parties and more voters is not ruled out."
                )
            return f"This counterexample ({self.witness.size}) is not certified smallest."
        if not self.scope.parties:
            return ""
        if self.verdict == "holds":
            return _METHODS.get(self.engine, "It holds for {}.").format(self.scope)
        return f"There is no counterexample for {self.scope}."

    def __str__(self) -> str:
        story = ["", str(self.witness), ""] if self.witness else []
        return "\n".join([self.headline, *story, *self.remarks]).rstrip()

    def _repr_html_(self) -> str:
        from axiomatics.model.notebook import html_block

        return html_block(self)

    def to_json(self) -> dict[str, Any]:
        """What `search --json` prints, and what a saved file holds."""
        from axiomatics.search.saved import to_json

        return to_json(self)
