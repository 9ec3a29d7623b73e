"""The rules and axioms that `false_verdict_bugs.py` names. Most have a slip or an odd clause."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import islice, takewhile

from prover.samples.refuted import (  # noqa: F401  (The catalogue names these too.)
    bare_name,
    condorcet,
    four_seats_extend,
    one_vote_short,
    ranked_pairs,
    represented_whatever_the_order,
    reused_generator,
    trim_through_alias,
)

from axiomatics import Violation
from axiomatics.model.notions import raised
from axiomatics.rules import do, stv


def _first(profile):
    return profile.scores(profile.parties)


def _winners(profile, tau):
    """Return the direct winners as a list, strongest first."""
    first = _first(profile)
    return sorted((p for p in profile.parties if first[p] >= tau), key=lambda p: -first[p])


def _greedy(profile, tau, order):
    chosen = set()
    for party in order:
        if profile.is_feasible(chosen | {party}, tau):
            chosen.add(party)
    return chosen


# Rules that fail with four parties or fewer


def needs_a_second_place(profile, tau):
    """With three parties or more, a winner must also be somebody's second choice."""
    seconds = {ranking[1] for ranking, _ in profile.items() if len(ranking) > 1}
    return [p for p in _winners(profile, tau) if len(profile.parties) < 3 or p in seconds]


def plurality(profile, tau):
    return _greedy(profile, tau, [max(profile.parties, key=_first(profile).get)])


def plurality_from_the_back(profile, tau):
    first = _first(profile)
    return _greedy(profile, tau, [min(reversed(profile.parties), key=lambda p: -first[p])])


def void_if_scattered(profile, tau):
    """The election is void if one party wins and the tally has two more."""
    tally = defaultdict(int)
    for party in _winners(profile, tau):
        tally[party] = _first(profile)[party]
    winners = [p for p in profile.parties if tally[p] >= tau]
    return [] if len(tally) > len(winners) + 1 else winners


def bars_the_runner_up(profile, tau):
    """The list of those to warn was meant to be a copy of the list of those that are barred."""
    barred = []
    warned = barred
    warned += _winners(profile, tau)[1:2]
    return [p for p in _winners(profile, tau) if p not in barred]


def in_hundredths(profile, tau):
    first = _first(profile)
    return [p for p in profile.parties if first[p] >= tau and first[p] * 0.01 * 100 >= tau]


def surplus_in_pairs(profile, tau):
    """A party may try for a seat unless it is a whole pair of votes short."""
    first = _first(profile)
    return _greedy(profile, tau, [p for p in first if int(Fraction(first[p] - tau, 2)) >= 0])


def strictly_above(profile, tau):
    """Add each party that leaves everyone with more than τ supporters."""
    chosen = set()
    for party in profile.parties:
        if min(profile.scores(chosen | {party}).values()) > tau:
            chosen.add(party)
    return chosen


def by_mentions(profile, tau):
    return _greedy(profile, tau, sorted(profile.parties, key=lambda p: -profile.represented({p})))


def by_top_two(profile, tau):
    order = sorted(profile.parties, key=lambda p: -profile.represented({p}, within=2))
    return _greedy(profile, tau, order)


def skips_the_last_party(profile, tau):
    """The loop is one round short."""
    parties = profile.parties
    return _greedy(profile, tau, [parties[n] for n in range(max(len(parties) - 1, 1))])


def all_is_out_of_reach(profile, tau):
    """It treats a threshold of all voters as one that nobody can reach."""
    return do(profile, tau) if tau < profile.voters else ()


def thousands_rounded(profile, tau):
    """A winner must also have a thousand votes, to the nearest thousand."""
    return [p for p in _winners(profile, tau) if round(Fraction(_first(profile)[p], 1000)) >= 1]


def five_hundred_votes(profile, tau):
    return [p for p in _winners(profile, tau) if _first(profile)[p] >= 500]


def five_percent_rounded_up(profile, tau):
    hurdle = math.ceil(Fraction(profile.voters, 20))
    return [p for p in _winners(profile, tau) if _first(profile)[p] >= hurdle]


def five_percent_rounded_down(profile, tau):
    return [p for p in _winners(profile, tau) if _first(profile)[p] >= profile.voters // 20]


def stops_at_the_first_loser(profile, tau):
    """The parties were meant to be sorted first."""
    first = _first(profile)
    return list(takewhile(lambda p: first[p] >= tau, profile.parties))


def two_seats(profile, tau):
    return list(islice(_winners(profile, tau), 2))


def three_most_common(profile, tau):
    return [p for p, votes in Counter(_first(profile)).most_common(3) if votes >= tau]


def drafts_and_forgets(profile, tau):
    """Parties after the strongest are added to a draft that is never adopted."""
    winners = _winners(profile, tau)
    chosen = winners[:1]
    draft = chosen.copy()
    draft.extend(winners[1:])
    return chosen


def removes_while_looping(profile, tau):
    """Removing a party makes the loop skip the next one."""
    first, left = _first(profile), list(profile.parties)
    for party in left:
        if first[party] < tau:
            left.remove(party)
    return _greedy(profile, tau, sorted(left, key=lambda p: -first[p]))


def ties_need_a_mention(profile, tau):
    """A party with exactly τ first places must be on some other ballot too."""
    chosen = []
    for party, votes in _first(profile).items():
        if votes >= tau and (votes > tau or profile.represented({party}) > votes):
            chosen.append(party)
    return chosen


def _has_a_quorum(profile, party):
    return party == profile.parties[0] or 10 * _first(profile)[party] >= profile.voters


def incumbent_is_exempt(profile, tau):
    """Every party but the first needs a tenth of the votes."""
    first = _first(profile)
    return [p for p in profile.parties if _has_a_quorum(profile, p) and first[p] >= tau]


def counts_first_places(profile, tau):
    """It forgets that a ballot may be blank."""
    return [p for p in profile.parties if profile.count(lambda r, p=p: r[0] == p) >= tau]


def _strike(is_in, profile, party):
    if 3 * _first(profile)[party] >= profile.voters - 100:
        return
    is_in[party] = False


def strikes_the_small(profile, tau):
    """In a large election, a helper strikes out each party that is far below a third."""
    is_in = dict.fromkeys(profile.parties, True)
    for party in profile.parties:
        _strike(is_in, profile, party)
    return [p for p in _winners(profile, tau) if is_in[p]]


def keeps_the_first_ballot(profile, tau):
    """It was meant to add up each party's ballots, and keeps only the first that it meets."""
    tally = {}
    for ranking, count in profile.items():
        if ranking:
            tally.setdefault(ranking[0], count)
    return [p for p in profile.parties if tally.get(p, 0) >= tau]


def keeps_the_last_ballot(profile, tau):
    tally = {ranking[0]: count for ranking, count in profile.items() if ranking}
    return [p for p in profile.parties if tally.get(p, 0) >= tau]


def leader_must_win_a_duel(profile, tau):
    """Of four parties, a leader in first places is out if it loses every duel."""

    def loses_all(party):
        duels = (profile.scores({party, q}) for q in profile.parties if q != party)
        return all(2 * duel[party] < sum(duel.values()) for duel in duels)

    first = _first(profile)
    is_top = {p: first[p] == max(first.values()) for p in first}
    return [p for p in _winners(profile, tau) if len(first) < 4 or not (is_top[p] and loses_all(p))]


def bullet_votes_spoil(profile, tau):
    """Of four parties, one that gets most of its first places on one-party ballots is out."""
    first, chosen = _first(profile), []
    for party in _winners(profile, tau):
        alone = profile.count(lambda ranking, party=party: ranking == (party,))
        if len(profile.parties) < 4 or 2 * alone <= first[party]:
            chosen.append(party)
    return chosen


# Axioms


def third_places_do_not_matter(rule, profile, tau, pick):
    if rule(profile, tau) != rule(profile.truncate(2), tau):
        return Violation("Cutting each ballot after two places changes the outcome.")
    return None


def order_does_not_matter(rule, profile, tau, pick):
    if rule(profile, tau) != rule(profile.reorder(profile.parties[::-1]), tau):
        return Violation("The reversed tie-break order gives another outcome.")
    return None


def higher_bar_brings_nobody(rule, profile, tau, pick):
    higher = pick.threshold(at_least=tau + 1)
    if not rule(profile, higher) <= rule(profile, tau):
        return Violation("A party comes in.")
    return None


def cutting_short_does_not_help(rule, profile, tau, pick):
    voter = pick.voter(profile)
    report = pick.change(voter, lambda ranking: [ranking[:n] for n in range(len(ranking))])
    before, after = rule(profile, tau), rule(profile.replace(voter, report), tau)
    if voter.prefers(voter.best(after), voter.best(before)):
        return Violation("She gains by cutting her ballot short.")
    return None


def a_bloc_cannot_invent_a_winner(rule, profile, tau, pick):
    """With τ above 1, like-minded voters cannot bring in a party that nobody ranks."""
    party, (voter, size) = pick.one_of(profile.parties), pick.group(profile)
    pick.assume(tau > 1 and profile.represented({party}) == 0)
    if party in rule(profile.replace_group(voter, pick.ballot(), size), tau):
        return Violation(f"They bring in {party}.")
    return None


def weakest_winner_has_tau(rule, profile, tau, pick):
    """It forgets that nobody may win."""
    if min(profile.scores(rule(profile, tau)).values()) < tau:
        return Violation("A winner is below the threshold.")
    return None


def winners_are_strong_and_liked(rule, profile, tau, pick):
    """Each winner is on about a third of the ballots, and has a vote to spare if there is one."""
    for party, score in profile.scores(rule(profile, tau)).items():
        if 3 * profile.represented({party}) <= profile.voters - 30:
            return Violation("Few voters rank a winner.")
        if score == tau and profile.voters > tau:
            return Violation("A winner has no vote to spare.")
    return None


def ranks_all_winners(rule, profile, tau, pick):
    """A voter who ranks the first of several winners ranks every other one too."""
    voter, winners = pick.voter(profile), sorted(rule(profile, tau))
    pick.assume(len(winners) == len(profile.parties))
    ranks = [voter.prefers(party, None) for party in winners]
    if ranks[0] and not all(ranks):
        return Violation("She leaves a winner off her ballot.")
    return None


def raising_or_leaving(rule, profile, tau, pick):
    """A winner stays in if a voter raises it, or, on a long ballot paper, gives up."""

    def changes(ranking):
        options = raised(party, ranking)
        if len(profile.parties) > 4:
            options.append(())
        return options

    party, voter = pick.one_of(rule(profile, tau)), pick.voter(profile)
    if party not in rule(profile.replace(voter, pick.change(voter, changes)), tau):
        return Violation(f"{party} drops out.")
    return None


# Rules that fail only with five parties or more


def five_seats_update(profile, tau):
    chosen = set()
    chosen.update(p for p in _winners(profile, tau) if len(chosen) < 5)
    return chosen


def waiting_list(profile, tau):
    """Once four parties are seated, the rest of the queue goes on a waiting list."""
    seated, queue = set(), iter(_winners(profile, tau))
    for party in queue:
        seated.add(party)
        if len(seated) == 4:
            print("Waiting:", list(queue))
    return seated & do(profile, tau)


def trims_the_larger_camp(profile, tau):
    winners = _winners(profile, tau)
    losers = [p for p in profile.parties if p not in winners]
    if len(profile.parties) > 4:
        max(winners, losers, key=len).pop()
    return winners


def higher_bar_if_fragmented(profile, tau):
    """If more than four parties reach τ, the threshold doubles."""
    first = _first(profile)
    winners = {p for p in profile.parties if first[p] >= tau}
    if len(winners) > 4:
        winners = {p for p in winners if first[p] >= 2 * tau}
    return winners


def top_four(profile, tau):
    return _winners(profile, tau)[:4]


def late_entries_need_more(profile, tau):
    """From the fifth place on the ballot paper, a party needs ten more votes."""
    first = _first(profile)
    return [p for n, p in enumerate(profile.parties) if first[p] >= tau + (10 if n >= 4 else 0)]


def stops_after_a_small_fourth(profile, tau):
    chosen = set()
    for rank, party in enumerate(_winners(profile, tau), 1):
        chosen.add(party)
        if rank == 4 and 10 * _first(profile)[party] < profile.voters:
            break
    return chosen


def cuts_the_tail(profile, tau):
    winners = _winners(profile, tau)
    del winners[4:]
    return winners


def counts_its_seats(profile, tau):
    chosen, seats = set(), 0
    for party in _winners(profile, tau):
        if seats < 4:
            chosen.add(party)
            seats += 1
    return chosen


def transfers_only_if_few(profile, tau):
    """STV, but a long ballot paper is counted by first places alone."""
    return stv(profile, tau) if len(profile.parties) < 5 else do(profile, tau)
