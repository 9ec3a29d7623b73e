"""Reading a table of ballots row by row, each with the voting intention beside it."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile, Place
from axiomatics.ballots.formats.decoding import decode
from axiomatics.ballots.formats.delimited import Grid, csv_grid
from axiomatics.ballots.formats.layout import Layout, find_layout
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.formats.source import Source, opened
from axiomatics.ballots.formats.tables import _Table
from axiomatics.ballots.formats.xlsx import ballot_sheet, is_workbook
from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset, Response
from axiomatics.experiments.labels import Labels
from axiomatics.model import Ranking, Votes


def read_with_intentions(
    name: str,
    source: Source,
    column: str,
    *,
    format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ignore_columns: Iterable[str] = (),
    **layout_options: Any,
) -> tuple[Dataset, BallotFile]:
    """Takes the options of `read_ballots`, and gives what that would give beside the dataset."""
    is_example = source == "example" and not Path("example").exists()
    if is_example or format not in (None, "csv", "xlsx"):
        raise InputError("--intention-column needs a CSV or xlsx file, and this is neither")
    ignored = [ignore_columns] if isinstance(ignore_columns, str) else ignore_columns
    options = TableOptions(ignore_columns=(*ignored, column), **layout_options)
    with opened(source) as content:
        if is_workbook(content):
            grid = ballot_sheet(content, sheet, options)
        elif sheet is not None:
            raise InputError("--sheet needs an xlsx file")
        else:
            grid = csv_grid(decode(content, encoding))
        layout = find_layout(grid, options)
        table = _Table(grid, options)
        table._box = box = _RowKeepingBox(table._box.notes, grid.unit)
        ballots = table.read()
        intentions = _cells_under(column, grid, layout)
    is_weighted = any(count.denominator != 1 for _, _, count in box.rows) or (
        layout.count is not None and headings.key(layout.header[layout.count]) in headings.WEIGHTS
    )
    responses = [
        Response(ranking, intentions.get(line), *((1, count) if is_weighted else (int(count), 1)))
        for line, ranking, count in box.rows
    ]
    return Dataset.of(name, ballots.profile.parties, responses, is_weighted), ballots


def _cells_under(column: str, grid: Grid, layout: Layout) -> dict[int, str | None]:
    at = layout.header.index(Labels(filter(None, layout.header)).require(column, "column"))
    return {line: clean_name("".join(cells[at : at + 1])) or None for line, cells in grid.rows()}


class _RowKeepingBox(BallotBox):
    """Also keeps each ballot apart, as it is after any repair, with its line."""

    def __init__(self, notes: Iterable[str], unit: str) -> None:
        super().__init__(notes, unit)
        self.rows: list[tuple[int, Ranking, Votes]] = []
        self._line = 0

    def add(self, ranking: tuple[int, ...], count: Votes, line: int) -> None:
        self._line = line
        super().add(ranking, count, line)

    def add_marked(self, places: Sequence[Place], count: Votes, line: int) -> None:
        self._line = line
        super().add_marked(places, count, line)

    def _store(self, ranking: tuple[int, ...], count: Votes) -> None:
        super()._store(ranking, count)
        names = list(self._numbers)
        self.rows.append((self._line, tuple(names[party] for party in ranking), count))
