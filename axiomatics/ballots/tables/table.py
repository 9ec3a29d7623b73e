"""A CSV file or worksheet split into its header, its columns and its rows of data."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, chain, islice, starmap
from operator import itemgetter

from axiomatics.ballots.formats.count_column import CountColumn
from axiomatics.ballots.formats.delimited import Grid, Row, fit_row
from axiomatics.ballots.formats.headings import WEIGHTS
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.tables.column import Column, folded, number_in, select
from axiomatics.ballots.tables.header import find_header
from axiomatics.ballots.tables.labels import Kind, is_surely
from axiomatics.errors import InputError, unknown_name

_SAMPLE_ROWS = range(60, 1001)
_SAMPLE_CELLS = 20_000
_BLOCK = 50
"""Rows are kept in blocks of this size, so that those of one voter or district stay together."""
_REMARK = re.compile(r"^[*#†(]|\w: |(?:\S+ ){3}")


class InputTable:
    """A table to read. Layouts are detected on `sample`: the first rows, and any in `later`."""

    def __init__(self, grid: Grid, options: TableOptions, later: Sequence[Row] = ()) -> None:
        if not grid.first_rows:
            raise InputError("the table is empty")
        self.grid, self.options = grid, options
        self.header = find_header(grid.first_rows)
        # Rows above the header may be wider than it, and then they set the table's width.
        above = (cells for at, cells in grid.first_rows if at < self.header.end and not cells[0])
        self.width = max(map(len, chain(above, (cells for _, cells in self.header.rows))))
        self.skipped: dict[str, dict[int, str]] = {}
        """For each reason to skip a row, this has the numbers and labels of those rows."""
        self.short_rows: list[int] = []
        self.notes: list[str] = []
        self._keep = set(map(folded, options.keep_rows))
        self.unmatched_rows = {folded(each): each for each in options.ignore_rows}
        self.unmatched_columns = list(options.ignore_columns)

        size = min(max(_SAMPLE_CELLS // self.width, _SAMPLE_ROWS[0]), _SAMPLE_ROWS[-1])
        self.sample = [*islice(self.rows(), size), *later]
        self.is_whole = len(self.sample) < size
        rows = [cells for _, cells in self.sample if not self.has_total_label(cells)]
        self.size = len(rows)
        self.every_column = self._columns(rows)
        self.later = LaterRows(self.sample)
        self.titles: list[str] = []
        self.columns = [c for c in self.not_ignored(self.every_column) if c.name or c.filled]
        self.counted = self._selected(options.count_column) if options.count_column else []

    def _columns(self, rows: list[list[str]]) -> list[Column]:
        own = [list(map(clean_name, fit_row(row, self.width, ""))) for _, row in self.header.rows]
        # A merged cell heads the columns to its right as well.
        merged: list[Iterator[str]] = [accumulate(row, lambda a, b: b or a) for row in own[:-1]]
        paths = list(zip(*merged, own[-1], strict=True))
        lowest, columns = Counter(filter(None, own[-1])), []
        for at, (texts, path) in enumerate(zip(zip(*own, strict=True), paths, strict=True)):
            cells = [row[at].strip() for row in rows]
            columns.append(Column(at, path if lowest[path[-1]] > 1 else texts, cells))
            columns[-1].path = path
        uses = Counter(name for column in columns for name in column.names)
        for column in columns:
            column.title = column.full_name if uses[folded(column.name)] > 1 else column.title
            needs_number = uses[folded(column.title)] > 1 or len(column.title) > 60
            column.spelling = f"column {column.index + 1}" if needs_number else column.title
        return columns

    def place(self, number: int) -> str:
        return f"{self.grid.unit} {number}"

    def refusal(self, number: int, cause: object) -> InputError:
        return InputError(f"{self.place(number)}: {cause}")

    def _selected(self, name: str) -> list[Column]:
        if not (found := select(self.every_column, name)):
            raise unknown_name("column", name, [column.title for column in self.every_column])
        return [column for column in found if column in self.columns] or found

    def called(self, name: str) -> Column:
        if len(found := self._selected(name)) > 1:
            choices = " or ".join(f"'column {column.index + 1}'" for column in found)
            raise InputError(f"several columns are called {name!r}: say {choices}")
        return found[0]

    def not_ignored(self, columns: list[Column]) -> list[Column]:
        self.titles += [column.title for column in columns]
        ignored = {name: select(columns, name) for name in self.options.ignore_columns}
        self.unmatched_columns = [name for name in self.unmatched_columns if not ignored[name]]
        left_out = set(chain.from_iterable(ignored.values()))
        return [column for column in columns if column not in left_out]

    def is_kept(self, label: str) -> bool:
        """Say whether the user gave this label to --keep-row or --keep-column."""
        return bool(self._keep) and folded(label) in self._keep

    def has_total_label(self, cells: list[str]) -> bool:
        """Say whether the row's only words call it a total."""
        words = [cell for cell in cells if cell.lstrip()[:1].isalpha()]
        return len(words) == 1 and is_surely(words[0], Kind.TOTAL) and not self.is_kept(words[0])

    def counts_in(self, column: Column) -> CountColumn:
        cells, mark = partial(self._decimal_mark_clues, column), self.options.decimal_mark
        return CountColumn(cells, mark, self.grid.separator, column.mentions(WEIGHTS))

    def _decimal_mark_clues(self, column: Column) -> Iterator[str]:
        """Yield the counts, and then shares and a total, which may also show the decimal mark."""
        yield from self.cells_of(column)
        # Shares can show that a mark separates thousands, but not that votes have fractions.
        marks = {".", ","}.intersection("".join(column.filled))
        shares = (cell for other in self.columns if other.is_share for cell in other.filled)
        yield from (cell.strip("% ") for cell in shares if marks.isdisjoint(cell))
        totals = [row[column.index] for _, row in self.sample if self.has_total_label(row)]
        for total in totals if any(map(str.isdecimal, column.filled)) else ():
            if number_in(total.strip()) == sum(column.numbers):
                yield "0,5" if "." in total else "0.5"

    def cells_of(self, column: Column) -> Iterator[str]:
        """Yield all cells of the column, in a further pass over the file."""
        below = (cells for number, cells in self.grid.rows() if number > self.header.end)
        return (row[column.index] for row in below if column.index < len(row))

    def skip(self, why: str, number: int, label: str = "") -> None:
        self.skipped.setdefault(why, {})[number] = label

    def read(self, handle_row: Callable[[int, list[str]], None]) -> None:
        """Call `handle_row` with each row's number and cells, and add the number to its errors."""
        for block in self.later.blocks(self.rows()):
            for number, cells in block:
                try:
                    handle_row(number, cells)
                except InputError as error:
                    raise self.refusal(number, error) from None

    def rows(self) -> Iterator[Row]:
        """Yield the rows of data, as wide as the header. Each pass records `skipped` afresh."""
        start, end, width = self.header.rows[0][0], self.header.end, self.width
        top = [row for row in self.grid.first_rows if row[0] <= end]
        self.skipped, self.short_rows = {}, []
        for number in (number for number, _ in top if number < start):
            self.skip("above the header", number)
        # A ballot 1,2,3 under parties called 1,2,3 is no second header.
        headers = [cells for _, cells in top if not "".join(cells).replace(" ", "").isdecimal()]
        ignored = set(map(folded, self.options.ignore_rows))
        remarks: list[Row] = []
        gap = -1
        for row in self.grid.rows():
            number, cells = row
            if number <= end:
                continue
            if not (cells and cells[0].strip()) and not "".join(cells).strip():
                gap = number
                if len(cells) > 1 or cells == [""] or width == 1:
                    self.skip("with only empty cells", number)
            elif cells in headers:
                self.skip("with the header again", number)
            elif ignored and (met := ignored.intersection(map(folded, cells))):
                self.unmatched_rows = {k: v for k, v in self.unmatched_rows.items() if k not in met}
                self.skip("as asked", number)
            elif (remarks or gap == number - 1) and self._is_remark(number, cells):
                remarks.append(row)
            else:
                if remarks:
                    yield from starmap(self._fitted, remarks)
                    remarks = []
                yield row if len(cells) == width else self._fitted(*row)
        for number, _ in remarks:
            self.skip("with a remark under the table", number)

    def _is_remark(self, number: int, cells: list[str]) -> bool:
        if self.width == 1 or "".join(cells[1:]).strip() or not _REMARK.search(cells[0]):
            return False
        others = (row for at, row in self.grid.first_rows if at != number)
        return not self.is_kept(cells[0]) and all(cells[0] not in row for row in others)

    def _fitted(self, number: int, cells: list[str]) -> Row:
        if len(cells) < self.width and self.grid.separator:
            self.short_rows.append(number)
        return number, fit_row(cells, self.width, self.place(number))


class LaterRows:
    """A sample of the rows beyond a table's first ones, which is taken while the table is read.

    It has up to 16 evenly spaced blocks, the last block, and a few for each anomaly.
    """

    def __init__(self, sample: list[Row]) -> None:
        self._sample, self._block = sample, list[Row]()
        self._spaced: list[list[Row]] = []
        self._anomalies: dict[object, dict[int, list[Row]]] = {}

    def blocks(self, rows: Iterator[Row]) -> Iterator[list[Row]]:
        """Yield the rows in blocks. A change in a column that was constant is an anomaly."""
        columns = enumerate(zip(*(cells for _, cells in self._sample), strict=True))
        constants = {at: cells[0] for at, cells in columns if len(set(cells)) == 1}
        step = 1
        for count, self._block in enumerate(iter(lambda: list(islice(rows, _BLOCK)), [])):
            yield self._block
            self._spaced += [] if count % step else [self._block]
            if len(self._spaced) > 16:
                self._spaced, step = self._spaced[::2], 2 * step
            later = list(zip(*map(itemgetter(1), self._block), strict=True)) if constants else []
            for at, was in list(constants.items()):
                if later[at].count(was) < len(self._block) and not self.keep(at):
                    del constants[at]

    def keep(self, anomaly: object) -> bool:
        """Keep the current block as an example of the anomaly, and say whether more are wanted."""
        if len(examples := self._anomalies.setdefault(anomaly, {})) < 4:
            examples[self._block[0][0]] = self._block
        return len(examples) < 4

    def rows(self) -> list[Row]:
        examples = (block for each in self._anomalies.values() for block in each.values())
        kept = dict(chain(*self._spaced, *islice(examples, 64), self._block))
        return sorted(row for row in kept.items() if row[0] > self._sample[-1][0])
