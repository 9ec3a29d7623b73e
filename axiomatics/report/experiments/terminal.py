"""The experiments in the terminal."""

from collections.abc import Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from axiomatics.display import printable
from axiomatics.experiments.results import Experiments
from axiomatics.report.experiments import summary

_LABEL_WIDTH = 20
"""The room that labels keep, however many columns there are."""
_HEADING_WIDTH = 14
_GAP = 2


def print_experiments(experiments: Experiments, console: Console) -> None:
    sections = [summary.overview(experiments), *map(summary.section, experiments.values())]
    for number, section in enumerate(sections):
        if number:
            console.line()
        if section.title:
            console.print(Text(printable(section.title), "bold"))
        for panel in section.panels:
            if number or section.title:
                console.line()
            if panel.caption and len(experiments.samples) > 1:
                console.print(Text(printable(panel.caption), "italic"))
            for part, table in enumerate(_tables(panel, console.width)):
                if part:
                    console.line()
                console.print(table)
        for remark in section.remarks:
            console.print(Text(printable(remark), "dim"))


def _tables(panel: summary.Panel, width: int) -> Iterator[Table]:
    """As many tables as it takes to show each figure whole."""
    header, *rows = ([printable(cell) for cell in row] for row in [panel.header, *panel.rows])
    labels = max(cell_len(row[0]) for row in [header, *rows])
    widths = {
        column: max(_heading_width(header[column]), *(cell_len(row[column]) for row in rows))
        for column in range(1, len(header))
    }
    waiting = list(widths)
    while waiting:
        shown = [waiting.pop(0)]
        room = width - widths[shown[0]] - _GAP
        while waiting and room - widths[waiting[0]] - _GAP >= min(labels, _LABEL_WIDTH):
            room -= widths[waiting[0]] + _GAP
            shown.append(waiting.pop(0))
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
        table.add_column(Text(header[0]), width=max(min(labels, room), 1), overflow="fold")
        for at in shown:
            table.add_column(Text(header[at]), justify="right", width=widths[at], overflow="fold")
        for row in rows:
            table.add_row(*(Text(row[at]) for at in (0, *shown)))
        yield table


def _heading_width(heading: str) -> int:
    """A long heading wraps, between words if it can."""
    if cell_len(heading) <= _HEADING_WIDTH:
        return cell_len(heading)
    return min(max(map(cell_len, heading.split()), default=0), 2 * _HEADING_WIDTH)
