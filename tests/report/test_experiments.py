"""The `experiment` command, and how its results are shown."""

import csv
import io
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from axiomatics.experiments.running import ANALYSES, run_experiments
from axiomatics.model import Profile

QUICK = ("--runs", 3, "--sweep", "10%", "20%", "5%")
HOSTILE = r"=[red]<b>$\oops$ :smile:"


@pytest.fixture
def plots():
    pytest.importorskip("matplotlib")
    from axiomatics.report.experiments import plots

    return plots


@pytest.fixture
def hostile_survey(survey):
    for path in survey.iterdir():
        path.write_text(path.read_text("utf-8").replace("Ash", HOSTILE), "utf-8")
    return survey


def words(output):
    return [" ".join(line.split()) for line in output.splitlines()]


@pytest.mark.slow
def test_the_example_runs_with_no_option(run):
    result = run("experiment", "example")
    lines = words(result.stdout)
    assert result.exit_code == 0
    assert lines[0] == "Example election (synthetic)"
    assert "uninominal 4 14.2% 28.2%" in lines
    assert "Unrepresented voters under noise, over 100 runs" in lines
    assert "no voting intentions" in result.stderr


def test_a_survey_in_the_terminal(run, survey):
    lines = words(run("experiment", survey, "--threshold", "20%", *QUICK).stdout)
    for expected in [
        "small rankings 5 10 2 1 14 1",
        "stv 3+ 14.0% 78.6%",
        "unrepresented 22.0% 14.0% 14.0%",
        "mean 1.68 1.75",
        "2 29.0% (2) 14.0% (3) 14.0% (3)",
        "20% 49.0% (2) 22.0% (2) 14.0% (3) 14.0% (3)",
        "20% 51.0% / 78.0% 69.0% / 86.0% 69.0% / 86.0%",
        "Birch, Beech 5 35.7% 35.0% 35.0% 0.700",
        "inconsistent 14.0% 7.0%",
        "out, by intention 15.0% 15.0%",
    ]:
        assert expected in lines


def test_many_rules_fit_80_columns_with_every_figure_whole(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    output = run("experiment", "example", "--rule", "all", "--only", "noise", *QUICK).stdout
    rows = [line for line in output.splitlines() if line.startswith("15%")]
    assert max(map(len, output.splitlines())) <= 80
    assert len(rows) > 1
    assert sum(row.count(")") for row in rows) >= 9


def test_json_and_csv_hold_the_same_rows(run, survey, tmp_path):
    result = run("experiment", survey, "--threshold", "20%", "--json", "--csv", tmp_path, *QUICK)
    analyses = json.loads(result.stdout)["analyses"]
    assert tuple(analyses) == ANALYSES
    do = analyses["representation"][-3]
    assert (do["rule"], do["unrepresented"], do["exact"]["unrepresented"]) == ("do", 0.22, "11/50")
    for name, records in analyses.items():
        with (tmp_path / f"{name}.csv").open(encoding="utf-8") as file:
            for record, row in zip(records, csv.DictReader(file), strict=True):
                del record["exact"]
                assert row == {
                    key: " | ".join(x) if isinstance(x, list) else "" if x is None else str(x)
                    for key, x in record.items()
                }


def test_help_names_every_analysis(run):
    listed = run("experiment", "--help").stdout.replace(",", " ").split()
    assert set(ANALYSES) <= set(listed)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--only", "nosie"], "Did you mean noise"),
        (["--only", "strategy"], "strategy needs voting intentions"),
        (["--rule", "svt"], "unknown rule"),
        (["--rule", "uninominal"], "give a rule"),
        (["--runs", "1"], "from 2 to 10,000"),
        (["--runs", "10001"], "from 2 to 10,000"),
        (["--noise", "nan"], "from 0 to 1"),
        (["--seed", "-1"], "the seed is"),
        (["--sweep", "1", "10", "1"], "is a percentage, such as 1%"),
        (["--sweep", "5%", "1%", "1%"], "goes up"),
        (["--sweep", "0%", "100%", "0.0000001%"], "from 1 to 200 thresholds"),
        (["--weights", "equal"], "needs a survey folder or --intention-column"),
        (["--intention-column", "vote"], "needs a CSV or xlsx file"),
        (["--official", "nowhere.csv"], "cannot read nowhere.csv"),
    ],
)
def test_bad_options(run, arguments, message):
    result = run("experiment", "example", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_bad_options_for_intentions(run, table, survey):
    assert "Did you mean Voted for" in run("experiment", table, "--intention-column", "vote").stderr
    assert "unknown column ''" in run("experiment", table, "--intention-column", "").stderr
    unweighted = run(
        "experiment", table, "--intention-column", "voted for", "--weights", "intention"
    )
    assert "give --official" in unweighted.stderr
    assert "a survey takes --encoding" in run("experiment", survey, "--layout", "ranks").stderr
    with pytest.raises(TypeError, match="seeds"):
        run_experiments("example", seeds=0)


def test_an_input_is_never_overwritten(run, tmp_path):
    path = tmp_path / "ranks.csv"
    path.write_text("rank 1\na\n")
    result = run("experiment", path, "--csv", tmp_path, *QUICK)
    assert result.exit_code == 2
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "rank 1\na\n")]


def test_a_rule_of_ones_own_may_print(run, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("def nobody(profile, tau):\n    print('counting')\n    return []\n")
    result = run("experiment", "example", "--rule", f"{path}:nobody", "--json", *QUICK)
    assert json.loads(result.stdout)["analyses"]["noise"][-1]["median"] == 1


def test_progress_reaches_its_total():
    calls = []
    run_experiments("example", only="noise", runs=2, progress=lambda *call: calls.append(call))
    assert calls == [("noise", done, 3) for done in range(4)]


def test_names_stay_text(run, hostile_survey, tmp_path):
    assert (
        HOSTILE in run("experiment", hostile_survey, "--only", "weights", "--csv", tmp_path).stdout
    )
    assert f",'{HOSTILE}," in (tmp_path / "weights.csv").read_text("utf-8")
    html = run_experiments(hostile_survey, runs=2)._repr_html_()
    page = ElementTree.fromstring(f"<div>{html}</div>")
    assert HOSTILE in ["".join(cell.itertext()) for cell in page.iter("td")]
    assert [each.text for each in page.iter("summary")] == list(ANALYSES)


def test_names_stay_text_in_a_plot(plots, hostile_survey):
    figure = plots.plot(run_experiments(hostile_survey, only="weights")["weights"])
    figure.savefig(io.BytesIO(), dpi=20)
    assert figure.axes[0].get_yticklabels()[0].get_text() == HOSTILE


def test_plots_draw_the_rows(plots, survey):
    experiments = run_experiments(survey, "20%", rules="do", sweep=["15%", "20%"], runs=3)
    panels = {name: plots.plot(analysis).axes[-1] for name, analysis in experiments.items()}

    def percents(name, size="get_width"):
        return [round(getattr(bar, size)() * 100) for bar in panels[name].patches]

    assert percents("representation") == [15, 49, 22]
    assert percents("ranks") == [51, 20, 7, 22]
    assert percents("lengths", "get_height") == [32, 61, 7]
    assert percents("threshold-ranks", "get_height")[1::2] == [51, 20, 7, 22]
    assert percents("weights")[5:10] == [50, 35, 8, 4, 3]
    assert percents("strategy")[:2] == [7, 45]
    assert percents("chi-squared") == [15, 49]
    assert list(panels["truncation"].lines[0].get_ydata()) == [0.49, 0.29, 0.22]
    assert list(panels["thresholds"].lines[1].get_ydata()) == [0.04, 0.22]
    assert panels["noise"].lines[1].get_ydata()[-1] == float(experiments["noise"][-1].median)
    assert len(panels["noise"].collections) == 2


@pytest.mark.parametrize(
    ("format", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_plot_is_the_same_on_every_run(run, plots, tmp_path, monkeypatch, format, start):
    drawn = []
    for day in ("0", "86400"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", day)
        run(
            "experiment",
            "example",
            "--only",
            "lengths",
            "--plots",
            tmp_path,
            "--plot-format",
            format,
        )
        drawn.append((tmp_path / f"lengths.{format}").read_bytes())
    assert drawn[0] == drawn[1]
    assert drawn[0].startswith(start)


def test_a_figure_shows_in_jupyter(plots):
    analysis = run_experiments(Profile.parse("1: a"), only="thresholds")["thresholds"]
    assert plots.plot(analysis)._repr_png_().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize(("option", "status"), [("--plots", 2), ("--csv", 0)])
def test_without_matplotlib(tmp_path, option, status):
    script = (
        "import sys; sys.modules['matplotlib'] = None; import axiomatics.cli.main as m; m.main()"
    )
    arguments = ["experiment", "example", "--only", "ranks", option, tmp_path]
    result = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True)
    assert result.returncode == status
    assert (b"Error: plots need matplotlib" in result.stderr) == bool(status)
    assert bool(result.stdout) == bool(list(tmp_path.iterdir())) == (not status)
