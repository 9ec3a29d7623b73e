"""The command `axiomatics replay`, which checks saved witnesses again."""

from functools import partial
from pathlib import Path

import click

from axiomatics.cli.output import (
    json_option,
    print_json,
    running_plugins,
    showing_partial_results,
    timeout_option,
)
from axiomatics.display import printable
from axiomatics.engines.result import Result
from axiomatics.engines.saved import REPLAY_SECONDS, StaleWitnessError, replays
from axiomatics.errors import partial_result

_AS_SAVED = "Replaying runs the witness again. Proofs, and what is smallest, are shown as saved."


@click.command("replay")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--rule", metavar="RULE", help="Use this rule in place of the one named in the file.")
@click.option("--axiom", metavar="AXIOM", help="Use this axiom in place of the one named.")
@timeout_option(REPLAY_SECONDS, "For each witness.")
@json_option
def command(
    files: tuple[Path, ...], rule: str | None, axiom: str | None, timeout: float, as_json: bool
) -> None:
    """Check saved witnesses again and explain them. Exit with 1 if one is no counterexample.

    A file names its rule and axiom, and replaying it runs that code.
    """
    from axiomatics.api import load_axioms, load_rules

    replayed: list[tuple[str, Result | StaleWitnessError]] = []
    with (
        showing_partial_results(partial(_show, as_json=as_json)),
        partial_result(lambda: replayed or None),
        running_plugins(timeout),
    ):
        named = load_rules(rule)[0] if rule else None
        wanted = load_axioms(axiom)[0] if axiom else None
        for file in files:
            replayed.extend(replays(file, named, wanted, timeout))
    _show(replayed, as_json)
    if not all(isinstance(result, Result) for _, result in replayed):
        raise click.exceptions.Exit(1)


def _show(replayed: list[tuple[str, Result | StaleWitnessError]], as_json: bool) -> None:
    results = [(place, each) for place, each in replayed if isinstance(each, Result)]
    stale = [
        f"{place} is no counterexample: {each}."
        for place, each in replayed
        if not isinstance(each, Result)
    ]
    if as_json:
        print_json({"cells": [result.to_json() for _, result in results], "stale": stale})
    elif results:
        texts = [f"{printable(place)}\n{result}" for place, result in results]
        click.echo("\n\n".join([*texts, _AS_SAVED]))
    for line in stale:
        click.echo(printable(line), err=True)
