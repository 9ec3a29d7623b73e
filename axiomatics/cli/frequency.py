"""`axiomatics frequency`."""

from pathlib import Path
from typing import Any

import click

from axiomatics.cli.ballot_options import ballot_options, print_notes, rules_option
from axiomatics.cli.output import exit_if_cut_short, json_option, print_result, running_plugins
from axiomatics.cli.search_options import given
from axiomatics.runs.cultures import MODELS

_PLOT_FORMATS = ("png", "svg", "pdf")


@click.command("frequency")
@rules_option
@click.option(
    "--axiom",
    "axioms",
    multiple=True,
    required=True,
    metavar="AXIOM",
    help="A name, file.py:function, paper, literature or all. Repeatable.",
)
@click.option("--parties", type=int, metavar="M", help="In each election.")
@click.option("--voters", type=int, multiple=True, metavar="N", help="Repeatable.")
@click.option("--threshold", multiple=True, required=True, metavar="5%|VOTES", help="Repeatable.")
@click.option("--samples", type=int, metavar="K", help="Elections to draw.  [default: 1000]")
@click.option(
    "--model", type=click.Choice(MODELS, case_sensitive=False), help="[default: impartial]"
)
@click.option("--phi", type=float, help="Mallows's dispersion, from 0 to 1.  [default: 0.5]")
@click.option("--alpha", type=float, help="The urn's contagion, from 0.  [default: 0.1]")
@click.option("--ballots", "file", metavar="FILE", help="Resample this file, with no model.")
@click.option("--stop", type=float, metavar="P", help="A voter's chance to stop after each party.")
@click.option("--max-ranks", type=int, metavar="K", help="Cut ballots and misreports at K parties.")
@click.option("--full-rankings", is_flag=True, help="Misreports rank every party too.")
@click.option("--seed", type=int, help="[default: 0]")
@click.option("--timeout", type=float, metavar="SECONDS", help="For each sample.  [default: 10]")
@click.option("--jobs", type=int, metavar="N", help="Local processes.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Draw the shares as .png, .svg or .pdf.",
)
@json_option
@ballot_options
def command(
    rules: tuple[str, ...],
    axioms: tuple[str, ...],
    voters: tuple[int, ...],
    file: str | None,
    plot: Path | None,
    as_json: bool,
    reading: dict[str, Any],
    **options: Any,
) -> None:
    """Estimate how often an axiom fails on random elections.

    \b
      axiomatics frequency --axiom monotonicity --parties 4 --voters 30 --threshold 25%
      axiomatics frequency --axiom set-maximality --ballots example --threshold 5%
    """
    from axiomatics.api import load_axioms, load_rules
    from axiomatics.files import write_file
    from axiomatics.report.progress import progress_bar
    from axiomatics.runs.frequency import frequency

    if plot:
        if (form := plot.suffix[1:].lower()) not in _PLOT_FORMATS:
            raise click.UsageError("--plot takes a file that ends in .png, .svg or .pdf.")
        # Without matplotlib this fails, and should do so before the work.
        from axiomatics.report.experiments.plots import render
    if file is not None:
        from axiomatics.ballots.reading import read_ballots

        ballots = read_ballots(file, **reading)
        print_notes(ballots.notes, ballots.read_as)
        options["ballots"] = ballots.profile
    elif any(reading.values()):
        raise click.UsageError("The options for reading a ballot file need --ballots.")
    with running_plugins(options["timeout"]), progress_bar() as progress:
        named = load_rules(rules), load_axioms(axioms)
        computed = frequency(*named, voters=voters or None, progress=progress, **given(options))
    print_result(computed, as_json=as_json)
    if plot:
        write_file(plot.expanduser(), render(computed.plot(), form))
    exit_if_cut_short([why for cell in computed for why in cell.reasons], computed.notes)
