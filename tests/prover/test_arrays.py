"""The models of NumPy give the values, types and views that NumPy gives, or else refuse."""

import copy
import math
import re
import statistics
import sys
import warnings
from collections import Counter
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random
from types import ModuleType

import numpy as np
import pytest
from prover import fuzzer
from slow_cases import slow_except

from axiomatics.clock import Clock
from axiomatics.prover import library
from axiomatics.prover.interpreter import numbers

WEIGHTS = np.array([3, 1])
_START = """
def probe(profile, tau):
    x, y = profile.scores(profile.parties).values()
    z = profile.scores({"a"})["a"]
    M = np.array([[x, y - z, 2], [tau, 0, z - tau]])
    v, f = np.array([y, tau, x]), np.array([0.5, y, x - tau])
"""
AGREED = """
    np.zeros(2), np.ones((1, 2), int), np.eye(2, dtype=bool), np.arange(3), np.full(2, x)
    np.zeros_like(M), np.ones_like(f), np.full_like(v, tau), np.full(shape=2, fill_value=x / 2)
    np.array([x > y, True]), np.array([x > y, tau]), np.array([x, 0.5], dtype=int), np.array([])
    (f - 0.5).astype(int), v.astype(bool), v.astype("float64"), (v > 1).astype(f.dtype)
    M[1], M[0, 1], M[:, ::-1], M[..., None], M[[1, 0], [0, 2]], M.T[2, 1], M[v.argmax() % 2]
    v[v > 1], M[:, v >= tau], M[np.ix_([1], v > 1)], M[np.ix_(np.arange(2), [2, 0])]
    M.shape, M.ndim, M.size, len(M), M.dtype, M.tolist(), v[0].item(), list(v), [*reversed(v)]
    M.reshape(3, 2), M.T.ravel(), np.flip(v), np.delete(v, 1), np.append(v, 0.5), np.tile(v, 2)
    np.concatenate([v, f]), np.vstack((M, v)), np.diag(v), np.diag(M), np.triu(M, k=1)
    M + v, M - tau, -M, abs(M), 2 * M, M // 2, M % 3, M / 2, f * 0.25, [1, 2, 3] + v, 1 - f
    M > v, M <= tau, v == f, v != y, np.less(f, 1), (1, 2, 3) == v[0], tau in v
    b = v > 1; c = f > 0; return b + c, b * c, b & c, b | c, b ^ c, ~b, b * x, b + 1, ~v[:0]
    b = v[0] > 1; c = f[2] > 0; return b + c, ~b, b is True, b + True, 1 + b, not b
    np.logical_and(v, f), np.logical_or(M, 0), np.logical_not(f), np.sign(M), np.sign(f)
    np.sign(x - y), np.sign(M) * tau, np.minimum(M, f), np.maximum(v, tau), np.abs(x - y)
    np.where(M > 0, M, 0.5), np.where(f - 0.25, 1, 2), np.where(v > 1), np.argwhere(v > tau)
    M.sum(), M.sum(0), np.sum(M > 0, axis=-1, keepdims=True), f.sum(), np.sum([x, y]), sum(v)
    M.min(), M.max(axis=1), np.amin(f), max(v), M.any(axis=0), np.all(M), (v > 1).max()
    M.argmax(), M.argmin(axis=0), np.argmax(v > 1), np.cumsum(M, axis=1), M.cumsum()
    np.sort(M), np.sort(M, axis=0), v.argsort(kind="stable"), sorted(f), np.count_nonzero(M)
    np.count_nonzero(f, axis=0), np.int64(f[2] - 0.5), np.float64(x), np.float64(v)
    v[v > tau].min()
    v[v > tau].sum(), v[:0].all(), v[0].sum(-1)
    M @ [1, 2, 3], WEIGHTS @ M, np.dot(M > 0, v > 1), np.outer(v, WEIGHTS), M.mean(axis=0)
    f[v > 1] = np.inf; return f, f.argmin(), f.max(), f + 1, -f, f > x, np.isinf(f), f.sum()
    np.isfinite(np.where(v > 1, -np.inf, v)), np.minimum(v, 10**18), np.maximum(f, -1e300)
    M[M < 0] = 0.5; v[[0, 0]] += tau; f[1:] = v[:2] > 1; return M, v, f
    v[v > 1] = v[v > 1] - 1; M[v[:2] > 1] = 7; return v, M
    np.fill_diagonal(M, -1); v.fill(y); return M, v
    row = M[0]; row += 1; M[0][1] = tau; return M, row
    w = v; w *= 2; u = v; u = u + 1; return v, w is v, u is v
    T = M.T; T[0, 1] = 9; c = M[:, [0]]; c[0] = 8; return M, T, c
    a = M.ravel(); a[0] = 7; b = M.T.ravel(); b[1] = 8; M.flatten()[2] = 9; return M
    F = M.T + 1; F.ravel()[0] = 7; F.T.ravel()[1] = 8; return F
    np.asarray(v)[0] = 7; np.asarray(v, dtype=float)[1] = 8; np.array(v)[2] = 9; return v
    copy.copy(v)[0] = 7; p, q = copy.deepcopy([v, v]); p[1] = 8; v.copy()[2] = 9; return v, q
    v[1:] = v[:-1]; M[:, :2] -= M[:, :2].T; return v, M
    return [v.__setitem__(2, 9) or each for each in v]
    items = [1, 2, 3]; other = items; items += v; return items, other
    i = v.argmax(); return "abc"[i], [4, 5, 6][i], [4, 5, 6][:i], {0: 1}.get(i), len(range(i))
    int(v[0]), float(f[1]), int(f[0]), round(f[2] + 0.5), isinstance(v[0], int), bool(v[:1])
    return sum(n * WEIGHTS[len(r) % 2] for r, n in profile.items() if r)
    return sum(n * np.array([len(r), 1]) for r, n in profile.items() if r)
    return sorted(range(3), key=lambda i: (-v[i], f[i])), Counter(np.sign(M[0]))[1]
    f[0] += x / 3; return f, f * 0.1, v / (tau + 1)
    v.astype(np.int32) * 3, 2 ** np.arange(3), np.setdiff1d(np.arange(3), [v.argmin()])
""".strip().splitlines()
RAISING = ["M[2]", "M + np.zeros(2)", "np.diag(M)[0] = 1", "bool(v)", "v[:0].argmin()"]
REFUSED = {
    "np.empty(2)": r"calls empty\(\.\.\.\)",
    "v.sum(where=v > 1)": r"calls sum\(\.\.\., where=\.\.\.\)",
    "np.add(v, 1, v)": "calls add",
    "np.concatenate([v[:1], v[:1]], 0, WEIGHTS.copy())": "an `out`",
    "v.sort()": "calls sort",
    "v += 0.5": "calls iadd",
    "v ** 2": "calls pow",
    "v / 0": "calls truediv",
    "v // (tau < 1)": "divides by 0",
    "np.array(profile.parties)": "type str",
    "np.array([Fraction(x, 2)])": "type Fraction",
    "v.astype(np.uint64)": "type uint64",
    "v.astype(np.float32)": "type float32",
    "np.full(2, np.nan)": "NaN",
    "(np.array([tau, tau]) / 3).sum()": "rounded floats",
    "np.array([tau]) * 2**60": "too large for NumPy",
    "np.array([tau, 1e18]).sum()": "too large for NumPy",
    "WEIGHTS[0] = 1": "keeps state",
    "WEIGHTS.T[::-1].fill(x)": "keeps state",
    "v.shape = 3, 1": r"sets \.shape",
    "v.flat": r"uses \.flat",
    "np.random.rand()": "is random",
    "np.random.default_rng(0)": "is random",
    "list(islice(v, v.argmax()))": "calls islice",
    "statistics.mean(v)": "int64 in mean",
    "math.floor(f[0])": "calls floor",
}


def shown(value):
    """Return the value in plain Python, with the class of each array and scalar."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tolist()
    if isinstance(value, np.generic):
        return type(value), value.item()
    return [shown(each) for each in value] if isinstance(value, list | tuple) else value


def compiled(lines):
    """Return a function that runs these statements, and shows the value of the last one."""
    *others, last = (each.strip() for each in lines.split(";"))
    last = last.removeprefix("return ")
    is_statement = " = " in last or " += " in last
    body = "; ".join([*others, last if is_statement else f"return shown(({last}))"])
    names = {each.__name__: each for each in (copy, math, statistics, Counter, Fraction, islice)}
    names |= {"np": np, "WEIGHTS": WEIGHTS, "shown": shown}
    exec(f"{_START}    {body}", names)
    return names["probe"]


def verdicts(lines):
    """Return what the comparison with NumPy says on some elections. It raises if they differ."""
    with warnings.catch_warnings(action="ignore"):
        return set(fuzzer.check_values(compiled(lines), Random(0), ("a", "b"), Clock()))


@pytest.mark.parametrize("lines", slow_except(AGREED[::2], AGREED), ids=str.strip)
def test_a_program_has_the_value_that_numpy_gives(lines):
    assert verdicts(lines) - {"agreed on an exception"} == {"agreed"}


@pytest.mark.parametrize("lines", RAISING)
def test_a_program_raises_what_numpy_raises(lines):
    assert verdicts(lines) == {"agreed on an exception"}


@pytest.mark.parametrize(("lines", "why"), REFUSED.items())
def test_what_is_not_modelled_is_refused(lines, why):
    (refusal,) = verdicts(lines)
    assert re.match(rf"refused: .*{why}", refusal)


def test_a_call_that_a_model_does_not_cover_is_named(monkeypatch):
    monkeypatch.setattr(fuzzer, "_BUG_IN_A_MODEL", "no such text")
    (refusal,) = verdicts('type("Tally", (), {"a": x})')
    assert re.search(r"modelled: type\(str, tuple, dict\), .*; pass it plain numbers", refusal)


WIDE = {
    "int64": "bool((v * 1000).sum() * 1000 > 0)",
    "int32": "bool((v.astype(np.int32) * 4)[1] > 0)",
    "floats": "w = v.astype(float); return bool(w[1] + 1 > w[1]), bool(w[1] == tau)",
    "sum of floats": "bool(np.array([tau, 0.25, -tau]).sum() > 0)",
    "Python's floats": "bool(np.array(tau * 4.0 + 1 - tau * 4.0) > 0)",
}
_LARGE_COUNTS = (10, 10**4, 10**9, 10**13, 2**54, 2**59)


@pytest.mark.parametrize("name", WIDE)
def test_an_election_is_refused_before_numpy_overflows_or_rounds(name, monkeypatch):
    monkeypatch.setattr(fuzzer, "_LARGEST_COUNTS", _LARGE_COUNTS)
    monkeypatch.setattr(fuzzer, "ELECTIONS", 40)
    agreed, refused = sorted(verdicts(WIDE[name]))
    assert agreed == "agreed"
    assert "too large for NumPy" in refused


_STATEMENTS = """
    {} = {} + {}|{} = {} - tau|{} = {} * 2|{} = {} > {}|{} = {} == {}|{} = -{}|{} = ~({} > 1)
    {} += {}|{} -= 1|{} *= {} > 0|{} = {} // 2|{} = {} / 2|{} = {} & {}|{} = abs({})
    {} = {}.T|{} = {}[::-1]|{} = {}[0]|{} = {}[..., 1:]|{} = {}[None]|{} = {}[..., [1, 0]]
    {} = {}.ravel()|{} = {}.reshape(-1, 1)|{} = {}.copy()|{} = np.asarray({})|{} = np.diag({})
    {}[0] = {}|{}[...] = {}|{}[..., -1] += 1|{}[{} > 1] = x|{}[{} <= y] = np.inf|{}.fill(0.5)
    {} = {}.sum(-1)|{} = {}.min(0)|{} = {}.max()|{} = {}.argmax(-1)|{} = {}.any(0)|{} = {}.all()
    {} = np.sign({})|{} = np.where({} > 1, {}, {})|{} = np.minimum({}, {})|{} = {}.cumsum()
    {} = {}.astype(int)|{} = {}.astype(float)|{} = {}.astype(bool)|{} = np.array([{}, {}])
    {} = {} if x > y else {}|{} = {} @ ({} > 1)|{} = [n * {} for _, n in profile.items()][0]
"""


def random_program(seed):
    random, forms = Random(seed), re.split(r"\s*[|\n]\s*", _STATEMENTS.strip())
    lines = [form.format(*random.choices("Mvfw", k=4)) for form in random.choices(forms, k=4)]
    return "; ".join([f"w = {random.choice(['M.T[:2]', 'M[1]', 'v > 1'])}", *lines, "M, v, f, w"])


@pytest.mark.slow
def test_random_programs_have_the_values_that_numpy_gives():
    said = Counter(each for seed in range(60) for each in verdicts(random_program(seed)))
    assert said["agreed"] > 30


BUGS = {
    "a view is a copy": ("if base is buffer and", "if False and", "row = M[0]; row += 1; M"),
    "a converted array is a view": (
        "and node_of(run, owner).label[0] is kind",
        "",
        "v[::-1].astype(float, copy=False)",
    ),
    "a result is always in C's order": (
        "np.empty_like(sample, np.intp)",
        "np.empty(sample.shape, np.intp)",
        "F = M.T + 1; F.ravel()[0] = 7; F",
    ),
    "a diagonal is writable": ("= bool(layout[3])", "= True", "np.diag(M)[0] = 1"),
    "an item keeps its type": ("value if own is kind else", "value if True else", "v[0] = 0.5; v"),
    "+= makes a new array": (
        "setitem, given[0]",
        "setitem, call(run, np.copy, given[0])",
        "w = v; w += 1; v",
    ),
    "a mask is ignored": ("np.where, index, value, array", "np.copy, value", "v[v > 1] = 0; v"),
    "~ on a bool is as on an int": ("not a if isinstance(a, bool) else ", "", "~(v > 1)"),
    "argmax takes the last": (
        "max, places, key=key)]",
        "max, places[::-1], key=key)]",
        "v.argmax()",
    ),
    "nothing overflows": ("run.decide(may_overflow(number, headroom))", "False", WIDE["int64"]),
    "all ints have 64 bits": ("2**50 // np.iinfo(kind).max", "1", WIDE["int32"]),
    "every float is exact": (
        "happened is FALSE and number.denominator is ONE and not _FINEST_GRAIN % grain",
        "True",
        "bool(np.array(tau * 0.1 * 3 / 0.3) == tau)",
    ),
}


@pytest.mark.parametrize("name", BUGS)
def test_a_planted_bug_is_caught(name, monkeypatch):
    right, wrong, lines = BUGS[name]
    monkeypatch.setattr(fuzzer, "_LARGEST_COUNTS", _LARGE_COUNTS if lines in WIDE.values() else [3])
    monkeypatch.setattr(fuzzer, "ELECTIONS", 40)
    assert any(each.startswith("agreed") for each in verdicts(lines))
    files = [Path(library.__file__).with_name(f"{each}.py") for each in ("array_values", "arrays")]
    assert sum(file.read_text("utf-8").count(right) for file in files) == 1
    for file in files:
        module = ModuleType(f"{library.__name__}.{file.stem}")
        exec(compile(file.read_text("utf-8").replace(right, wrong), file, "exec"), vars(module))
        monkeypatch.setitem(sys.modules, module.__name__, module)
        monkeypatch.setattr(library, file.stem, module)
    with pytest.raises(fuzzer.Mismatch):
        verdicts(lines)


_NEAR_A_FLOAT = [
    "n = tau * 2**54 + x; return [n + k >= 0.5 * (2 * n) for k in (-2, 0, 2)]",
    "n = -tau * 2**54 - x; return [n + k > float(n) for k in (-1, 0, 1)]",
    "return [(k < 0.1 * (10 * tau + 1) - 0.1, k > tau * 0.7 / 0.7) for k in (tau, tau + 1)]",
]


@pytest.mark.parametrize("lines", _NEAR_A_FLOAT)
def test_the_facts_about_a_float_among_ints_allow_what_python_does(lines):
    assert verdicts(lines) == {"agreed"}


def test_a_float_that_is_taken_for_its_exact_value_is_caught(monkeypatch):
    monkeypatch.setattr(numbers, "_half_steps", lambda number: number.numerator * 2)
    with pytest.raises(fuzzer.Mismatch):
        verdicts(_NEAR_A_FLOAT[0])
