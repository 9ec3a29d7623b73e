"""False cells that differ little from true ones, each with an election that refutes it."""

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

from prover.general.styles import by_first_places

from axiomatics import Violation
from axiomatics.model import Reach
from axiomatics.model.notions import beats, extended
from axiomatics.rules import do

FIVE_TIED = "1: a, 1: b, 1: c, 1: d, 1: e"


class FalseCell(NamedTuple):
    rule: Any
    axiom: Any
    ballots: str
    tau: int


CELLS = {
    "gp_with_a_higher_threshold": FalseCell("gp", "threshold-monotonicity", "2: a > b, 1: b", 2)
}


def violates(axiom, ballots=FIVE_TIED, tau=1):
    def register(rule):
        CELLS[rule.__name__] = FalseCell(rule, axiom, ballots, tau)
        return rule

    return register


def violated_by(rule, ballots, tau):
    def register(axiom):
        CELLS[axiom.__name__] = FalseCell(rule, axiom, ballots, tau)
        return axiom

    return register


@violates("set-maximality")
def best_of_four_at_most(profile, tau):
    return profile.best_feasible(tau, key=lambda _, parties: len(parties) <= 4)


@violates("set-maximality")
def best_by_a_count_of_ballots(profile, tau):
    return profile.best_feasible(tau, key=lambda p, s: -p.count(lambda _: len(s) > 4))


@violates("unanimity", "1: b > a", 1)
def reach_from_the_second_place(profile, tau):
    return profile.best_feasible(tau, key=Reach(range(2, len(profile.parties) + 1)))


@violates("weak-efficiency", "1: a > c, 1: b > c", 2)
def most_first_places_alone(profile, tau):
    best = max(profile.parties, key=lambda party: profile.represented({party}, within=1))
    return {best} if profile.is_feasible({best}, tau) else set()


@violated_by("do", "1: a > b, 1: (blank)", 1)
def extending_changes_nothing(rule, profile, tau, pick):
    voter = pick.voter(profile)
    report = pick.change(voter, lambda ranking: extended(ranking, profile.parties))
    if rule(profile, tau) != rule(profile.replace(voter, report), tau):
        return Violation("It does.")
    return None


@violated_by("stv", "2: a, 1: b", 1)
def the_threshold_changes_nothing(rule, profile, tau, pick):
    if rule(profile, tau) != rule(profile, pick.threshold(at_least=tau)):
        return Violation("It does.")
    return None


def eliminated(profile, tau, rounds):
    alive = list(profile.parties)
    for _ in range(rounds):
        if profile.is_feasible(alive, tau):
            break
        alive.remove(min(alive, key=profile.scores(alive).get))
    return alive


@violates("homogeneity", FIVE_TIED, 2)
def one_round_short(profile, tau):
    return eliminated(profile, tau, len(profile.parties) - 1)


@violates("homogeneity", FIVE_TIED, 2)
def four_rounds_at_most(profile, tau):
    return eliminated(profile, tau, min(len(profile.parties), 4))


@violates("direct-winners")
def first_four(profile, tau):
    return do(profile, tau).intersection(by_first_places(profile)[:4])


@violates("direct-winners")
def last_four(profile, tau):
    return do(profile, tau).intersection(by_first_places(profile)[-4:])


@violates("monotonicity", "2: a, 2: b, 2: c > a", 4)
def top_two(profile, tau):
    runoff = profile.scores(by_first_places(profile)[:2])
    return [party for party in runoff if runoff[party] >= tau]


@violates("direct-winners", "1: b > a", 1)
def prefix_of_the_wrong_order(profile, tau):
    winners = []
    for party, score in profile.scores(profile.parties).items():
        if score < tau:
            break
        winners.append(party)
    return winners


@violates("homogeneity", "2: a, 1: b", 2)
def doubles_the_profile_in_a_loop(profile, tau):
    for _ in profile.parties:
        profile = profile + profile
    return do(profile, tau)


def loses_no_duel(rule, profile, tau, pick):
    party, other = pick.one_of(rule(profile, tau)), pick.one_of(profile.parties)
    return Violation("It does.") if other != party and beats(profile, other, party) else None


@violates(loses_no_duel, "1: a > b > c, 1: b > c > a, 1: c > a > b", 1)
def knockout(profile, tau):
    best = None
    for party in profile.parties:
        if best is None or beats(profile, party, best):
            best = party
    return {best} if best is not None and profile.is_feasible({best}, tau) else set()


@violates("homogeneity", "2: a, 1: b", 2)
def checks_only_the_first_leader(profile, tau):
    first, best = profile.scores(profile.parties), None
    for party in profile.parties:
        if first[party] >= tau if best is None else first[party] < first[best]:
            best = party
    return set() if best is None else {best}


@violates("homogeneity", "1: a, 2: b", 2)
def keeps_the_score_but_not_the_party(profile, tau):
    best, most = None, 0
    for party, score in profile.scores(profile.parties).items():
        if best is None:
            best, most = party, score
        elif score > most:
            most = score
    return {best} if most >= tau else set()


def nobody(profile, tau):
    return set()


@violates("direct-winners", "2: a, 1: b, 1: c, 1: d, 1: e", 2)
def hands_over_to_another_rule(profile, tau):
    if profile.is_feasible(profile.parties, tau):
        return profile.parties
    loser = min(profile.parties, key=profile.scores(profile.parties).get)
    following = nobody if len(profile.parties) > 4 else hands_over_to_another_rule
    return following(profile.restrict(set(profile.parties) - {loser}), tau)


@violates("direct-winners", "2: a, 1: b, 1: c, 1: d, 1: e", 2)
def gives_up_at_depth_four(profile, tau, depth=0):
    if depth == 4:
        return set()
    if profile.is_feasible(profile.parties, tau):
        return profile.parties
    loser = min(profile.parties, key=profile.scores(profile.parties).get)
    return gives_up_at_depth_four(profile.restrict(set(profile.parties) - {loser}), tau, depth + 1)


@violates("direct-winners")
def trims_after_its_recursion(profile, tau, is_inner=False):
    return (
        do(profile, tau) if is_inner else sorted(trims_after_its_recursion(profile, tau, True))[:4]
    )


@violates("direct-winners", "1: a > b > c > d > e", 1)
def tallies_short_ballots(profile, tau):
    tally = Counter()
    for ranking, count in profile.items():
        if 0 < len(ranking) < 5:
            tally[ranking[0]] += count
    return [party for party in profile.parties if tally[party] >= tau]


@violates("direct-winners", "2: a", 2)
def tallies_each_ranking_once(profile, tau):
    tally = Counter()
    for ranking, _ in profile.items():
        if ranking:
            tally[ranking[0]] += 1
    return [party for party in profile.parties if tally[party] >= tau]


@violates("direct-winners", "1: a, 1: b, 1: (blank)", 1)
def stops_tallying_at_a_blank(profile, tau):
    tally = Counter()
    for ranking, count in profile.items():
        if not ranking:
            break
        tally[ranking[0]] += count
    return [party for party in profile.parties if tally[party] >= tau]


@violates("direct-winners")
def removes_what_it_has_added(profile, tau):
    kept = set()
    for party in do(profile, tau):
        kept.add(party)
        if len(profile.parties) > 4:
            with suppress(KeyError):
                kept.remove(party)
    return kept


@violates("direct-winners")
def removes_what_an_earlier_round_has_added(profile, tau):
    waiting = []
    for party in profile.parties:
        try:
            waiting.remove(party)
        except ValueError:
            waiting.append(profile.parties[-1])
        else:
            return set()
    return do(profile, tau)


@violates("direct-winners")
def slices_a_list_with_duplicates(profile, tau):
    twice = sorted(profile.parties + profile.parties, key=profile.parties.index)
    return do(profile, tau) if set(twice[:4]) == set(profile.parties[:4]) else set()


@violates("direct-winners")
def treats_duplicates_differently(profile, tau):
    flags = [n < len(profile.parties) for n in range(2 * len(profile.parties))]
    early, late = set(), set()
    for party in profile.parties + profile.parties:
        (late if flags.pop() else early).add(party)
    return do(profile, tau) if early.isdisjoint(late) else set()


@violates("direct-winners", "1: a, 1: b")
def sorts_duplicates_apart(profile, tau):
    flags = [n != len(profile.parties) - 2 for n in range(2 * len(profile.parties))]
    twice = sorted(
        profile.parties + profile.parties,
        key=lambda p: (bool(flags.pop()), profile.parties.index(p)),
    )
    return set() if len(profile.parties) > 1 and twice[0] == twice[-1] else do(profile, tau)
