"""The parser for a table's column of counts or weights."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.numbers import is_ambiguous, parse_count, possible_marks
from axiomatics.errors import InputError
from axiomatics.model import Votes


class StoredNumber(str):
    """A cell that a worksheet stores as a number, so that its decimal mark is certainly a point."""


@dataclass
class CountColumn:
    """A parser of one column's counts, which infers the decimal mark unless it is given."""

    _cells: Callable[[], Iterable[str]]
    _mark: str | None
    _separator: str
    _holds_weights: bool

    def parse(self, cell: str) -> Votes:
        if isinstance(cell, StoredNumber):
            return parse_count(cell)
        cell = cell.strip()
        if self._mark is None and not cell.isdecimal():
            self._mark = self._infer_mark(cell) if is_ambiguous(cell) else _only_mark(cell)
        return parse_count(cell, self._mark or ".")

    def _infer_mark(self, cell: str) -> str:
        """Infer the decimal mark from the other cells, when this one is ambiguous like 1.234."""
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
    marks = possible_marks(cell)
    return marks[0] if len(marks) == 1 else None
