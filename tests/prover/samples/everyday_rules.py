"""More rules in everyday styles. Do not reword them to suit the prover."""
import collections
import copy
import enum
import functools
import heapq
import itertools
import logging
import math
import operator
import statistics
import time
from abc import ABC, abstractmethod
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import networkx as nx

from axiomatics import Profile
from axiomatics.rules import do, gp, stv

logger = logging.getLogger(__name__)


def _fill(profile, order, tau):
    chosen = []
    for party in order:
        if profile.is_feasible(chosen + [party], tau):
            chosen.append(party)
    return set(chosen)


def _above(ranking, x, y):
    return x in ranking and (y not in ranking or ranking.index(x) < ranking.index(y))


def _margins(profile):
    return {
        (x, y): sum(n for r, n in profile.items() if _above(r, x, y)) - sum(n for r, n in profile.items() if _above(r, y, x))
        for x, y in itertools.permutations(profile.parties, 2)
    }


def stv_with_piles(profile, tau):
    piles = {p: [] for p in profile.parties}
    for ranking, count in profile.items():
        if ranking:
            piles[ranking[0]].append((ranking, count))
    while piles:
        totals = {p: sum(count for _, count in pile) for p, pile in piles.items()}
        loser = min(reversed(list(totals)), key=totals.get)
        if totals[loser] >= tau:
            break
        for ranking, count in piles.pop(loser):
            for party in ranking:
                if party in piles:
                    piles[party].append((ranking, count))
                    break
    return set(piles)


def stv_on_lists(profile, tau):
    ballots = [(list(ranking), count) for ranking, count in profile.items()]
    running = list(profile.parties)
    while running:
        votes = {p: 0 for p in running}
        for ranking, count in ballots:
            if len(ranking) > 0:
                votes[ranking[0]] += count
        fewest = min(votes.values())
        if fewest >= tau:
            break
        loser = [p for p in running if votes[p] == fewest][-1]
        running.remove(loser)
        ballots = [([p for p in ranking if p != loser], count) for ranking, count in ballots]
    return running


def stv_striking_out(profile, tau):
    ballots = [[list(ranking), count] for ranking, count in profile.items()]
    running = list(profile.parties)
    while running:
        votes = Counter()
        for ranking, count in ballots:
            if ranking:
                votes[ranking[0]] += count
        loser = min(running[::-1], key=lambda p: votes[p])
        if votes[loser] >= tau:
            break
        running.remove(loser)
        for ranking, _ in ballots:
            if loser in ranking:
                ranking.remove(loser)
    return running


def stv_on_a_counter(profile, tau):
    ballots = Counter(dict(profile.items()))
    running = list(profile.parties)
    while running:
        votes = {p: sum(n for r, n in ballots.items() if r[:1] == (p,)) for p in running}
        loser = min(reversed(running), key=votes.get)
        if votes[loser] >= tau:
            break
        running.remove(loser)
        reduced = Counter()
        for ranking, n in ballots.items():
            reduced[tuple(p for p in ranking if p != loser)] += n
        ballots = reduced
    return running


def stv_with_a_set(profile, tau):
    hopeful = set(profile.parties)
    while hopeful:
        tally = {p: 0 for p in hopeful}
        for ranking, count in profile.items():
            top = next((p for p in ranking if p in hopeful), None)
            if top is not None:
                tally[top] += count
        if all(votes >= tau for votes in tally.values()):
            break
        hopeful.remove(min(hopeful, key=lambda p: (tally[p], -profile.parties.index(p))))
    return hopeful


@dataclass
class _Paper:
    preferences: tuple
    weight: int

    def top(self, out):
        for party in self.preferences:
            if party not in out:
                return party


@dataclass
class _Count:
    papers: list
    out: set = field(default_factory=set)

    def votes(self, party):
        return sum(paper.weight for paper in self.papers if paper.top(self.out) == party)


def stv_with_objects(profile, tau):
    count = _Count([_Paper(r, n) for r, n in profile.items()])
    while True:
        left = [p for p in profile.parties if p not in count.out]
        short = [p for p in left if count.votes(p) < tau]
        if not short:
            return left
        count.out.add(min(reversed(short), key=count.votes))


def stv_voter_by_voter(profile, tau):
    voters = [ranking for ranking, count in profile.items() for _ in range(count)]  # blame
    firsts = Counter(ranking[0] for ranking in voters if ranking)
    return [p for p in profile.parties if firsts[p] >= tau]


def gregory(profile, tau):
    weights = {ranking: Fraction(count) for ranking, count in profile.items()}
    hopeful, elected = list(profile.parties), []
    while hopeful:
        top = {r: next((p for p in r if p in hopeful), None) for r in weights}
        totals = {p: sum(w for r, w in weights.items() if top[r] == p) for p in hopeful}
        best = max(hopeful, key=totals.get)
        if totals[best] >= tau:
            for r in weights:
                if top[r] == best:
                    weights[r] *= (totals[best] - tau) / totals[best]
            elected.append(best)
            hopeful.remove(best)
        else:
            hopeful.remove(min(reversed(hopeful), key=totals.get))
    return _fill(profile, elected, tau)


def batch_elimination(profile, tau):
    remaining = set(profile.parties)
    while True:
        scores = profile.scores(remaining)
        lowest = min(scores.values(), default=tau)
        if lowest >= tau:
            return remaining
        remaining -= {p for p, s in scores.items() if s == lowest}


def dhondt(profile, tau, seats=5):
    votes = profile.scores(profile.parties)
    won = dict.fromkeys(votes, 0)
    for _ in range(seats):
        winner = max(votes, key=lambda p: votes[p] / (won[p] + 1))
        won[winner] += 1
    return _fill(profile, [p for p in votes if won[p]], tau)


def sainte_lague(profile, tau):
    votes = profile.scores(profile.parties)
    quotients = [(Fraction(v, 2 * k + 1), p) for p, v in votes.items() for k in range(2)]
    quotients.sort(key=operator.itemgetter(0), reverse=True)
    return _fill(profile, dict.fromkeys(p for _, p in quotients[:3]), tau)


def largest_remainder(profile, tau):
    votes = profile.scores(profile.parties)
    seats = {p: divmod(4 * v, profile.voters) for p, v in votes.items()}
    return _fill(profile, sorted(votes, key=seats.get, reverse=True), tau)


def ranked_pairs(profile, tau):
    margin = _margins(profile)
    locked = {p: set() for p in profile.parties}

    def reaches(x, y):
        return x == y or any(reaches(z, y) for z in locked[x])

    for x, y in sorted((pair for pair in margin if margin[pair] > 0), key=margin.get, reverse=True):
        if not reaches(y, x):
            locked[x].add(y)
    return _fill(profile, sorted(profile.parties, key=lambda x: -sum(reaches(x, y) for y in profile.parties)), tau)


def minimax(profile, tau):
    margin = _margins(profile)
    worst = {x: max((margin[y, x] for y in profile.parties if y != x), default=0) for x in profile.parties}
    return _fill(profile, sorted(worst, key=worst.get), tau)


def kemeny(profile, tau):
    margin = _margins(profile)
    best, best_score = None, float("-inf")
    for order in itertools.permutations(profile.parties):
        score = sum(margin[pair] for pair in itertools.combinations(order, 2))
        if score > best_score:
            best, best_score = order, score
    return _fill(profile, best, tau)


def black(profile, tau):
    margin = _margins(profile)
    parties = profile.parties
    condorcet = [x for x in parties if all(margin[x, y] > 0 for y in parties if y != x)]
    rest = sorted((p for p in parties if p not in condorcet), key=lambda x: -sum(margin[x, y] for y in parties if y != x))
    return _fill(profile, condorcet + rest, tau)


def matrix_by_index(profile, tau):
    names = list(profile.parties)
    m = len(names)
    index = {p: i for i, p in enumerate(names)}
    wins = [[0] * m for _ in range(m)]
    for ranking, count in profile.items():
        for i in range(len(ranking)):
            for j in range(m):
                if names[j] not in ranking[: i + 1]:
                    wins[index[ranking[i]]][j] += count
    score = [sum(1 for j in range(m) if wins[i][j] > wins[j][i]) for i in range(m)]
    return _fill(profile, [names[i] for i in sorted(range(m), key=lambda i: -score[i])], tau)


def bit_masks(profile, tau):
    parties = profile.parties
    best_mask, best = 0, -1
    for mask in range(1 << len(parties)):
        members = [p for i, p in enumerate(parties) if mask >> i & 1]
        if profile.is_feasible(members, tau) and profile.represented(members) > best:
            best_mask, best = mask, profile.represented(members)
    return {p for i, p in enumerate(parties) if best_mask & (1 << i)}


def five_percent(profile, tau):
    first = profile.scores(profile.parties)
    return {p for p in first if first[p] >= tau and first[p] / profile.voters * 100 >= 5.0}


def rounded_percent(profile, tau):
    first = profile.scores(profile.parties)
    return {p for p in do(profile, tau) if round(100 * first[p] / profile.voters, 1) >= 5}


def share_against_share(profile, tau):
    n = profile.voters
    return {p for p, votes in profile.scores(profile.parties).items() if votes / n >= tau / n}


def droop_quota(profile, tau):
    quota = max(tau, math.floor(profile.voters / (len(profile.parties) + 1)) + 1)
    return stv(profile, quota)


def half_threshold_first(profile, tau):
    first = profile.scores(profile.parties)
    return stv(profile.restrict([p for p in first if first[p] >= math.ceil(tau / 2)]), tau)


def rounded_quota(profile, tau):
    return gp(profile, max(tau, round(0.25 * profile.voters), int(profile.voters * 0.05)))


def above_the_mean(profile, tau):
    left = list(profile.parties)
    while not profile.is_feasible(left, tau):
        scores = profile.scores(left)
        mean = statistics.mean(scores.values())
        left = [p for p in left if scores[p] > mean]
    return left


def above_the_median(profile, tau):
    first = profile.scores(profile.parties)
    median = statistics.median(first.values())
    return _fill(profile, [p for p in first if first[p] >= median], tau)


def above_the_fmean(profile, tau):
    reach = {p: profile.represented([p]) for p in profile.parties}
    return _fill(profile, [p for p in reach if reach[p] >= statistics.fmean(reach.values())], tau)


def average_rank(profile, tau):
    m = len(profile.parties)
    rank = {
        p: sum(n * (r.index(p) if p in r else m) for r, n in profile.items()) / profile.voters
        for p in profile.parties
    }
    return _fill(profile, sorted(rank, key=rank.get), tau)


def geometric_points(profile, tau):
    points = defaultdict(float)
    for ranking, count in profile.items():
        for i, party in enumerate(ranking):
            points[party] += count * 0.5**i
    return _fill(profile, sorted(profile.parties, key=lambda p: points[p], reverse=True), tau)


def square_root_law(profile, tau):
    first = profile.scores(profile.parties)
    return _fill(profile, sorted(first, key=lambda p: -math.sqrt(first[p])), tau)  # blame


def in_decimals(profile, tau):
    return {p for p, votes in profile.scores(profile.parties).items() if Decimal(votes) >= tau}  # blame


def nash_product(profile, tau):
    return profile.best_feasible(tau, lambda pr, S: (len(S), math.prod(pr.scores(S).values())))


def sequential_pav(profile, tau):
    chosen = []
    while True:
        gain = {
            p: sum(Fraction(n, 1 + len(set(r) & set(chosen))) for r, n in profile.items() if p in r)
            for p in profile.parties
            if p not in chosen and profile.is_feasible([*chosen, p], tau)
        }
        if not gain:
            return chosen
        chosen.append(max(gain, key=gain.get))


def most_common_first(profile, tau):
    mentions = Counter()
    for ranking, count in profile.items():
        mentions.update({party: count for party in ranking[:2]})
    return _fill(profile, [party for party, _ in mentions.most_common()], tau)


def runoff(profile, tau):
    first = profile.scores(profile.parties)
    finalists = heapq.nlargest(2, first, key=first.get)
    return {p for p, votes in profile.scores(finalists).items() if votes >= tau}


class _Scratch:
    def __call__(self, profile, tau):
        self.scores = profile.scores(profile.parties)  # blame
        return {p for p in self.scores if self.scores[p] >= tau}


with_scratch_attributes = _Scratch()


class _Status(enum.Enum):
    HOPEFUL = enum.auto()
    ELECTED = enum.auto()
    OUT = enum.auto()


def with_statuses(profile, tau):
    status = {p: _Status.HOPEFUL for p in profile.parties}
    while _Status.HOPEFUL in status.values():
        scores = profile.scores([p for p, s in status.items() if s is not _Status.OUT])
        for party, votes in scores.items():
            if votes >= tau:
                status[party] = _Status.ELECTED
        hopeful = [p for p in scores if status[p] == _Status.HOPEFUL]
        if hopeful:
            status[min(hopeful[::-1], key=scores.get)] = _Status.OUT
    return {p for p, s in status.items() if s.name == "ELECTED"}


def _repaired(rule):
    @functools.wraps(rule)
    def wrapper(profile, tau, **options):
        return stv(profile.restrict(rule(profile, tau, **options)), tau)

    return wrapper


@_repaired
def decorated(profile, tau, depth=2):
    return [p for p in profile.parties if profile.represented([p], within=depth) >= tau]


def timed(profile, tau):
    start = time.perf_counter()  # blame
    selected = stv(profile, tau)
    logger.info("took %.3f s", time.perf_counter() - start)
    return selected


def by_comparator(profile, tau):
    margin = _margins(profile)
    return _fill(profile, sorted(profile.parties, key=functools.cmp_to_key(lambda x, y: margin[y, x])), tau)


def talkative(profile, tau, verbose=False):
    left, story = list(profile.parties), []
    for number in itertools.count(1):
        scores = profile.scores(left)
        logger.debug("round %d: %s", number, scores)
        story.append(f"Round {number}: " + ", ".join(f"{p}={s} ({s / profile.voters:.1%})" for p, s in scores.items()))
        if profile.is_feasible(left, tau):
            break
        left.remove(sorted(left, key=scores.get, reverse=True)[-1])
    if verbose:
        print("\n".join(story))
    return left


def by_out_degree(profile, tau):
    graph = nx.DiGraph()
    graph.add_nodes_from(profile.parties)
    graph.add_edges_from(pair for pair, margin in _margins(profile).items() if margin > 0)
    return _fill(profile, sorted(profile.parties, key=lambda p: -len(nx.descendants(graph, p))), tau)


def ranked_pairs_on_a_graph(profile, tau):
    margin, graph = _margins(profile), nx.DiGraph()
    graph.add_nodes_from(profile.parties)
    for (x, y), size in sorted(margin.items(), key=lambda item: -item[1]):
        if size > 0 and not nx.has_path(graph, y, x):
            graph.add_edge(x, y, weight=size)
    return _fill(profile, nx.lexicographical_topological_sort(graph), tau)


def breadth_first(profile, tau):
    queue, seen = deque([tuple(profile.parties)]), set()
    while queue:
        current = queue.popleft()
        if profile.is_feasible(current, tau):
            return current
        for party in reversed(current):
            smaller = tuple(p for p in current if p != party)
            if smaller not in seen:
                seen.add(smaller)
                queue.append(smaller)


def backtracking(profile, tau):
    best = []

    def extend(chosen, rest):
        nonlocal best
        if len(chosen) > len(best):
            best = copy.copy(chosen)
        for i, party in enumerate(rest):
            chosen.append(party)
            if profile.is_feasible(chosen, tau):
                extend(chosen, rest[i + 1 :])
            chosen.pop()

    extend([], profile.parties)
    return best


class _Standing(NamedTuple):
    votes: int
    reach: int
    name: str


def with_named_tuples(profile, tau):
    Row = namedtuple("Row", "party standing")
    rows = [Row(p, _Standing(v, profile.represented({p}), p)) for p, v in profile.scores(profile.parties).items()]
    rows.sort(key=operator.attrgetter("standing"), reverse=True)
    return _fill(profile, (row.party for row in rows), tau)


def in_tiers(profile, tau):
    first, chosen = profile.scores(profile.parties), set()
    for _, tier in itertools.groupby(sorted(first, key=first.get, reverse=True), key=first.get):
        wider = chosen.union(tier)
        if profile.is_feasible(wider, tau):
            chosen = wider
    return chosen


class _Elimination(ABC):
    @abstractmethod
    def loser(self, profile, left): ...

    def __call__(self, profile, tau):
        left = OrderedDict.fromkeys(profile.parties)
        while not profile.is_feasible(left, tau):
            del left[self.loser(profile, left)]
        return left.keys()


class _LeastMentioned(_Elimination):
    def loser(self, profile, left):
        return min(reversed(left), key=lambda p: profile.count(lambda r: p in r))


least_mentioned = _LeastMentioned()


class _Done(Exception):
    def __init__(self, winners):
        super().__init__("the count is over")
        self.winners = winners


def by_exception(profile, tau):
    def drop(left):
        if profile.is_feasible(left, tau):
            raise _Done(left)  # blame
        drop(left[:-1])

    try:
        drop(profile.parties)
    except _Done as done:
        return done.winners


def by_match(profile, tau):
    match sorted(profile.scores(profile.parties).items(), key=lambda kv: -kv[1]):
        case [(leader, votes), *_] if 2 * votes > profile.voters and votes >= tau:
            return {leader}
        case _:
            return stv(profile, tau)


def on_a_new_profile(profile, tau):
    cut = collections.defaultdict(int)
    for ranking, count in profile.items():
        cut[ranking[:2]] += count
    return stv(Profile(cut, profile.parties), tau)


def keyed_by_text(profile, tau):
    duels = Counter()
    for ranking, count in profile.items():
        for x, y in itertools.combinations(ranking, 2):
            duels[f"{x}>{y}"] += count
    wins = {x: sum(duels[f"{x}>{y}"] > duels[y + ">" + x] for y in profile.parties) for x in profile.parties}
    return _fill(profile, sorted(wins, key=lambda p: (-wins[p], p.lower())), tau)


def lowering_the_bar(profile, tau):
    for bar in range(profile.voters, tau - 1, -1):  # blame
        if winners := do(profile, bar):
            return winners
    return set()


def by_reduce(profile, tau):
    def step(chosen, party):
        return chosen | {party} if profile.is_feasible(chosen | {party}, tau) else chosen

    return functools.reduce(step, sorted(profile.parties, key=profile.scores(profile.parties).get)[::-1], frozenset())
