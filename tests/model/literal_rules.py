"""The eight rules, voter by voter from their definitions. Nothing here uses the toolkit.

`parties` is a tuple in tie-break order, and `voters` holds one ranking for each voter.
"""

from itertools import combinations


def powerset(parties):
    sizes = range(len(parties) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(parties, size)]


def best(voter, selected):
    return min(set(voter) & set(selected), key=voter.index, default=None)


def score(party, selected, voters):
    return [best(voter, selected) for voter in voters].count(party)


def feasible(selected, voters, tau):
    return all(score(party, selected, voters) >= tau for party in selected)


def feasible_sets(parties, voters, tau):
    return [selected for selected in powerset(parties) if feasible(selected, voters, tau)]


def above(voter, party, other):
    """Strict preference; an unranked party, or None, is below every ranked one."""
    return party in voter and other not in voter[: voter.index(party) + 1]


def first_places(party, voters):
    return [voter[:1] for voter in voters].count((party,))


def do(parties, voters, tau):
    return {party for party in parties if first_places(party, voters) >= tau}


def stv(parties, voters, tau):
    if feasible(parties, voters, tau):
        return set(parties)
    lowest = min(score(party, parties, voters) for party in parties)
    loser = [party for party in parties if score(party, parties, voters) == lowest][-1]
    return stv(tuple(party for party in parties if party != loser), voters, tau)


def gp(parties, voters, tau):
    selected = set()
    for places in range(len(voters), -1, -1):
        for party in parties:
            if first_places(party, voters) == places and feasible({*selected, party}, voters, tau):
                selected.add(party)
    return selected


def _best_set(parties, voters, tau, objective):
    def then_by_earliest_party(selected):
        return objective(selected), [party in selected for party in parties]

    return max(feasible_sets(parties, voters, tau), key=then_by_earliest_party)


def maxp(parties, voters, tau):
    def served_by_depth(selected):
        places = [v.index(best(v, selected)) for v in voters if best(v, selected)]
        return [sum(place <= deepest for place in places) for deepest in range(len(parties))]

    return _best_set(parties, voters, tau, served_by_depth)


def maxr(parties, voters, tau):
    def represented(selected):
        return sum(best(voter, selected) is not None for voter in voters)

    return _best_set(parties, voters, tau, represented)


def local_search(parties, voters, tau, selected):
    unrepresented = [voter for voter in voters if best(voter, selected) is None]
    demand = {p: sum(p in voter for voter in unrepresented) for p in parties if p not in selected}
    most = max(demand.values(), default=-1)
    if most < tau:
        return selected
    added = next(party for party in demand if demand[party] == most)
    dropped = {
        party
        for party in selected
        if sum(best(v, selected) == party and above(v, party, added) for v in voters) < tau
    }
    return local_search(parties, voters, tau, (selected | {added}) - dropped)


def _plus(start):
    return lambda *election: local_search(*election, start(*election))


LITERAL_RULES = {
    "do": do,
    "stv": stv,
    "gp": gp,
    "maxp": maxp,
    "maxr": maxr,
    "do+": _plus(do),
    "stv+": _plus(stv),
    "gp+": _plus(gp),
}
