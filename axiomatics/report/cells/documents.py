"""The table of verdicts as JSON, Markdown and LaTeX."""

from typing import Any

from axiomatics.engines.result import FORMAT
from axiomatics.paper.table import TITLES, agrees, published
from axiomatics.report import latex, markdown
from axiomatics.report.cells.latex import claim, counterexample, result_blocks
from axiomatics.report.cells.layout import VerdictLayout, contradicts, entry
from axiomatics.report.latex_text import prose
from axiomatics.report.text_table import Markup
from axiomatics.runs.table import Table


def table_json(table: Table) -> dict[str, Any]:
    cells = [
        {**cell.to_json(), "published": published(cell) or None, "agrees": agrees(cell)}
        for cell in table
    ]
    return {"format": FORMAT, "cells": cells}


def table_markdown(table: Table) -> str:
    layout = VerdictLayout(table)
    legend = "\n".join(f"- {markdown.escape(line)}" for line in layout.legend)
    blocks = [markdown.table(layout.text_table(entry)), legend]
    for cell in layout.contradictions:
        title = markdown.escape(f"{cell.rule}, {cell.axiom}")
        blocks += [f"## Contradicts the paper: {title}", markdown.block(str(cell))]
    return "\n\n".join(blocks) + "\n"


def table_latex(table: Table, *, witnesses: bool = False) -> str:
    layout = VerdictLayout(table)
    shown = layout.text_table(entry, TITLES)
    caption = Markup("\n".join(map(prose, layout.legend)))
    blocks = [latex.table(shown._replace(header=["", *shown.header[1:]], caption=caption))]
    for cell in layout.detailed:
        if cell.witness and witnesses:
            alarm = ["The next proposition contradicts the paper."] * contradicts(cell)
            blocks += [latex.remark("Note.", alarm), *result_blocks(cell)]
        elif contradicts(cell):
            # A table alone must compile in a document that has no theorem environments.
            evidence = counterexample(cell, cell.witness) if cell.witness else ""
            sentences = [claim(cell), evidence, *map(prose, cell.remarks)]
            blocks.append(latex.remark("Contradicts the paper.", sentences))
    return latex.fragment(blocks)


def table_with_witnesses(table: Table) -> str:
    return table_latex(table, witnesses=True)
