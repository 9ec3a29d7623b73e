"""The analyses of strategic voting, which compare a voter's first choice with her real vote."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import erfc, sqrt
from typing import NamedTuple

from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset, Response, Shares, shares_of
from axiomatics.experiments.settings import Settings
from axiomatics.model import Party

INCONSISTENT, SINCERE = "inconsistent", "sincere"
LARGER, SMALLER, EQUAL = (f"strategic: {size}" for size in ("larger", "smaller", "equal"))
MOVES = ("out → safe", "out → risky", "risky → safe", "others")
"""These divide `LARGER` by the status of the favourite and of the party voted for."""
BEHAVIOURS = (INCONSISTENT, SINCERE, LARGER, *MOVES, SMALLER, EQUAL)

# At a threshold of 5%, these are the paper's bounds of 7% and 3%.
_SAFE_FROM, _OUT_BELOW = Fraction(7, 5), Fraction(3, 5)


class Behaviour(NamedTuple):
    dataset: str
    behaviour: str
    part_of: str | None
    respondents: int
    share: Fraction
    """This share is weighted, unlike the number of respondents."""


class ChiSquared(NamedTuple):
    """A test with one degree of freedom. The statistic is None where it would divide by 0."""

    dataset: str
    test: str
    respondents: int
    out_by_intention: Fraction
    out_by_first_choice: Fraction
    statistic: Fraction | None
    p: float | None


@dataclass(frozen=True)
class Standings:
    """The parties' shares in the real election, with the bounds for safe, risky and out."""

    shares: Shares
    safe_from: Fraction
    out_below: Fraction

    @staticmethod
    def of(dataset: Dataset, settings: Settings) -> "Standings":
        needed = settings.threshold.share(dataset.profile.voters)
        safe = _SAFE_FROM * needed if settings.safe_from is None else settings.safe_from
        out = _OUT_BELOW * needed if settings.out_below is None else settings.out_below
        if safe < out:
            raise InputError(
                "a party would be both safe and out: raise --safe-from or lower --out-below"
            )
        return Standings(settings.official or shares_of(dataset.intended_votes()), safe, out)

    def status(self, party: Party) -> str:
        share = self.shares[party]
        return "safe" if share >= self.safe_from else "out" if share < self.out_below else "risky"


def strategy(dataset: Dataset, settings: Settings) -> Iterator[Behaviour]:
    responses, standings = dataset.with_intention, Standings.of(dataset, settings)
    showing: dict[str, list[Response]] = {behaviour: [] for behaviour in BEHAVIOURS}
    for response in responses:
        for behaviour in _behaviours(response, standings):
            showing[behaviour].append(response)
    total = sum(each.votes for each in responses)
    for behaviour, found in showing.items():
        yield Behaviour(
            dataset.name,
            behaviour,
            LARGER if behaviour in MOVES else None,
            sum(each.voters for each in found),
            Fraction(sum(each.votes for each in found), total),
        )


def _behaviours(response: Response, standings: Standings) -> tuple[str, ...]:
    favourite, vote = response.ranking[0], response.intention
    if vote is None or vote not in response.ranking:
        return (INCONSISTENT,)
    if vote == favourite:
        return (SINCERE,)
    gain = standings.shares[vote] - standings.shares[favourite]
    if gain <= 0:
        return (SMALLER if gain else EQUAL,)
    move = f"{standings.status(favourite)} → {standings.status(vote)}"
    return LARGER, move if move in MOVES else MOVES[-1]


def chi_squared(dataset: Dataset, settings: Settings) -> Iterator[ChiSquared]:
    """Test whether the parties that are out get another share of first choices than of votes.

    The weights are scaled to add up to the number of respondents. No test corrects for continuity.
    """
    responses, standings = dataset.with_intention, Standings.of(dataset, settings)
    respondents = sum(each.voters for each in responses)
    total = sum(each.votes for each in responses)
    out = {party for party in standings.shares if standings.status(party) == "out"}
    cells = dict.fromkeys([(a, b) for a in (False, True) for b in (False, True)], Fraction(0))
    for each in responses:
        cells[each.intention in out, each.ranking[0] in out] += Fraction(each.votes, total)
    left, joined, stayed = cells[True, False], cells[False, True], cells[True, True]
    before, after = stayed + left, stayed + joined
    pooled = (before + after) / 2
    variances = {
        "goodness of fit": before * (1 - before),
        "two samples": 2 * pooled * (1 - pooled),
        "paired (McNemar)": left + joined,
    }
    for test, variance in variances.items():
        statistic = respondents * (after - before) ** 2 / variance if variance else None
        p = None if statistic is None else erfc(sqrt(statistic / 2))
        yield ChiSquared(dataset.name, test, respondents, before, after, statistic, p)
