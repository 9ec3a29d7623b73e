"""The experiments in the terminal."""

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from axiomatics.display import printable
from axiomatics.experiments.results import Experiments
from axiomatics.report.console import terminal_tables
from axiomatics.report.experiments import summary

_LABEL_WIDTHS = 1, 20
_HEADING_WIDTH = 14


def print_experiments(experiments: Experiments, console: Console) -> None:
    sections = [summary.overview(experiments), *map(summary.section, experiments.values())]
    for number, section in enumerate(sections):
        if number:
            console.line()
        if section.title:
            console.print(Text(printable(section.title), "bold"))
        for table in section.tables:
            if number or section.title:
                console.line()
            if table.caption and len(experiments.samples) > 1:
                console.print(Text(printable(table.caption), "italic"))
            parts = terminal_tables([table], console.width, _heading_width, _LABEL_WIDTHS)
            for index, part in enumerate(parts):
                if index:
                    console.line()
                console.print(part)
        for remark in section.remarks:
            console.print(Text(printable(remark), "dim"))


def _heading_width(heading: str) -> int:
    """Return the width that a heading needs. A long one wraps, between words if it can."""
    if cell_len(heading) <= _HEADING_WIDTH:
        return cell_len(heading)
    return min(max(map(cell_len, heading.split()), default=0), 2 * _HEADING_WIDTH)
