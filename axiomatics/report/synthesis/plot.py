"""The picture of an atlas: a row for each set on the frontier, and a column for each axiom."""

from typing import TYPE_CHECKING

from axiomatics.model.notation import plural
from axiomatics.report.figures import COLOURS, finish, fitted, new_figure, points
from axiomatics.synthesis.atlas import Atlas
from axiomatics.synthesis.lattice import weakest

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROW_INCHES = 0.125
_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}


def plot(atlas: Atlas) -> "Figure":
    """Draw the frontier. A set that merely has a stronger axiom than another one is left out."""
    verdicts = list(atlas.verdicts.values())
    counts = {each: plural(verdicts.count(each), "set") for each in ("found", "open", "impossible")}
    rules = [(frozenset(each.axioms), each.rule.name) for each in atlas.rules]
    undecided = [(each, "") for each in weakest(atlas.smallest_open)]
    conflicts = [(each, "") for each in weakest(atlas.conflicts)]
    groups = [
        (f"A rule has these, and all subsets ({counts['found']})", rules, "o", COLOURS[0]),
        (f"The smallest that are open (of {counts['open']})", undecided, "D", "#777777"),
        (
            f"No rule has these, or more or stronger ones ({counts['impossible']})",
            conflicts,
            "X",
            COLOURS[1],
        ),
    ]
    with new_figure() as figure:
        axes = figure.add_subplot(xlim=(-0.5, len(atlas.axioms) - 0.5))

        def write(text: str, row: float, weight: str = "normal") -> int:
            """Write the text from this row down, and return how many rows it takes."""
            shown = fitted(text, 0.8 if weight == "bold" else 0.92)
            axes.text(-0.5, row - 0.4, shown, va="top", weight=weight, bbox=_BOX, in_layout=False)
            return len(shown.splitlines())

        row = 0.0
        for title, sets, marker, colour in (group for group in groups if group[1]):
            row += 0.8 + write(title, row + 0.6, "bold")
            for names, label in sets:
                row += 0.3 + write(label, row + 0.45) if label else 0
                places = sorted(map(atlas.axioms.index, names))
                axes.plot(places, [row] * len(places), marker=marker, color=colour)
                row += 1
        labels = [fitted(axiom, 0.45, 2) for axiom in atlas.axioms]
        axes.set_xticks(range(len(labels)), labels, rotation=90)
        axes.set(yticks=[], ylim=(row + 0.1, 0))
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.grid(axis="x", color="#dddddd")
        axes.spines[:].set_visible(False)
        tallest = max(points(line) for label in labels for line in label.split("\n")) / 72
        finish(figure, _ROW_INCHES * row + tallest + 0.3)
    return figure
