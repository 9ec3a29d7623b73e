"""The reader for a table of ballots that has each voter's intention in a further column."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.decoding import decode
from axiomatics.ballots.formats.delimited import csv_grid
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.formats.source import Source, opened
from axiomatics.ballots.formats.xlsx import ballot_sheet, is_workbook
from axiomatics.ballots.tables.detection import holds_ballots, read_table
from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset, Response
from axiomatics.model import Votes


def read_with_intentions(
    name: str,
    source: Source,
    column: str,
    *,
    format: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **table_options: Any,
) -> tuple[Dataset, BallotFile]:
    """Return the dataset, and what `read_ballots` would return with the same options."""
    is_example = source == "example" and not Path("example").exists()
    if is_example or format not in (None, "csv", "xlsx"):
        raise InputError("--intention-column needs a CSV or xlsx file, and this is neither")
    options = TableOptions(**table_options)
    options.ignore_columns = (*options.ignore_columns, column)
    with opened(source) as content:
        if is_workbook(content):
            grid = ballot_sheet(content, sheet, partial(holds_ballots, options))
        elif sheet is not None:
            raise InputError("--sheet needs an xlsx file")
        else:
            grid = csv_grid(decode(content, encoding))
        ballots, layout, builder = read_table(grid, options, _RowKeepingBuilder)
        at = layout.table.called(column).index
        intentions = {line: clean_name(cells[at]) or None for line, cells in layout.table.rows()}
    is_weighted = any(count.denominator != 1 for _, _, count in builder.rows) or (
        layout.count is not None and layout.count.mentions(headings.WEIGHTS)
    )
    responses = []
    for line, ranking, count in builder.rows:
        names = tuple(builder.names[party] for party in ranking)
        voters, weight = (1, count) if is_weighted else (int(count), 1)
        responses.append(Response(names, intentions.get(line), voters, weight))
    return Dataset.of(name, ballots.profile.parties, responses, is_weighted), ballots


class _RowKeepingBuilder(ProfileBuilder):
    """A builder that also keeps each repaired ballot separately, with its line number."""

    def __init__(self, notes: Iterable[str], unit: str) -> None:
        super().__init__(notes, unit)
        self.rows: list[tuple[int, tuple[int, ...], Votes]] = []

    def _store(self, ranking: tuple[int, ...], count: Votes, line: int) -> None:
        super()._store(ranking, count, line)
        self.rows.append((line, ranking, count))
