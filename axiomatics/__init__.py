"""Check party selection rules against axioms, and count elections with a threshold.

The names in `__all__` are the public API; docs/python.md describes them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from axiomatics.checking.definition import Pick, Violation, axiom
from axiomatics.errors import InputError
from axiomatics.model import Ballot, Profile, Reach

if TYPE_CHECKING:
    from axiomatics.api import check, check_election, replay, table
    from axiomatics.ballots.reading import read_ballots
    from axiomatics.ballots.writing import write_ballots
    from axiomatics.checking.universes import all_outcomes
    from axiomatics.elections.counting import elect
    from axiomatics.engines.asking import search
    from axiomatics.engines.comparison import compare
    from axiomatics.engines.saved import StaleWitnessError
    from axiomatics.experiments.running import run_experiments
    from axiomatics.model.arrays.profile import ArrayProfile
    from axiomatics.rules import explain
    from axiomatics.runs.frequency import frequency
    from axiomatics.synthesis.atlas import atlas
    from axiomatics.synthesis.design import design
    from axiomatics.theory.questions import exists, forces, implies

_LAZY = {
    "api": ("check", "check_election", "replay", "table"),
    "ballots.reading": ("read_ballots",),
    "ballots.writing": ("write_ballots",),
    "checking.universes": ("all_outcomes",),
    "elections.counting": ("elect",),
    "engines.asking": ("search",),
    "engines.saved": ("StaleWitnessError",),
    "experiments.running": ("run_experiments",),
    "model.arrays.profile": ("ArrayProfile",),
    "engines.comparison": ("compare",),
    "rules": ("explain",),
    "runs.frequency": ("frequency",),
    "synthesis.atlas": ("atlas",),
    "synthesis.design": ("design",),
    "theory.questions": ("exists", "forces", "implies"),
}

__all__ = [
    "ArrayProfile",
    "Ballot",
    "InputError",
    "Pick",
    "Profile",
    "Reach",
    "StaleWitnessError",
    "Violation",
    "all_outcomes",
    "atlas",
    "axiom",
    "check",
    "check_election",
    "compare",
    "design",
    "elect",
    "exists",
    "explain",
    "forces",
    "frequency",
    "implies",
    "read_ballots",
    "replay",
    "run_experiments",
    "search",
    "table",
    "write_ballots",
]


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f"axiomatics.{module}"), name)
    raise AttributeError(f"module 'axiomatics' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
