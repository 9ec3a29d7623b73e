"""Reading a ballot file on the command line: the options, and the notes on how it was read."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from axiomatics.ballots.formats.options import DECIMAL_MARKS, FORMATS, LAYOUTS
from axiomatics.cli.options import choice

if TYPE_CHECKING:
    from axiomatics.ballots.formats.builder import BallotFile

_name = partial(click.Option, metavar="NAME")
_repeatable = partial(click.Option, metavar="TEXT", multiple=True)
_OPTIONS = [
    click.Option(
        ["--format"],
        type=choice(FORMATS),
        help="The ballot file's format, if its name and content do not tell.",
    ),
    _name(["--encoding"], help="Its encoding, such as cp1250."),
    click.Option(
        ["--layout"],
        type=choice(LAYOUTS),
        help="How a table holds the votes, if its cells do not tell.",
    ),
    _name(["--count-column"], help="The column of counts or weights, or FIRST..LAST to add up."),
    _name(
        ["--ignore-column", "ignore_columns"],
        multiple=True,
        help="A column to leave out, or FIRST..LAST. Repeatable.",
    ),
    _repeatable(["--ignore-row", "ignore_rows"], help="Leave out rows with this cell. Repeatable."),
    _repeatable(
        ["--keep-row", "--keep-column", "keep_rows"],
        help="Count it as a party, though it looks like something else. Repeatable.",
    ),
    click.Option(["--decimal-mark"], type=choice(DECIMAL_MARKS), help="The table's decimal mark."),
    _name(["--sheet"], help="The worksheet that holds the ballots."),
]


def ballot_options(command: click.Command) -> click.Command:
    """Add the options. The command gets them as one dict, `reading`, for `read_ballots`."""
    callback: Any = command.callback

    def with_reading(**options: Any) -> Any:
        reading = {option.name: options.pop(option.name) for option in _OPTIONS}
        return callback(reading=reading, **options)

    command.params += _OPTIONS
    command.callback = with_reading
    return command


def read_with_notes(file: str, reading: dict[str, Any]) -> "BallotFile":
    from axiomatics.ballots.reading import read_ballots

    ballots = read_ballots(file, **reading)
    print_notes(ballots.notes, ballots.read_as)
    return ballots


def print_notes(notes: Iterable[str], read_as: str = "") -> None:
    """Say on standard error how a file was read, and what was changed or left out."""
    if read_as:
        click.echo(read_as, err=True)
    for note in notes:
        if note not in read_as:
            click.echo(f"Note: {note}", err=True)
