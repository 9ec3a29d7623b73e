"""The empirical analyses of the paper, for any ballot file or survey."""

from axiomatics.elections.experiments.example_survey import write_example_survey
from axiomatics.elections.experiments.results import Experiments
from axiomatics.elections.experiments.running import run_experiments

__all__ = ["Experiments", "run_experiments", "write_example_survey"]
