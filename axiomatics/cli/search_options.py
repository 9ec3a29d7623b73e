"""What the commands that search share: their options, and how they end."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from axiomatics.engines.question import ANY, ENGINES
from axiomatics.engines.result import Result


class _Parties(click.types.IntParamType):
    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        return ANY if str(value).casefold() == ANY else super().convert(value, param, ctx)


FOLDER = click.Path(file_okay=False, path_type=Path)
_BOUNDS = [
    click.option(
        "--engine", type=click.Choice(ENGINES, case_sensitive=False), help="[default: auto]"
    ),
    click.option("--min-parties", type=int, metavar="M", help="Leave out elections with fewer."),
    click.option(
        "--max-parties",
        type=_Parties(),
        metavar="M|any",
        help="[default: 4, then a try for any number; 3 for enumerate]",
    ),
    click.option("--max-voters", type=int, metavar="N", help="[default: any; 4 for enumerate]"),
    click.option("--full-rankings", is_flag=True, help="Every ballot ranks every party."),
    click.option("--max-ranks", type=int, metavar="K", help="A ballot ranks at most K parties."),
    click.option("--single-winner", is_flag=True, help="The threshold is the number of voters."),
    click.option("--seed", type=int, help="For the random search.  [default: 0]"),
    click.option("--timeout", type=float, metavar="SECONDS", help="For each search."),
]
_OF_CELLS = [
    click.option("--tie-proof", is_flag=True, help="A witness must survive every tie-break order."),
    click.option(
        "--expect",
        type=click.Choice(["holds", "violated"], case_sensitive=False),
        help="Exit with 1 unless every verdict is this one.",
    ),
    click.option("--save", type=FOLDER, metavar="FOLDER", help="Write each witness there."),
    click.option("--jobs", type=int, metavar="N", help="Local processes.  [default: all cores]"),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    click.option("--resume", type=FOLDER, metavar="FOLDER", help="Keep and reuse finished work."),
]


def bounds_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_BOUNDS):
        command = option(command)
    return command


def search_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in reversed(_OF_CELLS):
        command = option(command)
    return bounds_options(command)


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that the user has set."""
    return {name: v for name, v in options.items() if v is not None and v is not False}


def conclude(results: Iterable[Result], save: Path | None, expect: str | None) -> None:
    """Save the witnesses, and set the exit status."""
    results = list(results)
    if save:
        from axiomatics.engines.saved import save_in

        for result in results:
            if result.witness:
                save_in(save, result)
    if any(result.stopped == "interrupted" for result in results):
        raise click.exceptions.Exit(130)
    if unmet := [result for result in results if expect not in (None, result.verdict)]:
        click.echo(f"Expected {expect}, but: {unmet[0].headline}", err=True)
        raise click.exceptions.Exit(1)
