"""A progress bar on standard error, where that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(steps: int) -> Iterator[Callable[[int, str], None]]:
    """Gives a function to call with the steps that are done, and what is under way."""
    if not sys.stderr.isatty():
        yield lambda done, doing: None
        return
    from rich import progress

    from axiomatics.report.console import make_console

    counted = [progress.BarColumn(bar_width=16), progress.MofNCompleteColumn()] * (steps > 1)
    with progress.Progress(
        progress.SpinnerColumn(),
        *counted,
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=make_console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=steps)
        yield lambda done, doing: bar.update(task, completed=done, description=doing)
