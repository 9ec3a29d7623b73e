"""A progress bar, which is shown only if standard error is a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from axiomatics.display import printable

_SECONDS_A_FRAME = 0.1


class Advance(Protocol):
    def __call__(self, done: int, doing: str, steps: int | None = None) -> None: ...


@contextmanager
def progress_bar(steps: int | None = None) -> Iterator[Advance]:
    """Show a bar, and yield a function to call with the steps done and the current task's name.

    If the total number of steps is not known in advance, pass it to that function instead.
    """
    if not sys.stderr.isatty():
        yield lambda done, doing, steps=None: None
        return
    from rich import progress

    from axiomatics.report.console import make_console
    from axiomatics.supervision.pool import heartbeat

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
        auto_refresh=False,
        redirect_stdout=False,
    ) as bar:
        task, drawn = bar.add_task("", total=steps), 0.0

        def draw() -> None:
            nonlocal drawn
            if time.monotonic() > drawn + _SECONDS_A_FRAME:
                drawn = time.monotonic()
                bar.refresh()

        def advance(done: int, doing: str, steps: int | None = None) -> None:
            bar.update(task, completed=done, description=printable(doing), total=steps)
            draw()

        token = heartbeat.set(draw)
        try:
            yield advance
        finally:
            heartbeat.reset(token)
