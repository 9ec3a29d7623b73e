"""Rules with NumPy or with floats get the verdict and the witness that plain enumeration gives."""

import subprocess
import sys
from functools import partial
from random import Random

import numpy as np
import pytest
from prover import fuzzer
from prover.alone import search
from prover.samples import numpy_rules
from slow_cases import slow_after

import axiomatics
from axiomatics.clock import Clock

RULES = {
    name: rule
    for name, rule in vars(numpy_rules).items()
    if getattr(rule, "__module__", "") == numpy_rules.__name__ and not name.startswith("_")
}
FOLLOWED = [name for name in RULES if name != "overflows_soon"]
prove = partial(search, engine="z3", max_parties=2)


@pytest.mark.parametrize("name", slow_after(0, FOLLOWED))
def test_a_rule_selects_what_it_selects_with_numpy(name):
    said = fuzzer.check_rule(RULES[name], Random(0), ("a", "b", "c"), Clock())
    assert set(said) == {"agreed"}


@pytest.mark.parametrize("name", slow_after(1, ["minimax_elimination", "schulze", "nanson"]))
def test_the_witness_is_the_one_that_enumeration_finds(name):
    solved = prove(RULES[name], "set-maximality")
    plain = search(RULES[name], "set-maximality", engine="enumerate", max_parties=2, max_voters=4)
    assert solved.witness == plain.witness is not None


def test_a_proof_states_the_bound_that_numpys_widths_need():
    result = prove(numpy_rules.baldwin, "direct-winners")
    assert (result.verdict, result.scope) == ("holds", (2, 10**9))
    assert "widths of NumPy's ints and floats" in result.notes[0]
    assert prove(numpy_rules.maximin, "set-maximality", max_parties="any").verdict == "undecided"


def test_narrow_ints_leave_the_question_undecided_beyond_their_range():
    result = prove(numpy_rules.direct_winners_in_32_bits, "direct-winners")
    assert result.verdict == "undecided"
    assert 1_000 <= result.scope.voters <= 2**31 // 1_000
    assert prove(numpy_rules.direct_winners_in_32_bits, "unanimity", max_voters=10**7).scope == (
        2,
        result.scope.voters,
    )


def test_a_rule_that_overflows_with_few_voters_gets_no_proof():
    result = prove(numpy_rules.overflows_soon, "direct-winners")
    assert (result.verdict, result.scope.parties) == ("undecided", 0)
    assert "too large for NumPy" in result.notes[0]


def test_arrays_without_counts_need_no_bound_on_voters():
    result = prove(numpy_rules.direct_winners_by_a_mask, "direct-winners")
    assert (result.verdict, result.scope) == ("holds", (2, None))


@pytest.mark.parametrize(
    "name", slow_after(0, ["first_four_by_an_array", "first_four_by_a_scalar"])
)
def test_a_counter_in_numpy_does_not_mislead_the_proof_for_any_parties(name):
    result = prove(RULES[name], "direct-winners", max_parties="any")
    assert (result.verdict, result.scope) == ("undecided", (4, None))


def test_an_unstable_sort_may_put_ties_in_any_order():
    assert prove(numpy_rules.borda_in_any_order_of_ties, "set-maximality").verdict == "holds"

    def leader(kind, profile, tau):
        first = profile.scores(profile.parties)
        best = profile.parties[np.argsort([-n for n in first.values()], kind=kind)[0]]
        return {best} if first[best] >= tau else set()

    stable, unstable = partial(leader, "stable"), partial(leader, None)
    result = axiomatics.compare(stable, unstable, engine="z3", max_parties=2, confirm=0)
    assert result.verdict == "undecided"
    assert 'add kind="stable"' in result.notes[-1]


@pytest.mark.slow
def test_the_second_prover_finds_no_fault_and_says_why_it_cannot_confirm():
    result = axiomatics.search(numpy_rules.maximin, "set-maximality", max_parties=2)
    assert (result.verdict, result.confirmation.probed_parties) == ("holds", 2)
    assert "NumPy is given a count" in result.confirmation.obstacle


@pytest.mark.parametrize("share", [0.5, 0.6])
def test_a_bar_that_is_a_float_keeps_monotonicity_for_any_number_of_voters(share):
    def two_rounds(profile, tau):
        runoff = {p for p, n in profile.scores(profile.parties).items() if n >= share * tau}
        return {p for p, n in profile.scores(runoff).items() if n >= tau}

    result = prove(two_rounds, "monotonicity")
    assert (result.verdict, result.scope) == ("holds", (2, None))


@pytest.mark.slow
def test_the_prover_does_not_import_numpy_for_a_rule_that_does_not():
    program = """
import sys
from axiomatics.clock import Clock
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.model.domain import Domain
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.encoding import Encoding
from axiomatics.rules import gp
Encoding(gp, load_axiom("monotonicity"), SymbolicCase(("a", "b"), Domain()), Clock())
print("numpy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
