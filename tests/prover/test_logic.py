"""Formulas, their rewritings and the solver, against trying every small point."""

import operator
from fractions import Fraction
from itertools import pairwise, product
from random import Random

import pytest

from axiomatics.clock import Clock
from axiomatics.model.domain import Domain
from axiomatics.prover.counts import unknown_counts
from axiomatics.prover.flows import on_flows
from axiomatics.prover.interpreter.states import PathCondition
from axiomatics.prover.logic import building as b
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.one_hot import OneHotWriter
from axiomatics.prover.logic.products import cut, is_nonlinear, necessary
from axiomatics.prover.logic.smtlib import Writer, script
from axiomatics.prover.logic.solver import IncrementalSolver, is_refuted, least
from axiomatics.prover.logic.terms import ZERO, combination, nodes, total, unknown, variable_of

UNKNOWNS = [unknown(name) for name in "xyz"]
LARGEST = 3
POINTS = list(product(range(LARGEST + 1), repeat=3))
IN_THE_BOX = b.all_of(~b.above(each, LARGEST) for each in UNKNOWNS)
SEEDS = range(150)


def at(point):
    return Values(zip(map(variable_of, UNKNOWNS), point, strict=True))


def built(build, plain, *parts):
    """A term, and its value at every point as plain Python has it."""
    terms, columns = zip(*parts, strict=True)
    return build(*terms), [plain(*row) for row in zip(*columns, strict=True)]


def number(random, depth, is_linear=False):
    if not depth:
        n = random.randrange(4)
        return (UNKNOWNS[n], [p[n] for p in POINTS]) if n < 3 else (ZERO + 2, [2] * len(POINTS))
    x, y = (number(random, random.randrange(depth), is_linear) for _ in "xy")
    k = random.choice([-2, 0, 3, Fraction(1, 2)])
    makers = [
        lambda: built(operator.add, operator.add, x, y),
        lambda: built(lambda x, y: x * k - y + 1, lambda x, y: x * k - y + 1, x, y),
        lambda: built(b.named, operator.pos, x),
        lambda: built(lambda x: b.quotient(x, ZERO + 3), lambda x: x // 3, x),
        lambda: built(b.choice, pick, claim(random, depth - 1, is_linear), x, y),
        lambda: built(b.choice, pick, claim(random, 0), x, (ZERO, [0] * len(POINTS))),
        lambda: built(b.product, operator.mul, x, y),
        lambda: built(
            lambda x, y: b.quotient(x, y + 1), lambda x, y: x // (y + 1), x, number(random, 0)
        ),
    ]
    return random.choice(makers[:-2] if is_linear else makers)()


def pick(condition, then, otherwise):
    return then if condition else otherwise


def claim(random, depth, is_linear=False):
    if not depth:
        x, y, k = number(random, 0), number(random, 0), random.choice([0, 1])
        is_cast = built(lambda x, y: b.above(x + y * k, 0), lambda x, y: x + y * k > 0, x, y)
        return random.choice([is_cast, built(operator.inv, operator.not_, is_cast)])
    x, y = (number(random, random.randrange(depth + 1), is_linear) for _ in "xy")
    f, g, h = (claim(random, random.randrange(depth), is_linear) for _ in "fgh")
    makers = [
        lambda: built(b.at_least, operator.ge, x, y),
        lambda: built(b.above, operator.gt, x, y),
        lambda: built(b.equal, operator.eq, x, y),
        lambda: built(lambda x: b.equal(x, 1), lambda x: x == 1, x),
        lambda: built(lambda *all_: b.all_of(all_), lambda *all_: all(all_), f, g, h),
        lambda: built(lambda *any_: b.any_of(any_), lambda *any_: any(any_), f, g, h),
        lambda: built(b.either, pick, f, g, h),
        lambda: built(b.same, operator.eq, f, g),
        lambda: built(b.implies, operator.le, f, g),
        lambda: built(
            b.product_above, lambda p, q, r, s: p * q > r * s, x, number(random, 0), y, x
        ),
    ]
    return random.choice(makers[:-1] if is_linear else makers)()


def test_building_keeps_the_meaning_and_the_bounds():
    points = list(map(at, POINTS))
    for seed in range(600):
        (form, numbers), (formula, truths) = number(Random(seed), 3), claim(Random(seed), 3)
        assert [values[form] for values in points] == numbers, seed
        assert [values[formula] for values in points] == truths, seed
        assert form.bounds[0] <= min(numbers) <= max(numbers) <= form.bounds[1], seed


def guard(random):
    """A condition as a loop over ballots makes them: some are cast, and others are not."""
    literals = [claim(random, random.choice([0, 0, 0, 1]), True) for _ in range(3)]
    return built(
        lambda *all_: b.all_of(all_), lambda *all_: all(all_), *literals[: random.randint(1, 3)]
    )


def check_running_totals(seeds):
    """Add one number under several conditions, and keep the condition that it was added at all."""
    points = list(map(at, POINTS))
    never, always = (b.truth(False), [False] * len(POINTS)), (b.truth(True), [True] * len(POINTS))
    for seed in seeds:
        random = Random(seed)
        added = built(operator.add, operator.add, number(random, 0), number(random, 1, True))
        so_far, was_added = (ZERO, [0] * len(POINTS)), never
        for _ in range(3):
            outer, inner = guard(random), random.choice([guard(random), always])
            is_first = built(lambda f, g: b.both(f, ~g), lambda f, g: f and not g, outer, was_added)
            outer, more = random.choice([outer, is_first]), always
            larger = built(operator.add, operator.add, so_far, added)
            for condition in (inner, outer):
                larger = built(b.choice, pick, condition, larger, so_far)
                more = built(b.either, pick, condition, more, was_added)
            so_far, was_added = larger, more
            for term, column in (so_far, was_added):
                assert [values[term] for values in points] == column, seed


def test_running_totals_keep_their_meaning():
    check_running_totals(SEEDS)


def test_a_sum_that_is_added_at_the_first_ballot_cast_is_that_sum():
    every, so_far, none_yet = total(UNKNOWNS), ZERO, b.truth(True)
    for each in UNKNOWNS:
        so_far = b.choice(b.both(none_yet, b.above(each, 0)), so_far + every, so_far)
        none_yet = b.both(none_yet, ~b.above(each, 0))
    assert so_far is every


def test_multiples_of_a_sum_share_its_comparisons():
    x, y, z = UNKNOWNS
    assert b.at_least(b.named(x * 2 + y * 2), z * 2) is b.at_least(b.named(x + y), z)


@pytest.mark.parametrize("names_conjunctions", [False, True])
def test_an_assumption_binds_only_the_call_that_makes_it(names_conjunctions):
    writer = Writer(names_conjunctions=names_conjunctions)
    solver = IncrementalSolver(Clock(), IN_THE_BOX, writer=writer)
    claims = [claim(Random(seed), 2, is_linear=True) for seed in range(40)]
    for (f, fs), (g, gs) in pairwise(claims):
        assert solver.is_satisfiable(f, g) == any(map(operator.and_, fs, gs))


def test_substituting_is_evaluating_elsewhere():
    x, y, z = UNKNOWNS
    new = dict(zip(map(variable_of, UNKNOWNS), (y, ZERO, z), strict=True))

    def unknowns(form):
        return combination((new[each], k) for each, k in form.terms.items() if not each.forms)

    for seed in SEEDS:
        formula, truths = claim(Random(seed), 3)
        (moved,) = b.substitute([formula], unknowns)
        assert variable_of(x) not in nodes([moved])
        assert [at(p)[moved] for p in POINTS] == [
            truths[POINTS.index((*p[1:2], 0, p[2]))] for p in POINTS
        ]


def test_what_a_path_decides_without_the_solver_is_true():
    glances = 0
    for seed in range(1500):
        random = Random(seed)
        (f, fs), (g, gs), (h, hs) = (claim(random, random.randrange(2), True) for _ in "fgh")
        if (known := PathCondition(PathCondition(PathCondition(), f), g).truth(h)) is not None:
            glances += 1
            assert all(h == known for f, g, h in zip(fs, gs, hs, strict=True) if f and g), seed
    assert glances > 300


def test_the_solver_finds_the_least_point_or_none():
    objective = combination(zip(UNKNOWNS, (16, 4, 1), strict=True))
    for seed in SEEDS:
        formula, truths = claim(Random(seed), 3, is_linear=True)
        solver = IncrementalSolver(Clock(), IN_THE_BOX, formula)
        assert is_refuted(script([IN_THE_BOX, formula]), Clock()) != any(truths), seed
        if any(truths):
            best = least(objective, solver.solve(), solver.solve)
            assert best.values[objective] == truths.index(True), seed


def test_facts_about_products_are_true_everywhere():
    points, checked = list(map(at, POINTS)), 0
    for seed in SEEDS:
        random = Random(seed)
        for term in filter(is_nonlinear, nodes([claim(random, 2)[0]])):
            facts = b.all_of([necessary(term), *(cut(term, v) for v in random.sample(points, 4))])
            assert all(values[facts] for values in points), seed
            checked += 1
    assert checked > 20


def test_cuts_lead_to_a_true_model_or_to_none():
    for seed in SEEDS:
        formula, truths = claim(Random(seed), 2)
        solver = IncrementalSolver(Clock(), IN_THE_BOX, formula)
        for _ in range(10 * len(POINTS)):
            if not (model := solver.solve()) or model.values[formula]:
                break
            solver.add(*model.cuts())
        assert bool(model) == any(truths), seed
        assert not model or model.values[formula], seed


@pytest.mark.parametrize("parties", [tuple("abc"), tuple("abcd")])
def test_flows_have_a_model_exactly_if_ballots_do(parties):
    counts, queries, verdicts = unknown_counts("n", parties, Domain().ballots(parties)), [], []
    for seed in range(60):
        random = Random(seed)
        sets = [sorted(random.sample(parties, random.randint(1, len(parties)))) for _ in range(5)]
        forms = [random.choice([*counts.scores(tuple(each)).values()]) for each in sets]
        forms += [total(n * len(r) for r, n in counts.forms.items()), counts[parties[:2]]]
        query = [b.equal(form, random.randrange(4)) for form in random.sample(forms, 3)]
        query.append(b.equal(counts.voters, 3))
        queries.append(query)
        verdicts.append(is_refuted(script(query), Clock()))
        assert is_refuted(script(*on_flows(query)), Clock()) == verdicts[-1], seed
    assert set(verdicts) == {True, False}
    assert [is_refuted(script(each), Clock()) for each in on_flows(*queries)] == verdicts


def with_picked_ballots(random, ballots):
    """Return a random claim on sums of two picked ballots and the unknowns."""
    forms = [*UNKNOWNS, *(form for each in ballots for form in each.forms.values())]

    def summed():
        picked = random.sample(forms, 5)
        return b.named(
            combination(((f, random.randint(-2, 3)) for f in picked), random.randrange(3))
        )

    def compared():
        return b.at_least(summed() + summed(), summed() + random.randint(-2, 2))

    chosen = b.choice(compared(), summed(), summed())
    return b.any_of([b.both(compared(), ~compared()), b.equal(chosen, summed())])


def check_picked_ballots(seeds):
    """Compare the solver with plain evaluation, at each pair of ballots and a random point."""
    ballots = [unknown_counts(name, tuple("ab"), Domain().ballots(tuple("ab"))) for name in "vw"]
    for seed in seeds:
        random = Random(seed)
        formula = with_picked_ballots(random, ballots)
        solver = IncrementalSolver(Clock(), writer=OneHotWriter(each.voters for each in ballots))
        for cast in product(*(each.forms.values() for each in ballots)):
            point = {form: random.randrange(3) for form in UNKNOWNS} | dict.fromkeys(cast, 1)
            values = Values({variable_of(form): n for form, n in point.items()})
            fixed = b.all_of(b.equal(form, n) for form, n in point.items())
            claimed = formula if values[formula] else ~formula
            assert not solver.is_satisfiable(fixed, ~claimed), seed
            assert (solution := solver.solve(fixed, claimed)), seed
            assert [solution.values[each.voters] for each in ballots] == [1, 1]
            assert all(solution.values[form] == n for form, n in point.items())


def test_picked_ballots_mean_the_same_as_booleans():
    check_picked_ballots(range(10))


def test_a_long_conjunction_is_simplified_without_going_as_deep():
    x, y, _ = UNKNOWNS
    known, values = b.above(x, 5), [b.above(y + x * n, n) for n in range(1, 1500)]
    joined = b.all_of([known, *(~b.both(known, each) for each in values)])
    assert joined is b.all_of([known, *(~each for each in values)])


def test_a_condition_that_is_named_twice_leaves_each_name_unique():
    x, y, z = map(unknown, "xyz")
    chosen = b.choice(b.both(b.at_least(x, 2), b.at_least(y, 2)), x, z)
    formula = b.both(~b.at_least(x, 5), b.at_least(chosen, 4))
    solver = IncrementalSolver(Clock(), formula, writer=Writer(names_conjunctions=True))
    assert solver.is_satisfiable()
    assert not solver.is_satisfiable(~b.at_least(x, 4), ~b.at_least(z, 4))


def test_a_backed_negation_keeps_its_one_name():
    x, y, z = UNKNOWNS
    claimed = b.backed(~b.both(b.above(x, 1), b.above(y, 1)), b.above(z, 1), "a fact")
    formula = b.both(claimed, b.any_of([b.above(z, 5), b.above(x, 1), b.above(y, 7)]))
    solver = IncrementalSolver(Clock(), formula, writer=Writer(names_conjunctions=True))
    assert solver.is_satisfiable(b.above(x, 1))
    assert not solver.is_satisfiable(b.above(x, 1), b.above(y, 1))
    assert not solver.is_satisfiable(~b.above(z, 1))
