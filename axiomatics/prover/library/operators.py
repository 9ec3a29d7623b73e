"""Models of Python's operators. As in Python, most call a method of the left or right operand."""

import operator
from collections.abc import Callable
from enum import Enum, IntEnum
from functools import partial
from numbers import Complex
from types import NoneType
from typing import Any

from axiomatics.prover.interpreter import values as sym
from axiomatics.prover.interpreter.merging import as_number
from axiomatics.prover.interpreter.numbers import Number, simplest
from axiomatics.prover.interpreter.run import Run
from axiomatics.prover.interpreter.values import DECLINED, NOTHING, TEXT, Value
from axiomatics.prover.library import arithmetic, contents, prelude
from axiomatics.prover.library.arithmetic import is_numeric
from axiomatics.prover.library.contents import call_special, inherited, items_in, kind_of
from axiomatics.prover.library.native import call_natively, call_numpy, is_declaration, is_numpy
from axiomatics.prover.library.registry import models
from axiomatics.prover.logic.building import any_of, both, choice, same, truth
from axiomatics.prover.logic.terms import ONE, TRUE, ZERO, Formula, total

_MIRRORED = {"lt": "gt", "le": "ge", "gt": "lt", "ge": "le", "eq": "eq", "ne": "ne"}
_COPIED = (list, set, dict)
_BINARY = "add sub mul truediv floordiv mod pow and or xor lshift rshift matmul"


def _is_overridden(kind: type, *names: str) -> bool:
    return any(inherited(kind, name) is not inherited(int, name) for name in names)


def _either_side(run: Run, name: str, mirrored: str, a: Value, b: Value) -> Value:
    """Try the left operand's method and the right one's reflected method, in Python's order."""
    if is_numeric(a) != is_numeric(b) and isinstance(other := b if is_numeric(a) else a, Complex):
        # The other type's methods would not recognise a symbolic count as a number.
        if not isinstance(other, IntEnum) or _is_overridden(type(other), name, mirrored):
            run.refuse(f"it mixes numbers with a {type(other).__name__}; use int or Fraction")
        plain = (int(each) if each is other else each for each in (a, b))
        return run.call(getattr(operator, name), *plain)
    attempts = [(name, a, b), (mirrored, b, a)]
    if not (is_numeric(a) or is_numeric(b)):
        left, right = kind_of(run, a), kind_of(run, b)
        if issubclass(right, left) and inherited(right, mirrored) is not inherited(left, mirrored):
            attempts.reverse()
    for method, owner, other in attempts:
        # The methods of a number accept only numbers, and here the other side is none.
        result = NotImplemented if is_numeric(owner) else call_special(run, method, owner, other)
        if result is not NotImplemented:
            return result
    return NotImplemented


def _binary(name: str, in_place: bool, run: Run, a: Value, b: Value) -> Value:
    if is_numeric(a) and is_numeric(b):
        return arithmetic.calculate(run, name, a, b)
    a, b = run.split(a), run.split(b)
    if sym.is_plain(a) and sym.is_plain(b):
        return call_natively(run, getattr(operator, f"__{name}__"), a, b)
    if is_numeric(a) and is_numeric(b):
        return arithmetic.calculate(run, name, a, b)
    is_text = [each is TEXT or type(each) is str for each in (a, b)]
    if not is_text[0] and (is_numpy(run, a) or is_numpy(run, b)):
        return call_numpy(run, getattr(operator, f"__{'i' * in_place}{name}__"), a, b)
    if name == "add" and all(is_text):
        return TEXT
    if name == "mul" and any(is_text) and kind_of(run, b if is_text[0] else a) in (int, bool):
        return TEXT
    if (is_numeric(a) or type(a) is float) and (is_numeric(b) or type(b) is float):
        return arithmetic.with_infinity(run, name, a, b)
    if is_declaration(a) or is_declaration(b):
        return call_natively(run, getattr(operator, f"__{name}__"), a, b, declares=True)
    tries_in_place = in_place and not is_numeric(a)
    result = call_special(run, f"__i{name}__", a, b) if tries_in_place else NotImplemented
    if result is NotImplemented:
        result = _either_side(run, f"__{name}__", f"__r{name}__", a, b)
    return run.fail(TypeError, TEXT) if result is NotImplemented else result


def _compare(name: str, run: Run, a: Value, b: Value) -> Value:
    if (result := arithmetic.case_by_case(getattr(operator, name), a, b)) is not DECLINED:
        return result
    if name in ("eq", "ne") and sym.is_bool(a) and sym.is_bool(b):
        return sym.as_bool(same(truth(a), truth(b) if name == "eq" else ~truth(b)))
    if not (is_numeric(a) and is_numeric(b)):
        a, b = run.split(a), run.split(b)
    if all(is_numeric(each) or type(each) is float for each in (a, b)):
        if a != a or b != b:
            return name == "ne"
        below, over = arithmetic.is_less(a, b), arithmetic.is_less(b, a)
        tie = both(~below, ~over)
        return sym.as_bool(dict(lt=below, gt=over, le=~over, ge=~below, eq=tie, ne=~tie)[name])  # noqa: C408
    if is_numpy(run, a) or is_numpy(run, b):
        return call_numpy(run, getattr(operator, name), a, b)
    if TEXT is a or TEXT is b:
        run.refuse(_USES_TEXT)
    result = _either_side(run, f"__{name}__", f"__{_MIRRORED[name]}__", a, b)
    if result is not NotImplemented:
        return result
    if name not in ("eq", "ne"):
        run.fail(TypeError, TEXT)
    return sym.as_bool(truth(_is(run, a, b)) if name == "eq" else ~truth(_is(run, a, b)))


_USES_TEXT = "it decides by text that is made from counts or sets; use those themselves"

for _name in _BINARY.split():
    for _prefix in ("", "i"):
        _model = partial(_binary, _name, bool(_prefix))
        models(getattr(operator, f"__{_prefix}{_name}__"), takes_cases=True)(_model)
for _name in _MIRRORED:
    models(getattr(operator, _name), takes_cases=True)(partial(_compare, _name))
models(pow)(partial(_binary, "pow", False))


def holds(run: Run, function: Callable[..., Any], *arguments: Value) -> Formula:
    """Call a function, and return the condition that its result is true."""
    return truth(_bool(run, run.call(function, *arguments)))


def are_equal(run: Run, a: Value, b: Value) -> Formula:
    """Return the condition that a equals b as items of a container, where `is` implies `==`."""
    if type(a) is str is type(b):
        return truth(a == b)
    if a is b and not _may_be_text(a):
        return TRUE
    return holds(run, operator.eq, a, b)


def _may_be_text(value: Value) -> bool:
    """Return whether it contains TEXT, which is one value that stands for many strings."""
    return value is TEXT or any(map(_may_be_text, sym.parts_of(value)))


@models(object.__eq__)
def _same_object(run: Run, a: Value, b: Value) -> Value:
    return _is(run, a, b) or NotImplemented


@models(object.__ne__)
def _not_equal(run: Run, a: Value, b: Value) -> Value:
    result = call_special(run, "__eq__", a, b)
    return result if result is NotImplemented else _not(run, result)


for _name in ("lt", "le", "gt", "ge"):
    models(vars(object)[f"__{_name}__"])(lambda *_: NotImplemented)


@models(operator.is_, always=True)
def _is(run: Run, a: Value, b: Value) -> Value:
    if sym.is_bool(a) and sym.is_bool(b):
        return sym.as_bool(same(truth(a), truth(b)))
    if any(type(x) is sym.Ref and x.is_frozen and type(y) in _COPIED for x, y in ((a, b), (b, a))):
        run.refuse("it uses `is` on what a class inside it relies on; use ==")
    if type(a) is type(b) is sym.Ref and a is not b and a.origin and b.origin:
        is_same = a.origin == b.origin
        if None in (a.origin.arguments, b.origin.arguments) or (is_same and not a.origin.cache):
            run.refuse("it asks whether two objects from a cache are one; give them an __eq__")
        return is_same
    if any(type(each) in (NoneType, sym.Ref, bool, Formula) for each in (a, b)):
        return a is b
    if isinstance(a, Enum | type) or isinstance(b, Enum | type):
        return a is b if TEXT not in (a, b) else run.refuse(_USES_TEXT)
    if not any(type(each) in sym.ATOMS or _is_value(each) for each in (a, b)):
        return a is b
    are_constants = sym.is_constant(a) and sym.is_constant(b)
    if kind_of(run, a) is not kind_of(run, b) or (are_constants and a != b):
        return False
    return run.refuse("it compares values with `is`; use ==")


def _is_value(value: Value) -> bool:
    """Return whether the interpreter does not track the identity of such a value."""
    return isinstance(value, tuple | frozenset | sym.Node | Number | sym.StandIn)


@models(operator.is_not, always=True)
def _is_not(run: Run, a: Value, b: Value) -> Value:
    return _not(run, _is(run, a, b))


@models(bool, operator.truth, takes_cases=True)
def _bool(run: Run, value: Value) -> Value:
    if type(value) is Formula:
        return value
    if type(value) is sym.Cases and all(map(sym.is_constant, value.parts)):
        return sym.as_bool(any_of(guard for guard, each in value.cases if each))
    value = run.split(value)
    if type(value) in sym.ATOMS or type(value) in (tuple, frozenset):
        return bool(value)
    if type(value) in (Number, Formula):
        return sym.as_bool(~arithmetic.is_equal(as_number(value), as_number(0)))
    if value is TEXT:
        run.refuse(_USES_TEXT)
    if is_numpy(run, value):
        return call_numpy(run, bool, value)
    if (result := call_special(run, "__bool__", value)) is not NotImplemented:
        return result
    if found := items_in(run, value):
        return sym.as_bool(any_of(found.guards))
    size = call_special(run, "__len__", value)
    return size is NotImplemented or _bool(run, size)


@models(operator.not_, takes_cases=True)
def _not(run: Run, value: Value) -> Value:
    return sym.as_bool(~truth(_bool(run, value)))


@models(takes_cases=True)
def decide(run: Run, value: Value) -> bool:
    return run.decide(_bool(run, value))


@models(len)
def _len(run: Run, value: Value) -> Value:
    if not (found := items_in(run, value)):
        return contents.call_required(run, "__len__", value)
    known = ((guard, run.state.path.truth(guard)) for guard in found.guards)
    ones = (choice(guard, ONE, ZERO) if is_in is None else ZERO + is_in for guard, is_in in known)
    return simplest(Number(total(ones)))


@models(operator.contains, takes_cases=True)
def _contains(run: Run, owner: Value, item: Value) -> Value:
    if (result := arithmetic.case_by_case(operator.contains, owner, item)) is not DECLINED:
        return result
    owner = run.split(owner)
    if (result := call_special(run, "__contains__", owner, item)) is NotImplemented:
        return run.call(prelude.is_among, item, owner)
    return _bool(run, result)


@models(operator.getitem)
def _getitem(run: Run, owner: Value, key: Value) -> Value:
    if is_declaration(owner) and inherited(type(owner), "__members__") is NOTHING:
        return call_natively(run, operator.getitem, owner, key, declares=True)
    return contents.call_required(run, "__getitem__", owner, key)


@models(operator.setitem, takes_cases=True)
def _setitem(run: Run, owner: Value, key: Value, value: Value) -> Value:
    return contents.call_required(run, "__setitem__", run.split(owner), key, value)


@models(operator.delitem)
def _delitem(run: Run, owner: Value, key: Value) -> Value:
    return contents.call_required(run, "__delitem__", owner, key)
