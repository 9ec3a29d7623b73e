from collections import Counter
from itertools import combinations


def thriftiest_hitting_set_then_fill(profile, tau):
    """A set of parties is solid if τ voters rank it above all others. Among the sets that meet
    each solid set, select the one with the most represented voters, less τ for each party. Add
    each party that keeps the set feasible, in tie-break order.
    """
    backers = Counter()
    for ballot, count in profile.items():
        for length in range(1, len(ballot) + 1):
            backers[frozenset(ballot[:length])] += count
    sizes = range(len(profile.parties), -1, -1)
    sets = [frozenset(group) for size in sizes for group in combinations(profile.parties, size)]
    solid = [group for group in sets if backers[group] >= tau]
    hitting = [parties for parties in sets if all(parties & group for group in solid)]
    selected = max(hitting, key=lambda parties: profile.represented(parties) - tau * len(parties))
    for party in profile.parties:
        if profile.is_feasible(selected | {party}, tau):
            selected |= {party}
    return selected
