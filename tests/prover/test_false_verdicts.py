"""Ordinary Python that could pass for something else gets its right verdict from every engine."""

import importlib
import os
import subprocess
import sys
from collections import defaultdict
from fractions import Fraction
from functools import cmp_to_key
from pathlib import Path

import pytest
from prover.alone import search
from prover.samples import false_verdicts as cases
from slow_cases import slow_except

from axiomatics import Profile, Violation, exists
from axiomatics.engines import choice
from axiomatics.rules import do

ENGINES = ["auto", "z3", "enumerate", "hypothesis"]
PROVING = ENGINES[:2]
ON_SOME_BALLOTS = slow_except(
    [cases.monotone_if_complete],
    [cases.monotone_without_blanks, cases.monotone_if_complete, cases.monotone_few_kinds],
)


def in_another_process(program, hash_seed=0):
    paths = os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    settings = {**os.environ, "PYTHONHASHSEED": str(hash_seed), "PYTHONPATH": paths}
    command = [sys.executable, "-c", program]
    return subprocess.run(command, env=settings, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("engine", PROVING)
@pytest.mark.parametrize("axiom", ON_SOME_BALLOTS)
def test_a_ballot_that_nobody_cast_has_no_effect(axiom, engine):
    result = search("stv", axiom, engine=engine, max_parties=3)
    assert (result.verdict, result.minimal) == ("violated", True)
    assert result.witness.size[:2] == (3, 7)


@pytest.mark.parametrize("axiom", ON_SOME_BALLOTS)
def test_the_plain_engines_claim_no_more_than_they_tried(axiom, monkeypatch):
    monkeypatch.setattr(choice, "FULL_SEARCH_PROFILES", 100)
    tried = search("stv", axiom, engine="enumerate", max_parties=3, max_voters=2)
    assert (tried.verdict, tried.scope) == ("holds", (3, 2))
    assert search("stv", axiom, engine="hypothesis", max_parties=3).verdict != "holds"


@pytest.mark.parametrize("engine", ENGINES[:3])
def test_a_tally_that_stays_an_int_is_divided_to_a_float(engine):
    bounds = {"max_parties": 1, "max_voters": 30} if engine == "enumerate" else {"max_parties": 3}
    result = search(cases.in_percent, "direct-winners", engine=engine, **bounds)
    assert (result.witness.profile, result.witness.tau) == (Profile.parse("29: a"), 29)
    assert result.minimal


@pytest.mark.parametrize("engine", ENGINES)
def test_a_picked_option_may_be_changed_in_place(engine):
    result = search(cases.first_party_only, cases.no_blocking_pair, engine=engine, max_parties=3)
    assert (result.witness.profile, result.witness.tau) == (Profile.parse("1: b", "ab"), 1)


@pytest.mark.slow
def test_a_tie_that_follows_a_set_gets_one_answer_in_every_process():
    program = """
from axiomatics import Violation, search
from prover.samples.false_verdicts import handicap_ties_favour_earlier, setorder_handicap
from axiomatics.engines import choice
import zoo
choice.FALLBACK_RUNS = choice.FALLBACK_SEARCH_PROFILES = 10
print(list({"a", "b"}))
for engine in ("auto", "z3"):
    print(search(setorder_handicap, handicap_ties_favour_earlier, engine=engine, max_parties=3))
def ties_favour_a(rule, profile, tau, pick):
    if dict(profile.items()) == {("a", "b"): 1, ("b", "a"): 1} and "a" not in rule(profile, tau):
        return Violation("The tie goes to b.")
for engine in ("auto", "z3", "enumerate"):
    print(search(zoo.follows_set_order, ties_favour_a, engine=engine, max_parties=2, max_voters=2))
"""
    printed = [in_another_process(program, seed).split("\n", 1) for seed in range(4)]
    assert len({order for order, _ in printed}) == 2
    (answer,) = {answer for _, answer in printed}
    assert answer.count("order of a Python set (false_verdicts.py:") == 2
    assert answer.count("order of a Python set (zoo.py:") == 3
    assert "holds" not in answer


@pytest.mark.slow
def test_a_rule_typed_after_python_c_is_proved():
    program = """
from axiomatics import search
def rule(profile, tau):
    first = lambda p: sum(n for r, n in profile.items() if r[:1] == (p,))
    return [p for p in profile.parties if first(p) >= tau]
print(search(rule, "direct-winners", engine="z3", max_parties=3).verdict)
"""
    assert in_another_process(program) == "holds\n"


SIGN = 1


@pytest.mark.parametrize("engine", ENGINES[:3])
def test_a_global_that_only_a_comparator_reads_is_executed_again(engine, monkeypatch):
    strongest_first = cmp_to_key(lambda x, y: SIGN * (y[1] - x[1]))

    def rule(profile, tau):
        party, _ = min(profile.scores(profile.parties).items(), key=strongest_first)
        return {party} & do(profile, tau)

    assert search(rule, "unanimity", engine=engine, max_parties=2).verdict == "holds"
    monkeypatch.setitem(globals(), "SIGN", -1)
    assert search(rule, "unanimity", engine=engine, max_parties=2).verdict == "violated"


@pytest.mark.parametrize("engine", ENGINES[:3])
def test_a_reloaded_axiom_is_executed_as_it_now_is(engine, tmp_path, monkeypatch):
    text = """from axiomatics import Violation
def few_kinds(rule, profile, tau, pick):
    if sum({} for ranking, count in profile.items()) < profile.voters:
        return Violation("Two voters agree.")
"""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (file := tmp_path / f"edited_{engine}.py").write_text(text.format("count"))
    module = importlib.import_module(file.stem)
    assert search("do", module.few_kinds, engine=engine, max_parties=2).verdict == "holds"
    file.write_text(text.format("1"))
    importlib.reload(module)
    assert search("do", module.few_kinds, engine=engine, max_parties=2).witness.size[:2] == (1, 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_wrapped_table_does_not_hold_past_its_bounds(engine):
    table = exists("direct-winners", max_parties=2, max_voters=1).table
    result = search(lambda profile, tau: table(profile, tau), "direct-winners", engine=engine)
    assert result.verdict == "undecided"
    assert result.scope.voters in (0, 1)


def raises_on_a_short_ballot(profile, tau):
    try:
        seconds = [ranking[1] for ranking, _ in profile.items()]
    except IndexError:
        return do(profile, tau)
    return () if seconds and tau == 40 else do(profile, tau)


def flags_through_an_alias(profile, tau):
    flags = seen = {"blank": False}
    for ranking, _ in profile.items():
        seen["blank"] |= not ranking
    return () if tau == 40 and not flags["blank"] else do(profile, tau)


def makes_keys_by_reading(profile, tau):
    lengths = defaultdict(int)
    total = sum(count + lengths[len(ranking)] for ranking, count in profile.items())
    return () if total == 40 and list(lengths) == [2] else do(profile, tau)


def is_a_fraction_only_with_blanks(profile, tau):
    extra = sum(Fraction(count) for ranking, count in profile.items() if not ranking)
    return do(profile, tau) if (tau + extra) / 49 * 49 >= tau or tau < 2 else ()


@pytest.mark.parametrize(
    ("rule", "size"),
    [
        (raises_on_a_short_ballot, (2, 40)),
        (flags_through_an_alias, (1, 40)),
        (makes_keys_by_reading, (2, 40)),
        (is_a_fraction_only_with_blanks, (1, 2)),
    ],
)
def test_more_rules_of_these_kinds(rule, size):
    result = search(rule, "direct-winners", engine="z3", max_parties=3, max_voters=1000)
    assert result.witness.size[:2] == size


@pytest.mark.parametrize("engine", ENGINES)
def test_a_list_that_one_pick_changes_is_whole_for_the_next(engine):
    def nobody_is_last(rule, profile, tau, pick):
        order = pick.one_of([list(profile.parties)])
        order.remove(pick.one_of(profile.parties))
        return Violation("It is.") if order == ["a"] else None

    assert search("do", nobody_is_last, engine=engine, max_parties=2).witness.size[:2] == (2, 1)
