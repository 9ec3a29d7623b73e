"""cvc5 checks the queries that z3 refuted."""

import pytest
from prover.alone import search
from prover.second_solver import second_opinion
from slow_cases import slow_except

from axiomatics import InputError
from axiomatics.paper.table import PUBLISHED

FALSE_IN_THE_PAPER = {
    ("gp", "representative-sp-one-risky"),
    ("gp", "share-sp-representative-first"),
}
TRUE_CELLS = [cell for cell, holds in PUBLISHED.items() if holds and cell not in FALSE_IN_THE_PAPER]
QUICK_CELLS = [(rule, "direct-winners") for rule in ("do", "stv", "gp")]


@pytest.mark.parametrize(("rule", "axiom"), slow_except(QUICK_CELLS, TRUE_CELLS))
def test_cvc5_confirms_each_true_cell_at_three_parties(rule, axiom, tmp_path):
    assert search(rule, axiom, engine="z3", max_parties=3, smtlib=tmp_path).verdict == "holds"
    assert list(tmp_path.glob("parties-3-*.smt2"))
    assert {second_opinion(path.read_text()) for path in tmp_path.iterdir()} == {"unsat"}


def test_cvc5_confirms_a_smallest_witness_and_finds_one_without_the_bound(tmp_path):
    assert search("gp", "threshold-monotonicity", smtlib=tmp_path).minimal
    queries = [path.read_text() for path in tmp_path.iterdir()]
    assert set(map(second_opinion, queries)) == {"unsat"}
    unbounded = [text[: text.rindex("(assert")] + "(check-sat)" for text in queries]
    assert "sat" in map(second_opinion, unbounded)


def test_a_second_run_leaves_no_query_of_the_first(tmp_path):
    search("do", "monotonicity", max_parties=3, smtlib=tmp_path)
    search("do", "unanimity", max_parties=1, smtlib=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["parties-1-case-1-of-1.smt2"]


def test_only_the_solver_has_queries(tmp_path):
    with pytest.raises(InputError, match="no query"):
        search("do", "clones", engine="enumerate", smtlib=tmp_path)
