"""`axiomatics replay`."""

from pathlib import Path
from typing import Any

import click

from axiomatics.cli.output import json_option, plugins_print_to_stderr, print_json

_AS_SAVED = "Replaying runs the witness again. Proofs, and what is smallest, are shown as saved."


@click.command("replay")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--rule", metavar="RULE", help="Use this rule in place of the one named in the file.")
@click.option("--axiom", metavar="AXIOM", help="Use this axiom in place of the one named.")
@json_option
def command(files: tuple[Path, ...], rule: str | None, axiom: str | None, as_json: bool) -> None:
    """Check saved witnesses again and explain them. Exit with 1 if one is no counterexample.

    A file names its rule and axiom, and replaying it runs that code.
    """
    from axiomatics.api import load_axioms, load_rules
    from axiomatics.engines.saved import StaleWitnessError, documents_in, read_result

    stories: list[str] = []
    cells: list[dict[str, Any]] = []
    stale: list[str] = []
    with plugins_print_to_stderr():
        named = load_rules(rule)[0] if rule else None
        wanted = load_axioms(axiom)[0] if axiom else None
        for document, place in [each for file in files for each in documents_in(file)]:
            try:
                result = read_result(document, place, named, wanted)
            except StaleWitnessError as error:
                stale.append(f"{place} is no counterexample: {error}.")
            else:
                stories.append(f"{place}\n{result}")
                cells.append(result.to_json())
    if as_json:
        print_json({"cells": cells, "stale": stale})
    elif stories:
        click.echo("\n\n".join([*stories, _AS_SAVED]))
    if stale:
        click.echo("\n".join(stale), err=True)
        raise click.exceptions.Exit(1)
