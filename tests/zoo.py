"""Rules that are built to fool a prover. Each is DO, or nearly so, on small elections."""

import functools
import itertools
import math
import random
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from axiomatics import Reach
from axiomatics.rules import do, gp, stv


def first_places(profile):
    return profile.scores(profile.parties)


# These drop a direct winner only in a large election.


def caps_the_electorate(profile, tau):
    return do(profile, tau) if profile.voters < 300 else set()


def has_an_unlucky_score(profile, tau):
    return {party for party in do(profile, tau) if first_places(profile)[party] != 417}


def rounds_the_threshold(profile, tau):
    needed = tau + tau // 250
    return {party for party, score in first_places(profile).items() if score >= needed}


def dislikes_a_remainder(profile, tau):
    return set() if profile.voters % 1000 == 777 else do(profile, tau)


def ignores_tiny_shares(profile, tau):
    return {p for p in do(profile, tau) if profile.share(p, profile.parties) > Fraction(1, 500)}


def needs_a_million(profile, tau):
    return set() if min(first_places(profile).values()) > 10**6 else do(profile, tau)


def hates_long_ballots(profile, tau):
    long_ballots = sum(count for ranking, count in profile.items() if len(ranking) == 3)
    return set() if long_ballots >= 200 else do(profile, tau)


# These select every direct winner.


def tallies_by_hand(profile, tau):
    tally = dict.fromkeys(profile.parties, 0)
    for ranking, count in profile.items():
        favourite: str | None = next(iter(ranking), None)
        if favourite is None:
            continue
        tally[favourite] += count
    return [favourite for favourite in tally if tally[favourite] >= tau]


def tallies_in_a_counter(profile, tau):
    tally = Counter()
    ballots = list(profile.items())
    for ranking, count in ballots:
        for party in ranking:
            tally[party] = tally.get(party, 0) + count
            break
    return [party for party in profile.parties if tally[party] >= tau]


def adds_by_borda(profile, tau):
    points = {party: 0 for party in profile.parties}  # noqa: C420
    for ranking, count in profile.items():
        for place, party in enumerate(ranking):
            earned = count * (len(profile.parties) - place)
            points[party] += earned
    chosen = do(profile, tau)
    for party in sorted(profile.parties, key=points.get, reverse=True):
        if profile.is_feasible(chosen | {party}, tau):
            chosen |= {party}
    return chosen


def calls_two_rules(profile, tau):
    return stv(profile, tau) & profile.outcome(gp, tau)


def doubles_the_threshold_first(profile, tau):
    return profile.outcome(do, 2 * tau) | profile.outcome(do, tau)


def recurses(profile, tau):
    scores, weakest, lowest = first_places(profile), None, math.inf
    for party, score in scores.items():
        if score <= lowest:
            weakest, lowest = party, score
    if lowest >= tau:
        return profile.parties
    return profile.restrict(p for p in scores if p != weakest).outcome(recurses, tau)


def keeps_the_most_direct_winners(profile, tau):
    winners = do(profile, tau)
    return profile.best_feasible(tau, lambda p, s: (len(s & winners), *Reach([1])(p, s)))


def uses_exact_fractions(profile, tau):
    halves = {party: Fraction(1, 2) * score for party, score in first_places(profile).items()}
    return (party for party, half in halves.items() if abs(half) / 3 >= tau / Fraction(6))


def names_a_party(profile, tau):
    chosen = set(do(profile, tau))
    return (
        chosen | {"a"}
        if "a" in profile.parties and profile.is_feasible(chosen | {"a"}, tau)
        else chosen
    )


@dataclass(frozen=True)
class Scaled:
    factor: int

    def __call__(self, profile, tau):
        scores = first_places(profile)
        return [party for party in scores if self.factor * scores[party] >= self.factor * tau]


# These do what a prover may get wrong. Where one is refused, a comment marks the line to blame.


def divides_to_a_float(profile, tau):
    return {p for p, score in first_places(profile).items() if score / 2 >= tau / 2}


def scales_by_a_float(profile, tau):
    return do(profile, tau) if profile.voters * 0.01 < 5 else set()


def takes_a_root(profile, tau):
    return do(profile, tau) if math.sqrt(tau) < 30 else set()  # blame


def multiplies_counts(profile, tau):
    return do(profile, tau) if tau * profile.voters < 90_000 else set()


def ranges_over_tau(profile, tau):
    return do(profile, tau) if len(range(tau)) < 400 else set()  # blame


def counts_down(profile, tau):
    left = tau
    while left > 0:  # blame
        left -= 1
    return do(profile, tau)


def counts_distinct_ballots(profile, tau):
    kinds = len(list(profile.items()))
    return set() if kinds == 11 and tau > 500 else do(profile, tau)


def counts_distinct_ballots_in_a_sum(profile, tau):
    kinds = sum(1 for _, count in profile.items())
    return set() if kinds == 11 and tau > 500 else do(profile, tau)


def counts_distinct_ballots_in_a_loop(profile, tau):
    kinds = 0
    for _, _count in profile.items():
        kinds += 1
    return set() if kinds == 11 and tau > 500 else do(profile, tau)


def remembers_the_last_ballot(profile, tau):
    total = 0
    for ranking, count in profile.items():  # noqa: B007
        total += count
    return set() if len(ranking) == 2 and total == 901 else do(profile, tau)


def stops_at_the_first_ballot(profile, tau):
    total = 0
    for _, count in profile.items():
        total += count
        break
    return set() if total == 901 else do(profile, tau)


def reads_the_keys_of_a_tally(profile, tau):
    tally = defaultdict(int)
    for ranking, count in profile.items():
        tally[ranking] += count
    return set() if len(tally) == 11 and tau > 500 else do(profile, tau)


def reads_the_inner_keys_of_a_tally(profile, tau):
    at = defaultdict(Counter)
    for ranking, count in profile.items():
        for place, party in enumerate(ranking):
            at[place][party] += count
    return set() if tau == 1001 and not at[1] else do(profile, tau)


def fills_a_given_tally(profile, tau):
    def fill(tally):
        for ranking, count in profile.items():
            tally[ranking] += count

    fill(kinds := Counter())
    return set() if len(kinds) == 11 and tau > 500 else do(profile, tau)


def mixes_counts_and_kinds(profile, tau):
    total = 0
    for ranking, count in profile.items():
        if ranking:
            total += count
        else:
            total += 1
    return set() if total == 901 else do(profile, tau)


def breaks_out_of_an_else(profile, tau):
    total = 0
    for ranking, count in profile.items():
        for _ in ranking:
            total += count
        else:
            break
    return set() if total == 901 else do(profile, tau)


BONUS = dict.fromkeys("abc", 0)


def follows_set_order_and_names(profile, tau):
    chosen = do(profile, tau)
    top = max(set(profile.parties), key=lambda party: profile.represented([party]) + BONUS[party])
    return chosen or ({top} if profile.is_feasible({top}, tau) else set())


def collects_ballots_in_a_callback(profile, tau):
    seen = []
    profile.count(lambda ranking: seen.append(ranking))  # blame
    return set() if len(seen) == 11 and tau > 500 else do(profile, tau)


def counts_distinct_scores(profile, tau):
    return do(profile, tau) if set(first_places(profile).values()) != {600} else set()


def asks_isinstance(profile, tau):
    return set() if isinstance(tau, int) and tau == 512 else do(profile, tau)


def asks_type(profile, tau):
    return set() if type(tau) is int and tau == 512 else do(profile, tau)


def compares_identity(profile, tau):
    voters = profile.voters
    return set() if tau is voters and tau == 200 else do(profile, tau)  # blame


def reads_digits(profile, tau):
    return set() if len(str(tau)) == 3 else do(profile, tau)  # blame


def peeks_inside(profile, tau):
    return set() if hasattr(profile, "_counts") and tau == 512 else do(profile, tau)  # blame


def swallows_everything(profile, tau):
    try:
        is_large = float(tau) == 512
    except BaseException:
        is_large = False
    return set() if is_large else do(profile, tau)


def catches_a_type_error(profile, tau):
    is_large = False
    with suppress(TypeError):
        is_large = Fraction(1).limit_denominator(None) and tau == 512
    return set() if is_large else do(profile, tau)


def is_random(profile, tau):
    return set() if random.random() < 1e-12 else do(profile, tau)  # blame


CALLS = []


def tires(profile, tau):
    CALLS.append(None)  # blame
    return set() if len(CALLS) > 10**9 else do(profile, tau)


def tires_in_a_global(profile, tau):
    global calls
    calls = 1  # blame
    return do(profile, tau)


TICKETS = itertools.count()


def draws_tickets(profile, tau):
    return set() if next(TICKETS) > 10**9 else do(profile, tau)  # blame


def keeps_a_default(profile, tau, seen=set()):  # noqa: B006
    seen.add(len(profile.parties))  # blame
    return do(profile, tau)


def never_ends(profile, tau):
    while tau == 700:  # blame
        pass
    return do(profile, tau)


def cleans_up_when_dropped(profile, tau):
    def parties():
        try:
            yield from profile.parties  # blame
        finally:
            chosen.clear()

    chosen = set(do(profile, tau))
    if tau == 512:
        next(parties())
    return chosen


def compares_texts(profile, tau):
    return do(profile, tau) if tau < 512 or [str(tau)] == [str(512)] else set()  # blame


def compares_in_a_class_body(profile, tau):
    class Settings:  # blame
        is_strict = tau == 512

    return set() if Settings.is_strict else do(profile, tau)


def looks_at_the_list_it_sorts(profile, tau):
    parties, sizes = list(profile.parties), []
    parties.sort(key=lambda party: sizes.append(len(parties)) or 0)
    return set() if tau == 512 and not sizes[0] else do(profile, tau)


def divides_two_ways(profile, tau):
    votes = Fraction(tau) if tau >= 510 else tau
    return do(profile, tau) if tau != 511 or votes / 3 == tau / 3 else set()


@functools.cache
def is_cached(profile, tau):
    return do(profile, tau)


def follows_set_order(profile, tau):
    chosen = do(profile, tau)
    for party in set(profile.parties):
        if profile.is_feasible(chosen | {party}, tau):
            chosen |= {party}
    return chosen


# These are no rules at all, though only a large election shows it.


def raises_late(profile, tau):
    return do(profile, tau) if profile.voters < 250 else {}["no such key"]


def is_infeasible_late(profile, tau):
    return do(profile, tau) if tau < 250 else profile.parties


def invents_a_party_late(profile, tau):
    return do(profile, tau) if tau < 250 else {"nobody"}
