import ast
import random
from fractions import Fraction

import pytest

from axiomatics import ArrayProfile, Profile
from axiomatics.rules import load_rule
from axiomatics.synthesis import grammar
from axiomatics.synthesis.candidates import Candidate, candidates


def elections(number, seed=0):
    chance = random.Random(seed)
    for _ in range(number):
        parties = chance.sample("abcde", chance.randint(1, 5))
        ballots = [
            (chance.sample(parties, chance.randint(0, len(parties))), chance.randint(1, 4))
            for _ in range(chance.randint(1, 7))
        ]
        profile = Profile(ballots, parties)
        yield profile, chance.randint(1, (profile.voters + 1) // 2)


def name(step):
    return step.name


@pytest.mark.parametrize("start", grammar.STARTS, ids=name)
def test_a_start_selects_a_feasible_set(start):
    rule = Candidate((start,)).written()
    outcomes = {rule(profile, tau) for profile, tau in elections(150)}
    assert (len(outcomes) > 1) == (start != grammar.NOBODY)


@pytest.mark.parametrize("step", grammar.STEPS, ids=name)
def test_a_step_keeps_the_set_feasible_and_sometimes_changes_it(step):
    changed = 0
    for start in grammar.NOBODY, grammar.DIRECT_WINNERS, grammar.leader(grammar.MENTIONS):
        before, after = Candidate((start,)).written(), Candidate((start, step)).written()
        changed += sum(before(*each) != after(*each) for each in elections(50))
    assert changed


def test_the_sieve_runs_the_same_rule_as_the_text():
    chosen = [*candidates()[:8], *random.Random(1).sample(candidates(), 150)]
    for seed, candidate in enumerate(chosen):
        rule = candidate.written()
        for profile, tau in elections(12, seed):
            assert candidate.select(profile, tau) == rule(profile, tau), candidate.source


def test_a_text_is_one_documented_function_with_its_own_name():
    assert len({each.name for each in candidates()[8:]}) == len(candidates()[8:])
    for candidate in [*candidates()[:8], *random.Random(2).sample(candidates(), 300)]:
        nodes = ast.walk(ast.parse(candidate.source))
        (function,) = (each for each in nodes if isinstance(each, ast.FunctionDef))
        assert function.name == candidate.name
        assert ast.get_docstring(function).endswith(".")


def test_the_papers_rules_come_first_and_then_the_shortest():
    for candidate in candidates()[:8]:
        assert candidate.source == candidate.file.read_text("utf-8")
        assert load_rule(candidate.name).function.__name__ == candidate.name
    assert (
        candidates()[8].source
        == 'def nobody(profile, tau):\n    """Select nobody."""\n    return set()\n'
    )
    plain = [each for each in candidates()[8:] if "best_feasible" not in each._code()]
    lines = [each._code().count("\n") for each in plain]
    assert lines == sorted(lines)


@pytest.mark.parametrize("step", [*grammar.STARTS, *grammar.STEPS], ids=name)
def test_a_rule_counts_weighted_ballots_as_arrays(step):
    steps = (step,) if step in grammar.STARTS else (grammar.DIRECT_WINNERS, step)
    rule = Candidate((grammar.ELIMINATION_ORDER, *steps)).written()
    for profile, tau in elections(4):
        halved = Profile([(r, Fraction(n, 2)) for r, n in profile.items()], profile.parties)
        assert rule(ArrayProfile.of(halved), Fraction(tau, 2)) == rule(profile, tau)
