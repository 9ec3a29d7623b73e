"""Output to the terminal: the console, and tables that fit its width."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from axiomatics.display import printable
from axiomatics.report.text_table import Markup, Strong, TextTable

_GAP = 2


def make_console(*, stderr: bool = False) -> Console:
    """Return a console that interprets no markup and no emoji codes, so that names stay text."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def terminal_tables(
    tables: Sequence[TextTable],
    width: int,
    heading_width: Callable[[str], int] | None = None,
    label_widths: tuple[int, int] = (1, sys.maxsize),
) -> Iterator[Table]:
    """Render tables with the same columns, split into as many parts as the width requires.

    Each part repeats the first column, which holds the labels. That column is never narrower than
    the first of `label_widths`, and a new part starts before it gets narrower than the second.
    `heading_width` gives the width at which a heading wraps. Without it, rich sizes the columns.
    """
    header, muted = tables[0].header, tables[0].muted
    rows = [_texts(row) for table in tables for row in table.rows]
    labels = max(row[0].cell_len for row in [*rows, *(_texts(table.header) for table in tables)])
    widths = {
        column: max(
            (heading_width or cell_len)(printable(header[column])),
            *(row[column].cell_len for row in rows if row[1:]),
        )
        for column in range(1, len(header))
    }
    parts: list[dict[int, int]] = []
    for column in (each for each in widths if each not in muted):
        added = {each: widths[each] for each in (column, *{column + 1}.intersection(muted))}
        if parts and _total(parts[-1] | added) <= width - min(labels, label_widths[1]):
            parts[-1] |= added
        else:
            parts.append(added)
    for part in parts:
        columns = {0: min(labels, max(width - _total(part), label_widths[0])), **part}
        for table in tables:
            yield _rich_table(table, columns if heading_width else dict.fromkeys(columns))


def _total(widths: Mapping[int, int]) -> int:
    return sum(width + _GAP for width in widths.values())


def _rich_table(table: TextTable, widths: Mapping[int, int | None]) -> Table:
    """Render the columns whose indices are the keys of `widths`."""
    padding = (0, 0, 0, 1) if table.align.endswith("r") else (0, 1, 0, 0)
    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
    for column, width in widths.items():
        heading, justify = _text(table.header[column]), table.alignment(column)
        dim = "dim" if column in table.muted else None
        shown.add_column(
            heading, justify=justify, width=width, overflow="fold", style=dim, header_style=dim
        )
    for row in table.rows:
        if isinstance(row, str) and shown.row_count:
            shown.add_row()
        shown.add_row(*(text for column, text in enumerate(_texts(row)) if column in widths))
    return shown


def _texts(row: Sequence[str]) -> list[Text]:
    return list(map(_text, [Strong(row)] if isinstance(row, str) else row))


def _text(text: str) -> Text:
    if isinstance(text, Markup):
        return Text.from_markup(text)
    return Text(printable(text), "bold" if isinstance(text, Strong) else "")
