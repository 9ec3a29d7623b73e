from itertools import combinations

import pytest

from axiomatics.clock import Clock, TimeUp
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.formula import CnfFormula


def test_the_solvers_own_time_out_is_neither_an_answer_nor_ctrl_c():
    formula = CnfFormula(Clock(0.3))
    pigeons = [[formula.variable() for _ in range(19)] for _ in range(20)]
    for holes in pigeons:
        formula.add(holes)
    for one, other in combinations(pigeons, 2):
        for pair in zip(one, other, strict=True):
            formula.add(-each for each in pair)
    with pytest.raises(TimeUp):
        formula.solve()


def test_too_many_clauses_end_the_question(monkeypatch):
    monkeypatch.setattr("axiomatics.theory.formula.MOST_CLAUSES", 1)
    formula = CnfFormula(Clock())
    formula.add([formula.variable()])
    with pytest.raises(GiveUp, match="do not fit in memory"):
        formula.add([formula.variable()])
