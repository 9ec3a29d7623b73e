"""What every command does with standard output."""

import json
import sys
from contextlib import AbstractContextManager, redirect_stdout

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print only JSON.")


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2, ensure_ascii=False))


def plugins_print_to_stderr() -> AbstractContextManager[object]:
    """Keeps a `print` in a user's rule out of the report."""
    return redirect_stdout(sys.stderr)
