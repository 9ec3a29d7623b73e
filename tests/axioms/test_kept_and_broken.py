"""For each axiom: a rule that keeps it, and an election on which another rule breaks it."""

from itertools import product

import pytest
from axioms.bench import breaches, case_of, examiner_of, nobody
from model.samples import all_small

from axiomatics.axioms.catalogue import PAPER, load_axiom
from axiomatics.checking.case import Case
from axiomatics.model import Election

# No rule is locally stable, but GP+ is with two parties.
KEEPERS = {
    "set-maximality": "gp",
    "direct-winners": "do",
    "solid-coalitions": "stv",
    "threshold-monotonicity": "stv",
    "losing-parties": "stv",
    "clones": "stv",
    "reinforcement": "do",
    "monotonicity": "do",
    "representative-sp-one-risky": nobody,
    "share-sp-safe-top-two": "do",
    "share-sp-representative-first": "do",
    "weak-efficiency": "gp",
    "local-stability": "gp+",
    "unrepresented-voters": "do+",
    "representative-sp": nobody,
    "share-sp": nobody,
    "unanimity": "do",
}

SPLIT = case_of("1: a > b, 1: b", 2)
BROKEN = [
    (
        "set-maximality",
        "do",
        case_of("2: a, 1: b > c, 1: c", 2),
        "c is left out, but {a, c} is feasible.",
    ),
    (
        "direct-winners",
        "maxr",
        case_of("3: a > b, 2: b", 3),
        "a is first on 3 of the ballots, but it is left out.",
    ),
    (
        "solid-coalitions",
        "do",
        case_of("2: a > b, 2: b > a", 3),
        "{a, b} tops 4 of the ballots, but none of it is selected.",
    ),
    (
        "threshold-monotonicity",
        "gp",
        case_of("2: a > b, 1: b", 2),
        "b is left out at τ = 2, but selected at τ = 3.",
    ),
    (
        "losing-parties",
        "gp",
        case_of("2: a > b, 1: b", 2),
        "Deleting the losers of τ = 2 turns the outcome at τ = 3 from {b} into {}.",
    ),
    ("clones", "do", case_of("2: a > b, 1: b > a", 3), "Deleting b, a clone of a, brings a in."),
    (
        "clones",
        "gp",
        case_of("3: b > c > a, 2: c > b > a, 4: a", 5),
        "Deleting c, a clone of b, puts a out.",
    ),
    (
        "reinforcement",
        "stv",
        case_of("1: a, 2: b", 1, second=("1: a, 1: b > a", 2)),
        "a is selected in each election, but not in both together.",
    ),
    (
        "monotonicity",
        "stv",
        case_of("2: a, 2: b > a, 1: c, 2: c > b", 4),
        "a is ranked higher by one voter, and is no longer selected.",
    ),
    (
        "representative-sp-one-risky",
        "do",
        SPLIT,
        "By her misreport the voter gets b, where she had no representative.",
    ),
    (
        "share-sp-safe-top-two",
        "gp",
        case_of("2: a > c, 2: b > a, 4: c", 3),
        "By her misreport the voter lifts the share of c, her representative, from 1/2 to 5/8.",
    ),
    (
        "share-sp-representative-first",
        "gp",
        case_of("2: c, 1: k > c, 2: x > k, 1: y > k", 3),
        "By her misreport the voter gets k, which she prefers to c.",
    ),
    ("weak-efficiency", "do", SPLIT, "No party is selected, but {b} is feasible."),
    (
        "local-stability",
        "gp",
        case_of("3: a, 2: b > c > a, 2: c > a", 4),
        "c is left out, but beats the outcome on 4 of the ballots.",
    ),
    (
        "unrepresented-voters",
        "do",
        case_of("3: a > c, 2: b > c, 2: c", 3),
        "c is on 4 of the ballots that elect nobody.",
    ),
    (
        "representative-sp",
        "do",
        case_of("2: c, 1: a > b > c, 1: b", 2),
        "By her misreport the voter gets b, which she prefers to c.",
    ),
    (
        "share-sp",
        "stv",
        case_of("2: a > c, 2: b > a, 4: c", 3),
        "By her misreport the voter lifts the share of c, her representative, from 1/2 to 5/8.",
    ),
    (
        "unanimity",
        nobody,
        case_of("2: a, 1: (blank)", 2),
        "Every ballot that is not blank puts a first, but it is left out.",
    ),
]


def test_every_axiom_is_covered():
    assert set(KEEPERS) == {axiom for axiom, *_ in BROKEN} == set(PAPER)


def test_the_engines_are_told_which_axioms_need_a_second_election_or_clones():
    traits = {name: load_axiom(name).traits for name in PAPER}
    assert {name: t.elections for name, t in traits.items() if t.elections != 1} == {
        "reinforcement": 2
    }
    assert [name for name in traits if traits[name].cloned] == ["clones"]


@pytest.mark.parametrize(("axiom", "rule", "case", "reason"), BROKEN)
def test_broken(axiom, rule, case, reason):
    assert reason in breaches(rule, axiom, case).values()


@pytest.mark.parametrize(("axiom", "rule"), KEEPERS.items())
def test_kept_with_two_parties_and_not_for_want_of_a_premise(axiom, rule):
    elections = [Election(sample.profile, sample.tau) for sample in all_small("ab", 3)]
    seconds = elections[::20] if axiom == "reinforcement" else [None]
    examiner = examiner_of(rule, axiom)
    for election, second in product(elections, seconds):
        assert list(examiner.findings(Case(*election, second))) == []
    assert examiner.premise_met
