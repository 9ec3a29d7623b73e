"""The table in a terminal."""

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from axiomatics.engines.result import Result
from axiomatics.paper.cells import Table, published
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import SIGNS, Layout, contradicts, extent
from axiomatics.report.console import make_console

_STYLES = {"holds": "green", "violated": "red", "undecided": "yellow"}
_PAPER = "paper"
_GAP = 2


def print_table(layout: Layout, console: Console, *, witnesses: bool = False) -> None:
    """`witnesses` shows them all, and not only those that contradict the paper."""
    for rules in _fitting(layout, console.width):
        console.print(_grid(layout, rules))
        console.print()
    for line in [*layout.legend, *layout.remarks]:
        console.print(line)
    for cell in layout.told:
        if contradicts(cell) or (witnesses and cell.witness):
            console.print()
            console.rule(Text("Contradicts the paper" if contradicts(cell) else cell.axiom))
            console.print(str(cell))


def as_text(table: Table) -> str:
    layout = Layout(table)
    console = make_console()
    console.width = 80
    with console.capture() as captured:
        print_table(layout, console)
    return Text.from_ansi(captured.get()).plain.rstrip()


def _entry(cell: Result) -> Text:
    entry = Text.assemble((SIGNS[cell.verdict], _STYLES[cell.verdict]), f" {extent(cell)}".rstrip())
    return entry.append(" !", "bold reverse") if contradicts(cell) else entry


def _fitting(layout: Layout, width: int) -> list[list[str]]:
    """The rules in groups, each as wide as the terminal allows."""
    groups: list[list[str]] = []
    room = 0
    for rule in layout.rules:
        entries = [len(_entry(cell)) for cell in layout.cells if cell.rule == rule]
        needed = (
            max(len(layout.heading(rule)), *entries)
            + _GAP
            + (len(_PAPER) + _GAP) * (rule in layout.compared)
        )
        if needed > room:
            groups.append([])
            room = width - max(map(len, [*layout.rows, *grouped(layout.rows)]))
        groups[-1].append(rule)
        room -= needed
    return groups


def _grid(layout: Layout, rules: list[str]) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    grid.add_column("axiom", overflow="fold")
    for rule in rules:
        grid.add_column(Text(layout.heading(rule)), overflow="fold")
        if rule in layout.compared:
            grid.add_column(_PAPER, style="dim", header_style="dim")
    for heading, axioms in grouped(layout.rows).items():
        if heading:
            if grid.row_count:
                grid.add_row()
            grid.add_row(Text(heading, "bold"))
        for axiom in axioms:
            row = [Text(axiom)]
            for cell in (cell for cell in layout.rows[axiom] if cell.rule in rules):
                row += [_entry(cell), *[Text(published(cell))] * (cell.rule in layout.compared)]
            grid.add_row(*row)
    return grid
