"""Rules as researchers write them with NumPy. test_numpy_rules.py asks about them."""

from collections import Counter
from itertools import combinations, permutations

import numpy as np

POINTS = np.array([5, 3, 1, 0, 0, 0, 0, 0, 0])


def _fill(profile, tau, order):
    chosen = set()
    for party in order:
        if profile.is_feasible(chosen | {party}, tau):
            chosen.add(party)
    return chosen


def _support(profile, dtype=float):
    index = {p: i for i, p in enumerate(profile.parties)}
    N = np.zeros((len(index), len(index)), dtype=dtype)
    for ranking, count in profile.items():
        for place, a in enumerate(ranking):
            for b in profile.parties:
                if b not in ranking[: place + 1]:
                    N[index[a], index[b]] += count
    return N


def _margins(profile):
    N = np.array([[profile.scores({a, b})[a] for b in profile.parties] for a in profile.parties])
    return N - N.T


def baldwin(profile, tau):
    alive = list(profile.parties)
    while not profile.is_feasible(set(alive), tau):
        borda = np.zeros(len(alive))
        for ballot, count in profile.items():
            for pos, p in enumerate(q for q in ballot if q in alive):
                borda[alive.index(p)] += count * (len(alive) - pos)
        s = profile.scores(alive)
        borda[np.array([s[p] >= tau for p in alive])] = np.inf
        alive.pop(len(alive) - 1 - int(np.argmin(borda[::-1])))
    return set(alive)


def copeland_by_signs(profile, tau):
    wins = Counter()
    for a, b in combinations(profile.parties, 2):
        duel = profile.scores({a, b})
        wins[a] += np.sign(duel[a] - duel[b])
        wins[b] += np.sign(duel[b] - duel[a])
    return _fill(profile, tau, sorted(profile.parties, key=lambda p: -wins[p]))


def copeland_with_halves(profile, tau):
    N = _support(profile)
    score = (N > N.T).sum(axis=1) + 0.5 * ((N == N.T).sum(axis=1) - 1)
    return _fill(profile, tau, [profile.parties[i] for i in np.argsort(-score, kind="stable")])


def maximin(profile, tau):
    M = _margins(profile).astype(float)
    np.fill_diagonal(M, np.inf)
    worst = dict(zip(profile.parties, M.min(axis=1)))
    return _fill(profile, tau, sorted(profile.parties, key=worst.get, reverse=True))


def minimax_elimination(profile, tau):
    M = _margins(profile)
    M[M < 0] = 0
    alive = list(range(len(profile.parties)))
    while not profile.is_feasible([profile.parties[i] for i in alive], tau):
        defeats = M[np.ix_(alive, alive)].max(axis=0)
        del alive[defeats.argmax()]
    return {profile.parties[i] for i in alive}


def borda_in_any_order_of_ties(profile, tau):
    N = _support(profile, int)
    borda = (N - N.T) @ np.ones(len(N), dtype=int)
    return _fill(profile, tau, [profile.parties[i] for i in np.argsort(borda)[::-1]])


def points_from_a_table(profile, tau):
    points = dict.fromkeys(profile.parties, 0)
    for ranking, count in profile.items():
        for place, party in enumerate(ranking):
            points[party] += count * POINTS[place]
    return _fill(profile, tau, sorted(points, key=lambda p: (-points[p], p)))


def summed_ballots(profile, tau):
    def places(ranking):
        return np.array([ranking.index(p) if p in ranking else len(profile.parties) for p in profile.parties])

    total = sum(count * places(ranking) for ranking, count in profile.items())
    return _fill(profile, tau, [profile.parties[i] for i in total.argsort(kind="stable")])


def schulze(profile, tau):
    P = np.maximum(_margins(profile), 0)
    for k in range(len(P)):
        P = np.maximum(P, np.minimum(P[:, k : k + 1], P[k]))
    unbeaten = np.all(P >= P.T, axis=1)
    return _fill(profile, tau, [p for p, is_in in zip(profile.parties, unbeaten) if is_in])


def stv_with_a_mask(profile, tau):
    alive = np.ones(len(profile.parties), dtype=bool)
    while alive.any():
        names = [profile.parties[i] for i in np.flatnonzero(alive)]
        scores = profile.scores(names)
        tally = np.array([scores.get(p, 0) for p in profile.parties])
        if (tally[alive] >= tau).all():
            return names
        alive[len(alive) - 1 - np.where(alive, tally, np.inf)[::-1].argmin()] = False
    return []


def kemeny(profile, tau):
    M = _margins(profile)
    best = max(permutations(range(len(M))), key=lambda o: np.triu(M[np.ix_(o, o)], k=1).sum())
    return _fill(profile, tau, [profile.parties[i] for i in best])


def nanson(profile, tau):
    M, alive = _margins(profile), np.arange(len(profile.parties))
    while not profile.is_feasible([profile.parties[i] for i in alive], tau):
        borda = M[alive][:, alive].sum(1)
        above = borda > borda.mean()
        alive = alive[above] if above.any() else np.delete(alive, -1)
    return [profile.parties[i] for i in alive]


def direct_winners_in_32_bits(profile, tau):
    first = np.array(list(profile.scores(profile.parties).values()), dtype=np.int32)
    return [p for p, n in zip(profile.parties, first * 1000) if n >= 1000 * tau]


def overflows_soon(profile, tau):
    first = np.array(list(profile.scores(profile.parties).values()))
    return [p for p, n in zip(profile.parties, first * 2**60) if n // 2**60 >= tau]


def first_four_by_an_array(profile, tau):
    first, seen, chosen = profile.scores(profile.parties), np.zeros(1, int), set()
    for party in profile.parties:
        seen[0] += 1
        if seen[0] <= 4 and first[party] >= tau:
            chosen.add(party)
    return chosen


def first_four_by_a_scalar(profile, tau):
    first, seen, chosen = profile.scores(profile.parties), np.sum([0]), set()
    for party in profile.parties:
        seen = seen + 1
        if seen <= 4 and first[party] >= tau:
            chosen.add(party)
    return chosen


def direct_winners_by_a_mask(profile, tau):
    first = profile.scores(profile.parties)
    passes = np.array([first[p] >= tau for p in profile.parties])
    return [profile.parties[i] for i in np.flatnonzero(passes)]


def halved_in_place(profile, tau):
    """Assigning to an array of ints rounds down, so a party with exactly an odd τ is left out."""
    first = np.array(list(profile.scores(profile.parties).values()))
    first[:] = first / 2
    return [p for p, n in zip(profile.parties, first) if 2 * n >= tau]
