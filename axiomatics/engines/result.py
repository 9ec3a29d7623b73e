"""The result of a search, and its JSON form."""

from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from axiomatics.checking.case import Size
from axiomatics.checking.witness import Witness
from axiomatics.display import show
from axiomatics.engines.notes import Note
from axiomatics.model import Election
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural

Verdict = Literal["holds", "violated", "undecided"]
Stop = Literal["finished", "budget", "timeout", "interrupted", "untraceable", "gave-up", "lost"]

FORMAT = 1
ONE_ELECTION = "election"
"""The `engine` of a result that is about one given election."""
SECOND_PROVER = "second-prover"
"""The `engine` of a result whose witness the second prover found."""

Status = Literal["finished", "unfinished", "off"]


class Confirmation(NamedTuple):
    """How far the second prover has checked a result without finding a fault."""

    status: Status
    """It is `unfinished` if a time-out or Ctrl-C came first."""
    parties: int | None = None
    """Up to so many parties, the second prover covered every path."""
    probed_parties: int | None = None
    """Up to so many parties, it ran at least some paths."""
    obstacle: str = ""
    """Why more work would not have covered the next number of parties, if that is known."""


class Scope(NamedTuple):
    """The bounds within which every election was covered. `voters` is None for any number."""

    parties: int = 0
    voters: int | None = 0

    def covers(self, size: Size) -> bool:
        return size.parties <= self.parties and (self.voters is None or size.voters <= self.voters)

    def __str__(self) -> str:
        return self.within(Domain())

    def within(self, domain: Domain) -> str:
        """Describe the scope in words, omitting the numbers of parties that the domain excludes."""
        parties = plural(self.parties, "party")
        if domain.min_parties != self.parties:
            parties = f"{domain.min_parties or 'up'} to {parties}"
        if self.voters is None:
            return f"{parties} and any number of voters"
        return f"{parties} and {'up to ' * bool(domain.min_parties)}{plural(self.voters, 'voter')}"


@dataclass(frozen=True)
class Result:
    """The verdict on one rule and one axiom, with its evidence.

    Attributes:
        verdict: `"holds"` within `scope`, `"violated"` by `witness`, or `"undecided"`.
        scope: Within it there is no counterexample, or none smaller than the witness.
        minimal: Whether every smaller case of the domain is ruled out, with any number of voters.
        engine: The engine that covered the scope, or else the one that found the witness.
        stopped: `"finished"`, or why the search ended early, such as `"timeout"`.
        premise_met: Whether some election met the axiom's premise.
        tie_proof: Whether only a witness that survives every tie-break order was asked for.
        notes: Sentences on whatever limits the verdict.
        proof: The steps of a proof for any number of parties, in words.
        confirmation: None if there is nothing to confirm, or if an older version saved the result.
    """

    rule: str
    axiom: str
    verdict: Verdict
    scope: Scope = field(default_factory=Scope)
    witness: Witness | None = None
    minimal: bool = False
    engine: str = "auto"
    stopped: Stop = "finished"
    premise_met: bool = False
    domain: Domain = field(default_factory=Domain)
    tie_proof: bool = False
    notes: tuple[str, ...] = ()
    proof: tuple[str, ...] = ()
    confirmation: Confirmation | None = field(default=None, kw_only=True)

    @property
    def confirmed_parties(self) -> int | None:
        """Up to so many parties, the second prover has covered every path and agrees."""
        return self.confirmation.parties if self.confirmation else None

    @property
    def vacuous(self) -> bool:
        """Whether the axiom holds only because no rule could have broken it within the limits."""
        is_empty = Note.EMPTY_QUESTION.is_among(self.notes)
        return self.verdict == "holds" and (is_empty or not self.premise_met)

    @property
    def fails_with_more_parties(self) -> bool:
        """Whether a counterexample is known that has more parties than the scope."""
        return Note.FALSE_WITH_MORE_PARTIES.is_among(self.notes)

    @property
    def any_parties(self) -> bool:
        return bool(self.proof)

    @property
    def covered(self) -> str:
        """The elections that have no counterexample, in words."""
        return "any number of parties and voters" if self.proof else self.scope.within(self.domain)

    @property
    def headline(self) -> str:
        return show(self, "headline")

    @property
    def remarks(self) -> list[str]:
        """Sentences on how far the verdict goes."""
        return show(self, "remarks")

    @property
    def caveats(self) -> list[str]:
        """Sentences on why the search stopped early, and on whatever else limits the verdict."""
        return show(self, "caveats")

    def to_latex(self) -> str:
        """Return what `--format latex` prints. Its first lines name the packages that it needs."""
        return show(self, "latex")

    def __str__(self) -> str:
        return show(self, "text")

    def _repr_html_(self) -> str:
        return show(self, "html")

    def to_json(self) -> dict[str, Any]:
        """Return what `search --json` prints and a saved file holds."""
        confirmation = self.confirmation._asdict() if self.confirmation else {}
        return {
            "format": FORMAT,
            "rule": self.rule,
            "axiom": self.axiom,
            "verdict": self.verdict,
            "scope": self.scope._asdict(),
            "minimal": self.minimal,
            "witness": self.witness and _witness_json(self.witness),
            "engine": self.engine,
            "stopped": self.stopped,
            "premise_met": self.premise_met,
            "vacuous": self.vacuous,
            "limits": {**asdict(self.domain), "tie_proof": self.tie_proof},
            "notes": list(self.notes),
            "any_parties": self.any_parties,
            "proof": list(self.proof),
            "confirmed_parties": confirmation.pop("parties", None),
            "confirmation": confirmation or None,
        }


def _witness_json(witness: Witness) -> dict[str, Any]:
    first, *second = map(election_json, witness.case.elections)
    return {
        "parties": list(witness.profile.parties),
        **first,
        **({"second": second[0]} if second else {}),
        "picks": [{kind: _plain(value)} for kind, value in witness.choices],
        "reason": witness.reason,
        "tie_proof": witness.tie_proof,
    }


def election_json(election: Election) -> dict[str, Any]:
    ballots = [{"ranking": list(r), "count": _plain(n)} for r, n in election.profile.items()]
    return {"tau": _plain(election.tau), "ballots": ballots}


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else str(value)
    return list(value) if isinstance(value, tuple) else value
