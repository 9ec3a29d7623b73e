"""The command `axiomatics compare`, which asks whether two rules always agree."""

from functools import partial
from typing import Any

import click

from axiomatics.cli.options import given
from axiomatics.cli.output import output_options, print_result, running_plugins
from axiomatics.cli.search_options import bounds_options, expect_option, run_searches
from axiomatics.engines.result import Result
from axiomatics.report.progress import Advance


@click.command("compare")
@click.option(
    "--rule", "rules", multiple=True, metavar="RULE", help="A name or file.py:function. Twice."
)
@bounds_options
@expect_option(["same", "differ"], "Exit with 1 unless the verdict is this one.")
@output_options()
def command(rules: tuple[str, ...], expect: str | None, form: str, **options: Any) -> None:
    """Prove that two rules agree, or find the smallest election on which they differ.

    \b
      axiomatics compare --rule stv --rule gp
      axiomatics compare --rule stv --rule my_rule.py:my_rule --expect same
    """
    from axiomatics.api import load_rules
    from axiomatics.engines.comparison import compare

    with running_plugins(options["timeout"]):
        named = [each for rule in rules for each in load_rules(rule)]
    if len(named) != 2:
        raise click.UsageError("compare takes two rules: --rule A --rule B.")

    def compute(progress: Advance) -> Result:
        return compare(*named, progress=partial(progress, 0), **given(options))

    run_searches(compute, partial(print_result, form=form), expect)
