"""Many results, each beside the paper's mark for its cell."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.checking.witness import witness_of
from axiomatics.display import show
from axiomatics.engines.result import FORMAT, ONE_ELECTION, Result, Scope
from axiomatics.model import Profile
from axiomatics.paper import table as paper
from axiomatics.rules import load_rule

# Where `search --tie-proof` ends. That search takes many seconds, and a replay next to none.
_SUSPECTS = {
    ("gp", "representative-sp-one-risky"): ("1: a, 2: a > c, 5: b > a, 6: c", 7),
    ("gp", "share-sp-representative-first"): ("1: a, 1: a > c, 3: b > a, 3: c", 4),
}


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


def without_ties(cell: Result) -> Result:
    """The cell with a witness that no tie-break order saves, if it lacks one and one replays."""
    suspect, smallest = _SUSPECTS.get((cell.rule, cell.axiom)), cell.witness
    if not (suspect and smallest and smallest.saving_order and published(cell)):
        return cell
    ballots, tau = suspect
    examiner = Examiner(load_rule(cell.rule), load_axiom(cell.axiom), cell.domain)
    for finding in examiner.findings(Case(Profile.parse(ballots), tau)):
        if (witness := witness_of(examiner, finding)).tie_proof:
            note = f"The one in the table ({smallest.size}) leans on a tie."
            notes = (*cell.notes, note)
            return replace(cell, witness=witness, minimal=False, scope=Scope(), notes=notes)
    return cell
