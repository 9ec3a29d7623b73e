"""The command `axiomatics experiment`, which runs the paper's empirical analyses."""

from pathlib import Path
from typing import Any

import click

from axiomatics.cli.ballot_options import ballot_options, print_notes
from axiomatics.cli.options import PLOT_FORMATS, choice, rules_option
from axiomatics.cli.output import (
    is_same_file,
    json_option,
    print_json,
    running_plugins,
    showing_partial_results,
    timeout_option,
)
from axiomatics.errors import InputError
from axiomatics.files import write_file
from axiomatics.report.progress import progress_bar

_FOLDER = click.Path(file_okay=False, writable=True, path_type=Path)


@ballot_options
@click.command("experiment", context_settings={"show_default": True})
@click.argument("file")
@click.option("--threshold", default="5%", metavar="5%|VOTES", help="What a party must reach.")
@rules_option()
@click.option("--only", multiple=True, metavar="ANALYSIS", help="Run this alone. Repeatable.")
@click.option(
    "--sweep",
    nargs=3,
    default=("1%", "10%", "1%"),
    metavar="FROM TO STEP",
    help="The thresholds of thresholds, threshold-ranks and noise.",
)
@click.option("--runs", default=100, metavar="N", help="How many noisy profiles to draw.")
@click.option("--noise", default=0.1, metavar="SD", help="The multipliers' standard deviation.")
@click.option("--seed", default=0, metavar="N", help="Of the noise.")
@click.option("--official", metavar="FILE", help="The real election's results, as party,votes.")
@click.option("--intention-column", metavar="NAME", help="The table's column of voting intentions.")
@click.option(
    "--weights",
    type=choice(["file", "intention", "equal"]),
    help="By default those of the file or, if it has none, by intention against --official.",
)
@click.option("--safe-from", metavar="7%", help="A safe party's least share; 1.4 × the threshold.")
@click.option("--out-below", metavar="3%", help="An out party is below this; 0.6 × the threshold.")
@timeout_option(120, "For each count. The default limits only maxp and maxr.")
@click.option("--csv", type=_FOLDER, metavar="FOLDER", help="Write a CSV file for each analysis.")
@click.option("--plots", type=_FOLDER, metavar="FOLDER", help="Write a plot for each analysis.")
@click.option("--plot-format", type=choice(PLOT_FORMATS), default="png")
@json_option
def command(
    file: str,
    sweep: tuple[str, str, str],
    csv: Path | None,
    plots: Path | None,
    plot_format: str,
    as_json: bool,
    reading: dict[str, Any],
    **options: Any,
) -> None:
    """Run the paper's empirical analyses.

    FILE is any ballot file that `elect` reads, or a folder in the layout of the paper's survey.

    \b
    For any ballots:   representation, ranks, lengths, truncation,
                       thresholds, threshold-ranks, noise
    With intentions:   weights, strategy, chi-squared

    To try them on a synthetic election and a synthetic survey:

    \b
      axiomatics experiment example
      axiomatics experiment example-survey --csv out --plots out
    """
    from axiomatics.experiments.running import run_experiments
    from axiomatics.experiments.settings import sweep_between
    from axiomatics.report.console import make_console
    from axiomatics.report.experiments.data import analysis_csv, experiments_json
    from axiomatics.report.experiments.terminal import print_experiments

    if plots:
        # Without matplotlib this fails, and should do so before the work.
        from axiomatics.report.experiments.plots import plot
        from axiomatics.report.figures import render

    def show(experiments: Any) -> None:
        print_notes(experiments.notes)
        if as_json:
            print_json(experiments_json(experiments))
        else:
            print_experiments(experiments, make_console())
        files: dict[Path, str | bytes] = {}
        for name, analysis in experiments.items():
            if csv:
                files[csv.expanduser() / f"{name}.csv"] = analysis_csv(analysis)
            if plots:
                picture = render(plot(analysis), plot_format)
                files[plots.expanduser() / f"{name}.{plot_format}"] = picture
        _write(files, [each for each in (file, options["official"]) if each])

    with showing_partial_results(show), running_plugins(), progress_bar() as advance:
        advance(0, "reading")
        experiments = run_experiments(
            file,
            sweep=sweep_between(*sweep),
            progress=lambda name, done, steps: advance(done, name, steps),
            **options,
            **reading,
        )
    show(experiments)


def _write(files: dict[Path, str | bytes], inputs: list[str]) -> None:
    """Write the files and say so, unless one of them would overwrite an input."""
    for path in files:
        if any(is_same_file(path, each) for each in inputs):
            raise InputError(f"{path} is an input: give another folder, so that the original stays")
    for path, content in files.items():
        write_file(path, content)
    for folder in dict.fromkeys(path.parent for path in files):
        names = [path.name for path in files if path.parent == folder]
        written = names[0] if len(names) == 1 else f"{len(names)} files"
        click.echo(f"Wrote {written} to {folder}.", err=True)
