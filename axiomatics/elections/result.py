"""The results that `elect` returns."""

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
    """One rule's count. Seats, rounds, transfers and universes are None unless requested."""

    scores: dict[Party, Votes]
    """This has the supporters of each selected party, in tie-break order."""
    unrepresented: Votes
    seats: dict[Party, int] | None = None
    seat_tie: SeatTie | None = None
    rounds: tuple[CountRound, ...] | None = None
    transfers: tuple[Transfer, ...] | None = None
    """These lead from each first choice that was left out to its voters' representatives."""
    universes: tuple["RuleResult", ...] | None = None
    """These are all outcomes that some breaking of ties gives, with this one first."""
    universes_unknown: str | None = None
    """This says why `universes` is None although it was requested."""
    decided_by_tie: bool | None = None
    """This says whether another breaking of ties selects other parties, or is None if unknown."""
    rival: Outcome | None = None
    """This is one selection that another breaking of ties gives."""

    @property
    def selected(self) -> Outcome:
        return frozenset(self.scores)

    @property
    def shares(self) -> dict[Party, Fraction]:
        """Return each selected party's share of the represented voters."""
        total = sum(self.scores.values())
        return {party: Fraction(score, total or 1) for party, score in self.scores.items()}


@dataclass(frozen=True)
class ElectionResult:
    """An election counted under several rules, with the notes from reading its ballots."""

    voters: Votes
    """Blank ballots are not included."""
    blank: Votes
    threshold: Threshold
    tau: Votes
    first_places: dict[Party, Votes]
    results: dict[str, RuleResult]
    """This has the count under each rule by its name, with `uninominal` first."""
    exempt: tuple[Party, ...] = ()
    seats: int | None = None
    method: str = "dhondt"
    title: str = ""
    repairs: Mapping[str, Votes] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    read_as: str = ""

    def _repr_html_(self) -> str:
        return show(self, "html")
