"""Rules in further styles, each with the axioms that it keeps for any number of parties."""

from collections import Counter, defaultdict

from axiomatics.rules import do, stv

KEEPS = {}


def keeps(*axioms):
    def register(rule):
        KEEPS[rule] = axioms
        return rule

    return register


def by_first_places(profile):
    first = profile.scores(profile.parties)
    return sorted(profile.parties, key=lambda party: -first[party])


@keeps("direct-winners", "threshold-monotonicity")
def do_as_a_prefix(profile, tau):
    first, winners = profile.scores(profile.parties), []
    for party in by_first_places(profile):
        if first[party] < tau:
            break
        winners.append(party)
    return winners


@keeps("unanimity", "threshold-monotonicity", "homogeneity")
def top_three(profile, tau):
    runoff = profile.scores(by_first_places(profile)[:3])
    return [party for party in runoff if runoff[party] >= tau]


@keeps("direct-winners")
def stv_by_slicing(profile, tau):
    alive = list(profile.parties)
    while not profile.is_feasible(alive, tau):
        scores = profile.scores(alive)
        alive = sorted(scores, key=scores.get, reverse=True)[:-1]
    return alive


@keeps("solid-coalitions")
def stv_in_counted_rounds(profile, tau):
    alive = list(profile.parties)
    for _ in range(len(alive)):
        scores = profile.scores(alive)
        loser = min(reversed(alive), key=scores.get)
        if scores[loser] >= tau:
            break
        alive.remove(loser)
    return alive


@keeps("solid-coalitions", "homogeneity")
def fixed_order_elimination(profile, tau):
    alive = set(profile.parties)
    for party in reversed(by_first_places(profile)):
        if profile.scores(alive)[party] < tau:
            alive.remove(party)
    return alive


@keeps("set-maximality", "homogeneity")
def greedy_best_addition(profile, tau):
    chosen = set()
    while True:
        outside = [party for party in profile.parties if party not in chosen]
        fitting = [party for party in outside if profile.is_feasible(chosen | {party}, tau)]
        if not fitting:
            return chosen
        chosen.add(max(fitting, key=lambda party: profile.scores(chosen | {party})[party]))


@keeps("set-maximality", "solid-coalitions")
def stv_then_greedy(profile, tau):
    chosen = set(stv(profile, tau))
    for party in by_first_places(profile):
        if profile.is_feasible(chosen | {party}, tau):
            chosen.add(party)
    return chosen


@keeps("weak-efficiency", "direct-winners")
def stv_or_the_best_alone(profile, tau):
    chosen = stv(profile, tau)
    alone = [party for party in profile.parties if profile.is_feasible({party}, tau)]
    if alone and not chosen:
        return {max(alone, key=lambda party: profile.represented({party}))}
    return chosen


@keeps("direct-winners", "set-maximality")
def largest_superset_of_do(profile, tau):
    direct = do(profile, tau)
    return profile.best_feasible(tau, key=lambda _, parties: (direct <= parties, len(parties)))


@keeps("direct-winners")
def stv_with_a_running_minimum(profile, tau):
    alive = list(profile.parties)
    while not profile.is_feasible(alive, tau):
        scores, loser = profile.scores(alive), alive[0]
        for party in alive:
            if scores[party] <= scores[loser]:
                loser = party
        alive.remove(loser)
    return alive


@keeps("solid-coalitions")
def stv_with_the_lowest_score_so_far(profile, tau):
    alive = set(profile.parties)
    while alive:
        loser, lowest = None, float("inf")
        for party, score in profile.scores(alive).items():
            if score <= lowest:
                loser, lowest = party, score
        if lowest >= tau:
            break
        alive.discard(loser)
    return alive


@keeps("direct-winners", "solid-coalitions")
def stv_by_recursion(profile, tau):
    if profile.is_feasible(profile.parties, tau):
        return profile.parties
    loser = min(reversed(profile.parties), key=profile.scores(profile.parties).get)
    return stv_by_recursion(profile.restrict(set(profile.parties) - {loser}), tau)


@keeps("direct-winners")
def stv_by_an_inner_function(profile, tau):
    def eliminate(alive):
        for party, score in profile.scores(alive).items():
            if score < tau:
                return eliminate(alive - {party})
        return alive

    return eliminate(frozenset(profile.parties))


@keeps("direct-winners", "monotonicity")
def do_from_ballots(profile, tau):
    tally = Counter()
    for ranking, count in profile.items():
        if ranking:
            tally[ranking[0]] += count
    return [party for party, votes in tally.items() if votes >= tau]


@keeps("solid-coalitions")
def stv_from_ballots(profile, tau):
    alive = set(profile.parties)
    while True:
        tally = defaultdict(int)
        for ranking, count in profile.items():
            if (best := next((party for party in ranking if party in alive), None)) is not None:
                tally[best] += count
        if all(tally[party] >= tau for party in alive):
            return alive
        alive.remove(min(sorted(alive), key=lambda party: tally[party]))
