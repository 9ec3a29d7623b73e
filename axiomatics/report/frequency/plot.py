"""A plot of how often axioms fail, with a panel for each axiom. It needs the `plot` extra."""

from collections.abc import Callable
from functools import partial
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from axiomatics.elections.threshold import parse_threshold
from axiomatics.model.notation import plural
from axiomatics.report import figures
from axiomatics.report.experiments.summary import grouped
from axiomatics.report.frequency.text import setting
from axiomatics.runs.estimates import CONFIDENCE, Estimate, Frequencies

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANEL_INCHES, _PANEL_POINTS, _LINE_POINTS = 1.95, 185, 8


def plot(frequencies: Frequencies) -> "Figure":
    """Draw the shares by threshold, with a panel for each number of voters, or else by voters."""
    over_voters = len(grouped(frequencies, "threshold")) == 1
    panels = grouped(frequencies, "axiom", "threshold" if over_voters else "voters")
    key = f"Bars are {CONFIDENCE:.0%} intervals."
    if any(cell.undecided for cell in frequencies):
        key += " A bar without a point has undecided samples."
    with figures.new_figure() as figure:
        for number, cells in enumerate(panels.values(), 1):
            _panel(figure.add_subplot(len(panels), 1, number), cells, over_voters)
        figures.finish(figure, _PANEL_INCHES * len(panels), f"{setting(frequencies)} {key}")
    return figure


def _panel(axes: "Axes", cells: list[Estimate], over_voters: bool) -> None:
    in_percent = not over_voters and any(parse_threshold(c.threshold).is_percentage for c in cells)

    def place(cell: Estimate) -> float:
        threshold = parse_threshold(cell.threshold)
        # If some thresholds are percentages, the others are converted to percentages too.
        scale = 100 / cell.voters if in_percent and not threshold.is_percentage else 1
        return cell.voters if over_voters else float(threshold.amount) * scale

    places = sorted(set(map(place, cells)))
    labels = [f"{round(each, 2):,.12g}{'%' * in_percent}" for each in places]
    quantity = "voters" if over_voters else "threshold" + " (votes)" * (not in_percent)
    at_slot = _evenly_spaced(axes, quantity, places, labels)
    rules = grouped(cells, "rule")
    # The rules stand side by side at each place, so that no bar hides another.
    step = min(0.8 / len(rules), 0.028 * len(places))
    thickness = min(0.9, step * _PANEL_POINTS / len(places) / 2)
    for number, (rule, own) in enumerate(rules.items()):
        own, style = sorted(own, key=place), figures.series(number)
        across = at_slot(
            [places.index(place(c)) + (number - (len(rules) - 1) / 2) * step for c in own]
        )
        lows, highs = zip(*(each.interval for each in own), strict=True)
        axes.vlines(across, lows, highs, color=style.colour, linewidth=thickness)
        shares = [float("nan") if each.share is None else each.share for each in own]
        axes.plot(across, shares, **style.line(rule))
    fixed = f"τ = {cells[0].threshold}" if over_voters else plural(cells[0].voters, "voter")
    untested = max(cell.vacuous / cell.samples for cell in cells)
    caveat = f"\n(premise never met in up to {untested:.1%})" if untested else ""
    axes.set_title(figures.fitted(f"{cells[0].axiom}, {fixed}", 0.75) + caveat)
    axes.set_ylim(0, min(axes.get_ylim()[1], 1))
    figures.share_axis(axes.yaxis, "elections with\na violation")


def _evenly_spaced(
    axes: "Axes", quantity: str, places: list[float], labels: list[str]
) -> Callable[..., Any]:
    """Give each place a slot of the same width, and return the function from slots to places."""
    knots, slots = [places[0] - 1, *places, places[-1] + 1], range(-1, len(places) + 1)
    at_slot = partial(np.interp, xp=slots, fp=knots)
    axes.set_xscale("function", functions=(partial(np.interp, xp=knots, fp=slots), at_slot))
    axes.set_xlim(places[0] - 0.5, places[-1] + 0.5)
    is_uneven = not np.allclose(np.diff(places, 2), 0)
    axes.set_xlabel(quantity + ", not to scale" * is_uneven)
    room, needed = _PANEL_POINTS / len(places), max(map(figures.points, labels)) + 5
    # On an uneven axis a missing label cannot be inferred, so crowded labels stand upright.
    is_upright = is_uneven and needed > room
    every = ceil((_LINE_POINTS if is_upright else needed) / room)
    axes.set_xticks(places[::every], labels[::every], rotation=90 * is_upright)
    return at_slot
