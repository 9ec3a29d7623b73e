"""Symbolic counts and shares. They do exactly what true ones do, or else they refuse."""

from __future__ import annotations

import fractions
import sys
from collections.abc import Callable
from fractions import Fraction
from math import inf
from types import FrameType
from typing import Any, NoReturn

from axiomatics.prover.formula import (
    FALSE,
    TRUE,
    Formula,
    above,
    either,
    equal,
    product_above,
    truth,
)
from axiomatics.prover.linear import ZERO, Exact, Linear, constant
from axiomatics.prover.runs import at_users_line, current, decide, refuse

_FLOAT = "it computes with floats; use Fraction, or multiply out"


def refusing(why: str) -> Callable[..., NoReturn]:
    return lambda *_, **__: refuse(why)


class _Number:
    __slots__ = ()

    def __lt__(self, other: Any) -> bool:
        return decide(greater(other, self))

    def __gt__(self, other: Any) -> bool:
        return decide(greater(self, other))

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        if other is None or type(other) in (str, tuple):
            return False
        return decide(~greater(self, other) & ~greater(other, self))

    def __bool__(self) -> bool:
        return self != 0

    def __format__(self, _: str = "") -> str:
        why = "it turns a count into text, as print does"
        if not (explorer := current()).in_axiom:
            refuse(why)
        explorer.made_text = explorer.made_text or at_users_line(why)
        return "?"

    __str__ = __repr__ = __format__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` asks for this. Fraction's operators do so too, and then hand over to us."""
        frame: FrameType | None = sys._getframe(1)
        while frame and frame.f_globals.get("__name__") == "abc":
            frame = frame.f_back
        if not frame or frame.f_globals is not vars(fractions):
            refuse("it tests the type of a count, or builds a new profile from counts")
        return type(self)

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"it uses .{name} of a count")

    __hash__ = refusing("it keeps a count in a set or as a key")
    __index__ = __int__ = refusing("it needs a count as a plain int, as range() and int() do")
    __float__ = __complex__ = refusing(_FLOAT)
    __pow__ = __rpow__ = refusing("it raises to a power with a count")
    __rtruediv__ = __rfloordiv__ = __rmod__ = __rdivmod__ = refusing("it divides by a count")
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = refusing("it uses the bits of a count")
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = __invert__ = __and__
    __round__ = refusing("it rounds a count; use // instead")


class Count(_Number):
    """A linear form. `whole` says whether the true value would be an int, and not a Fraction."""

    __slots__ = ("_form", "_whole")

    def __init__(self, form: Linear, whole: bool) -> None:
        self._form, self._whole = form, whole

    def __add__(self, other: Any) -> Any:
        return number(self._form + form_of(other), self._whole and _is_whole(other))

    def __sub__(self, other: Any) -> Any:
        return number(self._form - form_of(other), self._whole and _is_whole(other))

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        factor = _constant(other, "it multiplies two counts")
        return number(self._form * factor, self._whole and _is_whole(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return self if self >= 0 else -self

    def __truediv__(self, other: Any) -> Any:
        divisor = _constant(other, "it divides by a count")
        if self._whole and _is_whole(other):
            refuse(_FLOAT)
        return self * Fraction(1, divisor)

    def __floordiv__(self, other: Any) -> Any:
        divisor = _constant(other, "it divides by a count")
        return number((self._form * Fraction(1, divisor)).floor())

    def __mod__(self, other: Any) -> Any:
        return self - (self // other) * other

    def __divmod__(self, other: Any) -> Any:
        return self // other, self % other

    def __floor__(self) -> Any:
        return self // 1

    def __ceil__(self) -> Any:
        return -(-self // 1)

    def __deepcopy__(self, _: object = None) -> Count:
        return self

    __copy__ = __deepcopy__


class Share(_Number):
    """`own / (own + rest)`, and 0 where `own` is 0. It can only be compared."""

    __slots__ = ("_own", "_rest")

    def __init__(self, own: Linear, rest: Linear) -> None:
        self._own, self._rest = own, rest

    __add__ = __radd__ = __sub__ = __rsub__ = __neg__ = refusing("it computes with a share")
    __mul__ = __rmul__ = __truediv__ = __floordiv__ = __mod__ = __abs__ = __add__


def number(form: Linear, whole: bool = True) -> Any:
    """What a rule gets to see of a form."""
    if form.terms:
        return Count(form, whole)
    return form.constant if whole else Fraction(form.constant)


def form_of(value: Any) -> Linear:
    if type(value) is Count:
        return value._form
    return constant(_constant(value, "it computes with a share"))


def is_number(value: object) -> bool:
    return type(value) in (Count, int, bool, Fraction)


def greater(one: Any, other: Any) -> Formula:
    for value, beaten in ((one, inf), (other, -inf)):
        if type(value) is float and abs(value) == inf:
            return truth(value == beaten)
    if Share not in (type(one), type(other)):
        return above(form_of(one), form_of(other))
    if type(one) is type(other):
        if not current().in_axiom:
            refuse("it compares two shares, which multiplies two counts")
        larger = product_above(one._own, other._rest, other._own, one._rest)
        return above(one._own, 0) & (equal(other._own, 0) | larger)
    share, level, sign = (one, other, 1) if type(one) is Share else (other, one, -1)
    level = _constant(level, "it compares a share with a count, which multiplies two counts")
    excess = share._own - (share._own + share._rest) * level
    return either(above(share._own, 0), above(excess * sign, ZERO), truth(-level * sign > 0))


def greater_in_order(one: tuple[Any, ...], other: tuple[Any, ...], *, or_equal: bool) -> Formula:
    """Python's order on tuples of numbers that are equally long."""
    formula = TRUE if or_equal else FALSE
    for mine, theirs in reversed(list(zip(one, other, strict=True))):
        formula = greater(mine, theirs) | (~greater(theirs, mine) & formula)
    return formula


def _constant(value: Any, if_symbolic: str) -> Exact:
    if type(value) in (Count, Share):
        refuse(if_symbolic)
    if type(value) not in (int, bool, Fraction):
        kind = type(value).__name__
        refuse(_FLOAT if type(value) is float else f"it combines a count with a {kind}")
    exact: Exact = value + 0
    return exact


def _is_whole(value: Any) -> bool:
    return bool(value._whole) if type(value) is Count else type(value) is not Fraction
