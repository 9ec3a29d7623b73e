"""`axiomatics list`."""

from collections.abc import Callable
from typing import Any

import click

from axiomatics.axioms.catalogue import axiom_names, load_axiom
from axiomatics.cli.output import json_option, plugins_print_to_stderr, print_json
from axiomatics.errors import PluginError
from axiomatics.rules import load_rule, rule_names


@click.command("list")
@json_option
def command(as_json: bool) -> None:
    """Show the rules and the axioms, a line each."""
    with plugins_print_to_stderr():
        groups = {
            "rules": {name: _summary(load_rule, name) for name in rule_names()},
            "axioms": {name: _summary(load_axiom, name) for name in axiom_names()},
        }
    if as_json:
        print_json(
            {
                kind: [{"name": name, "summary": text} for name, text in entries.items()]
                for kind, entries in groups.items()
            }
        )
        return
    for kind, entries in groups.items():
        width = max(map(len, entries))
        click.echo(f"{kind.capitalize()}:")
        for name, text in entries.items():
            click.echo(f"  {name:{width}}  {text}".rstrip())


def _summary(load: Callable[[str], Any], name: str) -> str:
    try:
        return str(load(name).summary)
    except PluginError as error:
        return f"(broken: {error})"
