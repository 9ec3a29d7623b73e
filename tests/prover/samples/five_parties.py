"""Rules and axioms that go wrong only from five parties on, so none may get a general proof.

Each rule loses a direct winner when five parties have a voter each and τ is 1.
"""

from fractions import Fraction
from functools import cache

from axiomatics import Violation
from axiomatics.model.ballot import show_set
from axiomatics.model.notions import raised


def _winners(profile, tau):
    first = profile.scores(profile.parties)
    return [p for p in profile.parties if first[p] >= tau]


def _many(profile):
    return len(profile.parties) > 4


def rule_updates_the_set_it_reads(profile, tau):
    chosen = set()
    chosen.update(p for p in _winners(profile, tau) if len(chosen) < 4)
    return chosen


def rule_extends_by_a_filter(profile, tau):
    chosen = []
    chosen.extend(filter(lambda p: len(chosen) < 4, _winners(profile, tau)))
    return chosen


def rule_shrinks_the_set_it_reads(profile, tau):
    everyone, out = set(profile.parties), set(profile.parties)
    out.difference_update(p for p in _winners(profile, tau) if not _many(profile) or out == everyone)
    return everyone - out


def rule_skips_by_next(profile, tau):
    chosen, queue = set(), iter(_winners(profile, tau))
    for party in queue:
        chosen.add(party)
        if _many(profile):
            next(queue, None)
    return chosen


def rule_drains_the_rest(profile, tau):
    chosen, queue = set(), iter(_winners(profile, tau))
    for party in queue:
        chosen.add(party)
        if _many(profile):
            waiting_list = list(queue)
    return chosen


def rule_searches_the_rest(profile, tau):
    chosen, queue = set(), iter(_winners(profile, tau))
    for party in queue:
        chosen.add(party)
        if _many(profile) and party in queue:
            print("listed twice")
    return chosen


def rule_numbers_a_shared_iterator(profile, tau):
    queue = iter(_winners(profile, tau))
    numbered = enumerate(queue)
    if _many(profile):
        print(sorted(queue))
    return [party for _, party in numbered]


def rule_shows_its_generator(profile, tau):
    winners = (p for p in _winners(profile, tau))
    if _many(profile):
        print(show_set(winners))
    return winners


def rule_reuses_a_known_iterator(profile, tau):
    def reaching(bars):
        for bar in bars:
            if _winners(profile, bar):
                yield bar

    winners, bars = _winners(profile, tau), iter([tau, 2 * tau])
    if next(reaching(bars), None) and _many(profile):
        for bar in bars:
            winners = _winners(profile, bar)
    return winners


def axiom_takes_one_of_endless_items(rule, profile, tau, pick):
    def reminders(parties):
        while parties and _many(profile):
            yield min(parties)

    winners = rule(profile, tau)
    if next(reminders(winners), None) is not None:
        return Violation("There is a winner.")


def rule_trims_the_longer_list(profile, tau):
    winners = _winners(profile, tau)
    losers = [p for p in profile.parties if p not in winners]
    if _many(profile):
        max(winners, losers, key=len).pop()
    return winners


def rule_trims_a_default(profile, tau):
    winners = _winners(profile, tau)
    if _many(profile):
        dict.fromkeys(winners, 0).get("overflow", winners).pop()
    return winners


def rule_trims_an_alias_of_a_set(profile, tau):
    winners = set(_winners(profile, tau))
    pool = winners
    for party in profile.parties:
        if len(pool) > 4:
            pool.discard(party)
        pool = set(pool)
    return winners


def rule_trims_through_last_rounds_alias(profile, tau):
    winners, chosen, previous = _winners(profile, tau), set(), None
    for party in winners:
        chosen.add(party)
        if previous is not None and _many(profile):
            previous.clear()
        previous = winners
    return chosen.intersection(_winners(profile, tau))


def rule_trims_the_list_of_its_loop(profile, tau):
    pool, chosen, is_started = _winners(profile, tau), set(), False
    for party in pool:
        chosen.add(party)
        if is_started and _many(profile):
            pool.clear()
        if not _many(profile):
            pool = list(pool)
        is_started = True
    return chosen.intersection(_winners(profile, tau))


class _Seat:
    pass


@cache
def _seat_of(party):
    return _Seat()


def rule_compares_cached_objects(profile, tau):
    return [p for p in _winners(profile, tau) if not (_many(profile) and _seat_of(p) is _seat_of(p))]


def rule_changes_a_cached_list(profile, tau):
    @cache
    def barred():
        return []

    if _many(profile):
        barred().insert(0, profile.parties[0])
    return [p for p in _winners(profile, tau) if p not in barred()]


def axiom_sorts_by_the_list_being_sorted(rule, profile, tau, pick):
    order = list(profile.parties)
    if _many(profile):
        order.sort(key=lambda p: profile.scores(order)[p])


def axiom_removes_twice(rule, profile, tau, pick):
    losers = set(profile.parties) - rule(profile, tau)
    if _many(profile):
        for party in profile.parties:
            losers.remove(party)


def axiom_looks_up_none(rule, profile, tau, pick):
    representative = pick.voter(profile).best(rule(profile, 2 * tau))
    if _many(profile):
        profile.scores(profile.parties)[representative]


def axiom_reverses_a_set(rule, profile, tau, pick):
    if _many(profile):
        reversed(rule(profile, tau))


def axiom_also_allows_a_blank(rule, profile, tau, pick):
    def changes(ranking):
        options = raised(party, ranking)
        if _many(profile):
            options.append(())
        return options

    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    pick.assume(party in rule(profile, tau))
    if party not in rule(profile.replace(voter, pick.change(voter, changes)), tau):
        return Violation("It drops out.")


def axiom_compares_half_shares(rule, profile, tau, pick):
    party = pick.one_of(profile.parties)
    score = profile.scores(profile.parties)[party]
    if _many(profile) and Fraction(score, 2) / profile.voters > Fraction(1, 20) / tau:
        return Violation("Its share is large.")


def axiom_takes_a_name_for_a_ballot(rule, profile, tau, pick):
    party, voter = pick.one_of(profile.parties), pick.voter(profile)
    if _many(profile):
        profile.replace(voter, party)


def axiom_has_a_default_by_keyword(rule, profile, tau, pick):
    party = pick.one_of(profile.parties)
    if _many(profile):
        profile.scores(profile.parties).get(party, default=0)
