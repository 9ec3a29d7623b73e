"""The command `axiomatics convert`, which writes a ballot file in another format."""

from typing import Any

import click

from axiomatics.ballots.formats.options import WRITTEN_FORMATS
from axiomatics.cli.ballot_options import ballot_options, print_notes, read_with_notes
from axiomatics.cli.options import choice
from axiomatics.cli.output import is_same_file
from axiomatics.errors import InputError


@ballot_options
@click.command("convert")
@click.argument("file")
@click.argument("output", default="-")
@click.option(
    "--to",
    type=choice(WRITTEN_FORMATS),
    help="The format to write, if the name of OUTPUT does not tell.",
)
def command(file: str, output: str, to: str | None, reading: dict[str, Any]) -> None:
    """Write the ballots of FILE, as they are counted, in ABIF or PrefLib's format.

    OUTPUT ends in .abif, .soi or .soc, and perhaps .gz. Without it, ABIF goes to standard output.
    For a copy of the synthetic example election:

    \b
      axiomatics convert example example.abif
    """
    from axiomatics.ballots.writing import ballots_text, caveats, format_for, save_ballots

    format = to or ("abif" if output == "-" else format_for(output))
    if is_same_file(file, output):
        raise InputError(f"{output} is the input: give another name, so that the original stays")
    ballots = read_with_notes(file, reading)
    if output == "-":
        click.echo(ballots_text(ballots, format), nl=False)
    else:
        save_ballots(ballots, output, format)
        click.echo(f"Wrote {output}.", err=True)
    print_notes(caveats(ballots, format))
