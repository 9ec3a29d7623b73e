"""An election's result in the terminal."""

import re

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from axiomatics.display import printable
from axiomatics.elections.result import ElectionResult
from axiomatics.report.console import terminal_tables
from axiomatics.report.elections import summary

_LABEL_WIDTHS = 8, 24
_HEADING_WIDTH = 16


def print_election(election: ElectionResult, console: Console) -> None:
    if election.title:
        _print_wrapped(console, election.title, style="bold")
    for line in summary.opening_lines(election):
        _print_wrapped(console, line)
    tables = list(summary.tables(election))
    for table in terminal_tables(tables, console.width, _heading_width, _LABEL_WIDTHS):
        console.print()
        console.print(table)
    for number, line in enumerate(summary.closing_lines(election)):
        if not number:
            console.print()
        _print_wrapped(console, line)
    for heading, items in summary.outlines(election):
        console.print()
        _print_wrapped(console, heading, style="bold")
        for line, details in items:
            _print_wrapped(console, line, indent=2, hanging=4)
            for detail in details:
                _print_wrapped(console, detail, indent=4, hanging=2)


def _print_wrapped(
    console: Console, text: str, indent: int = 0, hanging: int = 0, style: str = ""
) -> None:
    width = max(console.width - indent - hanging, 10)
    lines = Text("\n".join(_break_at_semicolons(printable(text), width))).wrap(console, width)
    for number, line in enumerate(lines):
        margin = " " * (indent + (hanging if number else 0))
        console.print(Text(margin + line.plain.rstrip(), style), soft_wrap=True)


def _break_at_semicolons(text: str, width: int) -> list[str]:
    """Split the text into lines at semicolons only, so that a party stays beside its number."""
    lines: list[str] = []
    for item in re.split("(?<=;) ", text):
        if lines and cell_len(f"{lines[-1]} {item}") <= width:
            lines[-1] += f" {item}"
        else:
            lines.append(item)
    return lines


def _heading_width(rule: str) -> int:
    return min(cell_len(rule), _HEADING_WIDTH)
