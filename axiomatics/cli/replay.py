"""The command `axiomatics replay`, which checks saved witnesses and impossibilities again."""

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
from axiomatics.display import printable, show
from axiomatics.engines.result import Result
from axiomatics.engines.saved import REPLAY_SECONDS, StaleWitnessError, replays
from axiomatics.errors import partial_result
from axiomatics.files import read_json
from axiomatics.theory.proof import Proof

Replayed = Result | Proof | StaleWitnessError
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

    A file names its rule and axiom, and replaying it runs that code. A proof that `atlas --save`
    wrote is derived again from its elections.
    """
    from axiomatics.api import load_axioms, load_rules
    from axiomatics.theory.saved import is_saved_proof

    replayed: list[tuple[str, Replayed]] = []
    with (
        showing_partial_results(partial(_show, as_json=as_json)),
        partial_result(lambda: replayed or None),
        running_plugins(timeout),
    ):
        named = load_rules(rule)[0] if rule else None
        wanted = load_axioms(axiom)[0] if axiom else None
        for file in files:
            # A pipe can be read only once.
            if not is_saved_proof(document := read_json(file)):
                replayed.extend(replays(file, document, named, wanted, timeout))
            elif rule or axiom:
                raise click.UsageError("A proof of impossibility takes no --rule and no --axiom.")
            else:
                replayed.append((str(file), _proof(file, document, timeout)))
    _show(replayed, as_json)
    if any(isinstance(result, StaleWitnessError) for _, result in replayed):
        raise click.exceptions.Exit(1)


def _proof(file: Path, document: object, timeout: float) -> Replayed:
    from axiomatics.theory.saved import replay_proof

    try:
        return replay_proof(file, document, timeout)
    except StaleWitnessError as error:
        return error


def _show(replayed: list[tuple[str, Replayed]], as_json: bool) -> None:
    results = [(place, each) for place, each in replayed if isinstance(each, Result)]
    proofs = [(place, each) for place, each in replayed if isinstance(each, Proof)]
    stale = [
        f"{place} is no counterexample: {each}."
        for place, each in replayed
        if isinstance(each, StaleWitnessError)
    ]
    if as_json:
        cells = [result.to_json() for _, result in results]
        derived = [{"axioms": sorted(each.axioms), **show(each, "json")} for _, each in proofs]
        print_json({"cells": cells, "stale": stale, **({"proofs": derived} if derived else {})})
    elif texts := [f"{printable(place)}\n{each}" for place, each in [*results, *proofs]]:
        click.echo("\n\n".join([*texts, *[_AS_SAVED] * bool(results)]))
    for line in stale:
        click.echo(printable(line), err=True)
