"""The answer to a question about all rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from axiomatics.display import show
from axiomatics.model import Election
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.proof import Proof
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


@dataclass(frozen=True, repr=False)
class Answer:
    """The verdict on a question about all rules, with its scope and its evidence."""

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
    """For `forced`, the most parties in any election in question. Generic ones may have fewer."""
    notes: tuple[str, ...] = ()

    @property
    def axioms_used(self) -> tuple[str, ...] | None:
        """The axioms that the proof needs, or None if there is no proof."""
        return self.proof.used_among(self.axioms) if self.proof else None

    def to_latex(self) -> str:
        """Return what `--format latex` prints. Its first lines name the packages that it needs."""
        return show(self, "latex")

    def __str__(self) -> str:
        return show(self, "text")

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.summary}>"

    def _repr_html_(self) -> str:
        return show(self, "html")

    def to_json(self) -> dict[str, Any]:
        return {
            "format": 1,
            "verdict": self.verdict,
            "axioms": list(self.axioms),
            "axioms_used": self.axioms_used and list(self.axioms_used),
            **self.asked,
            "scope": self.bounds.to_json(),
            "summary": self.summary,
            "notes": list(self.notes),
            "proof": self.proof and show(self.proof, "json"),
            "witness": [election_json(election) for election in self.witness],
            "table": self.table and self.table.to_json(),
        }
