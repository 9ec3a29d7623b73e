"""The path of one run: the comparisons and picks that decided which branches the code took."""

import sys
from collections.abc import Iterator
from pathlib import PurePath
from types import FrameType
from typing import NamedTuple

from axiomatics.concolic.polynomials import Inequality
from axiomatics.model.checked import is_users_file

Region = dict[str, Inequality]
"""The elections that meet all these inequalities. It keeps the strongest for each `Form.text`."""


class OutOfWork(BaseException):
    """The run has used up its budget. `except Exception` in a user's rule does not catch this."""


class Meter:
    """A counter of work, in units that are the same on every machine."""

    def __init__(self, most_work: float) -> None:
        self.work, self.most_work = 0, most_work

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > self.most_work:
            raise OutOfWork


class PathStep(NamedTuple):
    """A comparison that came out as `inequality` says, or else a pick among so many `options`."""

    inequality: Inequality | None
    site: int | None = None
    """It identifies the place in the code. None marks a definition, which cannot be false."""
    options: int = 0


def implies(region: Region, inequality: Inequality) -> bool:
    """Return whether the region has this inequality, or a stronger one on the same form."""
    known = region.get(inequality.text)
    return known is not None and known.bound >= inequality.bound


class RecordedPath(Meter):
    """The steps of one run. Each election of the region that meets them takes the same path."""

    def __init__(self, region: Region, sites: dict[object, int], most_work: float) -> None:
        """Start a path in `region`. `sites` numbers the places in the code, across all runs."""
        super().__init__(most_work)
        self.steps: list[PathStep] = []
        self.unreliable = ""
        """Why such an election might take another path after all, or "" if none can."""
        self.concretised = ""
        """Where the code needed the true value of a count, or "" if it never did."""
        self.formatted: list[object] = []
        """The recording numbers that the code has turned into text."""
        self._region, self._sites = dict(region), sites
        self._first_frame = id(sys._getframe(1))

    def compared(self, inequality: Inequality, is_true: bool) -> None:
        """Record the answer to a comparison, unless the path so far already implies it."""
        seen, unseen = inequality, inequality.negation
        if not is_true:
            seen, unseen = unseen, seen
        if implies(self._region, unseen):
            self.mark_unreliable("a comparison contradicts an earlier one")
        elif not implies(self._region, seen):
            self._region[seen.text] = seen
            self.steps.append(PathStep(seen, self._site(is_true)))

    def defined(self, inequality: Inequality) -> None:
        """Record an inequality that defines a new unknown."""
        if not implies(self._region, inequality):
            self._region[inequality.text] = inequality
            self.steps.append(PathStep(inequality))

    def picked(self, options: int) -> None:
        self.steps.append(PathStep(None, self._site(None), options))

    def mark_unreliable(self, why: str) -> None:
        self.unreliable = self.unreliable or f"{why}{self.users_line()}"

    def users_line(self) -> str:
        """Return " at file.py:12" for the user's line that is running, or "" if there is none."""
        for frame in filter(is_users_frame, self._stack()):
            return f" at {PurePath(frame.f_code.co_filename).name}:{frame.f_lineno}"
        return ""

    def _site(self, answer: bool | None) -> int:
        stack = [(id(frame.f_code), frame.f_lasti) for frame in self._stack()]
        return self._sites.setdefault((answer, *stack), len(self._sites))

    def _stack(self) -> Iterator[FrameType]:
        """Yield the frames of this run, the innermost first."""
        frame: FrameType | None = sys._getframe(2)
        while frame and id(frame) != self._first_frame:
            yield frame
            frame = frame.f_back


def is_users_frame(frame: FrameType) -> bool:
    """Return whether the frame runs a user's code or a third-party library."""
    if not is_users_file(filename := frame.f_code.co_filename):
        return False
    # The constructors of our own named tuples have no file.
    return filename != "<string>" or "_tuple_new" not in frame.f_globals
