"""Every plot is fit to print: its size, its geometry, its fonts, and its look in grey."""

import io
import subprocess
from itertools import combinations, pairwise, product

import pytest
from matplotlib.text import Text
from report.pdf_tools import require
from slow_cases import slow_after

from axiomatics import frequency, run_experiments
from axiomatics.axioms.catalogue import BUILTIN
from axiomatics.engines.result import Result
from axiomatics.experiments.running import ANALYSES
from axiomatics.model.checked import NamedRule
from axiomatics.paper.implications import implication_graph
from axiomatics.report import figures
from axiomatics.report.implications import draw_implications
from axiomatics.report.plots import plot, render
from axiomatics.rules import do, rule_names
from axiomatics.runs.estimates import Estimate, Frequencies
from axiomatics.synthesis.atlas import AXIOMS, Atlas
from axiomatics.synthesis.rule_search import CheckedRule
from axiomatics.theory.answer import Answer
from axiomatics.theory.bounds import Bounds

LONG = "projects/thresholds/my_rules.py:TwoRoundRunoffWithSpareVote(alpha=1/{})"


@pytest.fixture(scope="module")
def shares():
    """Return a function that makes up estimates, since drawing real ones would be slow."""
    real = frequency("do", "clones", parties=2, voters=2, threshold=1, samples=1, jobs=1)

    def made_up(rules, voters, thresholds):
        cells = (
            Estimate(rule, "clones", count, threshold, 200, 7 * number % 60, 0, {})
            for number, (rule, count, threshold) in enumerate(product(rules, voters, thresholds))
        )
        return Frequencies(tuple(cells), real.culture, real.domain, 0).plot()

    return made_up


def assert_fit_to_print(figure):
    """No text is small, cut off or on top of another, and no legend or bar covers any data."""
    drawn, draw = {}, Text.draw

    def recording(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            drawn[text] = text.get_window_extent(renderer).padded(-0.5)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", recording)
        figure.savefig(io.BytesIO(), format="raw")
    assert figure.get_figwidth() * 25.4 == pytest.approx(85)
    assert min(text.get_fontsize() for text in drawn) >= 7
    page = figure.bbox
    assert [
        t for t, box in drawn.items() if not all(page.contains(*p) for p in box.corners())
    ] == []
    assert [(a, b) for a, b in combinations(drawn, 2) if drawn[a].overlaps(drawn[b])] == []
    for axes in figure.axes:
        assert axes.get_legend() is None
        assert not any(each.get_window_extent().overlaps(axes.bbox) for each in figure.legends)
        bars = (each.get_window_extent() for each in axes.patches)
        solid = [bar.padded(-0.01) for bar in bars if bar.width > 0.1 and bar.height > 0.1]
        assert not any(one.overlaps(other) for one, other in combinations(solid, 2))
    for legend in figure.legends:
        assert len({text.get_text() for text in legend.texts}) == len(legend.texts)
        assert len(set(map(in_grey, legend.legend_handles))) == len(legend.texts)


def in_grey(handle):
    """Return what tells a line or a bar from the others when there is no colour."""
    if hasattr(handle, "get_marker"):
        return handle.get_marker(), handle.get_linestyle()
    red, green, blue, _ = handle.get_facecolor()
    return handle.get_hatch() or None, round(4 * (0.3 * red + 0.59 * green + 0.11 * blue))


@pytest.mark.parametrize(
    ("rules", "voters", "thresholds", "ticks"),
    slow_after(
        1,
        [
            (["do", "stv", "gp"], [10, 11, 1_000], ["5%"], ["10", "11", "1,000"]),
            ([*rule_names(), *map(LONG.format, (2, 3))], [9], ["2", "3"], ["2", "3"]),
            (["do", "gp"], [10, 20], ["10%", "5"], ["10%", "25%"]),
            (["do", "gp"], [7], ["2"], ["7"]),
            (rule_names(), range(1_000, 13_000, 1_000), ["2"], None),
        ],
    ),
)
def test_the_intervals_of_frequencies_stand_apart(shares, rules, voters, thresholds, ticks):
    figure = shares(rules, voters, thresholds)
    assert_fit_to_print(figure)
    axes = figure.axes[-1]
    ends = [bar[0] for each in axes.collections for bar in each.get_segments()]
    assert len(ends) * len(figure.axes) == len(rules) * len(voters) * len(thresholds)
    across = sorted(axes.transData.transform(ends)[:, 0] * 72 / figure.dpi)
    thickness = axes.collections[0].get_linewidth()[0]
    assert min(right - left for left, right in pairwise(across)) > thickness
    if ticks:
        assert [label.get_text() for label in axes.get_xticklabels()] == ticks


@pytest.mark.parametrize(
    ("voters", "label"),
    slow_after(
        1,
        [
            ([number**3 for number in range(10, 24)], "voters, not to scale"),
            ([10, 20, 30], "voters"),
        ],
    ),
)
def test_an_uneven_axis_says_so_and_labels_each_value(shares, voters, label):
    assert_fit_to_print(figure := shares(["do"], voters, ["2"]))
    (axes,) = figure.axes
    assert (axes.get_xlabel(), list(axes.get_xticks())) == (label, voters)


@pytest.mark.slow
def test_every_analysis_with_many_rules_and_long_names(survey):
    rules = [*rule_names(), NamedRule(LONG.format(2), do)]
    name = "Union of the Democrats and Independents for the Forests of the North 党"
    for path in survey.iterdir():
        path.write_text(path.read_text("utf-8").replace("Ash", name), "utf-8")
    experiments = run_experiments(survey, "20%", rules=rules, sweep=["15%", "20%"], runs=2)
    for name in ANALYSES:
        assert_fit_to_print(figure := plot(experiments[name]))
        if name in ("lengths", "truncation"):
            assert all(tick == int(tick) for tick in figure.axes[0].get_xticks())


@pytest.mark.parametrize("axioms", slow_after(1, [list(AXIOMS), list(BUILTIN)[5:17]]))
def test_the_atlas(axioms):
    def checked(name, kept):
        return CheckedRule(NamedRule(name, do), tuple(Result(name, each, "holds") for each in kept))

    rules = checked("do", axioms[2:]), checked("elimination_order_then_" * 4, axioms[1:-1])
    assert_fit_to_print(Atlas(tuple(axioms), {frozenset(axioms[:2]): None}, rules).plot())


def test_the_implications():
    verdicts = ["implied", "not implied", *["undecided"] * len(implication_graph().edges)]
    answers = (Answer(verdict, "", (), Bounds(3, 2)) for verdict in verdicts)
    assert_fit_to_print(
        draw_implications(dict(zip(implication_graph().edges, answers, strict=False)))
    )


@pytest.mark.slow
def test_the_largest_plots_of_a_survey_of_four_samples_fit_a_page():
    names = ["weights", "threshold-ranks"]
    experiments = run_experiments("example-survey", only=names, sweep=["4%", "5%"])
    for name in names:
        assert_fit_to_print(figure := plot(experiments[name]))
        assert figure.get_figheight() * 25.4 < 245


def test_many_series_differ_without_their_colours():
    styles = list(map(figures.series, range(24)))
    assert len({(each.marker, each.dash) for each in styles}) == len(styles)
    assert len({each.hatch for each in styles}) == len(styles)


def test_names_that_the_font_lacks_or_that_are_long_stay_different():
    with figures.new_figure():
        assert figures.fitted("党", 0.5) == "⟨U+515A⟩"
        assert figures.fitted(LONG.format(2), 0.1) != figures.fitted(LONG.format(3), 0.1)


def test_a_pdf_has_embedded_truetype_fonts_however_it_is_saved(shares, tmp_path):
    require("pdffonts")
    figure = shares(["do"], [5], ["2"])
    (tmp_path / "ours.pdf").write_bytes(render(figure, "pdf"))
    figure.savefig(tmp_path / "theirs.pdf")
    for name in ("ours.pdf", "theirs.pdf"):
        fonts = subprocess.check_output(["pdffonts", tmp_path / name], text=True).splitlines()[2:]
        assert fonts
        assert all("TrueType" in font and font.split()[-5] == "yes" for font in fonts)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["pdf", "svg"])
def test_hatches_and_markers_give_the_same_bytes_every_time(shares, survey, format):
    ranks = run_experiments(survey, "20%", only="ranks")["ranks"]
    for draw in (lambda: plot(ranks), lambda: shares(["do", "gp"], [5, 9], ["2"])):
        assert render(draw(), format) == render(draw(), format)
