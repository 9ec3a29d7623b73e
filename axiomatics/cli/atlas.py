"""The command `axiomatics atlas`, which maps all subsets of some axioms."""

from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import click

from axiomatics.cli.options import (
    FILE,
    FOLDER,
    axioms_option,
    plot_format,
    resume_option,
    worker_options,
)
from axiomatics.cli.output import (
    output_options,
    print_result,
    running_plugins,
    showing_partial_results,
    timeout_option,
)
from axiomatics.display import printable
from axiomatics.files import write_file


@click.command("atlas")
@axioms_option()
@click.option("--plot", type=FILE, metavar="FILE", help="Draw the frontier: .png, .svg or .pdf.")
@click.option("--save", type=FOLDER, metavar="FOLDER", help="Write each proof and rule there.")
@worker_options
@resume_option
@timeout_option(7_200, "For the whole atlas. What is not settled by then stays open.")
@output_options("markdown")
def command(
    axioms: tuple[str, ...],
    form: str,
    plot: Path | None,
    save: Path | None,
    **options: Any,
) -> None:
    """Find the conflicts among the axioms, and the largest sets of them that have a rule.

    Without --axiom, it maps ten axioms of the manual. The exit status is 1 if a conflict lies
    inside a set that has a rule.

    \b
      axiomatics atlas --axiom direct-winners --axiom weak-efficiency --axiom losing-parties
      axiomatics atlas --resume atlas-run --plot atlas.svg --save proofs
    """
    from axiomatics.report.progress import progress_bar
    from axiomatics.report.synthesis.atlas import contradictions
    from axiomatics.synthesis.atlas import AXIOMS, atlas

    if plot:
        plot_format(plot)
    deliver = partial(_deliver, form=form, plot=plot, save=save)
    with showing_partial_results(deliver), progress_bar(1) as advance, running_plugins():
        computed = atlas(axioms or AXIOMS, progress=partial(advance, 0), **options)
    deliver(computed)
    for alarm in contradictions(computed):
        click.secho(printable(alarm), err=True, fg="red", bold=True)
    if computed.contradictions:
        raise click.exceptions.Exit(1)


def _deliver(atlas: Any, form: str, plot: Path | None, save: Path | None) -> None:
    try:
        if form == "markdown":
            from axiomatics.report.synthesis.page import page

            click.echo(page(atlas, quote(plot.name) if plot else None), nl=False)
        else:
            from axiomatics.report.theory.terminal import print_answer

            print_result(atlas, form, print_answer)
    finally:
        if save:
            atlas.save(save.expanduser())
    if plot:
        from axiomatics.report.figures import render

        write_file(plot.expanduser(), render(atlas.plot(), plot_format(plot)))
