"""The picture of an atlas: a row for each set on the frontier, and a column for each axiom."""

from collections import Counter

from matplotlib.figure import Figure

from axiomatics.report.experiments.plots import COLOURS, NotebookFigure, shortened, styled
from axiomatics.synthesis.atlas import Atlas
from axiomatics.synthesis.lattice import weakest

_ROW_INCHES = 0.21
_LONGEST_NAME = 62


def plot(atlas: Atlas) -> Figure:
    """Draw the frontier. A set that merely has a stronger axiom than another one is left out."""
    counts = Counter(atlas.verdicts.values())
    rules = [(frozenset(each.axioms), each.rule.name) for each in atlas.rules]
    undecided = [(each, "") for each in weakest(atlas.smallest_open)]
    conflicts = [(each, "") for each in weakest(atlas.conflicts)]
    groups = [
        (f"A rule has these, and all subsets ({counts['found']} sets)", rules, "o", COLOURS[0]),
        (f"The smallest that are open (of {counts['open']} sets)", undecided, "D", "#777777"),
        (
            f"No rule has these, or more or stronger ones ({counts['impossible']} sets)",
            conflicts,
            "X",
            COLOURS[1],
        ),
    ]
    groups = [group for group in groups if group[1]]
    height, columns = sum(len(group[1]) + 2 for group in groups), len(atlas.axioms)
    with styled():
        figure = NotebookFigure((8.6, _ROW_INCHES * height + 1.7), layout="constrained")
        axes = figure.add_subplot(xlim=(-0.5, columns - 0.5), ylim=(height + 0.5, 0.5))
        row, labels = 0, {}
        for title, sets, marker, colour in groups:
            row += 2
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
            axes.text(-0.45, row - 0.4, title, va="center", weight="bold", size=9, bbox=box)
            for names, label in sets:
                row += 1
                places = sorted(map(atlas.axioms.index, names))
                axes.plot(places, [row - 0.3] * len(places), marker=marker, color=colour, lw=0.8)
                labels[row - 0.3] = shortened(label, _LONGEST_NAME)
        axes.set_xticks(range(columns), list(map(shortened, atlas.axioms)), rotation=45, ha="left")
        axes.set_yticks(list(labels), list(labels.values()), size=8)
        axes.tick_params(
            length=0, labeltop=True, labelbottom=False, labelleft=False, labelright=True
        )
        axes.grid(axis="x", color="#dddddd")
        axes.spines[:].set_visible(False)
    return figure
