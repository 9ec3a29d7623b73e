"""The command `axiomatics search`, which checks one rule against one axiom."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.options import FOLDER, given
from axiomatics.cli.output import output_options, print_result, running_plugins
from axiomatics.cli.search_options import run_searches, search_options
from axiomatics.engines.result import Result
from axiomatics.report.progress import Advance


@click.command("search")
@click.option("--rule", required=True, metavar="RULE", help="A name or file.py:function.")
@click.option("--axiom", required=True, metavar="AXIOM", help="A name or file.py:function.")
@search_options
@click.option("--smtlib", type=FOLDER, metavar="FOLDER", help="Write the solver's queries there.")
@output_options()
def command(
    rule: str,
    axiom: str,
    smtlib: Path | None,
    form: str,
    save: Path | None,
    expect: str | None,
    **options: Any,
) -> None:
    """Prove that a rule keeps an axiom, or find the smallest counterexample.

    \b
      axiomatics search --rule gp --axiom monotonicity
      axiomatics search --rule my_rule.py:my_rule --axiom clones
    """
    from axiomatics.api import load_axioms, load_rules, table
    from axiomatics.engines.asking import search

    options = given(options)
    if smtlib and options.keys() & {"jobs", "scheduler", "resume"}:
        raise click.UsageError("--smtlib runs in one process, from the start.")
    with running_plugins(options.get("timeout")):
        rules, axioms = load_rules(rule), load_axioms(axiom)
    if len(rules) * len(axioms) > 1:
        raise click.UsageError("search takes one rule and one axiom; table takes all.")

    def compute(progress: Advance) -> Result:
        if smtlib:
            return search(rules[0], axioms[0], smtlib=smtlib, **options)
        return table(rules, axioms, progress=progress, **options).cells[0]

    show = partial(print_result, form=form)
    run_searches(compute, show, expect, save, rules, axioms)
