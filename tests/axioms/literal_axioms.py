"""The 17 axioms, voter by voter from their definitions. Nothing here uses the toolkit's axioms.

Each takes a literal rule `f` and an election, and yields every instance that breaks the axiom: the
things that its definition quantifies over.
"""

from fractions import Fraction
from itertools import permutations

from model.literal_rules import above, best, feasible_sets, first_places, powerset, score
from model.samples import every_ballot


def only(kept, parties, voters):
    def cut(ranking):
        return tuple(party for party in ranking if party in kept)

    return cut(parties), tuple(map(cut, voters))


def recast(voters, voter, ballot):
    place = voters.index(voter)
    return (*voters[:place], ballot, *voters[place + 1 :])


def beats_all(voter, party, selected):
    return party in voter and all(above(voter, party, other) for other in selected)


def set_maximality(f, parties, voters, tau):
    if any(other > f(parties, voters, tau) for other in feasible_sets(parties, voters, tau)):
        yield ()


def weak_efficiency(f, parties, voters, tau):
    if not f(parties, voters, tau):
        yield from ((party,) for party in set().union(*feasible_sets(parties, voters, tau)))


def unanimity(f, parties, voters, tau):
    tops = [voter[0] for voter in voters if voter]
    if len(tops) >= tau and len(set(tops)) == 1 and f(parties, voters, tau) != set(tops):
        yield (tops[0],)


def direct_winners(f, parties, voters, tau):
    for party in set(parties) - f(parties, voters, tau):
        if first_places(party, voters) >= tau:
            yield (party,)


def solid_coalitions(f, parties, voters, tau):
    for coalition in filter(None, powerset(parties)):
        rest = set(parties) - coalition
        backers = [v for v in voters if all(beats_all(v, party, rest) for party in coalition)]
        if len(backers) >= tau and not coalition & f(parties, voters, tau):
            yield (tuple(sorted(coalition, key=parties.index)),)


def local_stability(f, parties, voters, tau):
    selected = f(parties, voters, tau)
    for party in set(parties) - selected:
        if sum(beats_all(voter, party, selected) for voter in voters) >= tau:
            yield ()


def unrepresented_voters(f, parties, voters, tau):
    selected = f(parties, voters, tau)
    for party in set(parties) - selected:
        if sum(best(voter, selected) is None and party in voter for voter in voters) >= tau:
            yield ()


def threshold_monotonicity(f, parties, voters, tau):
    for higher in range(tau, len(voters) + 1):
        if not f(parties, voters, tau) >= f(parties, voters, higher):
            yield (higher,)


def losing_parties(f, parties, voters, tau):
    for higher in range(tau, len(voters) + 1):
        if f(parties, voters, higher) != f(*only(f(parties, voters, tau), parties, voters), higher):
            yield (higher,)


def is_generic(f, parties, voters, tau):
    tallies = [[score(p, each, voters) for p in each] for each in powerset(parties) if each]
    return all(tally.count(min(tally)) == 1 for tally in tallies)


def are_clones(one, other, parties, voters):
    return all(
        (one in voter) == (other in voter)
        and all(
            above(voter, one, third) == above(voter, other, third)
            and above(voter, third, one) == above(voter, third, other)
            for third in set(parties) - {one, other}
        )
        for voter in voters
    )


def clones(f, parties, voters, tau):
    for kept, clone in permutations(parties, 2):
        if are_clones(kept, clone, parties, voters) and is_generic(f, parties, voters, tau):
            before = f(parties, voters, tau)
            after = f(*only(set(parties) - {clone}, parties, voters), tau)
            pair = {kept, clone}
            if bool(pair & before) != (kept in after) or before - pair != after - pair:
                yield ((kept, clone),)


def reinforcement(f, parties, voters, tau, more_voters, more_tau):
    twice = f(parties, voters, tau) & f(parties, more_voters, more_tau)
    yield from ((party,) for party in twice - f(parties, voters + more_voters, tau + more_tau))


def is_raise(party, voter, report):
    if party not in report or [p for p in voter if p != party] != [p for p in report if p != party]:
        return False
    return party not in voter or report.index(party) < voter.index(party)


def monotonicity(f, parties, voters, tau):
    for party in f(parties, voters, tau):
        for voter, report, changed in misreports(parties, voters):
            if is_raise(party, voter, report) and party not in f(parties, changed, tau):
                yield party, voter, report


def misreports(parties, voters):
    for voter in set(voters):
        for report in every_ballot(parties):
            yield voter, report, recast(voters, voter, report)


def representative_sp(f, parties, voters, tau):
    before = f(parties, voters, tau)
    for voter, report, changed in misreports(parties, voters):
        if above(voter, best(voter, f(parties, changed, tau)), best(voter, before)):
            yield voter, report


def share(party, selected, voters):
    if party not in selected:
        return 0
    representatives = [best(voter, selected) for voter in voters]
    return Fraction(representatives.count(party), len(voters) - representatives.count(None))


def share_sp(f, parties, voters, tau):
    yield from representative_sp(f, parties, voters, tau)
    before = f(parties, voters, tau)
    had = {voter: share(best(voter, before), before, voters) for voter in set(voters)}
    for voter, report, changed in misreports(parties, voters):
        if share(best(voter, before), f(parties, changed, tau), changed) > had[voter]:
            yield voter, report


def safe_and_risky(f, parties, voters, tau, voter):
    outcomes = [f(parties, recast(voters, voter, each), tau) for each in every_ballot(parties)]
    safe = set(parties).intersection(*outcomes)
    return safe, set().union(*outcomes) - safe


def has_one_risky(f, parties, voters, tau):
    return all(len(safe_and_risky(f, parties, voters, tau, v)[1]) <= 1 for v in set(voters))


def has_safe_top_two(f, parties, voters, tau):
    return all(safe_and_risky(f, parties, voters, tau, v)[0] & set(v[:2]) for v in set(voters))


def representative_sp_one_risky(*election):
    return representative_sp(*election) if has_one_risky(*election) else []


def share_sp_safe_top_two(*election):
    return share_sp(*election) if has_safe_top_two(*election) else []


def share_sp_representative_first(f, parties, voters, tau):
    for voter, report in share_sp(f, parties, voters, tau):
        if report and report[0] == best(voter, f(parties, voters, tau)):
            yield voter, report
