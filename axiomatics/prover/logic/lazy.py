"""A `functools.cached_property` without the lock that makes it slow in Python 3.11."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Kept = TypeVar("Kept")


class lazy(Generic[Kept]):
    def __init__(self, compute: Callable[[Any], Kept]) -> None:
        self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

    def __get__(self, owner: Any, kind: type | None = None) -> Kept:
        value = owner.__dict__[self._name] = self._compute(owner)
        return value
