"""A recording number computes what Python does, and its path covers only what runs alike."""

import copy
import math
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from slow_cases import slow_after

from axiomatics.concolic.numbers import Recording, recording_fractions
from axiomatics.concolic.path import RecordedPath
from axiomatics.concolic.polynomials import ONE, unknown

GRID = list(product(range(8), repeat=2))
FOLLOWED = """
    x + 2 * y - 3 > y
    5 - x <= -y
    x == y
    x != 2 * y
    bool(x - y)
    x * y >= 6
    (x + 1) ** 2 < y * y
    abs(x - y) > 2
    max(x, y, 3) - min(x, y) > 4
    sorted([(x, "a"), (y, "b")])[0][1]
    x / 2 > y
    x * 0.25 + 0.5 >= y
    x < float("inf")
    Fraction(x, y + 1) > Fraction(2, 3)
    Fraction(x, 3) + Fraction(y, 2) == 2
    Fraction(1, 2) * x <= y
    Fraction(3, 2) < x
    Fraction(x) / (y - 3) > 1
    Fraction(2, x) == Fraction(4, y)
    isinstance(x, int) and not isinstance(Fraction(x, 2), int) and x > y
    copy.deepcopy([x])[0] > y
    round(x) > y
    x.numerator > y.denominator
    x in (1, y, 5)
""".strip().splitlines()
WITH_NEW_UNKNOWNS = """
    x // 3 > y
    x % 3 == y
    divmod(x + y, 4)[1] > 1
    math.ceil(Fraction(x, 3)) == y
    math.floor(x / 4) < y
    round(Fraction(x, 2)) > y
    round(x / 4) == y
""".strip().splitlines()
CONCRETISED = """
    x // (y + 1) > 1
    x % (y + 1) == 0
    (x - 4) // 3 < -1
    len(range(x)) > 2
    len({x, y, 3})
    Counter([x, y]).most_common(1)[0][1]
    int(x) > 3
    math.sqrt(x) > 2
    x**3 > y
    x * y * x > 9
    x & 1 == 0
    1 << x > y
    len("a" * x) > y
    (x + 1).bit_length() > y
    Fraction(x, y + 1).denominator > 2
    round(Fraction(x, 3), 1) > y
    round(Fraction(-x, 2)) < -1
""".strip().splitlines()


def outcome(expression, x, y):
    try:
        return eval(expression.strip(), {**globals(), "copy": copy, "math": math}, {"x": x, "y": y})
    except ZeroDivisionError:
        return "raises"


def recorded(expression, x, y):
    path = RecordedPath({}, {}, math.inf)
    numbers = Recording(x, unknown("x"), ONE, path), Recording(y, unknown("y"), ONE, path)
    with recording_fractions():
        return outcome(expression, *numbers), path


def is_on(path, x, y):
    """Return whether some values of the path's own unknowns put this point on it."""
    inequalities = [step.inequality for step in path.steps]
    names = {n for each in inequalities for m in each.form.polynomial.terms for n in m}
    own = sorted(names - {"x", "y"})
    return any(
        all(
            each.is_met_by({"x": x, "y": y, **dict(zip(own, v, strict=True))})
            for each in inequalities
        )
        for v in product(range(5), repeat=len(own))
    )


@pytest.mark.parametrize("expression", FOLLOWED + CONCRETISED + slow_after(1, WITH_NEW_UNKNOWNS))
def test_every_point_on_a_path_gives_the_same_answer(expression):
    answers, is_concretised = {point: outcome(expression, *point) for point in GRID}, False
    for point in GRID:
        answer, path = recorded(expression, *point)
        assert (answer, path.unreliable) == (answers[point], "")
        assert is_on(path, *point)
        assert {answers[other] for other in GRID if is_on(path, *other)} == {answer}
        is_concretised |= bool(path.concretised)
    assert is_concretised == (expression in CONCRETISED)


@pytest.mark.parametrize("expression", ["x / 3 > y", "x / (y + 1) > 2", "0.1 * x > y", "x > 1e-12"])
def test_a_float_that_may_be_rounded_confirms_nothing(expression):
    answer, path = recorded(expression, 6, 2)
    assert answer == outcome(expression, 6, 2)
    assert "rounded" in path.unreliable


def test_fraction_is_itself_again_afterwards():
    original = vars(Fraction)["__new__"]
    with pytest.raises(KeyError), recording_fractions():
        assert (Fraction(2, 4), Fraction("1/3")) == (Fraction(1, 2), Fraction(1, 3))
        raise KeyError
    assert vars(Fraction)["__new__"] is original
    assert Counter([Fraction(2, 4)])[0.5] == 1
