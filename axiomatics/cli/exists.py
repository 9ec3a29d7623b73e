"""`axiomatics exists`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.options import jobs_option
from axiomatics.cli.output import (
    output_options,
    print_result,
    running_plugins,
    showing_partial_results,
    timeout_option,
)


@click.command("exists")
@click.option(
    "--axiom",
    "axioms",
    multiple=True,
    required=True,
    metavar="AXIOM",
    help="A name or file.py:function. Repeatable.",
)
@click.option("--max-parties", default=3, show_default=True, metavar="M", help="Parties in all.")
@click.option(
    "--max-voters",
    default=3,
    metavar="N",
    help="Voters in all.  [default: 3, and a short search among more]",
)
@click.option("--tau", type=int, metavar="VOTES", help="Apply the axioms at this threshold only.")
@click.option("--full-rankings", is_flag=True, help="Every ballot ranks every party.")
@click.option("--max-ranks", type=int, metavar="K", help="A ballot ranks at most K parties.")
@click.option("--single-winner", is_flag=True, help="The threshold is the number of voters.")
@click.option("--implies", "conclusion", metavar="AXIOM", help="Ask if this axiom follows.")
@click.option("--forces", "rule", metavar="RULE", help="Ask if only this rule is left.")
@click.option("--generic", is_flag=True, help="With --forces: on generic profiles only.")
@click.option("--room", default=0, metavar="N", help="With --forces: the proof may add N voters.")
@click.option(
    "--save",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.json",
    help="Save the rule that is found, for check --rule FILE.json.",
)
@jobs_option
@timeout_option(600, "Then the answer is undecided.")
@output_options()
def command(
    axioms: tuple[str, ...],
    conclusion: str | None,
    rule: str | None,
    generic: bool,
    room: int,
    save: Path | None,
    jobs: int | None,
    form: str,
    **options: Any,
) -> None:
    """Ask whether any rule has all the given axioms, on every election within the bounds.

    \b
      axiomatics exists --axiom representative-sp --axiom unanimity
      axiomatics exists --axiom set-maximality --implies weak-efficiency
    """
    from axiomatics.model.domain import Domain
    from axiomatics.report.progress import progress_bar
    from axiomatics.theory.questions import exists, forces, implies

    if rule is not None and conclusion is not None:
        raise click.UsageError("Ask one question: --forces or --implies.")
    if rule is None and (generic or room):
        raise click.UsageError("--generic and --room need --forces.")
    if save and save.suffix != ".json":
        raise click.UsageError("--save needs a file name that ends in .json.")
    domain = Domain(*map(options.pop, ("full_rankings", "max_ranks", "single_winner")))
    deliver = partial(_deliver, save=save, form=form)
    with showing_partial_results(deliver), progress_bar(1) as advance, running_plugins():
        if rule is not None:
            answer = forces(axioms, rule, generic=generic, room=room, domain=domain, **options)
        elif conclusion is not None:
            answer = implies(axioms, conclusion, domain=domain, **options)
        else:
            source = click.get_current_context().get_parameter_source("max_voters")
            if source is click.core.ParameterSource.DEFAULT:
                del options["max_voters"]
            answer = exists(
                axioms, domain=domain, jobs=jobs, progress=partial(advance, 0), **options
            )
    deliver(answer)


def _deliver(answer: Any, save: Path | None, form: str) -> None:
    from axiomatics.report.theory.terminal import print_answer

    print_result(answer, form, print_answer)
    if save and answer.table:
        answer.table.save(save)
        click.echo(f"Saved the table in {save}.", err=True)
    elif save:
        click.echo(f"There is no rule to save, so {save} was not written.", err=True)
    elif answer.table and form != "json":
        click.echo("To keep the whole table, add --save FILE.json.", err=True)
