"""The options for reading a ballot file. `--help` imports this module, so it must load fast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from axiomatics.errors import unknown_name

FORMATS = ("abif", "preflib", "blt", "csv", "xlsx")
WRITTEN_FORMATS = ("abif", "preflib")
LAYOUTS = ("ranks", "parties", "ranking", "totals", "boxes", "long", "marks", "districts")
DECIMAL_MARKS = (".", ",")
Item = TypeVar("Item")


@dataclass
class TableOptions:
    """The options of `read_ballots` that say how to read a table, checked and normalised."""

    layout: str | None = None
    count_column: str | None = None
    ignore_columns: Iterable[str] = ()
    decimal_mark: str | None = None
    ignore_rows: Iterable[str] = ()
    keep_rows: Iterable[str] = ()

    def __post_init__(self) -> None:
        self.layout = one_of("layout", self.layout, LAYOUTS)
        self.decimal_mark = one_of("decimal mark", self.decimal_mark, DECIMAL_MARKS)
        lists = self.ignore_columns, self.ignore_rows, self.keep_rows
        self.ignore_columns, self.ignore_rows, self.keep_rows = map(as_tuple, lists)


def one_of(kind: str, given: str | None, known: Sequence[str]) -> str | None:
    """Return an option's value in lower case, or raise if it is none of the known ones."""
    if given is not None and given.lower() not in known:
        raise unknown_name(kind, given, known)
    return given and given.lower()


def as_tuple(given: str | Iterable[Item]) -> tuple[str | Item, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
