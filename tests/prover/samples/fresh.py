"""Rules and axioms that use aliases, iterators, caches and None, as a researcher might write them.

A model wrote them without regard to what the prover can follow.
"""

import heapq
from collections import Counter, OrderedDict, defaultdict, deque
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import accumulate, chain, combinations, groupby, islice, permutations, takewhile, tee, zip_longest

import networkx as nx

from axiomatics import Profile, Violation, all_outcomes


def _by_first_places(profile):
    first = profile.scores(profile.parties)
    return sorted(profile.parties, key=first.get, reverse=True)


def _margin(profile, x, y):
    duel = profile.scores({x, y})
    return duel[x] - duel[y]


def fill_as_you_go(profile, tau):
    """Greedy by mentions, in one call of extend."""
    seated = []
    order = sorted(profile.parties, key=lambda p: -profile.represented([p]))
    seated.extend(p for p in order if profile.is_feasible(seated + [p], tau))
    return seated


def winners_then_one_more(profile, tau):
    """The direct winners, and the first of the remaining queue that fits."""
    first = profile.scores(profile.parties)
    queue = iter(_by_first_places(profile))
    seated = list(takewhile(lambda p: first[p] >= tau, queue))
    extra = next((p for p in queue if profile.is_feasible([*seated, p], tau)), None)
    return seated if extra is None else [*seated, extra]


def knockout_in_pairs(profile, tau):
    """Neighbours on the ballot paper duel, and the survivors are seated if they fit."""
    entrants = iter(profile.parties)
    survivors = [x if y is None or _margin(profile, x, y) >= 0 else y
                 for x, y in zip_longest(entrants, entrants)]
    return reduce(lambda s, p: s | {p} if profile.is_feasible(s | {p}, tau) else s, survivors, set())


def stv_with_iterators(profile, tau):
    """Each bundle of ballots keeps an iterator over its remaining preferences."""
    hopeful = list(profile.parties)
    piles = {p: [] for p in hopeful}

    def deal(preferences, count):
        target = next((p for p in preferences if p in piles), None)
        if target is not None:
            piles[target].append((preferences, count))

    for ranking, count in profile.items():
        deal(iter(ranking), count)
    while hopeful:
        totals = {p: sum(count for _, count in piles[p]) for p in hopeful}
        weakest = min(reversed(hopeful), key=totals.get)
        if totals[weakest] >= tau:
            break
        hopeful.remove(weakest)
        for preferences, count in piles.pop(weakest):
            deal(preferences, count)
    return hopeful


def exhausted_under_none(profile, tau):
    """Batch elimination, with exhausted ballots tallied under None."""
    standing = set(profile.parties)
    while True:
        tally = Counter()
        for ranking, count in profile.items():
            tally[next((p for p in ranking if p in standing), None)] += count
        tally.pop(None, None)
        short = {p for p in standing if tally[p] < tau}
        if not short:
            return standing
        standing -= short


def prunes_its_tally(profile, tau):
    """Parties below half the threshold are deleted from the tally, and the rest are recounted."""
    tally = defaultdict(int)
    for ranking, count in profile.items():
        if ranking:
            tally[ranking[0]] += count
    for party, votes in list(tally.items()):
        if 2 * votes < tau:
            del tally[party]
    return [p for p, votes in profile.scores(tally).items() if votes >= tau]


def drops_while_looping(profile, tau):
    """It removes from the list that it loops over, and repeats until the rest is feasible."""
    left = _by_first_places(profile)[::-1]
    while not profile.is_feasible(left, tau):
        for party in left:
            if profile.scores(left)[party] < tau:
                left.remove(party)
    return left


def second_chance_queue(profile, tau):
    """A party that is short goes to the back of the queue once, and is out the second time."""
    queue, warned = deque(reversed(_by_first_places(profile))), set()
    while not profile.is_feasible(queue, tau):
        scores = profile.scores(queue)
        party = queue.popleft()
        if scores[party] >= tau or party not in warned:
            queue.append(party)
        if scores[party] < tau:
            warned.add(party)
    return queue


def best_so_far_alias(profile, tau):
    """It keeps the best set seen so far, but `best` is the list that it goes on growing."""
    current, best, reach = [], [], 0
    for party in _by_first_places(profile):
        current.append(party)
        if not profile.is_feasible(current, tau):
            current.pop()
        elif profile.represented(current) > reach:
            best, reach = current, profile.represented(current)
    return best


def two_chambers(profile, tau):
    """Each party joins the smaller of two lists if it fits there. The longer list wins."""
    upper, lower = [], []
    for party in _by_first_places(profile):
        chamber = min(upper, lower, key=len)
        if profile.is_feasible(chamber + [party], tau):
            chamber.append(party)
    return max(upper, lower, key=len)


def shared_default_piles(profile, tau):
    """Backers are listed by party, but fromkeys gives every party the same list."""
    backers = dict.fromkeys(profile.parties, [])
    for party, votes in profile.scores(profile.parties).items():
        backers[party].append(votes)
    hopeful = [p for p in profile.parties if sum(backers[p]) >= tau]
    while not profile.is_feasible(hopeful, tau):
        hopeful.pop()
    return hopeful


def merges_into_blocs(profile, tau):
    """Parties that tie in their duel share one bloc, and the first of each bloc stands."""
    bloc = {p: {p} for p in profile.parties}
    for x, y in combinations(profile.parties, 2):
        if _margin(profile, x, y) == 0:
            bloc[x] |= bloc[y]
            bloc[y] = bloc[x]
    scores = profile.scores({min(members) for members in bloc.values()})
    return {p for p in scores if scores[p] >= tau}


class _Candidate:
    def __init__(self, name):
        self.name = name


@lru_cache(maxsize=None)
def _candidate(name):
    return _Candidate(name)


def interned_candidates(profile, tau):
    """STV on one object for each name."""
    out = set()
    while True:
        scores = profile.scores(p for p in profile.parties if _candidate(p) not in out)
        weakest = min(reversed(scores), key=scores.get, default=None)
        if weakest is None or scores[weakest] >= tau:
            return list(scores)
        out.add(_candidate(weakest))


def memoised_search(profile, tau):
    """The feasible set that represents the most voters, by a cached recursion."""

    @cache
    def best(parties):
        if profile.is_feasible(parties, tau):
            return parties
        smaller = (best(tuple(q for q in parties if q != p)) for p in reversed(parties))
        return max(smaller, key=profile.represented)

    return best(profile.parties)


@lru_cache(maxsize=256)
def _cached_scores(profile, parties):
    return profile.scores(parties)


def copies_cached_scores(profile, tau):
    """The direct winners, from a copy of a cached tally."""
    scores = dict(_cached_scores(profile, profile.parties))
    while scores and min(scores.values()) < tau:
        del scores[min(scores, key=scores.get)]
    return scores.keys()


def locks_pairs_lazily(profile, tau):
    """Seat parties in the order of ranked pairs."""
    pairs = sorted(permutations(profile.parties, 2), key=lambda pair: -_margin(profile, *pair))
    locked = nx.DiGraph()
    locked.add_nodes_from(profile.parties)
    locked.add_edges_from(
        (x, y) for x, y in pairs if _margin(profile, x, y) > 0 and not nx.has_path(locked, y, x)
    )
    seated = set()
    seated.update(p for p in nx.lexicographical_topological_sort(locked)
                  if profile.is_feasible(seated | {p}, tau))
    return seated


def peels_the_unbeaten(profile, tau):
    """Take unbeaten parties out of the majority graph for as long as they fit."""
    graph = nx.DiGraph((x, y) for x, y in permutations(profile.parties, 2) if _margin(profile, x, y) > 0)
    graph.add_nodes_from(profile.parties)
    seated = []
    while (top := next((p for p, beaten in graph.in_degree() if not beaten), None)) is not None:
        if not profile.is_feasible(seated + [top], tau):
            break
        seated.append(top)
        graph.remove_node(top)
    return seated


def tiers_together(profile, tau):
    """Parties with equal first places come in together or not at all."""
    first, seated = profile.scores(profile.parties), set()
    for _, tier in groupby(_by_first_places(profile), key=first.get):
        tier, again = tee(tier)
        if profile.is_feasible(chain(seated, tier), tau):
            seated.update(again)
    return seated


def until_a_majority(profile, tau):
    """Direct winners are seated, strongest first, until they have a majority of the first places."""
    first, order = profile.scores(profile.parties), _by_first_places(profile)
    before = accumulate((first[p] for p in order), initial=0)
    return [p for p, so_far in zip(order, before) if 2 * so_far <= profile.voters and first[p] >= tau]


def lazy_heap(profile, tau):
    """Elimination with a heap whose stale entries are pushed again."""
    standing = OrderedDict.fromkeys(profile.parties)
    heap = [(votes, -n, p) for n, (p, votes) in enumerate(profile.scores(standing).items())]
    heapq.heapify(heap)
    while heap and heap[0][0] < tau:
        votes, place, party = heapq.heappop(heap)
        now = profile.scores(standing)[party]
        if now > votes:
            heapq.heappush(heap, (now, place, party))
        else:
            del standing[party]
    return standing


@dataclass
class _Count:
    standing: list
    history: list = field(default_factory=list)

    def rounds(self, profile):
        while self.standing:
            self.history.append(self.standing)
            yield profile.scores(self.standing)


def rounds_from_a_generator(profile, tau):
    """A generator gives each round's scores, and its reader eliminates a party between rounds."""
    count = _Count(list(profile.parties))
    for scores in count.rounds(profile):
        if all(score >= tau for score in scores.values()):
            break
        count.standing.remove(min(scores, key=scores.get))
    return count.history[0]


def shortlist_checked_twice(profile, tau):
    """The top two stand if the incumbent is one of them. The test uses up part of the shortlist."""
    shortlist = islice(_by_first_places(profile), 2)
    if {profile.parties[0]}.isdisjoint(shortlist):
        standing = profile.parties
    else:
        standing = [profile.parties[0], *shortlist]
    return [p for p, score in profile.scores(standing).items() if score >= tau]


def same_representative_at_every_threshold(rule, profile, tau, pick):
    """Raising the threshold leaves a voter with her representative, or with none."""
    voter = pick.voter(profile)
    seen = {voter.best(rule(profile, t)) for t in (tau, pick.threshold(at_least=tau))}
    seen.discard(None)
    return Violation("She has two representatives.") if len(seen) > 1 else None


def never_unrepresented_by_a_tie(rule, profile, tau, pick):
    """If one tie-break order represents a voter, each does."""
    voter = pick.voter(profile)
    fates = Counter(voter.best(outcome) for outcome in all_outcomes(rule, profile, tau))
    if fates[None] and set(fates) != {None}:
        return Violation("A tie decides whether she is represented.")


def winners_are_a_prefix(rule, profile, tau, pick):
    """In the order of first places, no winner comes after a loser."""
    winners, order = rule(profile, tau), iter(_by_first_places(profile))
    if not winners.issuperset(order) and not winners.isdisjoint(order):
        return Violation("A winner has no more first places than a loser.")


def losers_leave_one_by_one(rule, profile, tau, pick):
    """Deleting the losers one after another never changes the outcome."""
    winners = rule(profile, tau)
    left = remaining = list(profile.parties)
    for party in [p for p in left if p not in winners]:
        remaining.remove(party)
        if rule(profile.restrict(left), tau) != winners:
            return Violation(f"Deleting {party} matters.")


def bullet_voting_is_safe(rule, profile, tau, pick):
    """A voter keeps her representative if she ranks only that party."""
    voter = pick.voter(profile)
    party = voter.best(rule(profile, tau))
    if party not in rule(profile.replace(voter, (party,)), tau):
        return Violation(f"{party} drops out.")


def little_is_wasted(rule, profile, tau, pick):
    """Fewer than τ voters for each losing party go unrepresented, blank ballots aside."""
    winners, wasted = rule(profile, tau), Counter()
    for ranking, count in profile.items():
        if ranking:
            wasted[ranking[0]] += count * winners.isdisjoint(iter(ranking))
    for party in winners:
        del wasted[party]
    if wasted and Fraction(wasted.total(), len(wasted)) >= tau:
        return Violation("Too many votes are wasted.")


def reversal_unseats_a_sole_winner(rule, profile, tau, pick):
    """A sole winner is not the sole winner once each ballot is reversed."""
    pick.assume(len(profile.parties) > 1 and len(rule(profile, tau)) == 1)
    mirrored = Profile(((reversed(ranking), count) for ranking, count in profile.items()), profile.parties)
    if rule(mirrored, tau) == rule(profile, tau):
        return Violation("It wins both ways.")


def outcomes_are_nested(rule, profile, tau, pick):
    """A loser at one threshold loses at the next too."""

    @cache
    def losers(threshold):
        return [_candidate(p) for p in profile.parties if p not in rule(profile, threshold)]

    pick.assume(tau < profile.voters)
    back = next((c for c in losers(tau) if c not in losers(tau + 1)), None)
    return back and Violation(f"{back.name} comes back.")


AXIOMS = [
    same_representative_at_every_threshold, never_unrepresented_by_a_tie, winners_are_a_prefix,
    losers_leave_one_by_one, bullet_voting_is_safe, little_is_wasted, reversal_unseats_a_sole_winner,
    outcomes_are_nested,
]
RULES = [
    fill_as_you_go, winners_then_one_more, knockout_in_pairs, stv_with_iterators, exhausted_under_none,
    prunes_its_tally, drops_while_looping, second_chance_queue, best_so_far_alias, two_chambers,
    shared_default_piles, merges_into_blocs, interned_candidates, memoised_search, copies_cached_scores,
    locks_pairs_lazily, peels_the_unbeaten, tiers_together, until_a_majority, lazy_heap,
    rounds_from_a_generator, shortlist_checked_twice,
]
