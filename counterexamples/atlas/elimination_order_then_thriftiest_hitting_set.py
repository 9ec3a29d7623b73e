from collections import Counter
from itertools import combinations


def elimination_order_then_thriftiest_hitting_set(profile, tau):
    """Break ties for the party that lasts longer when the weakest is eliminated again and again.
    A set of parties is solid if τ voters rank it above all others. Among the sets that meet each
    solid set, select the one with the most represented voters, less τ for each party.
    """
    remaining, order = list(profile.parties), []
    while remaining:
        scores = profile.scores(remaining)
        order.insert(0, min(reversed(remaining), key=lambda party: scores[party]))
        remaining.remove(order[0])
    profile = profile.reorder(order)
    backers = Counter()
    for ballot, count in profile.items():
        for length in range(1, len(ballot) + 1):
            backers[frozenset(ballot[:length])] += count
    sizes = range(len(profile.parties), -1, -1)
    sets = [frozenset(group) for size in sizes for group in combinations(profile.parties, size)]
    solid = [group for group in sets if backers[group] >= tau]
    hitting = [parties for parties in sets if all(parties & group for group in solid)]
    return max(hitting, key=lambda parties: profile.represented(parties) - tau * len(parties))
