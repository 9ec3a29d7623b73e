"""An election's result in words and rows, for the terminal and for Jupyter alike."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from axiomatics.ballots.formats.numbers import rounded, show_votes
from axiomatics.elections.result import ElectionResult, RuleResult
from axiomatics.elections.seats import METHODS, SeatTie
from axiomatics.elections.transfers import CountRound, Transfer
from axiomatics.model import Party, Votes
from axiomatics.model.notation import plural

ABSENT = "–"
MOST_SHOWN = 100
"""Of a rule's rounds, and of its universes."""

_REPAIRS = {
    "cut": "cut at a tie",
    "repeated": "with a repeated party",
    "gaps": "with a skipped rank",
    "withdrawn": "with a withdrawn candidate",
}


class Section(NamedTuple):
    """Part of the side-by-side table. Each row is a label and a cell for each rule."""

    heading: str
    rows: list[list[str]]


class Passage(NamedTuple):
    heading: str
    entries: list[tuple[str, list[str]]]
    """Each is a line and its details."""


def opening_lines(election: ElectionResult) -> Iterator[str]:
    blank = f", and {_counted(election.blank, 'blank ballot')}" if election.blank else ""
    parties = plural(len(election.first_places), "party")
    yield f"{parties}, {_counted(election.voters, 'voter')}{blank}."
    if election.repairs:
        kinds = (f"{show_votes(n)} {_REPAIRS[kind]}" for kind, n in election.repairs.items())
        yield f"Ballots changed in reading: {', '.join(kinds)}."
    share = f"{election.threshold}, which is " if election.threshold.is_percentage else ""
    exempt = f" Exempt: {_listed(election.exempt)}." if election.exempt else ""
    yield f"Threshold: {share}{_counted(election.tau, 'vote')}.{exempt}"


def sections(election: ElectionResult) -> Iterator[Section]:
    results = list(election.results.values())
    parties = [party for party in _by_size(election) if any(party in r.scores for r in results)]

    def rows(columns: Iterable[Mapping[Party, str]]) -> list[list[str]]:
        listed = list(columns)
        return [[party, *(column.get(party, ABSENT) for column in listed)] for party in parties]

    votes = rows(
        {p: show_votes(score, election.tau) for p, score in r.scores.items()} for r in results
    )
    if parties:
        yield Section("Votes", votes)
        shares = rows(
            {p: _percent(share, election) for p, share in r.shares.items()} for r in results
        )
        yield Section("Shares", shares)
    if parties and election.seats is not None:
        seats = rows({p: f"{n:,}" for p, n in (r.seats or {}).items()} for r in results)
        yield Section(f"{plural(election.seats, 'seat')}, {METHODS[election.method]}", seats)
    wasted = [Fraction(r.unrepresented, election.voters) for r in results]
    yield Section(
        "In all",
        [
            ["parties selected", *(str(len(r.scores)) for r in results)],
            ["wasted votes", *(show_votes(r.unrepresented) for r in results)],
            ["wasted share", *(f"{rounded(100 * each, 2)}%" for each in wasted)],
        ],
    )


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
    yield from _deciding_ties(election)
    ties: dict[SeatTie, list[str]] = {}
    for name, result in results.items():
        if result.seat_tie:
            ties.setdefault(result.seat_tie, []).append(name)
    for tie, names in ties.items():
        yield f"Under {_listed(names)}: {_tie_text(tie)}"
    empty = [
        name for name, r in results.items() if r.seats is not None and not any(r.seats.values())
    ]
    if empty:
        yield f"Under {_listed(empty)}: no voter is represented, so the seats stay empty."


def _deciding_ties(election: ElectionResult) -> Iterator[str]:
    rules: dict[str, list[str]] = {}
    for name, result in election.results.items():
        if (rival := result.rival) is not None:
            changed = [party for party in election.first_places if party in rival ^ result.selected]
            comes = _listed(party for party in changed if party in rival)
            goes = _listed(party for party in changed if party not in rival)
            change = f"selects {comes} in place of {goes}" if goes else f"also selects {comes}"
            text = (
                "a tie decided the outcome. Another order of the parties "
                f"{change if comes else f'leaves out {goes}'}."
            )
            rules.setdefault(text, []).append(name)
        elif result.decided_by_tie is None and not result.universes_unknown:
            text = "whether a tie decided the outcome is not known. --universes tries harder."
            rules.setdefault(text, []).append(name)
    return (f"Under {_listed(names)}: {text}" for text, names in rules.items())


def passages(election: ElectionResult) -> Iterator[Passage]:
    """The rounds and the universes, where they were asked for."""
    for name, result in election.results.items():
        if result.rounds is not None and name != "uninominal":
            rounds = [
                _round(number, each, election.tau) for number, each in enumerate(result.rounds, 1)
            ]
            yield Passage(f"Rounds of {name}", [*_first_few(rounds), *_destinations(result)])
    universes = [
        entry for name, result in election.results.items() for entry in _universes(name, result)
    ]
    if universes:
        yield Passage("Every way to break ties", universes)


def _round(number: int, counted: CountRound, tau: Votes) -> tuple[str, list[str]]:
    base = "" if counted.follows in (0, number - 1) else f" round {counted.follows}"
    details = []
    if counted.added is not None:
        step = f"add {counted.added}{base and ' to'}{base}"
        sources = ((each.source, each.votes) for each in counted.transfers)
        details.append(f"it gains: {_amounts(sources, 'from', 'so far unrepresented')}")
    elif counted.removed is not None:
        step = f"drop {counted.removed}{base and ' from'}{base}"
        details.append(f"its votes: {_targets(counted.transfers)}")
    else:
        step = f"count {plural(len(counted.scores), 'party')}"
    details.append(f"scores: {_scores(counted.scores, tau)}")
    details.append(
        f"below the threshold: {_listed(counted.short)}" if counted.short else "all pass"
    )
    return f"Round {number}: {step}", details


def _destinations(result: RuleResult) -> list[tuple[str, list[str]]]:
    by_source: dict[Party | None, list[Transfer]] = {}
    for transfer in result.transfers or ():
        by_source.setdefault(transfer.source, []).append(transfer)
    details = [f"from {source}: {_targets(moves)}" for source, moves in by_source.items()]
    return [("In the end", [f"selected: {_scores(result.scores)}", *details])]


def _universes(name: str, result: RuleResult) -> list[tuple[str, list[str]]]:
    if result.universes_unknown:
        return [(f"{name}: not known, as {result.universes_unknown}", [])]
    if result.universes is None:
        return []
    if len(result.universes) == 1:
        return [(f"{name}: always the same parties", [])]
    total = len(result.universes)
    entries = []
    for number, each in enumerate(result.universes, 1):
        details = [f"scores: {_scores(each.scores)}", f"wasted: {show_votes(each.unrepresented)}"]
        if each.seats is not None:
            details.append(f"seats: {_scores(each.seats)}")
        if each.seat_tie:
            details.append(_tie_text(each.seat_tie))
        above = " (shown above)" if number == 1 else ""
        entries.append((f"{name}: outcome {number} of {total}{above}", details))
    return _first_few(entries)


def _first_few(entries: list[tuple[str, list[str]]]) -> list[tuple[str, list[str]]]:
    hidden = len(entries) - MOST_SHOWN
    more: list[tuple[str, list[str]]] = [(f"… and {hidden:,} more, which --json lists", [])]
    return entries[:MOST_SHOWN] + more if hidden > 0 else entries


def _tie_text(tie: SeatTie) -> str:
    seats = "seat" if len(tie.winners) == 1 else f"{len(tie.winners)} seats"
    return (
        f"{_listed(tie.parties)} tie for the last {seats}. "
        f"The order of the parties favours {_listed(tie.winners)}."
    )


def _targets(transfers: Iterable[Transfer]) -> str:
    return _amounts(((each.target, each.votes) for each in transfers), "to", "unrepresented")


def _amounts(moves: Iterable[tuple[Party | None, Votes]], way: str, nobody: str) -> str:
    ordered = sorted(moves, key=lambda move: (move[0] is None, -move[1]))
    parts = [f"{show_votes(n)} {nobody if p is None else f'{way} {p}'}" for p, n in ordered]
    return "; ".join(parts) or "none"


def _scores(scores: Mapping[Party, Votes], tau: Votes = 0) -> str:
    ordered = sorted(scores, key=lambda party: -scores[party])
    return "; ".join(f"{party} {show_votes(scores[party], tau)}" for party in ordered) or "no party"


def _by_size(election: ElectionResult) -> list[Party]:
    return sorted(election.first_places, key=lambda party: -election.first_places[party])


def _counted(amount: Votes, noun: str, tau: Votes = 0) -> str:
    return plural(1 if amount == 1 else show_votes(amount, tau), noun)


def _percent(share: Fraction, election: ElectionResult) -> str:
    threshold = election.threshold
    needed = (
        threshold.amount
        if threshold.is_percentage
        else Fraction(100 * election.tau, election.voters)
    )
    return f"{rounded(100 * share, 2, needed)}%"


def _listed(names: Iterable[str]) -> str:
    listed = list(names)
    comma = "; " if any("," in name for name in listed) else ", "
    return " and ".join(filter(None, [comma.join(listed[:-1]), *listed[-1:]]))
