"""The types and options that several commands share."""

from collections.abc import Callable
from functools import partial, reduce
from importlib import import_module
from pathlib import Path
from typing import Any

import click

Command = Callable[..., Any]
Option = Callable[[Command], Command]

FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
PLOT_FORMATS = ("png", "svg", "pdf")
choice = partial(click.Choice, case_sensitive=False)


def combined(*options: Option) -> Option:
    """Return one decorator that adds all these options, which `--help` lists in this order."""
    return lambda command: reduce(lambda done, option: option(done), reversed(options), command)


def format_option(*formats: str) -> Option:
    kind = choice(["terminal", *formats])
    return click.option("--format", "form", type=kind, default="terminal", show_default=True)


def rules_option(default: tuple[str, ...] = ("do", "stv", "gp")) -> Option:
    option = partial(click.option, "--rule", "rules", multiple=True, metavar="RULE")
    text = "A name, file.py:function or all. Repeatable."
    return option(default=default, show_default=bool(default), help=text)


def axioms_option(*, required: bool = False) -> Option:
    option = partial(click.option, "--axiom", "axioms", multiple=True, metavar="AXIOM")
    text = "A name, file.py:function, paper, literature or all. Repeatable."
    return option(required=required, help=text)


jobs_option = click.option(
    "--jobs", type=int, metavar="N", help="Local processes.  [default: all cores]"
)
resume_option = click.option(
    "--resume", type=FOLDER, metavar="FOLDER", help="Keep and reuse finished work."
)
worker_options = combined(
    jobs_option,
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
)


def plot_format(file: Path) -> str:
    """Return the format for `--plot FILE`. Call it before the work, as it needs matplotlib."""
    if (form := file.suffix[1:].lower()) not in PLOT_FORMATS:
        raise click.UsageError("--plot takes a file that ends in .png, .svg or .pdf.")
    import_module("axiomatics.report.experiments.plots")
    return form


def given(options: dict[str, Any]) -> dict[str, Any]:
    """Return only the options that the user has set, so that the others keep their defaults."""
    return {name: v for name, v in options.items() if v is not None and v is not False}
