"""Tracing the lines that the user's code runs, to count its work and to compare two runs."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from axiomatics.concolic.path import Meter, is_users_frame
from axiomatics.model.checked import is_users_file

Lines = set[tuple[str, int]]
"""The file and the number of each line that was run."""


@contextmanager
def traced(meter: Meter, lines: Lines) -> Iterator[None]:
    """Add each line that is run to `lines`, at one unit of work, so even an endless loop ends."""

    def on_line(frame: FrameType, event: str, _: object) -> Any:
        if event == "line":
            lines.add((frame.f_code.co_filename, frame.f_lineno))
            meter.spend(1)
        return on_line

    def on_call(frame: FrameType, event: str, _: object) -> Any:
        is_watched = is_users_file(frame.f_code.co_filename) and is_users_frame(frame)
        return on_line if is_watched else None

    # The garbage collector would run other libraries' lines, at moments that differ in each run.
    was_collecting, tracer = gc.isenabled(), sys.gettrace()
    gc.disable()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(tracer)
        if was_collecting:
            gc.enable()
