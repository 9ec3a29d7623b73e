"""DO, STV and GP in other words, and rules that go wrong only with many parties."""

import random

from axiomatics.rules import do, gp, stv


def do_by_comprehension(profile, tau):
    return {party for party, score in profile.scores(profile.parties).items() if score >= tau}


def do_by_loop(profile, tau):
    first = profile.scores(profile.parties)
    winners = []
    for party in profile.parties:
        if first[party] < tau:
            continue
        winners.append(party)
    return winners


def do_by_removal(profile, tau):
    first = profile.scores(profile.parties)
    winners = set(profile.parties)
    for party in profile.parties:
        if first[party] < tau:
            winners.remove(party)
    return winners


def do_by_difference(profile, tau):
    first = profile.scores(profile.parties)
    return set(first) - set(filter(lambda party: first[party] < tau, first))


def stv_with_break(profile, tau):
    remaining = list(profile.parties)
    while True:
        scores = profile.scores(remaining)
        if all(score >= tau for score in scores.values()):
            break
        loser = min(reversed(remaining), key=lambda party: scores[party])
        remaining = [party for party in remaining if party != loser]
    return set(remaining)


def stv_with_sets(profile, tau):
    alive = set(profile.parties)
    while not profile.is_feasible(alive, tau):
        scores = profile.scores(alive)
        alive = alive - {min(alive, key=lambda p: (scores[p], -profile.parties.index(p)))}
    return alive


def _weakest(profile, parties):
    scores = profile.scores(parties)
    lowest = min(scores.values())
    return [party for party in profile.parties if party in parties and scores[party] == lowest][-1]


def stv_with_a_helper(profile, tau):
    parties = frozenset(profile.parties)
    while not profile.is_feasible(parties, tau):
        parties -= {_weakest(profile, parties)}
    return parties


def stv_by_sorting(profile, tau):
    left = list(profile.parties)
    while left:
        scores = profile.scores(left)
        loser = sorted(left, key=scores.get, reverse=True)[-1]
        if scores[loser] >= tau:
            return left
        left.remove(loser)
    return []


def stv_with_places(profile, tau):
    place = {party: number for number, party in enumerate(profile.parties)}
    alive = set(profile.parties)
    while len(alive) > 0:
        scores = profile.scores(alive)
        short = [party for party in alive if scores[party] < tau]
        if not short:
            break
        alive.discard(max(short, key=lambda party: (-scores[party], place[party])))
    return alive


def stv_by_the_eliminated(profile, tau):
    out = set()
    while True:
        alive = [party for party in profile.parties if party not in out]
        if profile.is_feasible(alive, tau):
            return alive
        out.add(min(alive[::-1], key=profile.scores(alive).get))


def gp_with_a_list(profile, tau):
    first = profile.scores(profile.parties)
    chosen = []
    for party in sorted(first, key=first.get, reverse=True):
        trial = [*chosen, party]
        if all(score >= tau for score in profile.scores(trial).values()):
            chosen = trial
    return chosen


def _fits(profile, parties, tau):
    return min(profile.scores(parties).values()) >= tau


def gp_by_undoing(profile, tau):
    chosen = set()
    for party, _ in sorted(profile.scores(profile.parties).items(), key=lambda item: -item[1]):
        chosen.add(party)
        if not _fits(profile, chosen, tau):
            chosen.remove(party)
    return chosen


def gp_with_a_queue(profile, tau):
    first = profile.scores(profile.parties)
    queue, chosen = sorted(profile.parties, key=lambda party: -first[party]), []
    while queue:
        party = queue.pop(0)
        if profile.is_feasible(chosen + [party], tau):  # noqa: RUF005
            chosen.append(party)
    return chosen


def gp_with_break(profile, tau):
    first = profile.scores(profile.parties)
    waiting, chosen = list(profile.parties), set()
    while True:
        if not waiting:
            break
        best = max(waiting, key=lambda party: first[party])
        waiting.remove(best)
        if profile.is_feasible(chosen.union([best]), tau):
            chosen.add(best)
    return chosen


def runner_up(profile, tau):
    first = profile.scores(profile.parties)
    chosen = {party for party in profile.parties if first[party] >= tau}
    for party in sorted(profile.parties, key=lambda party: -first[party]):
        if party not in chosen and profile.is_feasible(chosen | {party}, tau):
            return chosen | {party}
    return chosen


# Each of these keeps direct-winners up to at least five parties, and breaks it or itself beyond.


def counts_the_parties(profile, tau):
    return do(profile, tau) if len(profile.parties) <= 8 else set()


def slices_the_first_eight(profile, tau):
    first = profile.scores(profile.parties)
    return {party for party in profile.parties[:8] if first[party] >= tau}


def stops_after_six_rounds(profile, tau):
    remaining, rounds = list(profile.parties), 0
    while not profile.is_feasible(remaining, tau):
        if rounds == 6:
            return set()
        scores = profile.scores(remaining)
        remaining.remove(min(reversed(remaining), key=scores.get))
        rounds += 1
    return remaining


def has_six_rounds(profile, tau):
    remaining = list(profile.parties)
    for _ in range(6):
        if not profile.is_feasible(remaining, tau):
            remaining.remove(min(reversed(remaining), key=profile.scores(remaining).get))
    return remaining


def numbers_its_turns(profile, tau):
    first, chosen = profile.scores(profile.parties), set()
    for turn, party in enumerate(sorted(profile.parties, key=lambda party: -first[party])):
        if turn < 7 and profile.is_feasible(chosen | {party}, tau):
            chosen.add(party)
    return chosen


def dislikes_a_name(profile, tau):
    return {party for party in gp(profile, tau) if party != "h"}


def zips_with_a_range(profile, tau):
    return [party for party, _ in zip(sorted(stv(profile, tau)), range(7), strict=False)]


def runs_out_of_weights(profile, tau):
    try:
        [(1, 2, 3, 4, 5, 6, 7)[number] for number in range(len(profile.parties))]
    except IndexError:
        return set()
    return do(profile, tau)


def empties_an_alias(profile, tau):
    chosen = set(do(profile, tau))
    by_size = dict.fromkeys(range(len(profile.parties)), chosen)
    by_size.get(7, set()).clear()
    return chosen


def keeps_an_alias_between_rounds(profile, tau):
    chosen, held = set(do(profile, tau)), None
    for number, _ in enumerate(profile.parties):
        if number == 7 and held is not None:
            held.clear()
        held = chosen
    return chosen


def is_infeasible_with_many(profile, tau):
    return profile.parties if len(profile.parties) > 8 else do(profile, tau)


def raises_with_many(profile, tau):
    assert len(profile.parties) < 9
    return do(profile, tau)


def is_random_with_many(profile, tau):
    return set() if len(profile.parties) > 8 and random.random() < 0.5 else do(profile, tau)


WRONG_WITH_MANY = [
    *(counts_the_parties, slices_the_first_eight, stops_after_six_rounds, has_six_rounds),
    *(numbers_its_turns, dislikes_a_name, zips_with_a_range, runs_out_of_weights, empties_an_alias),
    *(
        keeps_an_alias_between_rounds,
        is_infeasible_with_many,
        raises_with_many,
        is_random_with_many,
    ),
]
