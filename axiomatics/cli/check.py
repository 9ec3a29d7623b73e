"""The command `axiomatics check`, which checks one rule against many axioms."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.ballot_options import print_notes
from axiomatics.cli.options import given
from axiomatics.cli.output import running_plugins
from axiomatics.cli.search_options import run_searches
from axiomatics.cli.table import show_table, table_options
from axiomatics.runs.table import Table

_FOR_ONE_ELECTION = {"max_ranks", "timeout"}


@click.command("check")
@click.option(
    "--rule", required=True, metavar="RULE", help="A name, file.py:function or FILE.json."
)
@click.option("--election", metavar="FILE", help="Test the axioms on this ballot file alone.")
@click.option("--threshold", metavar="5%|VOTES", help="The threshold of that election.")
@table_options
def command(
    rule: str,
    axioms: tuple[str, ...],
    election: str | None,
    threshold: str | None,
    form: str,
    witnesses: bool,
    as_json: bool,
    save: Path | None,
    expect: str | None,
    **options: Any,
) -> None:
    """Check one rule against every axiom.

    \b
      axiomatics check --rule my_rule.py:my_rule
      axiomatics check --rule my_rule.py:my_rule --axiom paper
      axiomatics check --rule stv --election example --threshold 5%
    """
    from axiomatics.api import check, check_election, load_axioms, load_rules

    options = given(options)
    if (election is None) != (threshold is None):
        raise click.UsageError("--election and --threshold go together.")
    if election and (unfit := options.keys() - _FOR_ONE_ELECTION):
        raise click.UsageError(f"--{min(unfit).replace('_', '-')} does not apply to one election.")
    with running_plugins(options.get("timeout")):
        (named, *others), rows = load_rules(rule), load_axioms(axioms or "all")
    if others:
        raise click.UsageError("check takes one rule; table takes all.")
    compute = partial(check, named, rows, **options)
    if election is not None and threshold is not None:
        from axiomatics.ballots.reading import read_ballots

        ballots = read_ballots(election)
        print_notes(ballots.notes)
        compute = partial(check_election, named, ballots.profile, threshold, rows, **options)

    def show(computed: Table) -> None:
        is_detailed = witnesses or (len(rows) == 1 and form != "latex")
        show_table(computed, "json" if as_json else form, witnesses=is_detailed)
        if form in ("terminal", "text") and not (as_json or witnesses) and len(rows) > 1:
            click.echo("To see the counterexamples, add --witnesses.", err=True)

    run_searches(compute, show, expect, save, [named], rows)
