"""The table that maps each supported function to its model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

Written = TypeVar("Written", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Model:
    """A model, called as `function(run, *arguments)`. It returns DECLINED to pass a call on."""

    function: Callable[..., Any]
    takes_cases: bool = False
    """Whether it accepts `Cases`. If not, the interpreter forks on each argument first."""
    always: bool = False
    """Whether it is used even if all arguments are plain, where Python could run the original."""


MODELS: dict[object, Model] = {}
"""The models, by the function that each stands for or by the name that a step uses."""


def models(
    *originals: object, takes_cases: bool = False, always: bool = False
) -> Callable[[Written], Written]:
    """Register a model for these functions, or under its own name if none is given."""

    def register(function: Written) -> Written:
        for original in originals or [function.__name__]:
            MODELS[original] = Model(function, takes_cases, always)
        return function

    return register


def methods(name: str, *owners: type) -> list[Any]:
    return [getattr(owner, name) for owner in owners]
