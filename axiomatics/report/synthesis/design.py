"""The answer of `design` in words and as JSON."""

from collections.abc import Iterator
from typing import Any

from axiomatics.model.notation import and_list
from axiomatics.report.cells.verdict import headline as cell_headline
from axiomatics.report.cells.verdict import remarks
from axiomatics.report.theory.proof import proof_json, proof_lines, proof_size, show_election
from axiomatics.synthesis.design import Design
from axiomatics.synthesis.rule_search import CheckedRule

NEAREST = (
    "These rules came nearest. They passed random tests of the other axioms, which is no proof."
)


def headline(design: Design) -> str:
    if design.rule:
        return f"found: {design.rule.name} satisfies {and_list(design.axioms)}."
    if design.axioms_used:
        return f"impossible: no rule satisfies {and_list(design.axioms_used)}."
    return f"open: we have no rule for {and_list(design.axioms)}, and no proof that there is none."


def design_text(design: Design) -> str:
    lines = [headline(design), *design.notes]
    if design.rule:
        lines += ["", design.rule.source]
    for cell in design.cells:
        lines += [f"{cell.axiom}{', but only vacuously' * cell.vacuous}:"]
        lines += [f"  {remark}" for remark in remarks(cell)]
    if design.proof:
        if needless := [name for name in design.axioms if name not in design.proof.axioms]:
            lines += [f"The proof does not need {and_list(needless)}."]
        lines += [f"It uses {proof_size(design.proof)}.", "", *proof_lines(design.proof)]
    if design.nearest:
        lines += ["", NEAREST, *(line for each in design.nearest for line in _near_miss(each))]
    return "\n".join(lines)


def _near_miss(nearest: CheckedRule) -> Iterator[str]:
    yield from ("", nearest.rule.source)
    for cell in nearest.cells:
        yield cell_headline(cell)
        if cell.witness:
            yield from (f"  {show_election(each)}" for each in cell.witness.case.elections)
        yield from (
            f"  {each}" for each in ([cell.witness.reason] if cell.witness else remarks(cell))
        )


def rule_json(checked: CheckedRule) -> dict[str, Any]:
    cells = [cell.to_json() for cell in checked.cells]
    return {"name": checked.rule.name, "source": checked.rule.source, "cells": cells}


def design_json(design: Design) -> dict[str, Any]:
    return {
        "format": 1,
        "verdict": design.verdict,
        "axioms": list(design.axioms),
        "rule": design.rule and {"name": design.rule.name, "source": design.rule.source},
        "cells": [cell.to_json() for cell in design.cells],
        "proof": design.proof and proof_json(design.proof),
        "axioms_used": design.axioms_used and list(design.axioms_used),
        "nearest": list(map(rule_json, design.nearest)),
        "notes": list(design.notes),
    }
