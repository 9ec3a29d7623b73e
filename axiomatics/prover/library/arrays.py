"""Models of NumPy's functions. This is imported only when the user's code calls one.

NumPy itself works out shapes, types, broadcasting and views, on the stand-ins of `array_values.py`.
The interpreter does only the arithmetic on single items.
"""

import copy
import math
import operator
from contextlib import suppress
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number, cases_of
from axiomatics.prover.interpreter.run import Exit, Run
from axiomatics.prover.interpreter.values import DECLINED, Value
from axiomatics.prover.library.array_values import Call, cast
from axiomatics.prover.library.contents import concrete_items, kind_of
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.terms import TRUE
from axiomatics.prover.refusals import UNSTABLE_SORT

_KEYWORDS = {"axis", "dtype", "keepdims", "kind", "stable", "k", "copy", "shape", "fill_value"}
_MODELS: dict[object, Any] = {}


def call(run: Run, function: Any, /, *given: Value, **named: Value) -> Value:
    """Call a function of NumPy, or one of Python on a value of NumPy."""
    model = _MODELS.get(function, _elementwise if isinstance(function, np.ufunc) else None)
    # A model raises one of these for arguments that it does not cover.
    with suppress(ArithmeticError, KeyError, TypeError):
        if model and named.keys() <= _KEYWORDS:
            return model(run, function, *given, **named)
    shown = ", ".join(["..."] * len(given) + [f"{name}=..." for name in named])
    why = f"it calls {function.__name__}({shown}), which is not modelled for NumPy"
    return run.refuse(f"{why}; use indexing, arithmetic and sums, or tolist() and plain Python")


def _executed(run: Run, function: Value, /, *given: Value, **named: Value) -> Value:
    """Call a function that stands for one of NumPy, and merge its paths."""
    try:
        value = run.evaluate_if(TRUE, partial(run.call, function, *given, **named))
    except Exit as stop:
        if stop.raises(ZeroDivisionError):
            run.refuse("it divides by 0 with NumPy, which only warns; test for 0 first")
        raise TypeError if stop.raises(TypeError) else stop from None
    return run.refuse("it gives NumPy a set's order; sort it") if value is DECLINED else value


def _moving(data: Any, run: Run, function: Any, *given: Value, **named: Value) -> Value:
    """Model a function that only moves the items of its arguments at the positions `data`."""
    real = Call(run, function, data, *given, **named)
    codes = real.result_for(real.codes) if data else None
    real.write_back()
    return real.decode(real.sample, codes)


def _is_mask(run: Run, index: Value, shape: Any = None) -> bool:
    sample = Call(run, np.asarray, (0,), index).sample
    return bool(sample.dtype == np.bool_ and shape in (None, sample.shape))


def _assign(run: Run, function: Any, array: Value, index: Value, value: Value) -> Value:
    """Assign to items. One value under a mask needs no fork on the mask."""
    if kind_of(run, index) is np.ndarray and not Call(run, np.ndim, (0,), value).sample:
        target = Call(run, np.asarray, (0,), array).sample
        if _is_mask(run, index, target.shape):
            value = call(run, np.array, value, target.dtype)
            index, value = ..., call(run, np.where, index, value, array)
    return _moving((0, 2), run, function, array, index, value)


def _crossed(run: Run, function: Any, *given: Value) -> Value:
    """Model `np.ix_`, which gives views of its arguments unless they are masks."""
    rows = [call(run, np.flatnonzero, each) if _is_mask(run, each) else each for each in given]
    return _moving(range(len(rows)), run, function, *rows)


_OPERATORS = ("add", "sub", "mul", "truediv", "floordiv", "mod", "and", "or", "xor")
_IN_PLACE = {vars(operator)[f"__i{n}__"]: vars(operator)[f"__{n}__"] for n in _OPERATORS}
_ON_ITEMS: dict[object, Any] = {
    **{np.add: operator.add, np.subtract: operator.sub, np.multiply: operator.mul},
    **{np.divide: operator.truediv, np.floor_divide: operator.floordiv, np.mod: operator.mod},
    **{np.less: operator.lt, np.less_equal: operator.le, np.equal: operator.eq},
    **{np.greater: operator.gt, np.greater_equal: operator.ge, np.not_equal: operator.ne},
    **{np.bitwise_and: operator.and_, np.bitwise_or: operator.or_, np.bitwise_xor: operator.xor},
    **{np.negative: operator.neg, np.absolute: abs, np.logical_not: operator.not_},
    **{np.int64: int, np.float64: float},
    np.logical_and: lambda a, b: bool(a) & bool(b),
    np.logical_or: lambda a, b: bool(a) | bool(b),
    np.minimum: lambda a, b: a if a <= b else b,
    np.maximum: lambda a, b: a if a >= b else b,
    np.sign: lambda a: 1 if a > 0 else -1 if a < 0 else 0,
    np.isinf: lambda a: a in (math.inf, -math.inf),
    np.isfinite: lambda a: a not in (math.inf, -math.inf),
    np.where: lambda condition, a, b: a if condition else b,
    operator.invert: lambda a: not a if isinstance(a, bool) else -1 - a,
}
_ON_ITEMS |= {each: each for each in _ON_ITEMS.values()} | _IN_PLACE


def _on_items(run: Run, function: Any, kind: Any, *items: Value) -> Value:
    value = _executed(run, _ON_ITEMS[function], *items)
    return value if function in (np.minimum, np.maximum, np.where) else cast(run, value, kind)


def _elementwise(run: Run, function: Any, *given: Value) -> Value:
    if function is np.where and len(given) == 1:
        return call(run, np.nonzero, *given)
    real, made = Call(run, function, range(3), *given), None
    if len(given) > getattr(function, "nin", 3) or type(real.sample).__module__ != "numpy":
        raise TypeError
    if not real.is_known:
        kind, samples = real.sample.dtype.type, map(np.asarray, real.samples.values())
        is_test = kind is np.bool_ and function is not np.where
        kinds = [np.result_type(*samples).type if is_test else kind] * 3
        kinds[0] = np.bool_ if function is np.where else kinds[0]
        rows = (map(real.item, row, kinds) for row in np.broadcast(*real.codes.values()))
        made = real.added([_on_items(run, function, kind, *row) for row in rows], kind)
    if function not in _IN_PLACE or kind_of(run, given[0]) is not np.ndarray:
        return real.decode(real.sample, made)
    _assign(run, operator.setitem, given[0], ..., real.decode(real.sample.copy(), made))
    return given[0]


_FOLDS: dict[str, Any] = {"sum": np.add, "cumsum": np.add, "count_nonzero": np.add}
_FOLDS |= {"any": np.logical_or, "all": np.logical_and, "min": np.minimum, "max": np.maximum}
_FOLDS |= {"amin": np.minimum, "amax": np.maximum}


def _on_row(run: Run, name: str, row: list[Value], kind: Any, is_stable: bool) -> list[Value]:
    """Return the items of the result for one row along the axis."""
    places, key = tuple(range(len(row))), Model(lambda _, place: row[place])
    if name in ("argmin", "argmax"):
        return [_executed(run, min if name == "argmin" else max, places, key=key)]
    if name == "sort":
        return concrete_items(run, run.call(sorted, tuple(row)))
    if name == "argsort":
        # Unless the sort is stable, the order of ties depends on the processor.
        ties = sym.PermutedList(UNSTABLE_SORT + run.location, (places, (TRUE,) * len(row), None))
        return concrete_items(run, run.call(sorted, places if is_stable else ties, key=key))
    if name == "count_nonzero":
        row, kind = [cast(run, cast(run, each, np.bool_), np.intp) for each in row], np.intp
    if _FOLDS[name] is np.add and kind is np.float64:
        # The sum must be exact in any order of additions.
        finite = (as_number(v) for each in row for _, v in cases_of(each) if sym.is_number(v))
        grain = math.lcm(*(each.numerator.denominator for each in finite))
        row = [cast(run, each, kind, headroom=grain * len(row)) for each in row]
    so_far = list(accumulate(row, partial(_on_items, run, _FOLDS[name], kind)))
    return so_far if name == "cumsum" else so_far[-1:]


def _along(run: Run, function: Any, array: Value, axis: Value = ..., **named: Value) -> Value:
    """Model a function that works on each row along an axis, such as `sum` or `argsort`."""
    name = function.__name__
    axis = (-1 if "sort" in name else None) if axis is ... else axis
    real = Call(run, function, (0,), array, axis=axis, **named)
    settings, codes, result = real.samples, real.codes[0], real.sample
    if real.is_known and (name != "argsort" or not result.size):
        return real.decode(result)
    kind = np.asarray(settings[0] if name.startswith(("arg", "count")) else result).dtype.type
    is_stable = settings.get("kind") in ("stable", "mergesort") or bool(settings.get("stable"))

    def on_row(row: Any) -> Any:
        items = [real.item(code, kind) for code in row]
        return real.added(_on_row(run, name, items, kind, is_stable), np.asarray(result).dtype.type)

    is_flat = settings["axis"] is None or not np.ndim(codes)
    rows = (0, np.ravel(codes)) if is_flat else (settings["axis"], codes)
    return real.decode(result, np.apply_along_axis(on_row, *rows))


def _as_python(run: Run, function: Any, value: Value) -> Value:
    """Model a function such as `int`, which turns a single item into a value of Python."""
    real = Call(run, function, (0,), value)
    return real.sample if real.is_known else run.call(function, real.items[real.codes[0].item()][1])


def _attribute(run: Run, _: Any, owner: Value, name: str = "") -> Value:
    if name not in ("", "T", "shape", "ndim", "size", "dtype"):
        run.refuse(f"it uses .{name} of a NumPy value; use indexing, int() or tolist()")
    get = operator.attrgetter(name) if name else len
    return _moving((0,), run, get, owner) if name == "T" else Call(run, get, (0,), owner).sample


def _dot(a: Any, b: Any) -> Any:
    products = a * b if b.ndim == 1 else a[..., None] * b
    return products.sum(a.ndim - 1, dtype=products.dtype).copy()


def _product(run: Run, function: Any, a: Value, b: Value) -> Value:
    real = Call(run, function, (0, 1), a, b)
    if not all(1 <= np.ndim(each) <= 2 for each in real.samples.values()):
        raise TypeError
    a, b = call(run, np.asarray, a), call(run, np.asarray, b)
    return real.decode(real.sample) if real.is_known else _executed(run, _dot, a, b)


def _register(model: Any, names: str, *others: object) -> None:
    """Register a model for NumPy's functions and methods with these names, and for others."""
    found = (vars(each).get(n) for n in names.split() for each in (np, np.ndarray, np.generic))
    _MODELS.update(dict.fromkeys([*filter(None, found), *others], model))


def _rewrite(version: Any, names: str, *others: object) -> None:
    """Register a version in plain Python, which is executed symbolically."""
    _register(lambda run, _, *a, **k: _executed(run, version, *a, **k), names, *others)


_register(partial(_moving, ()), "zeros ones eye identity arange nonzero flatnonzero argwhere")
_register(partial(_moving, ()), "triu_indices tril_indices setdiff1d isin unique")
_register(partial(_moving, (0,)), "array asarray astype copy tolist item __getitem__", copy.copy)
_register(partial(_moving, (0,)), "transpose reshape ravel flatten flip delete repeat tile")
_register(partial(_moving, (0,)), "concatenate stack vstack hstack column_stack")
_register(partial(_moving, (0,)), "diag diagonal triu tril zeros_like ones_like")
_register(partial(_moving, (0, 1, "fill_value")), "full_like fill fill_diagonal append")
_register(partial(_moving, (1, "fill_value")), "full")
_register(_assign, "__setitem__")
_register(_crossed, "ix_")
_register(_elementwise, "", *_ON_ITEMS, operator.pow)
_register(_along, " ".join(_FOLDS) + " argmin argmax argsort", np.sort)
_register(_as_python, "", bool, int, float, round)
_register(_attribute, "__len__", getattr)
_register(_product, "dot matmul", operator.matmul)
_rewrite(lambda a, axis=None: np.sum(a, axis, dtype=float) / np.ones_like(a, int).sum(axis), "mean")
_rewrite(lambda a, b: np.ravel(a)[:, None] * np.ravel(b), "outer")
_rewrite(lambda a, item: (a == item).any(), "__contains__")
_rewrite(lambda a: (a[n] for n in range(len(a))), "__iter__")
_rewrite(lambda a: iter(a[::-1]), "", reversed)
