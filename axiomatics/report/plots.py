"""A released import path. The code is in `axiomatics.report.experiments.plots`."""

from axiomatics.report.experiments.plots import plot, render

__all__ = ["plot", "render"]
