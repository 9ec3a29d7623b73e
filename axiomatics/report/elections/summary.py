"""The sentences and tables that report an election, in the terminal and in Jupyter."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

from axiomatics.ballots.formats.numbers import rounded, show_votes
from axiomatics.elections.result import ElectionResult, RuleResult
from axiomatics.elections.seats import METHODS
from axiomatics.elections.transfers import CountRound, Transfer
from axiomatics.model import Party, Votes
from axiomatics.model.notation import and_list, plural
from axiomatics.report.text_table import TextTable

ABSENT = "–"
MOST_SHOWN = 100
"""The most rounds, and the most universes, that are listed for one rule."""

_REPAIRS = {
    "cut": "cut at a tie",
    "repeated": "with a repeated party",
    "gaps": "with a skipped rank",
    "withdrawn": "with a withdrawn candidate",
}


Item = tuple[str, list[str]]
"""An item of a nested list: a line, and the details below it."""


def opening_lines(election: ElectionResult) -> Iterator[str]:
    blank = f", and {_counted(election.blank, 'blank ballot')}" if election.blank else ""
    parties = plural(len(election.first_places), "party")
    yield f"{parties}, {_counted(election.voters, 'voter')}{blank}."
    if election.repairs:
        kinds = (f"{show_votes(n)} {_REPAIRS[kind]}" for kind, n in election.repairs.items())
        yield f"Ballots changed in reading: {', '.join(kinds)}."
    share = f"{election.threshold}, which is " if election.threshold.is_percentage else ""
    exempt = f" Exempt: {and_list(election.exempt)}." if election.exempt else ""
    yield f"Threshold: {share}{_counted(election.tau, 'vote')}.{exempt}"


def tables(election: ElectionResult) -> Iterator[TextTable]:
    """Yield the tables of votes, shares, seats and totals, each with a column for each rule."""
    results = list(election.results.values())
    parties = [party for party in _by_size(election) if any(party in r.scores for r in results)]

    def by_party(heading: str, field: str, show: Callable[[Any], str]) -> TextTable:
        columns = [getattr(result, field) or {} for result in results]
        rows = [[p, *(show(each[p]) if p in each else ABSENT for each in columns)] for p in parties]
        return TextTable([heading, *election.results], rows, "lr")

    if parties:
        yield by_party("Votes", "scores", lambda score: show_votes(score, election.tau))
        yield by_party("Shares", "shares", lambda share: _percent(share, election))
    if parties and election.seats is not None:
        heading = f"{plural(election.seats, 'seat')}, {METHODS[election.method]}"
        yield by_party(heading, "seats", "{:,}".format)
    wasted = [Fraction(r.unrepresented, election.voters) for r in results]
    totals = [
        ["parties selected", *(str(len(r.scores)) for r in results)],
        ["wasted votes", *(show_votes(r.unrepresented) for r in results)],
        ["wasted share", *(f"{rounded(100 * each, 2)}%" for each in wasted)],
    ]
    yield TextTable(["In all", *election.results], totals, "lr")


def closing_lines(election: ElectionResult) -> Iterator[str]:
    results = election.results
    left_out = [p for p in _by_size(election) if all(p not in r.scores for r in results.values())]
    if left_out:
        votes = election.first_places[left_out[0]]
        first_places = _counted(votes, "first place", election.tau)
        who = f"{len(left_out)} parties, led by " if len(left_out) > 1 else ""
        yield (
            f"Never selected: {who}{left_out[0]} with {first_places} "
            f"({_percent(Fraction(votes, election.voters), election)})."
        )
    for describe in (partial(_deciding_tie, election), _seat_tie, _empty_seats):
        rules: dict[str, list[str]] = {}
        for name, result in results.items():
            rules.setdefault(describe(result), []).append(name)
        yield from (f"Under {and_list(names)}: {text}" for text, names in rules.items() if text)


def _deciding_tie(election: ElectionResult, result: RuleResult) -> str:
    """Say how another tie-break order would change the outcome, or return "" if none would."""
    if (rival := result.rival) is not None:
        changed = [party for party in election.first_places if party in rival ^ result.selected]
        comes = and_list(party for party in changed if party in rival)
        goes = and_list(party for party in changed if party not in rival)
        change = f"selects {comes} in place of {goes}" if goes else f"also selects {comes}"
        return (
            "a tie decided the outcome. Another order of the parties "
            f"{change if comes else f'leaves out {goes}'}."
        )
    if result.decided_by_tie is None and not result.universes_unknown:
        return "whether a tie decided the outcome is not known. --universes tries harder."
    return ""


def _seat_tie(result: RuleResult) -> str:
    if not (tie := result.seat_tie):
        return ""
    seats = "seat" if len(tie.winners) == 1 else f"{len(tie.winners)} seats"
    return (
        f"{and_list(tie.parties)} tie for the last {seats}. "
        f"The order of the parties favours {and_list(tie.winners)}."
    )


def _empty_seats(result: RuleResult) -> str:
    is_empty = result.seats is not None and not any(result.seats.values())
    return "no voter is represented, so the seats stay empty." if is_empty else ""


def outlines(election: ElectionResult) -> Iterator[tuple[str, list[Item]]]:
    """Yield a heading and a nested list for the rounds and the universes, if they were computed."""
    for name, result in election.results.items():
        if result.rounds is not None and name != "uninominal":
            numbered = enumerate(result.rounds, 1)
            rounds = [_round(number, each, election.tau, name) for number, each in numbered]
            yield f"Rounds of {name}", [*_first_few(rounds), _destinations(result)]
    universes = [
        entry for name, result in election.results.items() for entry in _universes(name, result)
    ]
    if universes:
        yield "Every way to break ties", universes


def _round(number: int, counted: CountRound, tau: Votes, rule: str) -> Item:
    """Say how a round differs from an earlier one. Only STV is known to drop what is missing."""
    base = f"as round {counted.follows}"
    details = []
    if counted.added is not None:
        step = f"{base}, with {counted.added}" if counted.follows else f"{counted.added} alone"
        sources = ((each.source, each.votes) for each in counted.transfers)
        details.append(f"it gains: {_amounts(sources, 'from', 'so far unrepresented')}")
    elif counted.removed is not None:
        step = f"drop {counted.removed}" if rule == "stv" else f"{base}, without {counted.removed}"
        details.append(f"its votes: {_targets(counted.transfers)}")
    else:
        step = f"count {plural(len(counted.scores), 'party')}"
    details.append(f"scores: {_scores(counted.scores, tau)}")
    details.append(
        f"below the threshold: {and_list(counted.short)}" if counted.short else "all pass"
    )
    return f"Round {number}: {step}", details


def _destinations(result: RuleResult) -> Item:
    by_source: dict[Party | None, list[Transfer]] = {}
    for transfer in result.transfers or ():
        by_source.setdefault(transfer.source, []).append(transfer)
    details = [f"from {source}: {_targets(moves)}" for source, moves in by_source.items()]
    return "In the end", [f"selected: {_scores(result.scores)}", *details]


def _universes(name: str, result: RuleResult) -> list[Item]:
    if result.universes_unknown:
        return [(f"{name}: not known, as {result.universes_unknown}", [])]
    if result.universes is None:
        return []
    if len(result.universes) == 1:
        return [(f"{name}: always the same parties", [])]
    total = len(result.universes)
    items = []
    for number, each in enumerate(result.universes, 1):
        details = [f"scores: {_scores(each.scores)}", f"wasted: {show_votes(each.unrepresented)}"]
        if each.seats is not None:
            details.append(f"seats: {_scores(each.seats)}")
        if each.seat_tie:
            details.append(_seat_tie(each))
        above = " (shown above)" if number == 1 else ""
        items.append((f"{name}: outcome {number} of {total}{above}", details))
    return _first_few(items)


def _first_few(items: list[Item]) -> list[Item]:
    if (hidden := len(items) - MOST_SHOWN) <= 0:
        return items
    return [*items[:MOST_SHOWN], (f"… and {hidden:,} more, which --json lists", [])]


def _targets(transfers: Iterable[Transfer]) -> str:
    return _amounts(((each.target, each.votes) for each in transfers), "to", "unrepresented")


def _amounts(moves: Iterable[tuple[Party | None, Votes]], to_or_from: str, nobody: str) -> str:
    ordered = sorted(moves, key=lambda move: (move[0] is None, -move[1]))
    parts = [f"{show_votes(n)} {nobody if p is None else f'{to_or_from} {p}'}" for p, n in ordered]
    return "; ".join(parts) or "none"


def _scores(scores: Mapping[Party, Votes], tau: Votes = 0) -> str:
    ordered = sorted(scores, key=lambda party: -scores[party])
    return "; ".join(f"{party} {show_votes(scores[party], tau)}" for party in ordered) or "no party"


def _by_size(election: ElectionResult) -> list[Party]:
    return sorted(election.first_places, key=lambda party: -election.first_places[party])


def _counted(amount: Votes, noun: str, tau: Votes = 0) -> str:
    return plural(1 if amount == 1 else show_votes(amount, tau), noun)


def _percent(share: Fraction, election: ElectionResult) -> str:
    """Format a share with enough decimals to show on which side of the threshold it lies."""
    threshold, tau_percent = election.threshold, Fraction(100 * election.tau, election.voters)
    needed = threshold.amount if threshold.is_percentage else tau_percent
    return f"{rounded(100 * share, 2, needed)}%"
