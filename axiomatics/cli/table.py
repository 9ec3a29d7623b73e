"""`axiomatics table`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from axiomatics.cli.output import json_option, print_json, running_plugins
from axiomatics.cli.search_options import conclude, given, saving, search_options

if TYPE_CHECKING:
    from axiomatics.runs.table import Table

FORMATS = ("terminal", "markdown", "latex", "json", "html", "overview")


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    axioms = click.option(
        "--axiom",
        "axioms",
        multiple=True,
        metavar="AXIOM",
        help="A name, file.py:function, paper, literature or all. Repeatable.",
    )
    form = click.option(
        "--format",
        "form",
        type=click.Choice(FORMATS, case_sensitive=False),
        default="terminal",
        show_default=True,
    )
    witnesses = click.option("--witnesses", is_flag=True, help="Print every counterexample.")
    return axioms(search_options(form(witnesses(json_option(command)))))


def show(table: "Table", form: str, *, witnesses: bool) -> None:
    if form == "json":
        print_json(table.to_json())
    elif form == "terminal":
        from axiomatics.report.cells.terminal import print_table
        from axiomatics.report.console import make_console

        print_table(table, make_console(), witnesses=witnesses)
    elif form == "overview":
        from axiomatics.report.cells.overview import overview

        click.echo(overview(table), nl=False)
    else:
        click.echo(getattr(table, f"to_{form}")(), nl=False)


@click.command("table")
@click.option(
    "--rule",
    "rules",
    multiple=True,
    metavar="RULE",
    help="A name, file.py:function or all. Repeatable.",
)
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
    from axiomatics.report.progress import progress_bar

    with running_plugins(options["timeout"]):
        columns, rows = load_rules(rules or RULES), load_axioms(axioms or AXIOMS)

    def compute() -> "Table":
        with running_plugins(), progress_bar(len(columns) * len(rows)) as progress:
            return table(columns, rows, progress=progress, **given(options))

    printing = partial(show, form="json" if as_json else form, witnesses=witnesses)
    conclude(compute, printing, expect, saving(save, columns, rows))
