"""What a user can say about a ballot file. Importing this is cheap, for `--help`."""

from collections.abc import Iterable
from dataclasses import dataclass

FORMATS = ("abif", "preflib", "blt", "csv", "xlsx")
WRITTEN_FORMATS = ("abif", "preflib")
LAYOUTS = ("ranks", "parties", "ranking", "totals", "boxes", "long", "marks", "districts")
DECIMAL_MARKS = (".", ",")


@dataclass(frozen=True)
class TableOptions:
    layout: str | None = None
    count_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
    decimal_mark: str | None = None
    ignore_rows: tuple[str, ...] = ()
    keep_rows: tuple[str, ...] = ()


def several(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
