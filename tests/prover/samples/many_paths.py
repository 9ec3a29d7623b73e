"""Rules whose paths, or whose formulas, multiply unless they are merged with care."""

from collections import Counter, defaultdict
from itertools import chain, combinations

from axiomatics import Profile


def textbook_stv(profile, tau):
    ballots = dict(profile.items())
    left = list(profile.parties)
    while left:
        tally = dict.fromkeys(left, 0)
        for ranking, count in ballots.items():
            if ranking:
                tally[ranking[0]] += count
        loser = min(reversed(left), key=tally.get)
        if tally[loser] >= tau:
            break
        left.remove(loser)
        for ranking in list(ballots):
            if loser in ranking:
                count = ballots.pop(ranking)
                shorter = tuple(p for p in ranking if p != loser)
                ballots[shorter] = ballots.get(shorter, 0) + count
    return left


def spare_vote(profile: Profile, tau: int) -> set[str]:
    """German Ersatzstimme: votes for failing parties move once, to rank 2."""
    first = profile.scores(profile.parties)
    tally = Counter()
    for ballot, count in profile.items():
        if not ballot:
            continue
        if first[ballot[0]] >= tau or len(ballot) == 1:
            tally[ballot[0]] += count
        else:
            tally[ballot[1]] += count
    chosen = {p for p in profile.parties if tally[p] >= tau}
    while not profile.is_feasible(chosen, tau):
        s = profile.scores(chosen)
        chosen.remove(min(sorted(chosen, reverse=True), key=s.get))
    return chosen


def _powerset(xs):
    for k in range(len(xs), -1, -1):
        yield from combinations(xs, k)


def largest_feasible(profile: Profile, tau: int) -> set[str]:
    """The largest feasible set; among equals, the one that represents most voters."""
    feasible = [set(s) for s in _powerset(profile.parties) if profile.is_feasible(s, tau)]
    return max(feasible, key=lambda s: (len(s), sum(profile.scores(s).values())))


def expanding(profile: Profile, tau: int) -> set[str]:
    """Bucklin / expanding approvals: at depth k, add parties with tau top-k mentions that fit."""
    chosen = set()
    for k in range(1, len(profile.parties) + 1):
        mentions = {
            p: sum(n for b, n in profile.items() if p in b[:k]) for p in profile.parties
        }
        for p in sorted(profile.parties, key=lambda p: -mentions[p]):
            if mentions[p] >= tau and profile.is_feasible(chosen | {p}, tau):
                chosen.add(p)
    return chosen


def nested_subsets(profile, tau):
    ok = [frozenset(s) for k in range(len(profile.parties) + 1)
          for s in combinations(profile.parties, k) if profile.is_feasible(s, tau)]
    return max(ok, key=lambda s: (profile.represented(s), len(s)))


def lazy_subsets(profile, tau):
    ps = profile.parties
    every = chain.from_iterable(combinations(ps, k) for k in range(len(ps) + 1))
    return set(max((s for s in every if profile.is_feasible(s, tau)), key=len))


def rebuilt_stv(profile, tau):
    ballots, left = Counter(dict(profile.items())), list(profile.parties)
    while left:
        tally = Counter()
        for ranking, n in ballots.items():
            if ranking:
                tally[ranking[0]] += n
        loser = min(reversed(left), key=lambda p: tally[p])
        if tally[loser] >= tau:
            break
        left.remove(loser)
        moved = defaultdict(int)
        for ranking, n in ballots.items():
            moved[tuple(p for p in ranking if p != loser)] += n
        ballots = moved
    return left


def third_choice(profile, tau):
    first, tally = profile.scores(profile.parties), {}
    for ballot, n in profile.items():
        for p in ballot[:3]:
            if 2 * first[p] >= tau:
                tally[p] = tally.get(p, 0) + n
                break
    return {p for p in profile.parties if tally.get(p, 0) >= tau}


def spare_if_in(profile, tau):
    first, tally = profile.scores(profile.parties), {}
    for ballot, n in profile.items():
        if ballot:
            p = ballot[0] if first[ballot[0]] >= tau else ballot[:2][-1]
            if p in tally:
                tally[p] += n
            else:
                tally[p] = n
    chosen = [p for p in profile.parties if tally.get(p, 0) >= tau]
    while not profile.is_feasible(chosen, tau):
        chosen.remove(min(chosen, key=profile.scores(chosen).get))
    return chosen


def _swap(profile, tau, chosen):
    while True:
        better = [chosen - {q} | {p} for q in sorted(chosen) for p in profile.parties if p not in chosen]
        for s in better:
            if profile.is_feasible(s, tau) and profile.represented(s) > profile.represented(chosen):
                chosen = s
                break
        else:
            return chosen


def swap_search(profile, tau):
    first = profile.scores(profile.parties)
    return _swap(profile, tau, frozenset(p for p in profile.parties if first[p] >= tau))


def _trim(profile, tau, chosen, keeps_first=False, *, least=1):
    while not profile.is_feasible(chosen, tau * least):
        chosen = chosen[:-1] if keeps_first else chosen[1:]
    return chosen


def trimmed(profile, tau):
    """Its paths pass two different constants to one function with a loop."""
    first = profile.scores(profile.parties)
    named = tuple(p for p in profile.parties if first[p])
    return _trim(profile, tau, named, keeps_first="yes" if first["a"] > 2 else None)


def moved_ballots(profile, tau):
    """It returns a dict and a list whose items were removed, and added again at the end."""
    ballots, queue = dict(profile.items()), list(profile.parties)
    for ranking in list(ballots):
        if ballots[ranking] >= tau:
            count = ballots.pop(ranking)
            ballots[ranking[1:]] = ballots.get(ranking[1:], 0) + count
    for ranking, count in profile.items():
        if len(ranking) == 1 and count > 1:
            queue.remove(ranking[0])
            queue.append(ranking[0])
    return ballots, queue


def shortlist(profile, tau):
    """It changes an argument before its loop has many paths."""
    tau += 1
    found = []
    for size in range(len(profile.parties) + 1):
        for parties in combinations(profile.parties, size):
            if profile.is_feasible(parties, tau):
                found.append(parties)
    return found[-1]
