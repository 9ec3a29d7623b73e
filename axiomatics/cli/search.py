"""`axiomatics search`."""

from pathlib import Path
from typing import Any

import click

from axiomatics.cli.output import json_option, plugins_print_to_stderr, print_json
from axiomatics.cli.search_options import FOLDER, conclude, given, search_options


@click.command("search")
@click.option("--rule", required=True, metavar="RULE", help="A name or file.py:function.")
@click.option("--axiom", required=True, metavar="AXIOM", help="A name or file.py:function.")
@search_options
@click.option("--smtlib", type=FOLDER, metavar="FOLDER", help="Write the solver's queries there.")
@json_option
def command(
    rule: str,
    axiom: str,
    smtlib: Path | None,
    as_json: bool,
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
    from axiomatics.report.progress import progress_bar

    options = given(options)
    if smtlib and options.keys() & {"jobs", "scheduler", "resume"}:
        raise click.UsageError("--smtlib runs in one process, from the start.")
    with progress_bar(1) as progress, plugins_print_to_stderr():
        rules, axioms = load_rules(rule), load_axioms(axiom)
        if len(rules) * len(axioms) > 1:
            raise click.UsageError("search takes one rule and one axiom; table takes all.")
        if smtlib:
            result = search(rules[0], axioms[0], smtlib=smtlib, **options)
        else:
            (result,) = table(rules, axioms, progress=progress, **options)
    if as_json:
        print_json(result.to_json())
    else:
        click.echo(result)
    conclude([result], save, expect)
