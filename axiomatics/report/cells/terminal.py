"""The table of verdicts in a terminal."""

from rich.console import Console
from rich.text import Text

from axiomatics.engines.result import Result
from axiomatics.report.cells.layout import SIGNS, VerdictLayout, contradicts, verdict_and_size
from axiomatics.report.console import make_console, terminal_tables
from axiomatics.report.text_table import Markup
from axiomatics.runs.table import Table

_COLOURS = {"holds": "green", "violated": "red", "undecided": "yellow"}


def print_table(table: Table, console: Console, *, witnesses: bool = False) -> None:
    """Print the table, and the witnesses that contradict the paper, or all if `witnesses`."""
    layout = VerdictLayout(table)
    for part in terminal_tables([layout.text_table(_entry)], console.width):
        console.print(part)
        console.print()
    for line in layout.legend:
        console.print(line)
    for cell in layout.detailed:
        if contradicts(cell) or (witnesses and cell.witness):
            console.print()
            console.rule(Text("Contradicts the paper" if contradicts(cell) else cell.axiom))
            console.print(str(cell))


def table_text(table: Table) -> str:
    console = make_console()
    console.width = 80
    with console.capture() as captured:
        print_table(table, console)
    return Text.from_ansi(captured.get()).plain.rstrip()


def _entry(cell: Result) -> Markup:
    sign = SIGNS[cell.verdict]
    coloured = verdict_and_size(cell).replace(sign, f"[{_COLOURS[cell.verdict]}]{sign}[/]")
    return Markup(coloured + "[bold reverse] ![/]" * contradicts(cell))
