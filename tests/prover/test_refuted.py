"""The symbolic prover alone finds failures that are easy to miss, and claims no false proof."""

import pytest
from prover.samples import five_parties, fresh, refuted
from slow_cases import slow_except

from axiomatics import InputError, Profile, compare, search
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock
from axiomatics.model.domain import Domain
from axiomatics.prover.general.proof import prove
from axiomatics.prover.refusals import Unsupported
from axiomatics.rules import load_rule

FIVE_TIED = Case(Profile.parse("1: a, 1: b, 1: c, 1: d, 1: e"), 1)


def alone(ask, *code, max_parties=3, **options):
    """Ask the symbolic prover, and nothing else."""
    return ask(*code, engine="z3", max_parties=max_parties, confirm=0, **options)


@pytest.mark.parametrize(
    ("ask", "code", "ballots", "tau"),
    [
        (search, ("gp", refuted.represented_whatever_the_order), "1: a, 1: a>b, 1: b, 1: b>a", 3),
        (search, ("do", refuted.outvotes_its_rivals), "2: a>b, 1: b", 2),
        (compare, (refuted.ranked_pairs, refuted.condorcet), "1: a>b, 1: b>c, 1: c>a", 1),
        (compare, (refuted.one_vote_short, "do"), "48: (blank), 1: a>b, 1: b", 2),
        (compare, (refuted.reused_generator, "do"), "25: a, 25: b", 25),
    ],
)
def test_the_smallest_witness_is_found(ask, code, ballots, tau):
    result = alone(ask, *code)
    assert (result.witness.profile, result.witness.tau) == (Profile.parse(ballots), tau)
    assert result.minimal


def test_an_axiom_that_takes_a_name_for_a_ballot_raises():
    with pytest.raises(InputError, match="not the text 'a'") as raised:
        alone(search, "do", refuted.bare_name)
    assert Profile.parse(str(raised.value).partition("the ballots ")[2]).voters == 50


def test_a_default_given_by_keyword_gets_no_proof():
    def rule(profile, tau):
        first = profile.scores(profile.parties)
        return [p for p in first if (first[p] if tau < 50 else first.get(p, default=0)) >= tau]

    result = alone(search, rule, "direct-winners")
    assert result.verdict == "undecided"
    assert "passed as keyword arguments: 'default'" in result.notes[0]


FRESH = [
    *((rule, "set-maximality") for rule in fresh.RULES),
    *(("gp", axiom) for axiom in fresh.AXIOMS if axiom is not fresh.bullet_voting_is_safe),
]


@pytest.mark.parametrize(("rule", "axiom"), slow_except(FRESH[::3], FRESH))
def test_the_exhaustive_engine_gives_the_same_verdict_and_witness(rule, axiom):
    bounds = {"max_parties": 2, "max_voters": 3}
    solved = alone(search, rule, axiom, **bounds)
    plain = search(rule, axiom, engine="enumerate", **bounds)
    assert solved.verdict == plain.verdict != "undecided"
    assert solved.witness == plain.witness


def test_an_axiom_that_ranks_none_raises():
    with pytest.raises(InputError, match="None is not a party"):
        alone(search, "gp", fresh.bullet_voting_is_safe)


def named(prefix):
    return [each for name, each in vars(five_parties).items() if name.startswith(prefix)]


def fails_with_five_parties(rule, axiom):
    try:
        return bool(list(Examiner(rule, axiom, Domain()).findings(FIVE_TIED)))
    except InputError as error:
        return "raised" in str(error)


RULES = [refuted.four_seats_extend, refuted.trim_through_alias, *named("rule_")]


@pytest.mark.parametrize(
    ("rule", "axiom"),
    [*((each, "direct-winners") for each in RULES), *(("do", each) for each in named("axiom_"))],
)
def test_what_fails_with_five_parties_has_no_general_proof(rule, axiom):
    rule, axiom = load_rule(rule), load_axiom(axiom)
    assert fails_with_five_parties(rule, axiom)
    with pytest.raises(Unsupported):
        prove(rule.function, axiom, Clock())
