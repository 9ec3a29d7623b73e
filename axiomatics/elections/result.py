"""What counting an election gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from axiomatics.display import show
from axiomatics.elections.seats import SeatTie
from axiomatics.elections.threshold import Threshold
from axiomatics.elections.transfers import CountRound, Transfer
from axiomatics.model import Outcome, Party, Votes


@dataclass(frozen=True)
class RuleResult:
    """One way of counting. Seats, rounds, transfers and universes are None unless asked for."""

    scores: dict[Party, Votes]
    """The selected parties and their supporters, in tie-break order."""
    unrepresented: Votes
    seats: dict[Party, int] | None = None
    seat_tie: SeatTie | None = None
    rounds: tuple[CountRound, ...] | None = None
    transfers: tuple[Transfer, ...] | None = None
    """From each voter's first choice, where that was left out, to her representative."""
    universes: tuple["RuleResult", ...] | None = None
    """Every outcome that some breaking of ties gives, this one first."""
    universes_unknown: str | None = None
    """Why `universes` is None although it was asked for."""
    decided_by_tie: bool | None = None
    """Whether another breaking of ties selects other parties. None if that was not settled."""
    rival: Outcome | None = None
    """One such selection."""

    @property
    def selected(self) -> Outcome:
        return frozenset(self.scores)

    @property
    def shares(self) -> dict[Party, Fraction]:
        """Each selected party's part of the represented voters."""
        total = sum(self.scores.values())
        return {party: Fraction(score, total or 1) for party, score in self.scores.items()}


@dataclass(frozen=True)
class ElectionResult:
    voters: Votes
    """Blank ballots aside."""
    blank: Votes
    threshold: Threshold
    tau: Votes
    first_places: dict[Party, Votes]
    results: dict[str, RuleResult]
    """By the rule's name, with `uninominal` first."""
    exempt: tuple[Party, ...] = ()
    seats: int | None = None
    method: str = "dhondt"
    title: str = ""
    repairs: Mapping[str, Votes] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    read_as: str = ""

    def _repr_html_(self) -> str:
        return show(self, "html")
