"""The public `Table`: a result for each pair of a rule and an axiom."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from axiomatics.display import show
from axiomatics.engines.result import Result


@dataclass(frozen=True)
class Table:
    """Results that can be looked up by rule and axiom, as in `table["gp", "monotonicity"]`."""

    cells: tuple[Result, ...]

    def __getitem__(self, cell: tuple[str, str]) -> Result:
        return {(each.rule, each.axiom): each for each in self.cells}[cell]

    def __iter__(self) -> Iterator[Result]:
        return iter(self.cells)

    def to_json(self) -> dict[str, Any]:
        """Return what `table --json` prints: each result, and how it compares with the paper."""
        return show(self, "json")

    def to_markdown(self) -> str:
        """Return the table and its legend as Markdown."""
        return show(self, "markdown")

    def to_latex(self, *, witnesses: bool = False) -> str:
        """Return the table as LaTeX, and if `witnesses`, a proposition for each counterexample."""
        return show(self, "latex with witnesses" if witnesses else "latex")

    def to_html(self) -> str:
        """Return a self-contained web page, on which each cell opens its full result."""
        return show(self, "page")

    def __str__(self) -> str:
        return show(self, "text")

    def _repr_html_(self) -> str:
        return show(self, "html")
