"""Each background fact is proved for five parties, and holds on random elections with up to 40."""

import operator
from functools import partial
from itertools import permutations, product
from random import Random

import pytest

from axiomatics import Ballot, Profile
from axiomatics.clock import Clock
from axiomatics.model import Reach
from axiomatics.model.ballot import subsets
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notions import are_clones, extended, raised, solid_backers
from axiomatics.prover.counts import unknown_counts
from axiomatics.prover.flows import on_flows
from axiomatics.prover.general import facts
from axiomatics.prover.general import terms as t
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.states import START
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.logic import building as b
from axiomatics.prover.logic.smtlib import script
from axiomatics.prover.logic.solver import is_refuted
from axiomatics.prover.logic.terms import ZERO, Formula, Linear, total

S, T = (t.Symbol("set", "Bool", "Party") for _ in range(2))
SCORES = [t.Symbol("score", "Int", "Party") for _ in range(2)]
TOTALS = [t.constant("total", "Int") for _ in range(2)]
ONE, OTHER = map(facts.Scores, (S, T), SCORES, TOTALS)
VOTERS, BACKERS = t.constant("voters", "Int"), t.constant("backers", "Int")
KEPT, GONE = t.constant("kept"), t.constant("gone")
FACTS = {
    "bounds": facts.are_bounded(ONE, VOTERS),
    "adding up": facts.add_up(ONE),
    "fewer rivals": facts.fewer_rivals(ONE, OTHER),
    "backers": facts.last_member_has_the_backers(ONE, T, BACKERS),
    "clones": facts.clones_share_their_voters(ONE, OTHER, KEPT, GONE),
}
MORE_RIVALS = t.implication(
    t.within(S, T), t.every(lambda c: t.at_most(ONE.score(c), OTHER.score(c)))
)


def ground(term, parties, meanings):
    """A bool, a number or a party; or a formula or a form, where counts are unknown."""
    head = term[0]
    if head in ("forall", "exists"):
        cases = (ground(term[2], parties, {**meanings, term[1][0]: lambda p=p: p}) for p in parties)
        return joined(head == "forall", cases)
    if head in ("and", "or"):
        return joined(head == "and", (ground(each, parties, meanings) for each in term[1:]))
    if head in ("integer", "true", "false"):
        return term[1] if head == "integer" else head == "true"
    given = [ground(each, parties, meanings) for each in term[1:]]
    if isinstance(head, t.Symbol):
        return meanings[head](*given)
    if head == "ite":
        return given[1] if given[0] else given[2]
    if any(isinstance(each, Linear) for each in given):
        given = [ZERO + each for each in given]
        return total(given) if head == "+" else (b.equal if head == "=" else b.above)(*given[::-1])
    if head == "not":
        return ~given[0] if isinstance(given[0], Formula) else not given[0]
    return sum(given) if head == "+" else {"=": operator.eq, "<": operator.lt}[head](*given)


def joined(is_all, parts):
    open_parts = []
    for part in parts:
        if isinstance(part, Formula):
            open_parts.append(part)
        elif part != is_all:
            return not is_all
    return (b.all_of if is_all else b.any_of)(open_parts) if open_parts else is_all


def meanings(sets, scores, totals, voters, backers, clones):
    found = {VOTERS[0]: lambda: voters, BACKERS[0]: lambda: backers}
    found |= {KEPT[0]: lambda: clones[0], GONE[0]: lambda: clones[1]}
    for side, parties, score, whole in zip((ONE, OTHER), sets, scores, totals, strict=True):
        found[side.parties] = parties.__contains__
        found[side.score] = lambda party, score=score: score.get(party, 0)
        found[side.total[0]] = lambda whole=whole: whole
    return found


def is_proved(fact, size, *, for_clones=False):
    """Scores do not depend on names, so one pair of clones stands for all."""
    parties = party_names(size)
    counts, interpreter = (
        unknown_counts("n", parties, Domain().ballots(parties)),
        Interpreter(Clock()),
    )

    def read(function, *given):
        (end,) = interpreter.explore(START, interpreter.call, function, counts, *given)
        return end.value

    backers = {each: as_number(read(solid_backers, each)).numerator for each in subsets(parties)}
    failures = []
    for sets in product(subsets(parties), repeat=2):
        totals = [counts.represented(frozenset(each), None) for each in sets]
        given = sets, map(counts.scores, sets), totals, counts.voters, backers[sets[1]], "ab"
        failures.append(~b.truth(ground(fact, parties, meanings(*given))))
    premise = [b.truth(read(are_clones, "a", "b"))] if for_clones else []
    return is_refuted(script(*on_flows([*premise, b.any_of(failures)])), Clock())


@pytest.mark.parametrize("size", [2, 3, 4, pytest.param(5, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", FACTS)
def test_the_bounded_prover_proves_each_fact(name, size):
    assert is_proved(FACTS[name], size, for_clones=name == "clones")


def test_it_does_not_prove_what_is_false():
    assert not is_proved(MORE_RIVALS, 2)
    assert not is_proved(FACTS["clones"], 3)


def random_election(random):
    """Synthetic, with two clones, and a coalition that often comes first."""
    parties = [f"p{number}" for number in range(random.choice([6, 10, 20, 40]))]
    kept, gone, *others = random.sample(parties, len(parties))
    coalition, ballots = others[: random.randint(1, 3)], []
    for _ in range(40):
        rest = random.sample([kept, *others], random.randint(0, len(others)))
        first = random.sample(coalition, len(coalition)) * (random.random() < 0.3)
        ranking = [*first, *(party for party in rest if party not in first)]
        if kept in ranking:
            ranking.insert(ranking.index(kept) + random.randint(0, 1), gone)
        ballots.append((ranking, random.randint(1, 1000)))
    return Profile(ballots, parties), {*coalition}, (kept, gone)


@pytest.mark.parametrize("seed", range(25))
def test_each_fact_holds_on_a_true_election(seed):
    random = Random(seed)
    profile, coalition, clones = random_election(random)
    assert are_clones(profile, *clones)
    few = set(random.sample(profile.parties, random.randint(1, len(profile.parties) // 2)))
    # Each pair meets the premise of one fact.
    for sets in [
        (few, few | set(random.sample(profile.parties, 4))),
        (few - coalition | {min(coalition)}, coalition),
        (few | set(clones), few - set(clones) | {random.choice(clones)}),
    ]:
        totals, backers = map(profile.represented, sets), solid_backers(profile, sets[1])
        known = meanings(sets, map(profile.scores, sets), totals, profile.voters, backers, clones)
        assert [
            name for name, fact in FACTS.items() if not ground(fact, profile.parties, known)
        ] == []


def vote_meanings(vote, ranking, parties):
    order = [*ranking, *(party for party in parties if party not in ranking)]
    return {vote.ranks: ranking.__contains__, vote.place: order.index}


def rankings_and_sets():
    """All with five parties, up to their names; and random ones with 40."""
    five, random = party_names(5), Random(0)
    yield from ((five, five[:length], each) for length in range(6) for each in subsets(five))
    forty = [f"p{number}" for number in range(40)]
    for _ in range(4):
        yield forty, tuple(random.sample(forty, random.randint(0, 40))), random.sample(forty, 8)


def test_one_vote_counts_as_a_profile_of_one_voter_does():
    vote = facts.Vote()
    for parties, ranking, chosen in rankings_and_sets():
        profile, known = Profile({ranking: 1}, parties), vote_meanings(vote, ranking, parties)
        known[S] = chosen.__contains__
        assert ground(vote.total(S), parties, known) == profile.represented(chosen)
        for party, other in permutations(chosen[:4], 2):
            known |= {KEPT[0]: lambda p=party: p, GONE[0]: lambda p=other: p}
            assert ground(vote.score(S, KEPT), parties, known) == profile.scores(chosen)[party]
            assert ground(vote.prefers(KEPT, GONE), parties, known) == Ballot(ranking).prefers(
                party, other
            )


@pytest.mark.slow
def test_what_is_said_of_a_raised_party_is_true():
    old, new = facts.Vote(), facts.Vote()
    fact = t.conjunction(*facts.is_raised(KEPT, old, new))
    for parties, ranking, chosen in rankings_and_sets():
        for party in chosen[:1] if len(chosen) in (1, 8) else ():
            for report in raised(party, ranking)[:5]:
                known = vote_meanings(old, ranking, parties) | vote_meanings(new, report, parties)
                assert ground(fact, parties, known | {KEPT[0]: lambda p=party: p})


def test_what_is_said_of_an_extended_ballot_is_true():
    old, new, parties = facts.Vote(), facts.Vote(), party_names(5)
    fact = facts.is_extended(old, new)
    for length in range(5):
        ranking = parties[::-1][:length]
        known = vote_meanings(old, ranking, parties)
        for report in extended(ranking, parties):
            assert ground(fact, parties, known | vote_meanings(new, report, parties))
            is_reversible = ground(fact, parties, known | vote_meanings(new, report[::-1], parties))
            assert is_reversible == (length == 0)


MEASURES = facts.Measure(S, TOTALS[0]), facts.Measure(T, TOTALS[1])


def measured(sets, measure):
    pairs = zip(MEASURES, sets, strict=True)
    return {
        key: meaning
        for (inside, number), parties in pairs
        for key, meaning in [(inside, parties.__contains__), (number[0], partial(measure, parties))]
    }


def test_what_is_said_of_sizes_is_true():
    parties = party_names(5)
    fact = t.conjunction(facts.is_a_size(MEASURES[0]), facts.subsets_are_smaller(*MEASURES))
    for sets in product(subsets(parties), [parties[:length] for length in range(6)]):
        assert ground(fact, parties, measured(sets, len))
    assert not ground(fact, parties, measured(["a", "abc"], lambda each: min(len(each), 2)))


@pytest.mark.parametrize("seed", range(12))
def test_what_is_said_of_reach_and_of_ties_is_true(seed):
    """A tuple of counts compares as the number does that has them as its digits."""
    random, parties = Random(seed), party_names(5)
    ballots = [(random.sample(parties, random.randint(0, 5)), 3**n) for n in range(seed % 3 + 1)]
    profile, first = Profile(ballots, parties), facts.Scores(None, SCORES[0], VOTERS)
    key, tau = Reach(range(1, 6)), random.randint(1, 2)
    known = {
        SCORES[0]: profile.scores(parties).get,
        VOTERS[0]: lambda: profile.represented(parties),
    }
    known[SCORES[1]], best = parties.index, profile.best_feasible(tau, key)
    further, wins = facts.reaches_further(*MEASURES, first), facts.wins_ties(S, T, SCORES[1])
    for other in subsets(parties):
        for sets in permutations([other, random.sample(parties, 2)]):
            assert ground(further, parties, known | measured(sets, partial(key, profile)))
        if profile.is_feasible(other, tau) and key(profile, other) == key(profile, best):
            assert ground(wins, parties, known | measured([best, other], len))
            is_mutual = ground(wins, parties, known | measured([other, best], len))
            assert is_mutual == (best == set(other))


def test_a_larger_product_has_its_consequence():
    for a, b_, c, d in product(range(-2, 5), repeat=4):
        assert a * b_ <= c * d or ground(
            facts.larger_product(*map(t.integer, (a, b_, c, d))), (), {}
        )
