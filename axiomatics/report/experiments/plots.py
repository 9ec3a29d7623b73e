"""A figure for each analysis of the experiments. It needs matplotlib, the `plot` extra."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from axiomatics.elections.counting import UNINOMINAL
from axiomatics.errors import InputError
from axiomatics.experiments.representation import OFFICIAL
from axiomatics.experiments.results import Analysis
from axiomatics.experiments.strategy import EQUAL, LARGER
from axiomatics.report import figures
from axiomatics.report.experiments import summary
from axiomatics.report.experiments.summary import grouped, percent, rank_shares
from axiomatics.report.figures import COLOURS, Series, fitted, render, series, share_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["plot", "render"]

_GREYS = {UNINOMINAL: Series("#777777", "-", ".", "---"), OFFICIAL: Series("#bbbbbb", "-", ".", "")}
# Later ranks are darker, so that their order shows in grey too. Every other one is hatched.
_RANK_COLOURS = ("#eff3ff", "#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c")
_MOST_PARTIES = 15
_BAR_INCHES, _LINE_INCHES = 0.06, 0.115
# The share of the figure's width that a title may take, for each number of columns.
_TITLE_SHARES = {1: 0.55, 2: 0.26, 3: 0.235}

Rows = list[Any]
Styles = dict[str, Series]


def plot(analysis: Analysis) -> "Figure":
    """Draw one analysis, such as `run_experiments("example")["noise"]`, as a matplotlib figure.

    Raises:
        InputError: The argument is not a single analysis.
    """
    if not isinstance(analysis, Analysis):
        raise InputError('plot takes one analysis, such as experiments["noise"]')
    by_rule = analysis.name == "threshold-ranks"
    panels = grouped(analysis, "dataset", "rule") if by_rule else grouped(analysis, "dataset")
    # Panels stand side by side only if they can share the labels on their left.
    columns = min(len(analysis.settings.rules), 3) if by_rule else 1
    if analysis.name == "weights":
        orders = {tuple(row.intention for row in rows) for rows in panels.values()}
        columns = min(len(panels), 2) if len(orders) == 1 else 1
    lines = -(-len(panels) // columns)
    is_alone = len(grouped(analysis, "dataset")) == 1
    source = analysis.title or (analysis[0].dataset if is_alone else "")
    styles = {rule: series(number) for number, rule in enumerate(analysis.settings.rules)} | _GREYS
    with figures.new_figure() as figure:
        for number, (name, rows) in enumerate(panels.items(), 1):
            axes = figure.add_subplot(lines, columns, number)
            names = (name if by_rule else [name])[is_alone:]
            axes.set_title("\n".join(fitted(each, _TITLE_SHARES[columns]) for each in names))
            _DRAWINGS[analysis.name](axes, rows, styles)
            if (number - 1) % columns:
                axes.set_ylabel("")
                axes.tick_params(labelleft=False)
        _equalise_share_axes(figure.axes)
        height = max(map(_height, figure.axes)) - 0.4 * by_rule
        figures.finish(figure, lines * height, summary.title(analysis), source)
    return figure


def _height(axes: "Axes") -> float:
    """Return the inches that a panel needs. Horizontal bars need room for each bar and label."""
    margins = 0.45 + _LINE_INCHES * len(axes.get_title().splitlines())
    if not axes.yaxis_inverted():
        return 1.35 + margins
    lines = max((len(label.get_text().splitlines()) for label in axes.get_yticklabels()), default=1)
    rows = len(axes.get_yticks())
    return max(_LINE_INCHES * lines * rows, _BAR_INCHES * len(axes.patches)) + 0.05 * rows + margins


def _equalise_share_axes(panels: Sequence["Axes"]) -> None:
    """Give the axis of shares the same range in every panel, starting at 0."""
    limits = "xlim" if panels[0].xaxis.get_gid() == "shares" else "ylim"
    highest = max(getattr(axes, f"get_{limits}")()[1] for axes in panels)
    for axes in panels:
        axes.set(**{limits: (0, max(0.01, highest))})


def _integer_axis(axes: "Axes", label: str) -> None:
    axes.locator_params("x", nbins=8, integer=True, min_n_ticks=1)
    axes.set_xlabel(label)


def _floats(rows: Rows, field: str) -> list[float]:
    return [float(getattr(row, field)) for row in rows]


def _lines(axes: "Axes", rows: Rows, styles: Styles, across: str, up: str) -> None:
    for rule, found in grouped(rows, "rule").items():
        # With many points, the markers would hide the lines.
        every = -(-len(found) // 15)
        axes.plot(
            _floats(found, across), _floats(found, up), markevery=every, **styles[rule].line(rule)
        )
    share_axis(axes.yaxis, "unrepresented voters")
    if across == "ranks":
        _integer_axis(axes, "ranks kept")
    else:
        figures.percent_axis(axes.xaxis, "threshold")


def _label_rows(axes: "Axes", labels: Iterable[str]) -> None:
    shown = [fitted(label, 0.45) for label in labels]
    axes.set_yticks(range(len(shown)), shown)
    axes.set_ylim(len(shown) - 0.5, -0.5)


def _bars(axes: "Axes", shares: dict[str, Fraction], texts: list[str], colours: list[str]) -> None:
    bars = axes.barh(range(len(shares)), list(map(float, shares.values())), color=colours)
    axes.bar_label(bars, texts, padding=2)
    _label_rows(axes, shares)
    axes.margins(x=0.06 * max(map(len, texts)))


def _bar_groups(
    axes: "Axes", labels: Sequence[str], groups: dict[str, list[float]], styles: Styles
) -> None:
    height = 0.8 / len(groups)
    for number, (name, shares) in enumerate(groups.items()):
        places = [at - 0.4 + height * (number + 0.5) for at in range(len(labels))]
        axes.barh(places, shares, height, **styles[name].bar(name))
    _label_rows(axes, labels)


def _representation(axes: "Axes", rows: Rows, styles: Styles) -> None:
    texts = [f"{percent(row.unrepresented)} ({row.parties})" for row in rows]
    shares = {row.rule: row.unrepresented for row in rows}
    _bars(axes, shares, texts, [styles[rule].colour for rule in shares])
    share_axis(axes.xaxis, "unrepresented voters\n(selected parties)")


def _ranks(axes: "Axes", rows: Rows, styles: Styles) -> None:
    by_rule = {rule: rank_shares(found) for rule, found in grouped(rows, "rule").items()}
    groups = {rule: list(map(float, shares.values())) for rule, shares in by_rule.items()}
    _bar_groups(axes, list(by_rule[rows[0].rule]), groups, styles)
    axes.set_ylabel("rank")
    share_axis(axes.xaxis, "voters")


def _lengths(axes: "Axes", rows: Rows, styles: Styles) -> None:
    axes.bar(_floats(rows, "length"), _floats(rows, "share"), color=COLOURS[0])
    _integer_axis(axes, "parties ranked")
    share_axis(axes.yaxis, "voters")


def _threshold_ranks(axes: "Axes", rows: Rows, styles: Styles) -> None:
    slices = {float(at): rank_shares(found) for at, found in grouped(rows, "threshold").items()}
    across = list(slices)
    width = min((right - left for left, right in pairwise(across)), default=0.01)
    below = [0.0] * len(across)
    for number, rank in enumerate(slices[across[0]]):
        shares = [float(each[rank]) for each in slices.values()]
        style: dict[str, Any] = {"color": "black", "label": rank}
        if rank[0].isdigit():
            hatch = "////" * (number % 2)
            style = {"color": _RANK_COLOURS[number], "hatch": hatch, "label": f"rank {rank}"}
        axes.bar(across, shares, width, below, edgecolor="black", linewidth=0.2, **style)
        below = [low + share for low, share in zip(below, shares, strict=True)]
    axes.set_ylim(0, 1)
    figures.percent_axis(axes.xaxis, "threshold")
    share_axis(axes.yaxis, "voters")


def _noise(axes: "Axes", rows: Rows, styles: Styles) -> None:
    _lines(axes, rows, styles, "threshold", "median")
    for rule, found in grouped(rows, "rule").items():
        low, high = _floats(found, "percentile_20"), _floats(found, "percentile_80")
        across = _floats(found, "threshold")
        axes.fill_between(across, low, high, color=styles[rule].colour, alpha=0.15, linewidth=0)
    axes.set_ylabel("unrepresented voters\n(median, 20th to\n80th percentile)")


def _weights(axes: "Axes", rows: Rows, styles: Styles) -> None:
    shown, rest = rows[:_MOST_PARTIES], rows[_MOST_PARTIES:]
    groups = [[row] for row in shown] + ([rest] if rest else [])
    labels = [row.intention for row in shown] + ([f"{len(rest)} more"] if rest else [])
    names = ["sample", "weighted"] + ([] if rows[0].official_share is None else ["official"])
    shares = {name: [sum(_floats(group, f"{name}_share")) for group in groups] for name in names}
    _bar_groups(axes, labels, shares, {name: series(number) for number, name in enumerate(names)})
    share_axis(axes.xaxis, "intentions")


def _strategy(axes: "Axes", rows: Rows, styles: Styles) -> None:
    shown = [row for row in rows if row.respondents or row.behaviour != EQUAL]
    shares = {summary.behaviour_label(row): row.share for row in shown}
    shades = [COLOURS[5 if row.part_of == LARGER else 0] for row in shown]
    _bars(axes, shares, list(map(percent, shares.values())), shades)
    share_axis(axes.xaxis, "voters")


def _chi_squared(axes: "Axes", rows: Rows, styles: Styles) -> None:
    test = rows[0]
    shares = {"by intention": test.out_by_intention, "by first choice": test.out_by_first_choice}
    _bars(
        axes, shares, list(map(percent, shares.values())), [_GREYS[UNINOMINAL].colour, COLOURS[0]]
    )
    tests = ["{}: χ² = {} (p: {})".format(row.test, *summary.statistic_and_p(row)) for row in rows]
    axes.set_title("\n".join([axes.get_title(), *tests]).strip())
    share_axis(axes.xaxis, "share of out parties")


_DRAWINGS: dict[str, Callable[["Axes", Rows, Styles], None]] = {
    "representation": _representation,
    "ranks": _ranks,
    "lengths": _lengths,
    "truncation": partial(_lines, across="ranks", up="unrepresented"),
    "thresholds": partial(_lines, across="threshold", up="unrepresented"),
    "threshold-ranks": _threshold_ranks,
    "noise": _noise,
    "weights": _weights,
    "strategy": _strategy,
    "chi-squared": _chi_squared,
}
