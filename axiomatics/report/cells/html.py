"""The table as HTML, without scripts: a cell opens its witness or the scope of its proof."""

from collections.abc import Callable
from html import escape

from axiomatics.engines.result import Result
from axiomatics.paper.cells import Table, published
from axiomatics.paper.table import TITLES
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import SIGNS, Layout, contradicts, extent
from axiomatics.report.notebook import html_text

_STYLE = """
:root { color-scheme: light dark; --line: #8885; --holds: #1a7f37; --violated: #c62828; }
@media (prefers-color-scheme: dark) { :root { --holds: #6fdd8b; --violated: #ff8a80; } }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; }
th, td { padding: .3rem .7rem; text-align: left; border-bottom: 1px solid var(--line); }
td { white-space: nowrap; }
tbody th { font-weight: normal; }
button { font: inherit; background: none; color: inherit; cursor: pointer; padding: .1rem .5rem;
  border: 1px solid var(--line); border-radius: .3rem; }
button:hover { background: #8882; }
.holds { color: var(--holds); }
.violated { color: var(--violated); }
.contradicts { font-weight: bold; border: 2px solid; }
.paper { opacity: .7; font-weight: normal; }
[popover] { box-sizing: border-box; width: min(48rem, 94vw); max-height: 90vh; padding: 1rem 1.5rem;
  border: 1px solid var(--line); border-radius: .5rem; }
[popover]::backdrop { background: #0007; }
[popover] button { float: right; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: .9rem; }
"""


def page(table: Table) -> str:
    layout = Layout(table)
    ids = {id(cell): f"cell-{number}" for number, cell in enumerate(layout.cells)}

    def button(cell: Result) -> str:
        classes = cell.verdict + " contradicts" * contradicts(cell)
        return (
            f'<button class="{classes}" popovertarget="{ids[id(cell)]}" '
            f'title="{escape(cell.headline)}">{_entry(cell)}</button>'
        )

    popovers = "\n".join(
        f'<div popover id="{ids[id(cell)]}">'
        f'<button popovertarget="{ids[id(cell)]}" popovertargetaction="hide">Close</button>'
        f"{cell._repr_html_()}</div>"
        for cell in layout.cells
    )
    findings = "".join(
        f"<h2>Contradicts the paper</h2>{cell._repr_html_()}" for cell in layout.findings
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Party selection rules and their axioms</title>
<style>{_STYLE}</style>
</head>
<body>
<h1>Party selection rules and their axioms</h1>
<p>Choose a cell to see its counterexample, or how far it was proved.</p>
<div class="scroll">{_grid(layout, button)}</div>
{_legend(layout)}
{findings}
{popovers}
</body>
</html>
"""


def fragment(table: Table) -> str:
    """For Jupyter, which strips styles and buttons from a notebook that it does not trust."""
    layout = Layout(table)

    def details(cell: Result) -> str:
        return f"<details><summary>{_entry(cell)}</summary>{cell._repr_html_()}</details>"

    return _grid(layout, details) + _legend(layout)


def _entry(cell: Result) -> str:
    return f"{SIGNS[cell.verdict]} {extent(cell)}".rstrip() + " !" * contradicts(cell)


def _grid(layout: Layout, show: Callable[[Result], str]) -> str:
    header = "".join(
        f"<th>{html_text(layout.heading(rule))}</th>"
        + '<th class="paper">paper</th>' * (rule in layout.compared)
        for rule in layout.rules
    )
    width, rows = 1 + len(layout.rules) + len(layout.compared), []
    for heading, axioms in grouped(layout.rows).items():
        if heading:
            rows.append(f'<tr><th colspan="{width}"><b>{heading}</b></th></tr>\n')
        rows += [
            f'<tr><th scope="row">{html_text(TITLES.get(axiom, axiom))}</th>'
            + "".join(
                f'<td style="text-align:left">{show(cell)}</td>'
                + f'<td class="paper">{published(cell)}</td>' * (cell.rule in layout.compared)
                for cell in layout.rows[axiom]
            )
            + "</tr>\n"
            for axiom in axioms
        ]
    head = f"<thead><tr><th>axiom</th>{header}</tr></thead>"
    return f"<table>{head}\n<tbody>{''.join(rows)}</tbody></table>"


def _legend(layout: Layout) -> str:
    items = (f"<li>{html_text(line)}</li>" for line in [*layout.legend, *layout.remarks])
    return f"<ul>{''.join(items)}</ul>"
