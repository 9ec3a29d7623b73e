"""The table as Markdown."""

import re

from axiomatics.paper.cells import Table, published
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import SIGNS, Layout, contradicts, extent


def markdown(table: Table) -> str:
    layout = Layout(table)
    header = ["axiom"]
    for rule in layout.rules:
        header += [escaped(layout.heading(rule)), *["paper"] * (rule in layout.compared)]
    rows = [header, ["---"] * len(header)]
    for heading, axioms in grouped(layout.rows).items():
        if heading:
            rows.append([f"**{heading}**", *[""] * (len(header) - 1)])
        for axiom in axioms:
            rows.append([escaped(axiom)])
            for cell in layout.rows[axiom]:
                entry = escaped(f"{SIGNS[cell.verdict]} {extent(cell)}".rstrip())
                rows[-1].append(f"**{entry} !**" if contradicts(cell) else entry)
                rows[-1] += [escaped(published(cell))] * (cell.rule in layout.compared)
    blocks = [
        "\n".join(f"| {' | '.join(row)} |" for row in rows),
        "\n".join(f"- {escaped(line)}" for line in [*layout.legend, *layout.remarks]),
    ]
    for cell in layout.findings:
        title = escaped(f"{cell.rule}, {cell.axiom}")
        blocks += [f"## Contradicts the paper: {title}", fenced(str(cell))]
    return "\n\n".join(blocks) + "\n"


def escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#~&$]", r"\\\g<0>", " ".join(text.splitlines()))


def fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"
