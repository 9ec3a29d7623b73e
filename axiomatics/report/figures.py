"""The style of every plot: one column wide, and readable in grey. It needs the `plot` extra."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import wrap
from typing import Any, NamedTuple

from axiomatics.display import printable
from axiomatics.errors import InputError

try:
    import matplotlib
    from matplotlib.axis import Axis
    from matplotlib.colors import to_rgb
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontProperties, findfont, get_font
    from matplotlib.textpath import text_to_path
    from matplotlib.ticker import MaxNLocator
except ImportError:
    raise InputError(
        "plots need matplotlib, which is not installed: pip install matplotlib, "
        "or install axiomatics with its plot extra"
    ) from None

POINTS = 85 / 25.4 * 72
"""The width of a figure, which is 85 mm."""
_STYLE: dict[Any, Any] = {
    # A party's name with dollar signs must not be typeset as mathematics.
    "text.parse_math": False,
    "text.usetex": False,
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "lines.linewidth": 0.9,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.7,
    "patch.linewidth": 0.6,
    "hatch.linewidth": 0.4,
    "legend.frameon": False,
    "legend.handlelength": 3,
    "legend.handleheight": 1,
    "legend.columnspacing": 1,
    # Publishers refuse the default, Type 3 fonts. 42 means TrueType.
    "pdf.fonttype": 42,
    "svg.hashsalt": "axiomatics",
}
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255")
# Rules often agree, so their lines are dashed to let those beneath show.
_DASHES = ("-", "--", ":", "-.")
_MARKERS = "osx^v+D*<>p"
_HATCHES = ("", "/", ".", "x", "\\", "|", "o", "+", "*")
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Series(NamedTuple):
    """The look of one rule in a plot, which never rests on its colour alone."""

    colour: str
    dash: str
    marker: str
    hatch: str

    # A label that begins with an underscore would be left out of the legend, so each gets a space.
    def line(self, name: str) -> dict[str, Any]:
        shape = {"linestyle": self.dash, "marker": self.marker, "markerfacecolor": "none"}
        return {"label": f" {name}", "color": self.colour, "clip_on": False, **shape}

    def bar(self, name: str) -> dict[str, Any]:
        tint = tuple(1 - (1 - each) * (0.4 if self.hatch else 1) for each in to_rgb(self.colour))
        edge = {"edgecolor": "black", "linewidth": 0.3}
        return {"label": f" {name}", "facecolor": tint, "hatch": self.hatch, **edge}


def series(number: int) -> Series:
    colour, dash, marker, hatch = (
        each[number % len(each)] for each in (COLOURS, _DASHES, _MARKERS, _HATCHES)
    )
    return Series(colour, dash, marker, hatch * 5 + "-" * 3 * (number // len(_HATCHES)))


class PrintFigure(Figure):
    """A figure that is saved in our style, and that Jupyter shows without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(_STYLE):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        return render(self, "png", dpi=150)


@contextmanager
def new_figure() -> Iterator[Figure]:
    """Give a figure to draw on in our style. `finish` then sets its height."""
    with matplotlib.rc_context(_STYLE):
        yield PrintFigure((POINTS / 72, 3), layout="constrained")


def finish(figure: Figure, inches: float, *titles: str) -> None:
    """Put the titles above the panels and one legend below. The panels get `inches` of height."""
    added: list[Any] = []
    if title := "\n".join(fitted(each, 0.9, 6) for each in titles if each):
        added.append(figure.suptitle(title, fontsize="medium"))
    entries: dict[str, Any] = {}
    for axes in sorted(figure.axes, key=lambda axes: -len(axes.get_legend_handles_labels()[1])):
        handles, labels = axes.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
    if entries:
        labels = [fitted(label.strip(), 0.75) for label in entries]
        widest = max(points(line) for label in labels for line in label.split("\n"))
        columns = max(int(POINTS / (widest + 36)), 1)
        added += [
            figure.legend(entries.values(), labels, loc="outside lower center", ncols=columns)
        ]
    heights = (each.get_window_extent().height / figure.dpi + 0.1 for each in added)
    figure.set_figheight(inches + sum(heights))


def render(figure: Figure, format: str, dpi: int = 300) -> bytes:
    """Return the figure as a png, svg or pdf file, with the same bytes on every run."""
    file = io.BytesIO()
    with matplotlib.rc_context(_STYLE):
        figure.savefig(file, format=format, dpi=dpi, metadata=_UNDATED.get(format))
    return file.getvalue()


def points(text: str) -> float:
    """Return the width of one line of text."""
    return text_to_path.get_text_width_height_descent(text, FontProperties(), False)[0]


def fitted(text: str, share: float, most_lines: int = 3) -> str:
    """Wrap the text to a share of the figure's width. If it is too long, its middle is left out.

    A character that the font lacks is replaced by its code point.
    """
    font = get_font(findfont(FontProperties()))
    shown = "".join(
        each if font.get_char_index(ord(each)) else f"⟨U+{ord(each):04X}⟩"
        for each in printable(text)
    )
    for letters in range(int(len(shown) * share * POINTS / max(points(shown), 1)) + 1, 0, -1):
        if len(lines := wrap(shown, letters)) > most_lines:
            lines[most_lines - 1 :] = ["…" + shown[-letters:]]
        if all(points(line) <= share * POINTS for line in lines):
            break
    return "\n".join(lines)


def percent_axis(axis: Axis, label: str) -> None:
    axis.set_label_text(label)
    axis.set_major_formatter(
        lambda share, _: f"{round(share * 100, 6):g}%" if share < 1.001 else ""
    )
    axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))


def share_axis(axis: Axis, label: str) -> None:
    """Make this the axis on which the shares are read off, with grid lines behind the data."""
    percent_axis(axis, label)
    axis.set(gid="shares", zorder=0.5)
    axis.grid(color="#e5e5e5", linewidth=0.5)
