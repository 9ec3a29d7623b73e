"""The command `axiomatics elect`, which counts an election."""

from functools import partial
from typing import Any

import click
from click.core import ParameterSource

from axiomatics.cli.ballot_options import ballot_options, print_notes, read_with_notes
from axiomatics.cli.options import choice, rules_option
from axiomatics.cli.output import (
    json_option,
    print_json,
    running_plugins,
    showing_partial_results,
    timeout_option,
)
from axiomatics.clock import user_timeout
from axiomatics.elections.seats import METHODS, MOST_SEATS


@ballot_options
@click.command("elect")
@click.argument("file")
@click.option("--threshold", required=True, metavar="5%|VOTES", help="What a party must reach.")
@rules_option()
@click.option("--seats", type=click.IntRange(1, MOST_SEATS), metavar="N", help="Seats to fill.")
@click.option(
    "--method",
    type=choice(list(METHODS)),
    default="dhondt",
    show_default=True,
    help="How scores become seats.",
)
@click.option("--exempt", multiple=True, metavar="PARTY", help="Needs no threshold. Repeatable.")
@click.option("--transfers", is_flag=True, help="Show where votes move, round by round.")
@click.option("--universes", is_flag=True, help="List the outcomes of every way to break ties.")
@timeout_option(120, "For each rule. The default limits only maxp, maxr and the universes.")
@json_option
def command(
    file: str,
    threshold: str,
    rules: tuple[str, ...],
    as_json: bool,
    reading: dict[str, Any],
    **options: Any,
) -> None:
    """Count an election under the uninominal system and under each rule.

    FILE is ABIF, PrefLib, BLT, CSV or xlsx, gzipped or not, or - for standard input. To try it on
    a small synthetic election:

    \b
      axiomatics elect example --threshold 5% --seats 20
    """
    from axiomatics.elections.counting import elect, load_rules
    from axiomatics.elections.threshold import parse_threshold
    from axiomatics.supervision.pool import isolating

    method_source = click.get_current_context().get_parameter_source("method")
    if options["seats"] is None and method_source is ParameterSource.COMMANDLINE:
        raise click.UsageError("--method needs --seats.")
    with (
        showing_partial_results(partial(_show, as_json=as_json)),
        running_plugins(user_timeout(options["timeout"])),
        isolating(False),
    ):
        # Parse the options first, so that a typo is reported before a large file is read.
        parsed, chosen = parse_threshold(threshold), load_rules(rules)
        ballots = read_with_notes(file, reading)
        election = elect(ballots, parsed, rules=chosen.values(), **options)
        print_notes(election.notes[len(ballots.notes) :])
    _show(election, as_json)


def _show(election: Any, as_json: bool) -> None:
    if as_json:
        from axiomatics.report.elections.json import election_json

        print_json(election_json(election))
    else:
        from axiomatics.report.console import make_console
        from axiomatics.report.elections.terminal import print_election

        print_election(election, make_console())
