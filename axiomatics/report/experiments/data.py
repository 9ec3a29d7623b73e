"""The experiments as JSON and CSV."""

import csv
import io
from fractions import Fraction
from typing import Any

from axiomatics.experiments.results import Analysis, Experiments

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def experiments_json(experiments: Experiments) -> dict[str, Any]:
    settings = experiments.settings
    return {
        "title": experiments.title,
        "threshold": str(settings.threshold),
        "weights": experiments.weighting,
        "runs": settings.runs,
        "noise": settings.noise,
        "seed": settings.seed,
        "notes": list(experiments.notes),
        "datasets": list(map(_record, experiments.samples)),
        "analyses": {name: list(map(_record, rows)) for name, rows in experiments.items()},
    }


def analysis_csv(analysis: Analysis) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(analysis[0]._fields)
    writer.writerows(map(_cell, row) for row in analysis)
    return text.getvalue()


def _record(row: Any) -> dict[str, Any]:
    """Return a row. Fractions appear as floats, and under `exact` as text like `21/10`."""
    fields = row._asdict()
    exact = {name: str(value) for name, value in fields.items() if isinstance(value, Fraction)}
    record = {name: float(value) if name in exact else value for name, value in fields.items()}
    return record | {"exact": exact} if exact else record


def _cell(value: object) -> object:
    if isinstance(value, Fraction):
        return float(value)
    text = " | ".join(value) if isinstance(value, tuple) else value
    # A spreadsheet would run such a name as a formula.
    return f"'{text}" if isinstance(text, str) and text.startswith(_FORMULA_SIGNS) else text
