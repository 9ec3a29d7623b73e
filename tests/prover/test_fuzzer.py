"""The quick run of the fuzzer, on two parties. `make fuzz` is the long one."""

from collections import Counter
from itertools import islice

import pytest
from prover import fuzzer, grammar
from prover.alone import search

FEATURED = range(0, 2 * len(grammar.EXPOSABLE), 2)


@pytest.mark.parametrize(
    "seeds",
    [pytest.param(FEATURED, marks=pytest.mark.slow), range(1, 80, 2)],
    ids=["each production", "free"],
)
def test_the_interpreter_agrees_with_python_and_seldom_refuses(seeds):
    total = sum((fuzzer.tally(seed, parties=2) for seed in seeds), Counter())
    assert total["agreed"] > 0.8 * total.total(), total


def test_simple_rules_are_feasible_and_differ():
    rules = islice(grammar.simple_rules(), 12)
    verdicts = {
        search(rule, "direct-winners", engine="z3", max_parties=2).verdict for rule in rules
    }
    assert verdicts == {"holds", "violated"}
