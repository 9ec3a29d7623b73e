"""A number that records each comparison made of it.

Python computes every value itself. The number only carries a formula for that value, in terms of
the election's counts, so that a comparison can be recorded as an inequality.
"""

from __future__ import annotations

import operator
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from hashlib import sha256
from math import isfinite
from numbers import Number
from typing import Any

from axiomatics.concolic.path import RecordedPath
from axiomatics.concolic.polynomials import (
    ONE,
    Polynomial,
    add,
    at_least,
    cancel,
    constant,
    multiply,
    unknown,
)

_WORK_OF_AN_OPERATION = 3
_HIGHEST_DEGREE = 2
_EXACT_DIVISORS = [constant(2**power).terms for power in range(11)]
"""Dividing a sum of counts by one of these gives a float that is not rounded."""
_patching = threading.RLock()


def _as_recording(value: Any, path: RecordedPath) -> Recording | None:
    """Return the value as a recording number, or None if it is no finite int, Fraction or float."""
    kind = type(value)
    if kind is Recording:
        return value  # type: ignore[no-any-return]
    if kind is int or kind is bool:
        return Recording(value, constant(int(value)), ONE, path)
    if kind is Fraction or (kind is float and isfinite(value)):
        near = value if kind is Fraction else Fraction(value).limit_denominator(10**9)
        if near != value:
            path.mark_unreliable("floats are rounded")
        return Recording(value, constant(near.numerator), constant(near.denominator), path)
    return None


def true_value(number: Any) -> Any:
    """Return the plain value, for code that needs one, and restrict the path to that value.

    Concolic testing calls this concretisation. It costs coverage, but never correctness.
    """
    if type(number) is not Recording:
        return number
    path, value = number.path, number.value
    steps = len(path.steps)
    if type(value) is float and not isfinite(value):
        path.mark_unreliable("floats overflow")
    else:
        number.equals(_as_recording(value, path))
    if len(path.steps) > steps and not path.concretised:
        path.concretised = f"the code needs the true value of a count{path.users_line()}"
    return value


def _binary(
    compute: Callable[[Any, Any], Any], follow: Callable[[Any, Any, Any], Any] | None = None
) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """Return the method for a binary operator, and its reflected method.

    `follow` builds the result's formula from both operands and the value that Python computed.
    Without it, or if it returns None, the operands are concretised.
    """

    def apply(left: Any, right: Any, path: RecordedPath) -> Any:
        path.spend(_WORK_OF_AN_OPERATION)
        one, other = _as_recording(left, path), _as_recording(right, path)
        if one is None or other is None:
            if not isinstance(left if one is None else right, Number):
                return NotImplemented
        elif follow:
            if follow is _quotient or follow is _floor_quotient or follow is _remainder:
                # Whether the division raises depends on the divisor's sign.
                other.equals(Recording(0, constant(0), ONE, path))
            result = follow(one, other, compute(one.value, other.value))
            if result is not None:
                return result
        return compute(true_value(left), true_value(right))

    return (
        lambda self, other: apply(self, other, self.path),
        lambda self, other: apply(other, self, self.path),
    )


def _ratio(value: Any, top: Polynomial, bottom: Polynomial, path: RecordedPath) -> Recording | None:
    """Return the number `top / bottom`, or None if its degree is too high for the solver."""
    if bottom is not ONE:
        path.spend(_WORK_OF_AN_OPERATION + len(top.terms) // 2)
        top, bottom = cancel(top, bottom)
        if max(top.degree, bottom.degree) > _HIGHEST_DEGREE:
            return None
    if type(value) is float and not (bottom.terms in _EXACT_DIVISORS and top.degree <= 1):
        path.mark_unreliable("floats are rounded")
    return Recording(value, top, bottom, path)


def _times(one: Polynomial, other: Polynomial, path: RecordedPath) -> Polynomial:
    path.spend(len(one.terms) * len(other.terms) // 3)
    return multiply(one, other)


def _sum(one: Recording, other: Recording, value: Any, sign: int = 1) -> Recording | None:
    path = one.path
    if one.bottom is other.bottom:
        return _ratio(value, add(one.top, other.top, sign), one.bottom, path)
    top = add(_times(one.top, other.bottom, path), _times(other.top, one.bottom, path), sign)
    return _ratio(value, top, _times(one.bottom, other.bottom, path), path)


def _product(one: Recording, other: Recording, value: Any) -> Recording | None:
    path = one.path
    if one.top.degree + other.top.degree > _HIGHEST_DEGREE:
        return None
    return _ratio(value, _times(one.top, other.top, path), multiply(one.bottom, other.bottom), path)


def _quotient(one: Recording, other: Recording, value: Any) -> Recording | None:
    sign = constant(1 if other.value > 0 else -1)
    inverse = Recording(None, multiply(sign, other.bottom), multiply(sign, other.top), one.path)
    return _product(one, inverse, value)


def _floor_quotient(one: Recording, other: Recording, value: Any) -> Recording | None:
    exact = _quotient(one, other, Fraction(one.value) / Fraction(other.value))
    return None if exact is None else _floor(exact, value)


def _remainder(one: Recording, other: Recording, value: Any) -> Recording | None:
    return None if type(value) is float else _as_recording(one - (one // other) * other, one.path)


def _floor(number: Recording, value: Any) -> Recording:
    """Return the number rounded down, given the `value` that Python computed for that."""
    top, bottom, path = number.top, number.bottom, number.path
    if bottom is ONE:
        return Recording(value, top, ONE, path)
    if bottom.degree or value < 0 or not number >= 0:
        # The path covers the elections on which the result is this very one.
        whole = Recording(int(value), constant(int(value)), ONE, path)
        number.is_at_least(whole), number.is_at_least(whole + 1)
        path.concretised = path.concretised or f"the code divides by a count{path.users_line()}"
        return Recording(value, whole.top, ONE, path)
    # A new unknown q stands for the result, with bottom * q <= top < bottom * (q + 1).
    terms = repr((sorted(top.terms.items()), bottom.terms))
    result = unknown(f"floor.{sha256(terms.encode()).hexdigest()[:16]}")
    low = multiply(bottom, result)
    for inequality in (at_least(top, low), at_least(add(low, bottom, 1), add(top, ONE, 1))):
        if inequality:
            path.defined(inequality)
    return Recording(value, result, ONE, path)


def _comparison(
    compare: Callable[[Any, Any], bool], record: Callable[[Any, Any], bool]
) -> Callable[..., Any]:
    def method(self: Recording, other: Any) -> Any:
        if (number := _as_recording(other, self.path)) is not None:
            return record(self, number)
        if type(other) is float:
            return compare(self.value, other)
        return compare(true_value(self), other) if isinstance(other, Number) else NotImplemented

    return method


def _on_true_value(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *others: function(true_value(self), *map(true_value, others))


class Recording:
    """A `value` with its formula `top / bottom` in the unknown counts. `bottom` is positive."""

    __slots__ = ("bottom", "path", "top", "value")

    def __init__(self, value: Any, top: Polynomial, bottom: Polynomial, path: RecordedPath) -> None:
        self.value, self.top, self.bottom, self.path = value, top, bottom, path

    def is_at_least(self, other: Recording) -> bool:
        """Compare two numbers and record the answer. Every comparison goes through here."""
        path, left, right = self.path, self.top, other.top
        path.spend(_WORK_OF_AN_OPERATION)
        if self.bottom is not other.bottom:
            left, right = _times(left, other.bottom, path), _times(right, self.bottom, path)
        answer = bool(self.value >= other.value)
        if inequality := at_least(left, right):
            path.compared(inequality, answer)
            # Rounding decides an exact tie, so a tie gets a path of its own.
            if path.unreliable and answer and (reverse := at_least(right, left)):
                path.compared(reverse, other.value >= self.value)
        return answer

    def equals(self, other: Any) -> bool:
        return self.is_at_least(other) and other.is_at_least(self)

    __ge__ = _comparison(operator.ge, is_at_least)
    __le__ = _comparison(operator.le, lambda one, other: other.is_at_least(one))
    __lt__ = _comparison(operator.lt, lambda one, other: not one.is_at_least(other))
    __gt__ = _comparison(operator.gt, lambda one, other: not other.is_at_least(one))
    __eq__ = _comparison(operator.eq, equals)

    def __bool__(self) -> bool:
        return not self.equals(Recording(0, constant(0), ONE, self.path))

    _add, _reflected_add = _binary(operator.add, _sum)
    __sub__, __rsub__ = _binary(operator.sub, lambda one, other, value: _sum(one, other, value, -1))
    __mul__, __rmul__ = _binary(operator.mul, _product)
    __truediv__, __rtruediv__ = _binary(operator.truediv, _quotient)
    __floordiv__, __rfloordiv__ = _binary(operator.floordiv, _floor_quotient)
    __mod__, __rmod__ = _binary(operator.mod, _remainder)
    _power, __rpow__ = _binary(operator.pow)
    __and__, __rand__ = _binary(operator.and_)
    __or__, __ror__ = _binary(operator.or_)
    __xor__, __rxor__ = _binary(operator.xor)
    __lshift__, __rlshift__ = _binary(operator.lshift)
    __rshift__, __rrshift__ = _binary(operator.rshift)

    def __add__(self, other: Any) -> Any:
        # Adding whole counts is most of what any rule does, so it takes a short cut.
        if type(other) is Recording and type(self.value) is int is type(other.value):
            self.path.work += 1
            return Recording(self.value + other.value, add(self.top, other.top, 1), ONE, self.path)
        return self._add(other)

    def __radd__(self, other: Any) -> Any:
        return self if type(other) is int and other == 0 else self._reflected_add(other)

    def __pow__(self, exponent: Any) -> Any:
        return self * self if type(exponent) is int and exponent == 2 else self._power(exponent)

    def __divmod__(self, other: Any) -> Any:
        return self // other, self % other

    def __rdivmod__(self, other: Any) -> Any:
        return other // self, other % self

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __floor__(self) -> Any:
        return _floor(self, self.value.__floor__())

    def __ceil__(self) -> Any:
        floor = self.__floor__()
        return floor if floor >= self else floor + 1

    def __round__(self, digits: Any = None) -> Any:
        if digits is not None or not self >= 0:
            return round(true_value(self), true_value(digits))
        floor = self.__floor__()
        twice_the_rest = 2 * (self - floor)
        is_down = twice_the_rest < 1 or (twice_the_rest == 1 and floor % 2 == 0)
        return floor if is_down else floor + 1

    def __pos__(self, *_: object) -> Recording:
        return self

    __copy__ = __deepcopy__ = __pos__
    __int__ = __trunc__ = _on_true_value(int)
    __float__ = _on_true_value(float)
    __index__ = _on_true_value(operator.index)
    __invert__ = _on_true_value(operator.invert)
    __hash__ = _on_true_value(hash)

    @property
    def numerator(self) -> Any:
        return self if type(self.value) is int else true_value(self).numerator

    @property
    def denominator(self) -> Any:
        return 1 if type(self.value) is int else true_value(self).denominator

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):
            # NumPy will treat this as an object, which it neither truncates nor lets overflow.
            self.path.mark_unreliable("NumPy is given a count")
        getattr(self.value, name)
        return getattr(true_value(self), name)

    def _value_to_format(self) -> Any:
        self.path.formatted.append(self)
        return self.value

    def __format__(self, specification: str) -> str:
        return format(self._value_to_format(), specification)

    def __str__(self) -> str:
        return str(self._value_to_format())

    def __repr__(self) -> str:
        return repr(self._value_to_format())

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """The value's type, for `isinstance`. Only `fractions` sees ours, and so defers to us."""
        asking = sys._getframe(1)
        while asking.f_back and asking.f_globals.get("__name__") == "abc":
            asking = asking.f_back
        return Recording if asking.f_globals.get("__name__") == "fractions" else type(self.value)


@contextmanager
def recording_fractions() -> Iterator[None]:
    """Make `Fraction(count, count)` return a recording number within this block.

    The real constructor would need the true values, to cancel them. It still gets all other calls.
    """

    def new(cls: type, numerator: Any = 0, denominator: Any = None, **private: Any) -> Any:
        recording = [each for each in (numerator, denominator) if type(each) is Recording]
        if not recording:
            return original(cls, numerator, denominator, **private)
        first = recording[0]
        if denominator is None:
            return Recording(Fraction(first.value), first.top, first.bottom, first.path)
        return Fraction(numerator) / denominator

    with _patching:
        original = vars(Fraction)["__new__"]
        Fraction.__new__ = staticmethod(new)  # type: ignore[method-assign]
        try:
            yield
        finally:
            Fraction.__new__ = original  # type: ignore[method-assign]
