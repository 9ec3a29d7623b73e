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
_BOX = {"boxstyle": "round,pad=0.4", "facecolor": "#f4f4f4", "edgecolor": "#999999"}
_FORMATS = ("svg", "png", "pdf")


def draw_implications(answers: Mapping[tuple[str, str], Answer]) -> "Figure":
    from matplotlib.figure import Figure

    places = _layout(nx.DiGraph(list(answers)))
    columns, rows = (max(each) + 1 for each in zip(*places.values(), strict=True))
    figure = Figure((3 * columns, 0.5 * rows + 0.8), layout="constrained")
    axes = figure.add_subplot(xlim=(-0.35, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set_axis_off()
    boxes = {
        axiom: axes.text(*place, axiom, ha="center", va="center", bbox=_BOX)
        for axiom, place in places.items()
    }
    legend = {}
    for (premise, conclusion), answer in answers.items():
        line = _LINES.get(answer.verdict, _OTHER_LINE)
        axes.annotate(
            "",
            xy=(0, 0.5),
            xycoords=boxes[conclusion],
            xytext=(1, 0.5),
            textcoords=boxes[premise],
            arrowprops={"arrowstyle": "-|>", "shrinkA": 5, "shrinkB": 5, **line},
        )
        (legend[f"{answer.verdict}, {answer.bounds}"],) = axes.plot([], [], **line)
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=2, frameon=False)
    return figure


def _layout(graph: "nx.DiGraph[str]") -> dict[str, tuple[int, int]]:
    """Return each axiom's column and row: stronger ones to the left, and each component apart."""
    places: dict[str, tuple[int, int]] = {}
    for component in nx.weakly_connected_components(graph):
        top = max((row + 1 for _, row in places.values()), default=0)
        order = [axiom for axiom in graph if axiom in component]
        for column, generation in enumerate(nx.topological_generations(graph.subgraph(component))):
            # An axiom stands no higher than its premises, so that arrows keep clear of the boxes.
            level = {a: max((places[p][1] for p in graph.pred[a]), default=top) for a in generation}
            row = top - 1
            for axiom in sorted(generation, key=lambda each: (level[each], order.index(each))):
                row = max(row + 1, level[axiom])
                places[axiom] = column, row
    return places


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def main(file: Path) -> None:
    """Check the paper's implications, and draw them in FILE: SVG, PNG or PDF."""
    if file.suffix[1:] not in _FORMATS:
        raise click.UsageError("FILE must end in .svg, .png or .pdf.")
    try:
        from axiomatics.report.experiments.plots import render

        write_file(file, render(draw_implications(check_implications()), file.suffix[1:]))
    except InputError as error:
        raise click.UsageError(str(error)) from None


if __name__ == "__main__":
    main()
