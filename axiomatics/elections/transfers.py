"""The rounds of a count, and the votes that move between parties in them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from axiomatics.model import Outcome, Party, Profile, Votes


@dataclass(frozen=True)
class Transfer:
    """Votes that move between two parties. None stands for the unrepresented voters."""

    source: Party | None
    target: Party | None
    votes: Votes


@dataclass(frozen=True)
class CountRound:
    """One set of parties that a rule scored."""

    scores: dict[Party, Votes]
    short: tuple[Party, ...]
    """These parties are below the threshold and not exempt."""
    follows: int | None = None
    """This numbers the earlier round that differs by one party. Round 0 has no party at all."""
    added: Party | None = None
    removed: Party | None = None
    transfers: tuple[Transfer, ...] = ()


def count_rounds(
    profile: Profile, tau: Votes, scored: Iterable[Outcome], exempt: tuple[Party, ...]
) -> tuple[CountRound, ...]:
    """Return a round for each new set scored, with the votes that a party's entry or exit moves."""
    numbers: dict[Outcome, int] = {frozenset(): 0}
    rounds = [CountRound({}, ())]
    for parties in scored:
        # A rule that adds parties may come back to the set of all, with which it began.
        if parties in numbers and not (numbers[parties] == 1 and len(rounds) > 2):
            continue
        scores = profile.scores(parties)
        short = tuple(p for p, score in scores.items() if score < tau and p not in exempt)
        neighbours = [
            (numbers[parties ^ {party}], party)
            for party in profile.parties
            if parties ^ {party} in numbers
        ]
        numbers[parties] = len(rounds)
        if not neighbours:
            rounds.append(CountRound(scores, short))
            continue
        # A round that failed is a dead end for a rule that adds parties.
        follows, party = max(
            neighbours, key=lambda each: (each[1] not in parties or not rounds[each[0]].short, each)
        )
        before = rounds[follows].scores
        if party in parties:
            gains = _shares_of(party, scores, before)
            moves = tuple(Transfer(other, party, votes) for other, votes in gains)
            rounds.append(CountRound(scores, short, follows, added=party, transfers=moves))
        else:
            losses = _shares_of(party, before, scores)
            moves = tuple(Transfer(party, other, votes) for other, votes in losses)
            rounds.append(CountRound(scores, short, follows, removed=party, transfers=moves))
    return tuple(rounds[1:])


def _shares_of(
    party: Party, present: Mapping[Party, Votes], absent: Mapping[Party, Votes]
) -> list[tuple[Party | None, Votes]]:
    """Return how many of the party's supporters back each other party, or none, in its absence."""
    return _with_rest({other: absent[other] - present[other] for other in absent}, present[party])


def _with_rest(shares: Mapping[Party, Votes], total: Votes) -> list[tuple[Party | None, Votes]]:
    listed: list[tuple[Party | None, Votes]] = [*shares.items()]
    listed.append((None, total - sum(shares.values())))
    return [(party, votes) for party, votes in listed if votes]


def final_transfers(profile: Profile, selected: Outcome) -> tuple[Transfer, ...]:
    """Return where the first places of each party that was left out end up."""
    transfers = []
    for party in profile.parties:
        if party not in selected:
            voters = profile.supporters(party, profile.parties)
            shares = _with_rest(voters.scores(selected), voters.voters)
            transfers += [Transfer(party, target, votes) for target, votes in shares]
    return tuple(transfers)
