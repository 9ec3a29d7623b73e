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
        present, absent = (scores, before) if party in parties else (before, scores)
        # The party's supporters back these others in its absence.
        shares = {other: absent[other] - present[other] for other in absent}
        losses = _transfers(party, present[party], shares)
        if party in parties:
            gains = tuple(Transfer(each.target, party, each.votes) for each in losses)
            rounds.append(CountRound(scores, short, follows, added=party, transfers=gains))
        else:
            rounds.append(CountRound(scores, short, follows, removed=party, transfers=losses))
    return tuple(rounds[1:])


def _transfers(source: Party, total: Votes, shares: Mapping[Party, Votes]) -> tuple[Transfer, ...]:
    """Return a transfer for each share of the party's votes. The rest become unrepresented."""
    moves = [*shares.items(), (None, total - sum(shares.values()))]
    return tuple(Transfer(source, target, votes) for target, votes in moves if votes)


def final_transfers(profile: Profile, selected: Outcome) -> tuple[Transfer, ...]:
    """Return where the first places of each party that was left out end up."""
    transfers: list[Transfer] = []
    for party in profile.parties:
        if party not in selected:
            voters = profile.supporters(party, profile.parties)
            transfers += _transfers(party, voters.voters, voters.scores(selected))
    return tuple(transfers)
