"""Text and tables as HTML."""

import html
from collections.abc import Sequence

from axiomatics.display import printable
from axiomatics.report.text_table import Markup, Strong, TextTable


def escape(text: str) -> str:
    if isinstance(text, Markup):
        return text
    # Jupyter typesets whatever stands between two dollar signs of one element as mathematics.
    escaped = html.escape(text).replace("$", "<span>$</span>")
    return f"<b>{escaped}</b>" if isinstance(text, Strong) else escaped


def element(tag: str, text: str, attributes: str = "") -> str:
    """Return an element that holds the text on one line, with control characters spelt out."""
    line = text if isinstance(text, Markup) else type(text)(printable(text))
    return f"<{tag}{attributes and ' '}{attributes}>{escape(line)}</{tag}>"


def aligned(tag: str, text: str, alignment: str = "left") -> str:
    return element(tag, text, f'style="text-align:{alignment}"')


def block(value: object) -> str:
    """Return the value's `str` as preformatted text."""
    return f'<pre style="white-space:pre-wrap">{escape(str(value))}</pre>'


def table(*parts: TextTable) -> str:
    """Render tables with the same columns as one, in which each keeps its header row."""
    return f"<table>{''.join(map(_part, parts))}</table>"


def _part(table: TextTable) -> str:
    caption = aligned("caption", table.caption) if table.caption else ""
    header, rows = _row(table, table.header, "th"), [_row(table, row, "td") for row in table.rows]
    if table.row_headers:
        return f"{caption}<thead>{header}</thead>\n<tbody>" + "\n".join([*rows, "</tbody>"])
    return "".join([caption, header, *rows])


def _row(table: TextTable, row: Sequence[str], tag: str) -> str:
    def entry(column: int, text: str) -> str:
        if column in table.muted:
            return element(tag, text, 'class="paper"')
        if table.row_headers and (column == 0 or tag == "th"):
            return element("th", text, 'scope="row"' if tag == "td" else "")
        return aligned(tag, text, table.alignment(column))

    if isinstance(row, str):
        return f'<tr><th colspan="{len(table.header)}">{escape(Strong(row))}</th></tr>'
    return f"<tr>{''.join(entry(column, text) for column, text in enumerate(row))}</tr>"
