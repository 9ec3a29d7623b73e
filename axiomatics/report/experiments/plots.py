"""A figure for each analysis of the experiments. It needs matplotlib, the `plot` extra."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from itertools import cycle, pairwise
from typing import Any

from axiomatics.display import printable
from axiomatics.elections.counting import UNINOMINAL
from axiomatics.errors import InputError, ignoring_warnings
from axiomatics.experiments.representation import OFFICIAL
from axiomatics.experiments.results import Analysis
from axiomatics.experiments.strategy import EQUAL, LARGER
from axiomatics.report.experiments import summary
from axiomatics.report.experiments.summary import grouped, percent, rank_shares

try:
    import matplotlib
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError:
    raise InputError(
        "plots need matplotlib, which is not installed: pip install matplotlib, "
        "or install axiomatics with its plot extra"
    ) from None

_STYLE: dict[Any, Any] = {
    # A party's name with dollar signs must not be typeset as mathematics.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "legend.frameon": False,
    "figure.constrained_layout.hspace": 0.06,
    "figure.constrained_layout.wspace": 0.04,
    "svg.hashsalt": "axiomatics",
}
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255")
_GREYS = {UNINOMINAL: "#777777", OFFICIAL: "#bbbbbb"}
_RANK_COLOURS = ("#c6dbef", "#6baed6", "#2171b5", "#fdd49e", "#fc8d59", "#b30000")
# Rules often agree, so their lines are dashed to let those beneath show.
DASHES = ("-", "--", ":", "-.")
MARKERS = "osx^v+D*"
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MOST_PARTIES = 15
_LONGEST_LABEL = 28

Rows = list[Any]


class NotebookFigure(Figure):
    """A figure that Jupyter shows even if pyplot has not been imported."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=96)


def plot(analysis: Analysis) -> Figure:
    """Draw one analysis, such as `run_experiments("example")["noise"]`, as a matplotlib figure.

    Raises:
        InputError: The argument is not a single analysis.
    """
    if not isinstance(analysis, Analysis):
        raise InputError('plot takes one analysis, such as experiments["noise"]')
    is_grid = analysis.name == "threshold-ranks"
    panels = grouped(analysis, "dataset", "rule") if is_grid else grouped(analysis, "dataset")
    columns = min(len(analysis.settings.rules), 4) if is_grid else min(len(panels), 2)
    lines = -(-len(panels) // columns)
    width, height = (3.4, 2.5) if is_grid else (5.2, 4.2 if analysis.name == "weights" else 3.2)
    is_alone = len(grouped(analysis, "dataset")) == 1
    source = analysis.title or (analysis[0].dataset if is_alone else "")
    colours = dict(zip(analysis.settings.rules, cycle(COLOURS))) | _GREYS
    with styled():
        figure = NotebookFigure(
            (max(width * columns, 7.2), height * lines + 1), layout="constrained"
        )
        for number, (name, rows) in enumerate(panels.items(), 1):
            axes = figure.add_subplot(lines, columns, number)
            names = list(name) if is_grid else [name]
            axes.set_title(": ".join(map(shortened, names[1:] if is_alone else names)))
            _DRAWINGS[analysis.name](axes, rows, colours)
        _equalise_share_axes(figure.axes)
        figure.suptitle(f"{summary.title(analysis)}\n{shortened(source, 70)}".strip())
        _add_legend(figure)
    return figure


def render(figure: Figure, format: str, dpi: int = 150) -> bytes:
    """Return the figure as a png, svg or pdf file, with the same bytes on every run."""
    file = io.BytesIO()
    with styled():
        figure.savefig(file, format=format, dpi=dpi, metadata=_UNDATED.get(format))
    return file.getvalue()


@contextmanager
def styled() -> Iterator[None]:
    # A name in a script that the font lacks would warn once for each letter.
    with ignoring_warnings("Glyph .* missing from"), matplotlib.rc_context(_STYLE):
        yield


def shortened(text: str, longest: int = _LONGEST_LABEL) -> str:
    shown = printable(text)
    return shown if len(shown) <= longest else shown[: longest - 1] + "…"


def _equalise_share_axes(panels: Sequence[Axes]) -> None:
    """Give the axis of shares the same range in every panel, starting at 0."""
    limits = "xlim" if panels[0].xaxis.get_gid() == "shares" else "ylim"
    highest = max(getattr(axes, f"get_{limits}")()[1] for axes in panels)
    for axes in panels:
        axes.set(**{limits: (0, max(0.01, highest))})


def _add_legend(figure: Figure) -> None:
    entries: dict[str, Any] = {}
    for axes in sorted(figure.axes, key=lambda axes: -len(axes.get_legend_handles_labels()[1])):
        handles, labels = axes.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
    if entries:
        columns = min(len(entries), 7 if figure.get_figwidth() > 9 else 4)
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def _tick(share: float, _: object) -> str:
    return f"{round(share * 100, 6):g}%"


def _share_axis(axes: Axes, axis: str, label: str) -> None:
    scale = axes.xaxis if axis == "x" else axes.yaxis
    scale.set(gid="shares", major_formatter=_tick, label_text=label)
    scale.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    scale.grid(color="#e5e5e5")
    axes.set_axisbelow(True)


def _integer_axis(axes: Axes, label: str) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel(label)


def _thresholds_axis(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(_tick)
    axes.set_xlabel("threshold")


def _floats(rows: Rows, field: str) -> list[float]:
    return [float(getattr(row, field)) for row in rows]


def _lines(axes: Axes, rows: Rows, colours: dict[str, str], across: str, up: str) -> None:
    for rule, found in grouped(rows, "rule").items():
        number = list(colours).index(rule)
        axes.plot(
            _floats(found, across),
            _floats(found, up),
            color=colours[rule],
            linestyle="-" if rule in _GREYS else DASHES[number % len(DASHES)],
            marker="." if rule in _GREYS else MARKERS[number % len(MARKERS)],
            markerfacecolor="none",
            clip_on=False,
            # A label that begins with an underscore would be left out of the legend.
            label=f" {shortened(rule)}",
        )
    _share_axis(axes, "y", "unrepresented voters")
    if across == "ranks":
        _integer_axis(axes, "ranks kept")
    else:
        _thresholds_axis(axes)


def _bars(
    axes: Axes, shares: dict[str, Fraction], texts: list[str], colours: list[str] | str
) -> None:
    bars = axes.barh(range(len(shares)), list(map(float, shares.values())), color=colours)
    axes.bar_label(bars, texts, padding=3, fontsize="small")
    axes.set_yticks(range(len(shares)), list(map(shortened, shares)))
    axes.invert_yaxis()


def _bar_groups(
    axes: Axes, labels: Sequence[str], series: dict[str, list[float]], colours: Sequence[str]
) -> None:
    height = 0.8 / len(series)
    for number, (name, shares) in enumerate(series.items()):
        places = [at - 0.4 + height * (number + 0.5) for at in range(len(labels))]
        axes.barh(places, shares, height, color=colours[number], label=f" {shortened(name)}")
    axes.set_yticks(range(len(labels)), list(map(shortened, labels)))
    axes.invert_yaxis()


def _representation(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    texts = [f"{percent(row.unrepresented)}, {row.parties} selected" for row in rows]
    shares = {row.rule: row.unrepresented for row in rows}
    _bars(axes, shares, texts, [colours[rule] for rule in shares])
    axes.margins(x=0.5)
    _share_axis(axes, "x", "unrepresented voters")


def _ranks(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    by_rule = {rule: rank_shares(found) for rule, found in grouped(rows, "rule").items()}
    series = {rule: list(map(float, shares.values())) for rule, shares in by_rule.items()}
    _bar_groups(axes, list(by_rule[rows[0].rule]), series, [colours[rule] for rule in series])
    axes.set_ylabel("rank of the representative")
    _share_axis(axes, "x", "voters")


def _lengths(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    axes.bar(_floats(rows, "length"), _floats(rows, "share"), color=COLOURS[0])
    _integer_axis(axes, "parties ranked")
    _share_axis(axes, "y", "voters")


def _threshold_ranks(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    slices = {float(at): rank_shares(found) for at, found in grouped(rows, "threshold").items()}
    across = list(slices)
    width = min((right - left for left, right in pairwise(across)), default=0.01)
    below = [0.0] * len(across)
    for number, rank in enumerate(slices[across[0]]):
        shares = [float(each[rank]) for each in slices.values()]
        is_rank = rank[0].isdigit()
        colour, label = (_RANK_COLOURS[number], f"rank {rank}") if is_rank else ("black", rank)
        axes.bar(across, shares, width, below, color=colour, label=label)
        below = [low + share for low, share in zip(below, shares, strict=True)]
    axes.set_ylim(0, 1)
    _thresholds_axis(axes)
    _share_axis(axes, "y", "voters")


def _noise(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    _lines(axes, rows, colours, "threshold", "median")
    for rule, found in grouped(rows, "rule").items():
        low, high = _floats(found, "percentile_20"), _floats(found, "percentile_80")
        across = _floats(found, "threshold")
        axes.fill_between(across, low, high, color=colours[rule], alpha=0.15, linewidth=0)
    axes.set_ylabel("unrepresented voters\n(median, 20th to 80th percentile)")


def _weights(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    shown, rest = rows[:_MOST_PARTIES], rows[_MOST_PARTIES:]
    groups = [[row] for row in shown] + ([rest] if rest else [])
    labels = [row.intention for row in shown] + ([f"{len(rest)} more"] if rest else [])
    names = ["sample", "weighted"] + ([] if rows[0].official_share is None else ["official"])
    series = {name: [sum(_floats(group, f"{name}_share")) for group in groups] for name in names}
    _bar_groups(axes, labels, series, [COLOURS[4], COLOURS[0], _GREYS[UNINOMINAL]])
    _share_axis(axes, "x", "share of voting intentions")


def _strategy(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    shown = [row for row in rows if row.respondents or row.behaviour != EQUAL]
    shares = {summary.behaviour_label(row): row.share for row in shown}
    shades = [COLOURS[5 if row.part_of == LARGER else 0] for row in shown]
    _bars(axes, shares, list(map(percent, shares.values())), shades)
    axes.margins(x=0.2)
    _share_axis(axes, "x", "voters")


def _chi_squared(axes: Axes, rows: Rows, colours: dict[str, str]) -> None:
    test = rows[0]
    shares = {"by intention": test.out_by_intention, "by first choice": test.out_by_first_choice}
    _bars(axes, shares, list(map(percent, shares.values())), [_GREYS[UNINOMINAL], COLOURS[0]])
    axes.margins(x=0.2)
    axes.set_ylim(2.7, -0.6)
    tests = ("{}: χ² = {} (p: {})".format(row.test, *summary.statistic_and_p(row)) for row in rows)
    axes.text(
        0.02, 0.04, "\n".join(tests), transform=axes.transAxes, fontsize="small", linespacing=1.5
    )
    _share_axis(axes, "x", "share of out parties")


_DRAWINGS: dict[str, Callable[[Axes, Rows, dict[str, str]], None]] = {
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
