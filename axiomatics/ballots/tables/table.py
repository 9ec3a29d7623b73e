"""A table with its header found: the columns, and the rows that may hold votes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice, takewhile

from axiomatics.ballots.formats.count_column import CountColumn
from axiomatics.ballots.formats.delimited import Grid, Row, fitted
from axiomatics.ballots.formats.headings import WEIGHTS
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.tables.column import Column, folded, number_in
from axiomatics.ballots.tables.header import find_header
from axiomatics.ballots.tables.labels import Kind, is_surely
from axiomatics.errors import InputError, unknown_name

_SAMPLE_ROWS = range(60, 1001)
_SAMPLE_CELLS = 20_000
_REMARK = re.compile(r"^[*#†(]|\w: |(?:\S+ ){3}")


@dataclass
class Skipped:
    first: int
    number: int = 0
    labels: dict[str, None] = field(default_factory=dict)


class Table:
    def __init__(self, grid: Grid, options: TableOptions) -> None:
        if not grid.opening:
            raise InputError("the table is empty")
        self.grid, self.options = grid, options
        self.header = find_header(grid.opening)
        self.width = max(len(cells) for _, cells in self.header.rows)
        self.skipped: dict[str, Skipped] = {}
        """By reason."""
        self.short_rows: list[int] = []
        self._known_names: set[str] = set()
        self._keep = set(map(folded, options.keep_rows))
        self._unmet_rows = {folded(each): each for each in options.ignore_rows}

        size = min(max(_SAMPLE_CELLS // self.width, _SAMPLE_ROWS[0]), _SAMPLE_ROWS[-1])
        self.first_rows = list(islice(self.rows(), size))
        self.is_whole = len(self.first_rows) < size
        sample = [cells for _, cells in self.first_rows if not self.has_total_label(cells)]
        names = [fitted(cells, self.width, "") for _, cells in self.header.rows]
        self.every_column = [
            Column(at, [clean_name(row[at]) for row in names], [row[at].strip() for row in sample])
            for at in range(self.width)
        ]
        uses = Counter(each for column in self.every_column for each in set(column.headings))
        for column in self.every_column:
            column.has_a_namesake = uses[column.name] > 1
        self.size = len(sample)
        self._titles: list[str] = []
        self.columns = [c for c in self.not_ignored(self.every_column) if c.name or c.filled]
        self.named_count = self.called(options.count_column) if options.count_column else None

    def place(self, number: int) -> str:
        return f"{self.grid.unit} {number}"

    def called(self, name: str) -> Column:
        found = [column for column in self.every_column if column.is_called(name)]
        if not found:
            raise unknown_name("column", name, [column.title for column in self.every_column])
        if len(found) > 1:
            choices = " or ".join(f"'column {column.index + 1}'" for column in found)
            raise InputError(f"several columns are called {name!r}: say {choices}")
        return found[0]

    def not_ignored(self, columns: list[Column]) -> list[Column]:
        """`--ignore-column` takes a heading, or `FIRST..LAST`."""
        self._titles += [column.title for column in columns]
        ignored: set[int] = set()
        for name in self.options.ignore_columns:
            found = [at for at, column in enumerate(columns) if column.is_called(name)]
            for dots in re.finditer(r"(?=\.\.)", "" if found else name):
                first, last = (
                    [at for at, column in enumerate(columns) if column.is_called(end)]
                    for end in (name[: dots.start()], name[dots.start() + 2 :])
                )
                found += range(first[0], last[-1] + 1) if first and last else ()
            ignored.update(found)
            self._known_names.update([name] if found else ())
        return [column for at, column in enumerate(columns) if at not in ignored]

    def require_ignored_columns(self) -> None:
        for name in self.options.ignore_columns:
            if name not in self._known_names:
                raise unknown_name("column", name, self._titles)

    def require_ignored_rows(self) -> None:
        for name in self._unmet_rows.values():
            raise InputError(f"--ignore-row: no row has the cell {name!r}")

    def is_kept(self, label: str) -> bool:
        return bool(self._keep) and folded(label) in self._keep

    def has_total_label(self, cells: list[str]) -> bool:
        """Whether the row's only words say that it is a total."""
        words = list(islice((cell for cell in cells if cell.strip()[:1].isalpha()), 2))
        return len(words) == 1 and is_surely(words[0], Kind.TOTAL) and not self.is_kept(words[0])

    def counts_in(self, column: Column) -> CountColumn:
        return CountColumn(
            lambda: chain(self.cells_of(column), self._telling_numbers(column)),
            self.options.decimal_mark,
            self.grid.separator,
            column.mentions(WEIGHTS),
        )

    def _telling_numbers(self, column: Column) -> Iterator[str]:
        """Where the counts do not show their decimal mark, shares or a total may."""
        for other in self.columns:
            yield from (cell.strip("% ") for cell in other.filled if other.is_share)
        totals = [row[column.index] for _, row in self.first_rows if self.has_total_label(row)]
        for total in totals if any(map(str.isdecimal, column.filled)) else ():
            if number_in(total.strip()) == sum(column.numbers):
                yield "0,5" if "." in total else "0.5"

    def cells_of(self, *columns: Column) -> Iterator[str]:
        """All of them, in a pass of its own."""
        below = (cells for number, cells in self.grid.rows() if number > self.header.end)
        return (row[each.index] for row in below for each in columns if each.index < len(row))

    def skip(self, why: str, number: int, label: str = "") -> None:
        rows = self.skipped.setdefault(why, Skipped(number))
        rows.number, rows.first = rows.number + 1, min(rows.first, number)
        if label.strip():
            rows.labels[clean_name(label)] = None

    def rows(self) -> Iterator[Row]:
        """The rows under the header, as wide as it is. Each pass notes anew what it skips."""
        self.skipped, self.short_rows = {}, []
        start, end, width = self.header.rows[0][0], self.header.end, self.width
        top = [row for row in self.grid.opening if row[0] <= end]
        for number, _ in takewhile(lambda row: row[0] < start, top):
            self.skip("above the header", number)
        # A ballot 1,2,3 under parties called 1,2,3 is no second header.
        headers = [cells for _, cells in top if not "".join(cells).replace(" ", "").isdecimal()]
        ignored = set(map(folded, self.options.ignore_rows))
        remarks: list[Row] = []
        gap = -1
        for number, cells in self.grid.rows():
            if number <= end:
                continue
            if not (cells and cells[0].strip()) and not "".join(cells).strip():
                gap = number
                if len(cells) > 1 or cells == [""] or width == 1:
                    self.skip("with only empty cells", number)
            elif cells in headers:
                self.skip("with the header again", number)
            elif ignored and (met := ignored.intersection(map(folded, cells))):
                self._unmet_rows = {k: v for k, v in self._unmet_rows.items() if k not in met}
                self.skip("as asked", number)
            elif (remarks or gap == number - 1) and self._is_remark(number, cells):
                remarks.append((number, cells))
            else:
                if remarks:
                    yield from map(self._fitted, remarks)
                    remarks = []
                yield (number, cells) if len(cells) == width else self._fitted((number, cells))
        for number, _ in remarks:
            self.skip("with a remark under the table", number)

    def _is_remark(self, number: int, cells: list[str]) -> bool:
        if self.width == 1 or "".join(cells[1:]).strip() or not _REMARK.search(cells[0]):
            return False
        others = (row for at, row in self.grid.opening if at != number)
        return not self.is_kept(cells[0]) and all(cells[0] not in row for row in others)

    def _fitted(self, row: Row) -> Row:
        number, cells = row
        if len(cells) < self.width and self.grid.separator:
            self.short_rows.append(number)
        return number, fitted(cells, self.width, self.place(number))
