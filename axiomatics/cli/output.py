"""How commands print their results, and what they do when a run is cut short."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from functools import partial
from pathlib import Path
from typing import Any

import click

from axiomatics.cli.options import Option, choice, combined
from axiomatics.clock import DefaultSeconds
from axiomatics.display import escape_controls
from axiomatics.errors import InputError, PluginError
from axiomatics.plugins import loading_within
from axiomatics.supervision import interrupts
from axiomatics.supervision.jobs import LOST_CLUSTER

json_option = click.option("--json", "as_json", is_flag=True, help="Print only JSON.")


class _Seconds(click.FloatRange):
    """A positive number of seconds. A default keeps its class, to tell it from a user's value."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        return value if isinstance(value, DefaultSeconds) else super().convert(value, param, ctx)


def timeout_option(default: int, text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option(
        "--timeout",
        type=_Seconds(0, min_open=True),
        default=DefaultSeconds(default),
        show_default=True,
        metavar="SECONDS",
        help=text,
    )


def print_json(document: object) -> None:
    text = json.dumps(document, indent=2, ensure_ascii=False)
    click.echo(escape_controls(text, lambda character: json.dumps(character)[1:-1]))


def output_options(*formats: str) -> Option:
    """Return `--format` and `--json`, which together give the command its argument `form`."""

    def remember(context: click.Context, _: object, as_json: bool) -> None:
        context.meta["as_json"] = as_json

    def resolve(context: click.Context, _: object, form: str | None) -> str:
        if context.meta["as_json"] and form not in (None, "json"):
            raise click.UsageError(f"--json contradicts --format {form}. Give one of them.")
        return "json" if context.meta["as_json"] else form or "terminal"

    kinds = choice(["terminal", "text", "latex", "json", *formats])
    flag = partial(click.option, is_flag=True, is_eager=True, expose_value=False)
    return combined(
        click.option("--format", "form", type=kinds, callback=resolve, help="[default: terminal]"),
        flag("--json", callback=remember, help="Print only JSON."),
    )


def print_result(result: Any, form: str, print_text: Callable[[Any], None] = click.echo) -> None:
    if form == "json":
        print_json(result.to_json())
    elif form == "latex":
        click.echo(result.to_latex(), nl=False)
    else:
        print_text(result)


def is_same_file(first: str | Path, second: str | Path) -> bool:
    try:
        return Path(first).expanduser().samefile(Path(second).expanduser())
    except OSError:
        return False


@contextmanager
def running_plugins(timeout: float | None = None) -> Iterator[None]:
    """Run a user's code in workers, load it within the time-out, and send its output to stderr."""
    from axiomatics.supervision.pool import isolating

    with redirect_stdout(sys.stderr), loading_within(timeout), isolating(), ExitStack() as stack:
        with suppress(OSError):
            stack.callback(os.close, report := os.dup(1))
            stack.callback(os.dup2, report, 1)
            os.dup2(2, 1)
        if sys.__stdout__:
            stack.callback(sys.__stdout__.flush)
        yield


@contextmanager
def showing_partial_results(show: Callable[[Any], object]) -> Iterator[None]:
    """If Ctrl-C or a broken plug-in ends the block, show the partial result that the error has."""
    try:
        yield
    except (PluginError, KeyboardInterrupt) as error:
        if (finished := getattr(error, "finished", None)) is not None:
            show(finished)
        raise


def exit_if_cut_short(stops: Iterable[str], notes: Iterable[str], hint: str = "") -> None:
    """End the command with an error status if it was interrupted, or lost its Dask cluster."""
    if "interrupted" in stops:
        raise click.exceptions.Exit(interrupts.exit_status())
    if any(LOST_CLUSTER in note for note in notes):
        raise InputError(f"the Dask scheduler is gone, or has no worker left.{hint}")
