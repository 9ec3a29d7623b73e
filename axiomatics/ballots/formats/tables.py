"""Ballots from the rows of a CSV file or a worksheet."""

from collections.abc import Iterator
from itertools import takewhile

from axiomatics.ballots.formats import headings, row_readers
from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile
from axiomatics.ballots.formats.count_column import CountColumn
from axiomatics.ballots.formats.delimited import Grid, Row, fitted
from axiomatics.ballots.formats.layout import find_layout
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.errors import InputError
from axiomatics.model import Votes
from axiomatics.model.notation import plural

_TOTAL_LABELS = frozenset(
    spell(word) + end
    for word in ("total", "totals", "grand total", "total votes", "sum", "summe", "gesamt")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", " ")
)


def read_table(grid: Grid, options: TableOptions) -> BallotFile:
    return _Table(grid, options).read()


class _Table:
    def __init__(self, grid: Grid, options: TableOptions) -> None:
        self._grid = grid
        self._layout = layout = find_layout(grid, options)
        self._box = BallotBox(grid.notes, grid.unit)
        self._counts = CountColumn(
            lambda: self._column(layout.count or 0),
            options.decimal_mark,
            grid.separator,
            headings.key(layout.header[layout.count or 0]) in headings.WEIGHTS,
        )
        self._skipped: dict[str, list[int]] = {}
        self._short_rows: list[int] = []
        self._note_what_is_not_read(options)

    def read(self) -> BallotFile:
        reader, columns = self._row_reader(), self._layout.columns
        voters: Votes = 0
        like_totals, last = [], 0
        for last, cells in self._ballot_rows():
            try:
                count = 1 if self._layout.count is None else self._count(cells)
                if not _TOTAL_LABELS.isdisjoint(cells):
                    if self._is_total(cells, count, voters):
                        self._skip("with a total", last)
                        continue
                    like_totals.append(last)
                reader.read([cells[column] for column in columns], count, last)
            except InputError as error:
                raise InputError(f"{self._grid.unit} {last}: {error}") from None
            voters += count
        if like_totals == [last]:
            raise InputError(
                f"{self._grid.unit} {last} looks like a total, but is not the sum of the rows "
                "above. Delete it; if it is a party, move it up"
            )
        reader.finish()
        self._box.notes += [
            f"Skipped {plural(rows, 'row')} {why} (first at {self._grid.unit} {first})."
            for why, (rows, first) in self._skipped.items()
        ]
        if short := self._short_rows:
            self._box.notes.append(
                f"Read {plural(len(short), 'row')} with fewer cells than the header "
                f"(first at line {short[0]})."
            )
        return self._box.close()

    def _count(self, cells: list[str]) -> Votes:
        return self._counts.parse(cells[self._layout.count or 0])

    def _is_total(self, cells: list[str], count: Votes, voters: Votes) -> bool:
        if self._layout.count is not None:
            return count == voters > 0
        labelled = {column for column, cell in enumerate(cells) if cell in _TOTAL_LABELS}
        return self._layout.kind == "parties" and min(labelled) <= self._layout.columns[0]

    def _row_reader(self) -> row_readers.RowReader:
        match self._layout.kind:
            case "parties":
                return row_readers.PartyColumnsReader(self._box, self._layout)
            case "ranking":
                return row_readers.RankingReader(self._box, self._column(self._layout.columns[0]))
            case "totals":
                return row_readers.TotalsReader(self._box)
        return row_readers.RowReader(self._box)

    def _column(self, column: int) -> Iterator[str]:
        start = self._layout.header_row
        return (row[column] for at, row in self._grid.rows() if at > start and column < len(row))

    def _ballot_rows(self) -> Iterator[Row]:
        header, start = self._layout.header, self._layout.header_row
        written_header = None
        # A ballot 1,2,3 under parties called 1,2,3 is no second header.
        can_repeat = not all(name.isdecimal() for name in header if name)
        for number, cells in self._grid.rows():
            if number <= start:
                written_header = cells
            elif not "".join(cells).strip():
                if len(cells) > 1 or cells == [""] or len(header) == 1:
                    self._skip("with only empty cells", number)
            elif cells == written_header and can_repeat:
                self._skip("with the header again", number)
            elif len(cells) == len(header):
                yield number, cells
            else:
                if len(cells) < len(header) and self._grid.separator:
                    self._short_rows.append(number)
                yield number, fitted(cells, len(header), f"{self._grid.unit} {number}")

    def _skip(self, why: str, number: int) -> None:
        self._skipped.setdefault(why, [0, number])[0] += 1

    def _note_what_is_not_read(self, options: TableOptions) -> None:
        layout = self._layout
        for number, cells in takewhile(lambda row: row[0] < layout.header_row, self._grid.rows()):
            if "".join(cells).strip():
                self._skip("above the header", number)
        asked = {clean_name(name).casefold() for name in options.ignore_columns}
        unread = [
            quoted(name) if name else f"column {column + 1}"
            for column, name in enumerate(layout.header)
            if column not in {*layout.columns, layout.count}
            and name.casefold() not in asked
            and (name or self._has_content(column))
        ]
        if layout.kind == "parties" and layout.count is not None and not options.count_column:
            name = layout.header[layout.count]
            if headings.key(name) in headings.LIKELY_COUNTS:
                self._box.notes.append(f"{quoted(name)} was read as the count, not as a party.")
        if unread:
            self._box.notes.append(f"Columns not read: {', '.join(unread)}.")

    def _has_content(self, column: int) -> bool:
        below = (row for at, row in self._grid.opening if at > self._layout.header_row)
        return any("".join(row[column : column + 1]).strip() for row in below)
