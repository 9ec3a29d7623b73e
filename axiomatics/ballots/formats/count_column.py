"""A table's column of counts or weights, and which decimal mark it uses."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.numbers import is_ambiguous, marks_that_fit, parse_count
from axiomatics.errors import InputError
from axiomatics.model import Votes


class StoredNumber(str):
    """A worksheet's number. Unlike typed text, it has a decimal point for certain."""


@dataclass
class CountColumn:
    _cells: Callable[[], Iterable[str]]
    _mark: str | None
    _separator: str
    _holds_weights: bool

    def parse(self, cell: str) -> Votes:
        if isinstance(cell, StoredNumber):
            return parse_count(cell)
        cell = cell.strip()
        if self._mark is None and not cell.isdecimal():
            self._mark = self._settle(cell) if is_ambiguous(cell) else _only_mark(cell)
        return parse_count(cell, self._mark or ".")

    def _settle(self, cell: str) -> str:
        """Return the decimal mark of a column that has a cell like 1.234."""
        typed = (each for each in self._cells() if not isinstance(each, StoredNumber))
        for other in typed:
            if not other.isdecimal() and (mark := _only_mark(other)):
                return mark
        mark = "," if "," in cell else "."
        if self._holds_weights and mark != self._separator:
            return mark
        if not self._holds_weights and mark == self._separator:
            return "."
        raise InputError(
            f"in {quoted(cell)}, {mark!r} may mark thousands or decimals. "
            "Say which mark is the decimal one: --decimal-mark . or --decimal-mark ,"
        )


def _only_mark(cell: str) -> str | None:
    marks = marks_that_fit(cell)
    return marks[0] if len(marks) == 1 else None
