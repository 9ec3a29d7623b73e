"""Apportionment of seats by highest averages, in exact arithmetic."""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Party, Votes

METHODS = {"dhondt": "D'Hondt", "sainte-lague": "Sainte-Laguë"}
MOST_SEATS = 100_000
_DIVISOR_STEP = {"dhondt": 1, "sainte-lague": 2}


@dataclass(frozen=True)
class SeatTie:
    """A tie in which more parties had an equal claim than there were seats left."""

    parties: tuple[Party, ...]
    winners: tuple[Party, ...]
    """These parties got a seat, because they stand earlier in the tie-break order."""


@dataclass(frozen=True)
class Apportionment:
    seats: dict[Party, int]
    tie: SeatTie | None = None


def require_seats(seats: int | None, method: str) -> None:
    if method not in METHODS:
        raise unknown_name("method", method, METHODS)
    if seats is not None and not (isinstance(seats, int) and 1 <= seats <= MOST_SEATS):
        raise InputError(f"seats are a whole number from 1 to {MOST_SEATS:,}, not {seats!r}")


def apportion(scores: Mapping[Party, Votes], seats: int, method: str = "dhondt") -> Apportionment:
    """Share out the seats. Ties go to the party listed first; a party with no votes gets none."""
    require_seats(seats, method)
    won = dict.fromkeys(scores, 0)
    quotients = [(-Fraction(votes), at, party) for at, (party, votes) in enumerate(scores.items())]
    quotients = sorted(quotient for quotient in quotients if quotient[0])
    if not quotients:
        return Apportionment(won)
    granted = []
    for _ in range(seats):
        average, at, party = quotients[0]
        granted.append((average, party))
        won[party] += 1
        divisor = 1 + _DIVISOR_STEP[method] * won[party]
        heapq.heapreplace(quotients, (-Fraction(scores[party], divisor), at, party))
    last = granted[-1][0]
    winners = tuple(party for average, party in granted if average == last)
    losers = tuple(party for average, _, party in sorted(quotients) if average == last)
    return Apportionment(won, SeatTie(winners + losers, winners) if losers else None)
