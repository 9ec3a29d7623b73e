"""Each way to keep paths few and formulas small agrees with Python, and has its effect."""

import inspect
from random import Random
from textwrap import dedent

import pytest
from prover import fuzzer, test_logic
from prover.alone import search
from prover.samples import many_paths
from slow_cases import slow_after

from axiomatics.clock import Clock
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notions import solid_backers
from axiomatics.prover import encoding
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.interpreter import frames, merging
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.library.profiles import number
from axiomatics.prover.logic import building, one_hot
from axiomatics.prover.logic.terms import TRUE, Variable, nodes
from axiomatics.prover.outcomes import Outcomes
from axiomatics.rules import do_plus, stv_plus

THREE = party_names(3)


@pytest.fixture(autouse=True)
def _small_limits(monkeypatch):
    """Use with three parties what is otherwise kept for four."""
    monkeypatch.setattr(frames, "MOST_PATHS_APART", 10)
    monkeypatch.setattr(encoding, "PARTIES_FOR_A_CASE_SPLIT", 1)
    monkeypatch.setattr(fuzzer, "ELECTIONS", 60)


class Executed:
    def __init__(self, rule):
        self.case = SymbolicCase(THREE, Domain())
        self.run = Interpreter(Clock(), self.case.is_valid)
        counts, tau = self.case.forms[0]
        outcomes = Outcomes(self.run, rule)
        self.selects, self.errors = outcomes.of(counts, number(tau))
        self.case_split = outcomes.case_split(counts, number(tau))

    @property
    def if_then_elses(self):
        terms = nodes(self.selects.values())
        return [each for each in terms if isinstance(each, Variable) and each.condition is not None]


def check_rule(rule):
    executed = Executed(rule)
    for profile, tau in fuzzer.elections(Random(0), THREE):
        here = fuzzer.Election(executed.case, profile, tau)
        assert not any(map(here.allows, executed.errors.values()))
        assert {p for p in THREE if here.allows(executed.selects[p])} == set(rule(profile, tau))
        assert here.allows(executed.case_split)


def check_moved_ballots():
    said = fuzzer.check_values(many_paths.moved_ballots, Random(0), ("a", "b"), Clock())
    assert set(said) == {"agreed"}


@pytest.mark.parametrize(
    "rule",
    slow_after(
        4,
        [
            *(do_plus, many_paths.trimmed, many_paths.largest_feasible, many_paths.spare_vote),
            *(stv_plus, many_paths.swap_search, many_paths.nested_subsets, many_paths.lazy_subsets),
            *(many_paths.textbook_stv, many_paths.rebuilt_stv, many_paths.third_choice),
            *(many_paths.spare_if_in, many_paths.expanding, many_paths.shortlist),
        ],
    ),
    ids=lambda rule: rule.__name__,
)
def test_the_formulas_give_what_python_gives(rule):
    check_rule(rule)


def test_items_that_move_to_the_end_keep_their_order():
    check_moved_ballots()


def test_one_call_for_all_paths_saves_most_forks(monkeypatch):
    joint = Executed(do_plus).run.fork_counts.total()
    monkeypatch.setattr(frames, "_looping_function", lambda *_: None)
    assert 2 * joint < Executed(do_plus).run.fork_counts.total()


def test_a_crowded_loop_starts_again_and_has_few_paths():
    assert Executed(many_paths.largest_feasible).run.fork_counts.total() < 2**6


def test_tallies_are_flat_sums():
    assert not Executed(many_paths.textbook_stv).if_then_elses
    for rule in (many_paths.spare_vote, many_paths.spare_if_in):
        found = Executed(rule).if_then_elses
        assert found
        assert not any(part.forms for each in found for form in each.forms for part in form.terms)


def test_there_is_no_case_split_if_the_order_of_a_set_decides():
    def any_that_fits(profile, tau):
        return next(({p} for p in set(profile.parties) if profile.is_feasible({p}, tau)), set())

    assert Executed(any_that_fits).case_split is TRUE


@pytest.mark.parametrize(
    ("rule", "axiom"),
    slow_after(1, [("do", "weak-efficiency"), ("do+", "set-maximality"), ("gp", "clones")]),
)
def test_the_case_split_hides_no_witness(rule, axiom, monkeypatch):
    with_it = search(rule, axiom, engine="z3", max_parties=3)
    monkeypatch.setattr(encoding, "PARTIES_FOR_A_CASE_SPLIT", 4)
    assert with_it.minimal
    assert with_it.witness == search(rule, axiom, engine="z3", max_parties=3).witness


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "axiom"),
    [(many_paths.spare_vote, "direct-winners"), (many_paths.largest_feasible, "set-maximality")],
)
def test_four_parties_are_within_reach(rule, axiom):
    result = search(rule, axiom, engine="z3", max_parties=4)
    assert (result.verdict, result.scope) == ("holds", (4, None))


def test_solid_backers_takes_keywords():
    def backed(profile, tau):
        return [p for p in THREE if solid_backers(profile=profile, coalition={p}) >= tau]

    check_rule(backed)


def running_totals():
    test_logic.check_running_totals(test_logic.SEEDS)


def picked_ballots():
    test_logic.check_picked_ballots(range(10))


BUGS = {
    "a joint call mixes up its callers": (
        (frames.Frame._joint_call, "zip(guards, values,", "zip(guards[::-1], values,"),
        lambda: check_rule(do_plus),
    ),
    "a joint call forgets the keyword defaults": (
        (frames.cells_and_defaults, "function.__kwdefaults__ or {}", "{}"),
        lambda: check_rule(many_paths.trimmed),
    ),
    "a call starts again with the variables that it has changed": (
        (
            frames.Frame._first_threads,
            "[Thread(at, list(stack), dict(names), state)]",
            "[self._start]",
        ),
        lambda: check_rule(many_paths.shortlist),
    ),
    "the case split leaves out the empty outcome": (
        (Outcomes.case_split, "in outcomes.items()", "in outcomes.items() if each"),
        lambda: check_rule(do_plus),
    ),
    "an item is paired with an earlier one": (
        (merging._aligned, "i, j = i + 1, j + 1", "i, j = i + 1, j"),
        check_moved_ballots,
    ),
    "a value is 0 where its key is present": (
        (merging._as_summand, "numbers.chosen(guard,", "numbers.chosen(~guard,"),
        lambda: check_rule(many_paths.spare_vote),
    ),
    "a number that is added twice counts once": (
        (building.choice, " and both(each.condition, condition) is FALSE", ""),
        running_totals,
    ),
    "any ballot that is cast is left out of a condition": (
        (building._new_choice, "left.terms.keys() <= c.support", "c.support"),
        running_totals,
    ),
    "one ballot that nobody casts stands for several": (
        (building._is_among, "unknowns <= others", "not unknowns.isdisjoint(others)"),
        running_totals,
    ),
    "a picked ballot adds its weight only if no other weighs more": (
        (one_hot._levels, "weight >= k", "weight > k or weight == max(higher)"),
        picked_ballots,
    ),
    "a picked ballot has the weights of a sum without its factor": (
        (one_hot._spelt_out, "(_spelt_out(v.forms[0]), k)", "(_spelt_out(v.forms[0]), 1)"),
        picked_ballots,
    ),
}


def forget_terms():
    for cached in (building.choice, building._conjunction, building._nonnegative):
        cached.cache_clear()
    one_hot._spelt_out.cache_clear()


@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_quotes_the_source(bug):
    (function, right, _), _ = BUGS[bug]
    assert inspect.getsource(inspect.unwrap(function)).count(right) == 1


@pytest.mark.slow
@pytest.mark.parametrize("bug", BUGS)
def test_a_planted_bug_is_caught(bug, monkeypatch, request):
    (function, right, wrong), check = BUGS[bug]
    function = inspect.unwrap(function)
    source, made = dedent(inspect.getsource(function)), {}
    exec(source.replace(right, wrong), function.__globals__, made)
    monkeypatch.setattr(function, "__code__", inspect.unwrap(made[function.__name__]).__code__)
    forget_terms()
    request.addfinalizer(forget_terms)
    with pytest.raises(AssertionError):
        check()
