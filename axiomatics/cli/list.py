"""The command `axiomatics list`, which shows the rules and the axioms."""

from collections.abc import Callable, Iterable
from typing import Any

import click

from axiomatics.axioms.catalogue import axiom_names, group_of, load_axiom
from axiomatics.cli.output import json_option, print_json, running_plugins
from axiomatics.errors import PluginError
from axiomatics.report.cells.groups import grouped
from axiomatics.rules import load_rule, rule_names

_SECONDS_TO_LOAD = 30


@click.command("list")
@json_option
def command(as_json: bool) -> None:
    """Show the rules and the axioms, a line each."""
    with running_plugins(_SECONDS_TO_LOAD):
        rules = {name: _summary(load_rule, name) for name in rule_names()}
        axioms = {name: _summary(load_axiom, name) for name in axiom_names()}
    if as_json:
        print_json(
            {
                "rules": [{"name": name, "summary": text} for name, text in rules.items()],
                "axioms": [
                    {"name": name, "summary": text, "group": group_of(name)}
                    for name, text in axioms.items()
                ],
            }
        )
        return
    _print_entries("Rules:", rules, rules)
    click.echo("Axioms:")
    for heading, names in grouped(axioms).items():
        _print_entries(f" {heading}:", names, axioms)


def _print_entries(heading: str, names: Iterable[str], summaries: dict[str, str]) -> None:
    width = max(map(len, summaries))
    click.echo(heading)
    for name in names:
        click.echo(f"  {name:{width}}  {summaries[name]}".rstrip())


def _summary(load: Callable[[str], Any], name: str) -> str:
    try:
        return str(load(name).summary)
    except PluginError as error:
        return f"(broken: {error})"
