"""The options of every command that reads a ballot file."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

import click

from axiomatics.ballots.formats.options import DECIMAL_MARKS, FORMATS, LAYOUTS

_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "format": (
        "--format",
        {
            "type": click.Choice(FORMATS, case_sensitive=False),
            "help": "The ballot file's format, if its name and content do not tell.",
        },
    ),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "Its encoding, such as cp1250."}),
    "layout": (
        "--layout",
        {
            "type": click.Choice(LAYOUTS, case_sensitive=False),
            "help": "How a table holds the votes, if its cells do not tell.",
        },
    ),
    "count_column": (
        "--count-column",
        {"metavar": "NAME", "help": "The column of counts or weights, or FIRST..LAST to add up."},
    ),
    "ignore_columns": (
        "--ignore-column",
        {
            "metavar": "NAME",
            "multiple": True,
            "help": "A column to leave out, or FIRST..LAST. Repeatable.",
        },
    ),
    "ignore_rows": (
        "--ignore-row",
        {"metavar": "TEXT", "multiple": True, "help": "Leave out rows with this cell. Repeatable."},
    ),
    "keep_rows": (
        "--keep-row --keep-column",
        {
            "metavar": "TEXT",
            "multiple": True,
            "help": "Count it as a party, though it looks like something else. Repeatable.",
        },
    ),
    "decimal_mark": (
        "--decimal-mark",
        {"type": click.Choice(DECIMAL_MARKS), "help": "The table's decimal mark."},
    ),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "The worksheet that holds the ballots."}),
}


rules_option = click.option(
    "--rule",
    "rules",
    multiple=True,
    default=("do", "stv", "gp"),
    show_default=True,
    metavar="RULE",
    help="A name, file.py:function or all. Repeatable.",
)


def ballot_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options. The command gets them as `reading`, for `read_ballots(file, **reading)`."""

    @wraps(command)
    def with_reading(*arguments: Any, **options: Any) -> Any:
        reading = {name: options.pop(name) for name in _OPTIONS}
        return command(*arguments, reading=reading, **options)

    for name, (flags, settings) in reversed(_OPTIONS.items()):
        click.option(*flags.split(), name, **settings)(with_reading)
    return with_reading


def print_notes(notes: Iterable[str], read_as: str = "") -> None:
    """Say on standard error how a file was read, and what was changed or left out."""
    if read_as:
        click.echo(read_as, err=True)
    for note in notes:
        if note not in read_as:
            click.echo(f"Note: {note}", err=True)
