from itertools import product

import pytest
from theory.brute_force import cases_of, feasible, keeps, some_rule_meets

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import Clock, TimeUp
from axiomatics.model.domain import Domain
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.derivation import ProofSearch
from axiomatics.theory.questions import exists

IMPOSSIBLE = [
    (["local-stability"], Bounds(3, 3, tau=2)),
    (["representative-sp", "unanimity"], Bounds(3, 3)),
    (["losing-parties", "direct-winners", "weak-efficiency"], Bounds(2, 3)),
    (["reinforcement", "direct-winners", "weak-efficiency"], Bounds(2, 5, Domain(True))),
    (["representative-sp-one-risky", "losing-parties", "direct-winners"], Bounds(2, 3)),
]
SLOW = (["representative-sp", "unanimity"], Bounds(3, 2, Domain(full_rankings=True)))


@pytest.fixture(
    scope="module",
    params=[*IMPOSSIBLE, pytest.param(SLOW, marks=pytest.mark.slow)],
    ids=lambda each: "+".join(each[0]),
)
def answer(request):
    axioms, bounds = request.param
    return exists(axioms, **vars(bounds))


def can_be_met_on(elections, answer):
    bounds = answer.bounds
    constraints = [
        (a, c) for a in answer.axioms_used for c in cases_of(a, elections, bounds.max_voters)
    ]
    constraints.sort(key=lambda each: elections.index(each[1].elections[0]))
    return some_rule_meets([keeps(*each, bounds.domain, set(elections)) for each in constraints])


def test_the_elections_suffice_and_each_is_needed(answer):
    assert answer.verdict == "impossible"
    assert answer.proof.minimal
    elections = list(answer.proof.elections.values())
    assert not can_be_met_on(elections, answer)
    for dropped in elections:
        assert can_be_met_on([each for each in elections if each != dropped], answer)


def follow(argument, remaining):
    """Go through the argument as a reader would, and return how many steps it has."""
    remaining, steps = dict(remaining), len(argument.steps)
    for step in argument.steps:
        place, outcome = step.excluded
        supposed = {**remaining, place: [outcome]}
        reads = [each for each, _ in step.breaches[0].outcomes]
        covered = {tuple(each for _, each in breach.outcomes) for breach in step.breaches}
        assert covered == set(product(*(supposed[each] for each in reads)))
        remaining[place] = [each for each in remaining[place] if each != outcome]
    assert {outcome for outcome, _ in argument.cases} == set(remaining[argument.election])
    for outcome, below in argument.cases:
        steps += follow(below, {**remaining, argument.election: [outcome]})
    return steps


def test_the_argument_leaves_no_outcome_or_case_out(answer):
    elections = answer.proof.elections
    remaining = {place: feasible(election) for place, election in elections.items()}
    assert follow(answer.proof.argument, remaining) >= len(elections)


def test_a_proof_reads_as_one():
    answer = exists("local-stability", max_parties=3, max_voters=3, tau=2)
    ((profile, tau),) = answer.proof.elections.values()
    assert (profile.voters, tau, len(profile.parties)) == (3, 2, 3)
    text = str(answer)
    assert "feasible: {}, {a}, {b}, {c}" in text
    assert "f(E1) is not {b}, by local-stability at E1:" in text
    assert "No outcome is left for E1: a contradiction." in text


@pytest.mark.slow
def test_a_proof_shows_that_a_premise_holds():
    axioms = ["representative-sp-one-risky", "losing-parties", "direct-winners"]
    answer = exists(axioms, max_parties=2, max_voters=3)
    assert answer.verdict == "impossible"
    assert "Its premise would hold" in str(answer)


def test_the_derivation_finds_nothing_where_a_rule_exists():
    bounds = Bounds(2, 2)
    axioms = list(map(load_axiom, ["direct-winners", "monotonicity"]))
    assert not list(ProofSearch(axioms, list(bounds.elections()), bounds, Clock()).proofs())


def test_a_proof_cut_short_is_not_called_minimal(monkeypatch):
    whole = ProofSearch.proofs

    def cut_short(prover):
        yield next(whole(prover))
        raise TimeUp

    monkeypatch.setattr(ProofSearch, "proofs", cut_short)
    answer = exists(["representative-sp", "unanimity"], max_parties=2, max_voters=2)
    assert answer.verdict == "impossible"
    assert answer.to_json()["proof"]["minimal"] is False
    assert "minimal" not in str(answer)
