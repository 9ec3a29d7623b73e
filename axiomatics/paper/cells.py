"""Many results, each beside the paper's mark for its cell."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from axiomatics.display import show
from axiomatics.engines.result import FORMAT, ONE_ELECTION, Result
from axiomatics.paper import table as paper


@dataclass(frozen=True)
class Table:
    """Results by rule and axiom: `table["gp", "monotonicity"]`."""

    cells: tuple[Result, ...]

    def __getitem__(self, cell: tuple[str, str]) -> Result:
        return {(each.rule, each.axiom): each for each in self.cells}[cell]

    def __iter__(self) -> Iterator[Result]:
        return iter(self.cells)

    def to_json(self) -> dict[str, Any]:
        cells = [
            {**cell.to_json(), "published": published(cell) or None, "agrees": paper.agrees(cell)}
            for cell in self.cells
        ]
        return {"format": FORMAT, "cells": cells}

    def to_markdown(self) -> str:
        return show(self, "markdown")

    def to_latex(self) -> str:
        return show(self, "latex")

    def to_html(self) -> str:
        """One self-contained page."""
        return show(self, "page")

    def __str__(self) -> str:
        return show(self, "text")

    def _repr_html_(self) -> str:
        return show(self, "html")


def published(cell: Result) -> str:
    return "" if cell.engine == ONE_ELECTION else paper.MARKS.get((cell.rule, cell.axiom), "")
