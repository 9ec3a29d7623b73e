"""The parser of Excel workbooks, which turns a worksheet into rows of cells."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from axiomatics.ballots.formats import limits
from axiomatics.ballots.formats.count_column import StoredNumber
from axiomatics.ballots.formats.delimited import Grid, Row
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.source import FileContent
from axiomatics.errors import InputError, ignoring_warnings, unknown_name

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_EXCEL_ROWS = 2**20
_FORMULA = re.compile(rb"[<:]f[ >]")
# A formula whose saved value is the empty text has the type "str".
_UNSAVED = re.compile(
    rb'<(?:\w+:)?c (?![^>]*t="str")[^>]*?\br="([A-Z]+\d+)"[^>]*>\s*'
    rb"<(?:\w+:)?f\b[^>]*?(?:/>|>[^<]*</[\w:]+>)\s*(?:<(?:\w+:)?v ?(?:/>|></[\w:]+>)\s*)?</"
)


def is_workbook(content: FileContent) -> bool:
    return content.start(4) in (_ZIP, _OLD_EXCEL)


def ballot_sheet(
    content: FileContent, wanted: str | None, holds_ballots: Callable[[Grid], bool]
) -> Grid:
    """Return the sheet called `wanted`, or else the only visible one that holds ballots."""
    sheets = _sheets(content, wanted)
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    if not sheets:
        raise InputError("the workbook is empty")
    fitting = [name for name, grid in sheets.items() if holds_ballots(grid)]
    if len(fitting) != 1:
        raise InputError(f"choose a sheet with --sheet: {', '.join(map(quoted, sheets))}")
    note = f"Of {len(sheets)} sheets, only {quoted(fitting[0])} was read."
    return replace(sheets[fitting[0]], notes=(note,))


def _sheets(content: FileContent, wanted: str | None) -> dict[str, Grid]:
    if content.start(4) == _OLD_EXCEL:
        raise InputError("it is an old or password-protected Excel file: save it as xlsx or CSV")
    data = b"".join(content.chunks())
    try:
        # openpyxl warns of styles and extensions that it drops; only the values matter.
        with ignoring_warnings():
            addresses = _unsaved_addresses(data)
            read = {sheet.title: list(_rows(sheet)) for sheet in _worksheets(data, wanted)}
            formulas = _worksheets(data, wanted, data_only=False) if addresses else []
            unsaved = {s.title: tuple(_unsaved(s, addresses)) for s in formulas}
    except InputError:
        raise
    except Exception:  # A damaged workbook makes openpyxl raise errors of many kinds.
        raise InputError("it is damaged, or not an xlsx workbook: save it as xlsx or CSV") from None
    return {
        name: Grid(rows.__iter__, unit="row", unsaved=unsaved.get(name, ()))
        for name, rows in read.items()
        if rows
    }


def _unsaved_addresses(data: bytes) -> set[str]:
    """Check the workbook's size, and find the formulas with no saved value on any of its sheets."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > limits.MOST_WORKBOOK_BYTES or limits.expands_too_far(len(data), size):
            raise InputError(f"it expands to {size:,} bytes, past the limit: save it as CSV")
        parts = (xml for xml in map(archive.read, archive.namelist()) if _FORMULA.search(xml))
        return {address.decode() for xml in parts for address in _UNSAVED.findall(xml)}


def _unsaved(sheet: Any, addresses: set[str]) -> Iterator[tuple[int, int, str]]:
    """Yield the row, the column and the address of this sheet's formulas at these addresses."""
    for cell in chain.from_iterable(sheet.iter_rows()):
        if cell.data_type == "f" and cell.coordinate in addresses:
            yield cell.row, cell.column - 1, cell.coordinate


def _worksheets(data: bytes, wanted: str | None, data_only: bool = True) -> list[Any]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
    sheets: list[Any] = book.worksheets
    for sheet in sheets:
        # Some programs state a wrong size for the sheet, which would cut it short.
        sheet.reset_dimensions()
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    chosen = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
    if not chosen:
        raise unknown_name("sheet", wanted, [sheet.title for sheet in sheets])
    return chosen


def _rows(sheet: Any) -> Iterator[Row]:
    last = size = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _EXCEL_ROWS:
            raise InputError(f"a sheet has more than the limit of {_EXCEL_ROWS:,} rows")
        size += len(values)
        if size > limits.MOST_SHEET_CELLS:
            raise InputError(f"a sheet passes the limit of {limits.MOST_SHEET_CELLS:,} cells")
        cells = ["" if value is None else _text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield from ((empty, ["", ""]) for empty in range(last + 1, number))
            yield number, cells
            last = number


def _text(value: object) -> str:
    if isinstance(value, float):
        return StoredNumber(int(value) if value.is_integer() else value)
    if isinstance(value, bool):
        return str(value).upper()
    return str(value)
