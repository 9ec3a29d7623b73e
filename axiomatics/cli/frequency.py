"""The command `axiomatics frequency`, which estimates how often axioms fail."""

from pathlib import Path
from typing import Any

import click

from axiomatics.cli.ballot_options import ballot_options, read_with_notes
from axiomatics.cli.options import (
    FILE,
    axioms_option,
    choice,
    given,
    plot_format,
    rules_option,
    worker_options,
)
from axiomatics.cli.output import exit_if_cut_short, json_option, print_result, running_plugins
from axiomatics.files import write_file
from axiomatics.report.progress import progress_bar
from axiomatics.runs.cultures import MODELS


@ballot_options
@click.command("frequency")
@rules_option()
@axioms_option(required=True)
@click.option("--parties", type=int, metavar="M", help="In each election.")
@click.option("--voters", type=int, multiple=True, metavar="N", help="Repeatable.")
@click.option("--threshold", multiple=True, required=True, metavar="5%|VOTES", help="Repeatable.")
@click.option("--samples", type=int, metavar="K", help="Elections to draw.  [default: 1000]")
@click.option("--model", type=choice(MODELS), help="[default: impartial]")
@click.option("--phi", type=float, help="Mallows's dispersion, from 0 to 1.  [default: 0.5]")
@click.option("--alpha", type=float, help="The urn's contagion, from 0.  [default: 0.1]")
@click.option("--ballots", "file", metavar="FILE", help="Resample this file, with no model.")
@click.option("--stop", type=float, metavar="P", help="A voter's chance to stop after each party.")
@click.option("--max-ranks", type=int, metavar="K", help="Cut ballots and misreports at K parties.")
@click.option("--full-rankings", is_flag=True, help="Misreports rank every party too.")
@click.option("--seed", type=int, help="[default: 0]")
@click.option("--timeout", type=float, metavar="SECONDS", help="For each sample.  [default: 10]")
@worker_options
@click.option("--plot", type=FILE, metavar="FILE", help="Draw the shares as .png, .svg or .pdf.")
@json_option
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
    from axiomatics.runs.frequency import frequency

    if plot:
        form = plot_format(plot)
        from axiomatics.report.figures import render
    if file is not None:
        options["ballots"] = read_with_notes(file, reading).profile
    elif any(reading.values()):
        raise click.UsageError("The options for reading a ballot file need --ballots.")
    with running_plugins(options["timeout"]), progress_bar() as progress:
        named = load_rules(rules), load_axioms(axioms)
        computed = frequency(*named, voters=voters or None, progress=progress, **given(options))
    print_result(computed, "json" if as_json else "terminal")
    if plot:
        write_file(plot.expanduser(), render(computed.plot(), form))
    exit_if_cut_short([why for cell in computed for why in cell.reasons], computed.notes)
