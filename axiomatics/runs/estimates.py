"""The results of `frequency`: how often each axiom failed, with a confidence interval."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist
from typing import Any

from axiomatics.display import show
from axiomatics.engines.result import FORMAT
from axiomatics.model.domain import Domain
from axiomatics.runs.cultures import Culture

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


@dataclass(frozen=True)
class Estimate:
    """The counts for one rule, axiom, number of voters and threshold."""

    rule: str
    axiom: str
    voters: int
    threshold: str
    samples: int
    violations: int
    vacuous: int
    """The number of samples that never met the axiom's premise."""
    reasons: Mapping[str, int]
    """The number of undecided samples for each reason, such as "timeout"."""

    @property
    def undecided(self) -> int:
        return sum(self.reasons.values())

    @property
    def share(self) -> float | None:
        """The share of violations. It is None if a sample is undecided, as that would bias it."""
        return None if self.undecided else self.violations / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's interval, widened so that each undecided sample may have gone either way."""
        passed = self.samples - self.violations - self.undecided
        return _lower_bound(self.violations, self.samples), 1 - _lower_bound(passed, self.samples)

    def to_json(self) -> dict[str, Any]:
        derived = {"undecided": self.undecided, "share": self.share, "interval": [*self.interval]}
        return {**vars(self), "reasons": dict(self.reasons), **derived}


def _lower_bound(hits: int, samples: int) -> float:
    """Return the lower end of Wilson's interval for the share `hits / samples`."""
    spread = _Z * sqrt(hits * (samples - hits) / samples + _Z**2 / 4)
    return (hits + _Z**2 / 2 - spread) / (samples + _Z**2) if hits else 0.0


@dataclass(frozen=True)
class Frequencies:
    """An estimate for each axiom, rule, number of voters and threshold, in that order."""

    cells: tuple[Estimate, ...]
    culture: Culture
    domain: Domain
    seed: int
    notes: tuple[str, ...] = ()
    """A sentence on each way in which a worker was lost."""

    def __iter__(self) -> Iterator[Estimate]:
        return iter(self.cells)

    def to_json(self) -> dict[str, Any]:
        culture = self.culture
        return {
            "format": FORMAT,
            "model": culture.model,
            "parties": len(culture.parties),
            "phi": culture.phi,
            "alpha": culture.alpha,
            "stop": culture.stop,
            "limits": {"full_rankings": self.domain.full_rankings, "max_ranks": culture.max_ranks},
            "seed": self.seed,
            "confidence": CONFIDENCE,
            "notes": list(self.notes),
            "cells": [cell.to_json() for cell in self.cells],
        }

    def plot(self) -> Any:
        """Return a matplotlib figure of the shares by threshold, or else by number of voters."""
        return show(self, "figure")

    def __str__(self) -> str:
        return show(self, "text")

    def _repr_html_(self) -> str:
        return show(self, "html")
