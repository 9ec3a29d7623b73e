"""An election's result as JSON."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from axiomatics.elections.result import ElectionResult, RuleResult
from axiomatics.elections.transfers import CountRound, Transfer
from axiomatics.model import Party, Votes

Json = dict[str, Any]


def election_json(election: ElectionResult) -> Json:
    """Return the result. Fractions appear as floats, and under `exact` as text like `21/10`."""
    results = election.results
    document = {
        "voters": _number(election.voters),
        "tau": _number(election.tau),
        "blank": _number(election.blank),
        "repairs": _numbers(election.repairs),
        "exempt": list(election.exempt),
        "read_as": election.read_as,
        "results": {name: _result(result) for name, result in results.items()},
    }
    scores = (score for result in results.values() for score in result.scores.values())
    if any(each.denominator != 1 for each in (election.voters, election.tau, *scores)):
        document["exact"] = {
            "voters": str(election.voters),
            "tau": str(election.tau),
            "results": {name: _tally(result, str) for name, result in results.items()},
        }
    return document


def _tally(result: RuleResult, show: Callable[[Votes], object]) -> Json:
    scores = {party: show(score) for party, score in result.scores.items()}
    return {"scores": scores, "unrepresented": show(result.unrepresented)}


def _result(result: RuleResult) -> Json:
    document = _tally(result, _number)
    document["shares"] = {party: float(share) for party, share in result.shares.items()}
    document["decided_by_tie"] = result.decided_by_tie
    if result.seats is not None:
        document["seats"] = result.seats
    if tie := result.seat_tie:
        document["seat_tie"] = {"parties": list(tie.parties), "winners": list(tie.winners)}
    if result.rounds is not None:
        document["rounds"] = list(map(_round, result.rounds))
        document["transfers"] = _transfers(result.transfers or ())
    if result.universes is not None:
        document["universes"] = list(map(_result, result.universes))
    if result.universes_unknown:
        document |= {"universes": None, "universes_unknown": result.universes_unknown}
    return document


def _round(counted: CountRound) -> Json:
    return {
        "scores": _numbers(counted.scores),
        "below_threshold": list(counted.short),
        "follows": counted.follows,
        "added": counted.added,
        "removed": counted.removed,
        "transfers": _transfers(counted.transfers),
    }


def _transfers(transfers: Iterable[Transfer]) -> list[Json]:
    return [{"from": t.source, "to": t.target, "votes": _number(t.votes)} for t in transfers]


def _numbers(amounts: Mapping[Party, Votes]) -> Json:
    return {name: _number(amount) for name, amount in amounts.items()}


def _number(votes: Votes) -> int | float:
    return votes.numerator if votes.denominator == 1 else float(votes)
