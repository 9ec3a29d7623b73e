"""An election's result in the terminal."""

import re
from collections.abc import Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from axiomatics.display import printable
from axiomatics.elections.result import ElectionResult
from axiomatics.report.elections import summary

_NAME_WIDTH = 24
"""The room that names keep, however many rules there are."""
_RULE_WIDTH = 16
_GAP = 2
_RULED_HEADER = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")


def print_election(election: ElectionResult, console: Console) -> None:
    if election.title:
        _print_wrapped(console, election.title, style="bold")
    for line in summary.opening_lines(election):
        _print_wrapped(console, line)
    for table in _tables(election, console.width):
        console.print()
        console.print(table)
    for number, line in enumerate(summary.closing_lines(election)):
        if not number:
            console.print()
        _print_wrapped(console, line)
    for passage in summary.passages(election):
        console.print()
        _print_wrapped(console, passage.heading, style="bold")
        for line, details in passage.entries:
            _print_wrapped(console, line, indent=2, hanging=4)
            for detail in details:
                _print_wrapped(console, detail, indent=4, hanging=2)


def _print_wrapped(
    console: Console, text: str, indent: int = 0, hanging: int = 0, style: str = ""
) -> None:
    width = max(console.width - indent - hanging, 10)
    lines = Text("\n".join(_packed(printable(text), width))).wrap(console, width)
    for number, line in enumerate(lines):
        margin = " " * (indent + (hanging if number else 0))
        console.print(Text(margin + line.plain.rstrip(), style), soft_wrap=True)


def _packed(text: str, width: int) -> list[str]:
    """Lines that break after a semicolon, so that a party stays beside its number."""
    lines: list[str] = []
    for item in re.split("(?<=;) ", text):
        if lines and cell_len(f"{lines[-1]} {item}") <= width:
            lines[-1] += f" {item}"
        else:
            lines.append(item)
    return lines


def _tables(election: ElectionResult, width: int) -> Iterator[Table]:
    """A table for each section, and for each group of rules that fits the width."""
    sections = [
        [[printable(cell) for cell in row] for row in [[heading, *election.results], *rows]]
        for heading, rows in summary.sections(election)
    ]
    names = max(cell_len(row[0]) for rows in sections for row in rows)
    figures = [row for rows in sections for row in rows[1:]]
    widths = {
        column: max(min(cell_len(rule), _RULE_WIDTH), *(len(row[column]) for row in figures))
        for column, rule in enumerate(election.results, 1)
    }
    for group in _groups(widths, width - min(names, _NAME_WIDTH)):
        room = max(width - sum(widths[column] + _GAP for column in group), 8)
        for header, *rows in sections:
            table = Table(box=_RULED_HEADER, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
            table.add_column(Text(header[0]), width=min(names, room), overflow="fold")
            for column in group:
                heading = Text(header[column])
                table.add_column(heading, justify="right", width=widths[column], overflow="fold")
            for row in rows:
                table.add_row(*(Text(row[column]) for column in (0, *group)))
            yield table


def _groups(widths: dict[int, int], room: int) -> list[list[int]]:
    groups: list[list[int]] = []
    for column in widths:
        if groups and sum(widths[each] + _GAP for each in (*groups[-1], column)) <= room:
            groups[-1].append(column)
        else:
            groups.append([column])
    return groups
