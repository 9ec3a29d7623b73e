"""The answer to a question about all rules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import ceil
from typing import Any, Literal

from axiomatics.model import Election
from axiomatics.model.ballot import show_set
from axiomatics.model.notation import plural
from axiomatics.model.notebook import html_block
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.forking import feasible_outcomes
from axiomatics.theory.proof import Proof
from axiomatics.theory.proof_text import proof_json, proof_lines, show_election
from axiomatics.theory.table_rule import TableRule, election_json

Verdict = Literal[
    "possible",
    "impossible",
    "forced",
    "not forced",
    "implied",
    "not implied",
    "vacuous",
    "undecided",
]
_ROWS_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Answer:
    verdict: Verdict
    summary: str
    """The verdict as a sentence, with its scope."""
    axioms: tuple[str, ...]
    bounds: Bounds
    asked: Mapping[str, Any] = field(default_factory=dict)
    """The rest of the question, as JSON gives it."""
    proof: Proof | None = None
    """Why no rule has the axioms: for `impossible` and `vacuous`."""
    table: TableRule | None = None
    """A rule that has them: for `possible`, `not forced` and `not implied`."""
    witness: tuple[Election, ...] = ()
    """Where that rule departs from the given one, or breaks the conclusion."""
    most_parties: int | None = None
    """For `forced`: of any election in question. Generic profiles may have fewer than allowed."""
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.summary}", *self.notes]
        if self.proof:
            lines += ["", *proof_lines(self.proof)]
        if self.table:
            lines += ["", *self._table_lines(self.table)]
        return "\n".join(lines)

    def _table_lines(self, table: TableRule) -> Iterator[str]:
        yield (
            f"The rule is a table of {plural(len(table.outcomes), 'election')}, "
            "checked again with the axioms' own definitions. Among its rows:"
        )
        # Elections that leave a real choice say most about a rule.
        telling = (each for each in table.outcomes if len(feasible_outcomes(each)) > 2)
        rows = [*telling] or [*table.outcomes]
        for election in self.witness or rows[:: ceil(len(rows) / _ROWS_SHOWN)]:
            yield f"  {show_election(election)} → {show_set(table.outcomes[election])}"

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.summary}>"

    def _repr_html_(self) -> str:
        return html_block(self)

    def to_json(self) -> dict[str, Any]:
        return {
            "format": 1,
            "verdict": self.verdict,
            "axioms": list(self.axioms),
            **self.asked,
            "scope": self.bounds.to_json(),
            "summary": self.summary,
            "notes": list(self.notes),
            "proof": self.proof and proof_json(self.proof),
            "witness": [election_json(election) for election in self.witness],
            "table": self.table and self.table.to_json(),
        }
