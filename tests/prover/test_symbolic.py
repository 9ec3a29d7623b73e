"""Each symbolic part against what plain numbers do."""

import operator
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from axiomatics import Profile
from axiomatics.checking.clock import Clock
from axiomatics.model.domain import Domain
from axiomatics.prover import formula as f
from axiomatics.prover.counts import unknown_counts
from axiomatics.prover.linear import Values, combination, unknown, variable_of
from axiomatics.prover.numbers import Share, form_of, greater, number
from axiomatics.prover.products import cut, necessary
from axiomatics.prover.queries import AxiomExplorer
from axiomatics.prover.smtlib import script
from axiomatics.prover.solver import Solver, is_refuted, least
from axiomatics.prover.tracing import forest_of
from axiomatics.rules import load_rule

UNKNOWNS = [unknown(name) for name in "wxyz"]
small = st.integers(-3, 3)
constants = st.one_of(small, st.fractions(-3, 3, max_denominator=4))
points = st.tuples(*[st.integers(0, 9)] * 4)


def at(point):
    return Values(zip(map(variable_of, UNKNOWNS), point, strict=True))


def in_a_run(function):
    """The result of each path, with the conditions of that path."""
    explorer = AxiomExplorer(Clock(), {}, watched=False)
    return [(result, f.all_of(explorer.conditions)) for result in explorer.runs(function)]


def taken(paths, values):
    (result,) = (result for result, condition in paths if f.Truth(values)[condition])
    return result


@given(points, constants, constants.filter(bool))
def test_arithmetic_is_that_of_python(point, factor, divisor):
    def compute(w, x, y, z):
        mixed = factor * w - x + 2
        return [mixed // divisor, mixed % divisor, abs(y - z), 3 - w, (mixed // 2 + y) // 3]

    values = at(point)
    symbolic = taken(in_a_run(lambda: compute(*map(number, UNKNOWNS))), values)
    assert [form_of(each).value(values) for each in symbolic] == compute(*point)


@pytest.mark.parametrize("name", ["lt", "le", "eq", "ne", "ge", "gt"])
@given(point=points, factor=constants, bound=constants)
def test_comparisons_are_those_of_python(name, point, factor, bound):
    def compare(w, x, y, z):
        holds = getattr(operator, name)
        return [holds(factor * w + x, 2 * y + bound), holds(bound, z), holds(z, float("inf"))]

    assert taken(in_a_run(lambda: compare(*map(number, UNKNOWNS))), at(point)) == compare(*point)


@given(points, st.fractions(-1, 2, max_denominator=4))
def test_shares_compare_as_fractions_do(point, level):
    def comparisons(one, other, above):
        return [above(one, other), above(one, level), above(level, one)]

    shares = Share(*UNKNOWNS[:2]), Share(*UNKNOWNS[2:])
    ((formulas, _),) = in_a_run(lambda: comparisons(*shares, greater))
    exact = [Fraction(own, own + rest or 1) for own, rest in (point[:2], point[2:])]
    assert [f.Truth(at(point))[each] for each in formulas] == comparisons(*exact, operator.gt)


def test_each_fact_about_a_product_is_true_and_each_cut_forces_its_point():
    compared = f.product_above(*UNKNOWNS)
    grid = [at(point) for point in product(range(4), repeat=4)]
    truths = [f.Truth(values) for values in grid]
    assert all(truth[necessary(compared)] for truth in truths)
    for values, truth in zip(grid, truths, strict=True):
        fact = cut(compared, values)
        assert all(each[fact] for each in truths)
        misjudged = f.Truth(values)
        misjudged[compared] = not truth[compared]
        assert not misjudged[fact]


forms = st.builds(
    lambda factors, offset, halved: (
        combination(zip(UNKNOWNS, factors, strict=True), offset) * Fraction(1, 1 + halved)
    ).floor(),
    st.tuples(*[st.sampled_from([-1, 0, 1, 1])] * 4),
    small,
    st.booleans(),
)
formulas = st.recursive(
    forms.map(lambda form: f.at_least(form, 0)),
    lambda parts: st.one_of(
        parts.map(operator.invert),
        st.lists(parts, max_size=3).map(f.all_of),
        st.builds(f.either, parts, parts, parts),
    ),
    max_leaves=8,
)


@given(st.lists(formulas, min_size=1, max_size=3), st.booleans())
def test_the_solver_and_presolving_agree_with_trying_every_point(query, has_zeros):
    query.append(~f.above(combination((each, 1) for each in UNKNOWNS), 3))
    if has_zeros:
        query.append(f.equal(UNKNOWNS[0] + UNKNOWNS[1], 0))
    grid = map(at, product(range(4), repeat=4))
    models = [values for values in grid if f.Truth(values)[f.all_of(query)]]
    assert is_refuted(script(query), Clock()) == (not models)
    assert is_refuted(script(query, presolved=True), Clock()) == (not models)
    if models:
        solver, objective = Solver(Clock(), *query), UNKNOWNS[2] + UNKNOWNS[3] * 2
        best = least(objective, solver.model(f.at_least(objective + UNKNOWNS[0], 0)), solver.model)
        assert best.truth[f.all_of(query)]
        assert objective.value(best.values) == min(map(objective.value, models))


PARTIES = ("a", "b", "c")
RANKINGS = list(Domain().ballots(PARTIES))


@pytest.mark.parametrize("name", ["do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+"])
def test_a_tree_selects_what_its_rule_does(name):
    rule, counts, tau = (
        load_rule(name),
        unknown_counts("any", PARTIES, RANKINGS),
        unknown("any-tau"),
    )
    ((selects, _),) = in_a_run(lambda: forest_of(rule).selects(counts, number(tau)))

    @given(st.dictionaries(st.sampled_from(RANKINGS), st.integers(1, 6)), st.integers(0, 12))
    def agrees(ballots, threshold):
        values = Values({variable_of(counts[r]): count for r, count in ballots.items()})
        values[variable_of(tau)] = threshold
        traced = {party for party, formula in selects.items() if f.Truth(values)[formula]}
        assert traced == rule(Profile(ballots, PARTIES), threshold)

    agrees()
