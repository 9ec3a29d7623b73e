"""A plot of how often axioms fail, with a panel for each axiom. It needs the `plot` extra."""

from itertools import cycle, groupby
from textwrap import fill
from typing import TYPE_CHECKING

from axiomatics.elections.threshold import parse_threshold
from axiomatics.model.notation import plural
from axiomatics.report.experiments import plots
from axiomatics.report.frequency.text import setting
from axiomatics.runs.estimates import CONFIDENCE, Estimate, Frequencies

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot(frequencies: Frequencies) -> "Figure":
    panels = [list(cells) for _, cells in groupby(frequencies, lambda cell: cell.axiom)]
    columns = min(len(panels), 3)
    lines = -(-len(panels) // columns)
    key = f"Bars are {CONFIDENCE:.0%} intervals."
    if any(cell.undecided for cell in frequencies):
        key += " A bar without a point has undecided samples."
    with plots.styled():
        figure = plots.NotebookFigure(
            (max(4.8 * columns, 7.2), 3.4 * lines + 1), layout="constrained"
        )
        for number, cells in enumerate(panels, 1):
            _panel(figure.add_subplot(lines, columns, number), cells)
        figure.suptitle(fill(f"{setting(frequencies)} {key}", 70 * columns), fontsize="medium")
    return figure


def _panel(axes: "Axes", cells: list[Estimate]) -> None:
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    thresholds = {cell.threshold: parse_threshold(cell.threshold) for cell in cells}
    units = {each.is_percentage for each in thresholds.values()}
    over_voters = len(thresholds) == 1
    series: dict[str, list[tuple[float, Estimate]]] = {}
    for cell in cells:
        threshold = thresholds[cell.threshold]
        if over_voters:
            place, fixed = float(cell.voters), f"τ = {cell.threshold}"
        else:
            # If some thresholds are percentages, the others are converted to percentages too.
            scale = 100 / cell.voters if True in units and not threshold.is_percentage else 1
            place, fixed = float(threshold.amount) * scale, plural(cell.voters, "voter")
        series.setdefault(f"{cell.rule}, {fixed}", []).append((place, cell))
    handles = []
    for points, colour, dash, marker in zip(
        series.values(), cycle(plots.COLOURS), cycle(plots.DASHES), cycle(plots.MARKERS)
    ):
        places, estimates = zip(*sorted(points, key=lambda point: point[0]), strict=True)
        shares = [float("nan") if each.share is None else each.share for each in estimates]
        lows, highs = zip(*(each.interval for each in estimates), strict=True)
        axes.vlines(places, lows, highs, color=colour, alpha=0.4, linewidth=4)
        handles += axes.plot(places, shares, color=colour, linestyle=dash, marker=marker)
    axes.legend(handles, [plots.shortened(name, 60) for name in series], fontsize="small")
    untested = max(cell.vacuous / cell.samples for cell in cells)
    caveat = f"\n(premise never met in up to {untested:.1%})" if untested else ""
    axes.set_title(plots.shortened(cells[0].axiom, 45) + caveat)
    unit = "% of the votes" if True in units else "votes"
    axes.set_xlabel("voters" if over_voters else f"threshold ({unit})")
    axes.set_ylabel("elections with a violation")
    axes.set_ylim(0, min(axes.get_ylim()[1] * 1.25, 1.02))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
