"""The `axiomatics` command. Each subcommand is imported only when it is called."""

import importlib
import io
import sys
from typing import Any

import click

from axiomatics.display import escape_controls
from axiomatics.errors import InputError, unknown_name
from axiomatics.supervision import interrupts

COMMANDS = {
    "search": "Check one rule against one axiom.",
    "table": "Compute the paper's Table 1, or any rules against any axioms.",
    "check": "Check one rule against every axiom.",
    "compare": "Prove that two rules agree, or find where they differ.",
    "frequency": "Estimate how often a rule breaks an axiom.",
    "replay": "Check saved witnesses again and explain them.",
    "list": "Show the rules and the axioms.",
    "elect": "Count an election from a ballot file.",
    "convert": "Write a ballot file in another format.",
    "experiment": "Run the paper's empirical analyses on ballot files.",
    "exists": "Ask whether any rule has all the given axioms.",
    "design": "Find a rule with the given axioms, or prove that none exists.",
    "atlas": "Map which subsets of some axioms a rule can have.",
    "audit": "Compare every claim of the paper with what we compute.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            raise click.UsageError(str(unknown_name("command", cmd_name, COMMANDS)), ctx)
        command: click.Command = importlib.import_module(f"axiomatics.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(escape_controls(f"Error: {error}"), err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(interrupts.exit_status())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="axiomatics")
def cli() -> None:
    """Check party selection rules against axioms, and count elections with a threshold."""


def main() -> None:
    interrupts.install_handlers()
    for stream in (sys.stdout, sys.stderr):
        # τ and ✓ must survive a pipe on Windows and an ASCII locale.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="axiomatics")
