"""z3 against the plain exhaustive engine, on every rule and every axiom."""

from itertools import product

import pytest
from prover.alone import search
from slow_cases import slow_except

from axiomatics import Profile, Violation, axiom
from axiomatics.axioms.catalogue import PAPER, load_axiom
from axiomatics.model.ballot import subsets

RULES = ["do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+"]
QUICK_CELLS = [
    *((rule, "direct-winners") for rule in RULES),
    *(("stv", each) for each in PAPER if "-sp-" not in each),
]


def assert_agree(rule, axiom, **bounds):
    plain = search(rule, axiom, engine="enumerate", **bounds)
    solved = search(rule, axiom, engine="z3", **bounds)
    assert solved.stopped == "finished", solved.notes
    assert (solved.verdict, solved.scope) == (plain.verdict, plain.scope)
    assert solved.witness == plain.witness
    assert solved.premise_met == plain.premise_met
    return solved


@pytest.mark.parametrize(("rule", "axiom"), slow_except(QUICK_CELLS, product(RULES, PAPER)))
def test_same_verdict_and_same_smallest_witness(rule, axiom):
    assert_agree(rule, axiom, max_parties=2, max_voters=4)
    # A `where` premise takes seconds at three parties, so there the paper's three rules stand in.
    if rule in RULES[:3] or not load_axiom(axiom).traits.where:
        assert_agree(rule, axiom, max_parties=3, max_voters=2)


@pytest.mark.parametrize(
    "limits",
    [{"full_rankings": True}, {"max_ranks": 1}, {"single_winner": True, "full_rankings": True}],
)
@pytest.mark.parametrize("axiom", slow_except(["monotonicity"], PAPER))
def test_limits_on_ballots(axiom, limits):
    assert_agree("gp", axiom, max_parties=3, max_voters=3, **limits)


@pytest.mark.parametrize("axiom", ["solid-coalitions", "monotonicity", "losing-parties"])
def test_two_ranks(axiom):
    assert_agree("maxp", axiom, max_parties=3, max_voters=3, max_ranks=2)


@pytest.mark.parametrize("axiom", slow_except(["monotonicity", "set-maximality"], PAPER))
@pytest.mark.parametrize("rule", ["stv", "maxr"])
def test_tie_proof(rule, axiom):
    result = assert_agree(rule, axiom, max_parties=2, max_voters=4, tie_proof=True)
    assert result.witness is None or result.witness.tie_proof


def participation(rule, profile, tau, pick):
    ballot = pick.ballot()
    joined = profile + Profile({ballot.ranking: 1}, profile.parties)
    before, after = ballot.best(rule(profile, tau)), ballot.best(rule(joined, tau))
    return Violation("Voting hurts her.") if ballot.prefers(before, after) else None


def two_voters_cannot_empty_it(rule, profile, tau, pick):
    pick.assume(rule(profile, tau))
    once = profile.replace(pick.voter(profile), pick.ballot())
    return None if rule(once.replace(pick.voter(once), ()), tau) else Violation("Empty.")


def lower_threshold_keeps_all(rule, profile, tau, pick):
    kept = set()
    kept |= rule(profile, tau - 1)
    return None if rule(profile, tau) <= kept else Violation("Lost.")


def truncation_changes_nothing(rule, profile, tau, pick):
    places = pick.one_of([1, 2])
    return (
        Violation("Moved.") if rule(profile.truncate(places), tau) != rule(profile, tau) else None
    )


def supporters_elect_their_party(rule, profile, tau, pick):
    selected = rule(profile, tau)
    party = pick.one_of(selected)
    return None if party in rule(profile.supporters(party, selected), tau) else Violation("Out.")


def shares_do_not_fall(rule, profile, tau, pick):
    higher = rule(profile, pick.threshold(at_least=tau))
    party = pick.one_of(higher)
    is_kept = profile.share(party, higher) >= profile.share(party, rule(profile, tau))
    return None if is_kept else Violation("Fell.")


@axiom(where=lambda rule, profile, tau, pick: bool(rule(profile, pick.threshold())))
def never_two_out(rule, profile, tau, pick):
    group = pick.one_of(subsets(profile.parties, at_least=2))
    return Violation("Both out.") if rule(profile, tau).isdisjoint(group) else None


@pytest.mark.slow
@pytest.mark.parametrize(
    "own",
    [
        pytest.param(participation, marks=pytest.mark.slow),
        two_voters_cannot_empty_it,
        lower_threshold_keeps_all,
        truncation_changes_nothing,
        supporters_elect_their_party,
        pytest.param(shares_do_not_fall, marks=pytest.mark.slow),
        never_two_out,
    ],
)
@pytest.mark.parametrize("rule", slow_except(["do"], ["do", "gp"]))
def test_a_users_axiom(rule, own):
    assert_agree(rule, own, max_parties=2, max_voters=4)
    assert_agree(rule, own, max_parties=3, max_voters=2)
