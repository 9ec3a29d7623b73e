"""The table of verdicts as HTML. Each cell opens its full result, and no script is needed."""

from collections.abc import Callable
from html import escape

from axiomatics.engines.result import Result
from axiomatics.paper.table import TITLES
from axiomatics.report import html
from axiomatics.report.cells.layout import VerdictLayout, contradicts, entry
from axiomatics.report.text_table import Markup
from axiomatics.runs.table import Table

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
    layout = VerdictLayout(table)
    ids = {id(cell): f"cell-{number}" for number, cell in enumerate(layout.cells)}

    def button(cell: Result) -> str:
        classes = cell.verdict + " contradicts" * contradicts(cell)
        return (
            f'<button class="{classes}" popovertarget="{ids[id(cell)]}" '
            f'title="{escape(cell.headline)}">{entry(cell)}</button>'
        )

    popovers = "\n".join(
        f'<div popover id="{ids[id(cell)]}">'
        f'<button popovertarget="{ids[id(cell)]}" popovertargetaction="hide">Close</button>'
        f"{cell._repr_html_()}</div>"
        for cell in layout.cells
    )
    contradictions = "".join(
        f"<h2>Contradicts the paper</h2>{cell._repr_html_()}" for cell in layout.contradictions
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
<div class="scroll">{_table(layout, button)}</div>
{_legend(layout)}
{contradictions}
{popovers}
</body>
</html>
"""


def fragment(table: Table) -> str:
    """Return the table for Jupyter, which strips styles and buttons from an untrusted notebook."""
    layout = VerdictLayout(table)

    def details(cell: Result) -> str:
        return f"<details><summary>{entry(cell)}</summary>{cell._repr_html_()}</details>"

    return _table(layout, details) + _legend(layout)


def _table(layout: VerdictLayout, show: Callable[[Result], str]) -> str:
    return html.table(layout.text_table(lambda cell: Markup(show(cell)), TITLES))


def _legend(layout: VerdictLayout) -> str:
    return f"<ul>{''.join(html.element('li', line) for line in layout.legend)}</ul>"
