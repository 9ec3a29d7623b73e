"""Rules and axioms as newcomers write them get a proof, a smallest witness or a clear refusal."""

import re
from pathlib import Path

import pytest
from prover.alone import search
from prover.samples import everyday_axioms, everyday_rules, natural_axioms, natural_rules
from slow_cases import slow_except

HELPERS = ("pairwise_wins", "fill_greedily")
REFUSED = {
    "stv_voter_by_voter": "needs a count as a plain int",
    "lowering_the_bar": "needs a count as a plain int",
    "square_root_law": "hands sqrt()",
    "in_decimals": "module decimal",
    "with_scratch_attributes": "keeps state in .scores",
    "timed": "module time",
    "by_exception": "an __init__ of its own",
}
WITHIN_BOUNDS_ONLY = {
    "gregory",
    "above_the_mean",
    "above_the_fmean",
    "share_against_share",
    "half_threshold_first",
}
"""They multiply counts, or rounding may break them where there are very many voters."""


def written_in(*modules):
    return {
        name: value
        for module in modules
        for name, value in vars(module).items()
        if callable(value) and not (isinstance(value, type) or name in HELPERS or name[0] == "_")
        if getattr(value, "func", value).__module__ == module.__name__
    }


RULES = written_in(natural_rules, everyday_rules)
AXIOMS = written_in(natural_axioms, everyday_axioms)
DECIDED = sorted(RULES.keys() - REFUSED.keys() - WITHIN_BOUNDS_ONLY)


def assert_decided(rule, axiom, parties):
    """And the exhaustive engine agrees, as far as it can go quickly."""
    result = search(rule, axiom, engine="z3", max_parties=parties)
    assert result.verdict == "holds" or result.minimal, result.notes
    plain = search(rule, axiom, engine="enumerate", max_parties=2, max_voters=3)
    least = result.witness
    if least and least.size.parties <= 2 and least.size.voters <= 3:
        assert plain.witness == least
    else:
        assert not plain.witness or (least and least.size < plain.witness.size)


@pytest.mark.parametrize("name", slow_except(DECIDED[::6], DECIDED))
def test_a_rule_is_decided(name):
    assert_decided(RULES[name], "set-maximality", 3)


@pytest.mark.parametrize("name", ["stv_with_piles", "stv_on_lists", "stv_with_a_set"])
def test_stv_by_hand_is_proved_to_be_stv(name):
    def is_stv(rule, profile, tau, pick):
        assert rule(profile, tau) == everyday_rules.stv(profile, tau)

    assert search(RULES[name], is_stv, engine="z3", max_parties=3).verdict == "holds"


@pytest.mark.parametrize("name", sorted(WITHIN_BOUNDS_ONLY))
def test_a_rule_with_products_or_floats_is_decided_within_bounds(name):
    solved, plain = (
        search(RULES[name], "set-maximality", engine=engine, max_parties=2, max_voters=3)
        for engine in ("z3", "enumerate")
    )
    assert solved.verdict == plain.verdict != "undecided"
    assert solved.witness == plain.witness


@pytest.mark.parametrize("name", slow_except([*AXIOMS][::3], AXIOMS))
def test_an_axiom_is_decided(name):
    assert_decided("stv", AXIOMS[name], 3)


@pytest.mark.parametrize(("name", "why"), REFUSED.items())
def test_a_refusal_has_the_cause_the_line_and_a_way_out(name, why):
    result = search(RULES[name], "set-maximality", engine="z3", max_parties=2)
    assert result.verdict == "undecided"
    cause, file, line = re.search(r": (.+); .+ \((\w+\.py):(\d+)\)", result.notes[0]).groups()
    assert why in cause
    blamed = Path(natural_rules.__file__).with_name(file).read_text().splitlines()[int(line) - 1]
    assert "# blame" in blamed
