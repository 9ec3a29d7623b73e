"""The command `axiomatics design`, which finds a rule for some axioms, or proves there is none."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.options import FILE, axioms_option, jobs_option
from axiomatics.cli.output import (
    output_options,
    print_result,
    running_plugins,
    showing_partial_results,
    timeout_option,
)
from axiomatics.display import printable
from axiomatics.files import write_file


@click.command("design")
@axioms_option(required=True)
@click.option("--save", type=FILE, metavar="FILE.py", help="Write the rule that is found there.")
@jobs_option
@timeout_option(600, "For the whole question. Then the answer is open.")
@output_options()
def command(axioms: tuple[str, ...], save: Path | None, form: str, **options: Any) -> None:
    """Find a short rule that has all the given axioms, or prove that no rule has them.

    \b
      axiomatics design --axiom solid-coalitions --axiom set-maximality --save found.py
      axiomatics design --axiom set-maximality --axiom monotonicity
    """
    from axiomatics.report.progress import progress_bar
    from axiomatics.synthesis.design import design

    if save and save.suffix != ".py":
        raise click.UsageError("--save needs a file name that ends in .py.")
    if (save := save and save.expanduser()) and save.exists():
        # It may well be the file that holds the user's own rules or axioms.
        raise click.UsageError(printable(f"{save} exists. Give --save a new name."))
    deliver = partial(_deliver, save=save, form=form)
    with showing_partial_results(deliver), progress_bar(1) as advance, running_plugins():
        answer = design(axioms, progress=partial(advance, 0), **options)
    deliver(answer)


def _deliver(answer: Any, save: Path | None, form: str) -> None:
    from axiomatics.report.theory.terminal import print_answer

    rules = filter(None, [answer.rule, *(each.rule for each in answer.nearest)])
    print_result(answer, form, partial(print_answer, unwrapped=[rule.source for rule in rules]))
    if save and answer.rule:
        write_file(save, answer.rule.source)
        click.echo(printable(f"Saved. Use it as --rule {save}:{answer.rule.name}"), err=True)
    elif save:
        click.echo(printable(f"There is no rule to save, so {save} was not written."), err=True)
