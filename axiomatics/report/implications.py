"""A figure of the paper's implications between axioms, with each arrow styled by our verdict.

python -m axiomatics.report.implications docs/implications.svg
"""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
import networkx as nx

from axiomatics.errors import InputError
from axiomatics.files import write_file
from axiomatics.paper.implications import check_implications
from axiomatics.theory.answer import Answer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LINES: dict[str, dict[str, Any]] = {
    "implied": {"color": "#0072b2", "linestyle": "-"},
    "not implied": {"color": "#d55e00", "linestyle": "--"},
}
_OTHER_LINE: dict[str, Any] = {"color": "#777777", "linestyle": ":"}
_BOX = {"boxstyle": "round,pad=0.3", "facecolor": "#f4f4f4", "edgecolor": "#999999"}
_GAP = 20
_FORMATS = ("svg", "png", "pdf")


def draw_implications(answers: Mapping[tuple[str, str], Answer]) -> "Figure":
    from axiomatics.report import figures

    graph = nx.DiGraph(list(answers))
    rows = _rows(graph)
    with figures.new_figure() as figure:
        axes = figure.add_subplot(
            xlim=(0, figures.POINTS - 8), ylim=(max(rows.values()) + 0.5, -0.5)
        )
        axes.set_axis_off()
        boxes, right = {}, dict[str, float]()
        for axiom in nx.topological_sort(graph):
            left = max((right[premise] + _GAP for premise in graph.pred[axiom]), default=3)
            right[axiom] = left + figures.points(axiom)
            boxes[axiom] = axes.text(left, rows[axiom], axiom, va="center", bbox=_BOX)
        for (premise, conclusion), answer in answers.items():
            line = _LINES.get(answer.verdict, _OTHER_LINE)
            axes.annotate(
                "",
                xy=(0, 0.5),
                xycoords=boxes[conclusion],
                xytext=(1, 0.5),
                textcoords=boxes[premise],
                arrowprops={"arrowstyle": "-|>", "shrinkA": 3, "shrinkB": 3, **line},
            )
            axes.plot([], [], label=f"{answer.verdict}, {answer.bounds}", **line)
        figures.finish(figure, 0.26 * (max(rows.values()) + 1))
    return figure


def _rows(graph: "nx.DiGraph[str]") -> dict[str, int]:
    """Put each axiom in the row of its last new consequence, or else in a row of its own."""
    rows: dict[str, int] = {}
    row, last = -1, ""
    for axiom in nx.dfs_postorder_nodes(graph):
        row += last not in graph[axiom]
        rows[axiom], last = row, axiom
    return rows


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def main(file: Path) -> None:
    """Check the paper's implications, and draw them in FILE: SVG, PNG or PDF."""
    if file.suffix[1:] not in _FORMATS:
        raise click.UsageError("FILE must end in .svg, .png or .pdf.")
    try:
        from axiomatics.report.figures import render

        write_file(file, render(draw_implications(check_implications()), file.suffix[1:]))
    except InputError as error:
        raise click.UsageError(str(error)) from None


if __name__ == "__main__":
    main()
