"""The command `axiomatics table`, which checks many rules against many axioms."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.options import axioms_option, combined, format_option, given, rules_option
from axiomatics.cli.output import json_option, print_json, running_plugins
from axiomatics.cli.search_options import run_searches, search_options
from axiomatics.runs.table import Table

table_options = combined(
    axioms_option(),
    search_options,
    format_option("text", "markdown", "latex", "json", "html", "overview"),
    click.option("--witnesses", is_flag=True, help="Print every counterexample."),
    json_option,
)


def show_table(table: Table, form: str, *, witnesses: bool) -> None:
    if form == "json":
        print_json(table.to_json())
    elif form in ("terminal", "text"):
        from axiomatics.report.cells.terminal import print_table
        from axiomatics.report.console import make_console

        print_table(table, make_console(), witnesses=witnesses)
    elif form == "latex":
        click.echo(table.to_latex(witnesses=witnesses), nl=False)
    elif form == "overview":
        from axiomatics.report.cells.overview import overview

        click.echo(overview(table), nl=False)
    else:
        click.echo(getattr(table, f"to_{form}")(), nl=False)


@click.command("table")
@rules_option(default=())
@table_options
def command(
    rules: tuple[str, ...],
    axioms: tuple[str, ...],
    form: str,
    witnesses: bool,
    as_json: bool,
    save: Path | None,
    expect: str | None,
    **options: Any,
) -> None:
    """Compute the paper's Table 1, and set it beside the published one.

    \b
      axiomatics table
      axiomatics table --rule all --axiom all --max-parties 3
      axiomatics table --format html > table.html
    """
    from axiomatics.api import load_axioms, load_rules, table
    from axiomatics.paper.table import AXIOMS, RULES

    with running_plugins(options["timeout"]):
        columns, rows = load_rules(rules or RULES), load_axioms(axioms or AXIOMS)
    compute = partial(table, columns, rows, **given(options))
    show = partial(show_table, form="json" if as_json else form, witnesses=witnesses)
    run_searches(compute, show, expect, save, columns, rows)
