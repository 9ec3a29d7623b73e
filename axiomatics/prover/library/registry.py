"""Which function has which model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

Written = TypeVar("Written", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Model:
    """`function(run, *arguments)`. It may answer DECLINED, and Python's own code then runs."""

    function: Callable[..., Any]
    takes_cases: bool = False
    """Else each of its arguments is one case by the time it is called."""
    always: bool = False
    """Else it is passed over if all arguments are plain."""


MODELS: dict[object, Model] = {}
"""By the function that they stand for, or by the name under which a step asks for them."""


def models(
    *originals: object, takes_cases: bool = False, always: bool = False
) -> Callable[[Written], Written]:
    def register(function: Written) -> Written:
        for original in originals or [function.__name__]:
            MODELS[original] = Model(function, takes_cases, always)
        return function

    return register


def methods(name: str, *owners: type) -> list[Any]:
    return [getattr(owner, name) for owner in owners]
