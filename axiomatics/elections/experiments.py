"""A released import path. The code is in `axiomatics.experiments`."""

from axiomatics.experiments.example_survey import write_example_survey
from axiomatics.experiments.results import Experiments
from axiomatics.experiments.running import run_experiments

__all__ = ["Experiments", "run_experiments", "write_example_survey"]
