"""Each predicate must find exactly the violations that the literal definition finds."""

import random
from itertools import product

import pytest
from axioms import literal_axioms
from axioms.bench import on_profiles, tabulated
from model.samples import all_small, seeded
from slow_cases import slow_after

from axiomatics.axioms.catalogue import PAPER, load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.definition import label
from axiomatics.checking.instances import Examiner
from axiomatics.model import Election
from axiomatics.model.domain import Domain

# Real rules seldom break an axiom and arbitrary ones seldom meet a premise, so some are in between.
RULES = {
    "erratic": tabulated("do", noise=1),
    "shaky gp": tabulated("gp", noise=0.05),
    "shaky do": tabulated("do", noise=0.05),
    "stv": tabulated("stv"),
    "maxr": tabulated("maxr"),
}
SELECTORS = {name: on_profiles(rule) for name, rule in RULES.items()}
SMALL = [*all_small("a", 3), *all_small("ab", 3), *all_small("abc", 2)]
RANDOM = [*seeded(60, "abc", seed=7), *seeded(4, "abcd", seed=8)]
MORE_RANDOM = [*seeded(200, "abc", seed=9), *seeded(100, "abcd", seed=10)]
OVER_ALL_BALLOTS = [name for name in PAPER if "-sp" in name or name == "monotonicity"]
PREMISES = {
    "clones": literal_axioms.is_generic,
    "representative-sp-one-risky": literal_axioms.has_one_risky,
    "share-sp-safe-top-two": literal_axioms.has_safe_top_two,
}


def with_clone(sample, draw):
    """The sample with a new party beside its first one on every ballot."""
    original = sample.parties[0]

    def split(voter):
        pair = draw.sample([original, "x"], 2)
        return tuple(p for party in voter for p in (pair if party == original else [party]))

    return sample._replace(parties=(*sample.parties, "x"), voters=tuple(map(split, sample.voters)))


def compare(axiom, trials):
    """Each trial is a rule's name, a sample, and for reinforcement a second sample."""
    definition = getattr(literal_axioms, axiom.replace("-", "_"))
    loaded, verdicts = load_axiom(axiom), set()
    for rule, sample, *others in trials:
        case = Case(sample.profile, sample.tau, *(Election(o.profile, o.tau) for o in others))
        findings = Examiner(SELECTORS[rule], loaded, Domain()).findings(case)
        found = {label([choice.value for choice in each.choices]) for each in findings}
        second = [part for other in others for part in (other.voters, other.tau)]
        expected = set(map(label, definition(RULES[rule], *sample, *second)))
        assert found == expected, (rule, sample, others)
        verdicts.add(bool(found))
    assert verdicts == {True, False}, "the trials must both keep and break the axiom"


@pytest.mark.parametrize("axiom", slow_after(2, [n for n in PAPER if n != "reinforcement"]))
def test_axiom(axiom):
    if axiom in OVER_ALL_BALLOTS:
        compare(axiom, [*product(["erratic", "shaky gp"], SMALL), *product(RULES, RANDOM)])
    else:
        compare(axiom, product(RULES, SMALL + MORE_RANDOM))


@pytest.mark.slow
def test_clones_on_profiles_that_have_them():
    draw = random.Random(11)
    cloned = [with_clone(each, draw) for each in [*seeded(100, "ab", seed=12), *MORE_RANDOM[:100]]]
    compare("clones", product(RULES, cloned))


@pytest.mark.slow
def test_reinforcement():
    small, draw = all_small("ab", 2), random.Random(13)
    pairs = [*product(small, small)]
    pairs += [
        (one, draw.choice(MORE_RANDOM[:200])._replace(parties=one.parties)) for one in RANDOM[:60]
    ]
    compare("reinforcement", ((rule, *pair) for rule in RULES for pair in pairs))


@pytest.mark.slow
@pytest.mark.parametrize("axiom", PREMISES)
def test_premise(axiom):
    verdicts = set()
    for rule, sample in product(["shaky gp", "stv"], SMALL + RANDOM):
        examiner = Examiner(SELECTORS[rule], load_axiom(axiom), Domain())
        met = examiner.excluding_choices(Case(sample.profile, sample.tau)) is None
        assert met == PREMISES[axiom](RULES[rule], *sample), (rule, sample)
        verdicts.add(met)
    assert verdicts == {True, False}
