"""The command `axiomatics audit`, which compares the paper's claims with what we compute."""

import json
from pathlib import Path

import click

from axiomatics.cli.options import FILE, format_option
from axiomatics.cli.output import json_option, showing_partial_results
from axiomatics.files import write_file
from axiomatics.report.progress import progress_bar


@click.command("audit")
@click.argument("patterns", nargs=-1, metavar="[CLAIM]...")
@click.option("--list", "only_list", is_flag=True, help="List the claims, and check none.")
@click.option(
    "--max-parties",
    type=click.IntRange(1, 5),
    default=4,
    show_default=True,
    metavar="M",
    help="For claims about every profile.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=600,
    show_default=True,
    metavar="SECONDS",
    help="For each search. Then its claim is undecided.",
)
@click.option("--witnesses", is_flag=True, help="In the terminal, show every witness.")
@format_option("markdown", "json")
@json_option
@click.option(
    "--output",
    type=FILE,
    metavar="FILE",
    help="Write the Markdown or the JSON there, once it is complete.",
)
def command(
    patterns: tuple[str, ...],
    only_list: bool,
    max_parties: int,
    timeout: float,
    witnesses: bool,
    form: str,
    as_json: bool,
    output: Path | None,
) -> None:
    """Compare every claim of the paper with what we compute.

    A CLAIM is an id from --list, or some parts of one, and may have wildcards.

    \b
      axiomatics audit example
      axiomatics audit stv+/solid-coalitions 'gp/share-*'
      axiomatics audit --format markdown --output audit.md
    """
    from axiomatics.paper.audit import Audit, audit, select_claims
    from axiomatics.report.audit.json import audit_json
    from axiomatics.report.audit.markdown import audit_markdown
    from axiomatics.report.audit.terminal import print_audit, print_claims
    from axiomatics.report.console import make_console

    form = "json" if as_json else form
    if only_list and form != "terminal":
        raise click.UsageError("--list prints to the terminal, and takes no other format.")
    if output and form == "terminal":
        raise click.UsageError("--output needs --format markdown or --json.")
    claims = select_claims(patterns)
    if only_list:
        print_claims(claims, make_console())
        return

    def show(checked: Audit, output: Path | None = None) -> None:
        if form == "terminal":
            print_audit(checked, make_console(), witnesses=witnesses)
            return
        if form == "json":
            text = json.dumps(audit_json(checked), indent=2, ensure_ascii=False) + "\n"
        else:
            text = audit_markdown(checked)
        if output:
            write_file(output, text)
        else:
            click.echo(text, nl=False)

    with showing_partial_results(show), progress_bar(len(claims)) as progress:
        checked = audit(claims, max_parties=max_parties, timeout=timeout, progress=progress)
    show(checked, output)
