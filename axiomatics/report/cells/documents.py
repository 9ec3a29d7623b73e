"""The table of verdicts as JSON, Markdown and LaTeX."""

from typing import Any

from axiomatics.engines.result import FORMAT
from axiomatics.paper.table import TITLES, agrees, published
from axiomatics.report import latex, markdown
from axiomatics.report.cells.layout import VerdictLayout, entry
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


def table_latex(table: Table) -> str:
    layout = VerdictLayout(table)
    shown = layout.text_table(entry, TITLES)
    caption = Markup("\n".join(map(latex.escape, layout.legend)))
    blocks = [latex.table(shown._replace(header=["", *shown.header[1:]], caption=caption))]
    for cell in layout.contradictions:
        blocks.append("\\paragraph{Contradicts the paper.}\n" + latex.block(str(cell)))
    return "\n\n".join(blocks) + "\n"
