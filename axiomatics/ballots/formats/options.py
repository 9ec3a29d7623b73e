"""What a user can say about a ballot file. Importing this is cheap, for `--help`."""

from dataclasses import dataclass

FORMATS = ("abif", "preflib", "blt", "csv", "xlsx")
WRITTEN_FORMATS = ("abif", "preflib")
LAYOUTS = ("ranks", "parties", "ranking", "totals")
DECIMAL_MARKS = (".", ",")


@dataclass(frozen=True)
class TableOptions:
    layout: str | None = None
    count_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
    decimal_mark: str | None = None
