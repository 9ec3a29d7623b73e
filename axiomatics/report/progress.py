"""A progress bar on standard error, where that is a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol


class Advance(Protocol):
    def __call__(self, done: int, doing: str, steps: int | None = None) -> None: ...


@contextmanager
def progress_bar(steps: int | None = None) -> Iterator[Advance]:
    """Gives a function to call with the steps that are done, and what is under way.

    Where the number of steps changes along the way, that function takes it instead.
    """
    if not sys.stderr.isatty():
        yield lambda done, doing, steps=None: None
        return
    from rich import progress

    from axiomatics.report.console import make_console

    counted = [progress.BarColumn(bar_width=16), progress.MofNCompleteColumn()] * (
        steps is None or steps > 1
    )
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
        yield lambda done, doing, steps=None: bar.update(
            task, completed=done, description=doing, total=steps
        )
