"""Reading a ballot file of any format."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import islice
from pathlib import Path

from axiomatics.ballots.formats.abif import AbifParser
from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile
from axiomatics.ballots.formats.blt import BLT_HEADER, read_blt
from axiomatics.ballots.formats.blt_rows import is_blt_in_rows, read_blt_rows
from axiomatics.ballots.formats.decoding import Text, decode
from axiomatics.ballots.formats.delimited import OPENING_ROWS, Grid, csv_grid
from axiomatics.ballots.formats.options import FORMATS, TableOptions, one_of
from axiomatics.ballots.formats.preflib import PreflibParser
from axiomatics.ballots.formats.source import Bytes, Source, opened
from axiomatics.ballots.formats.xlsx import ballot_sheet, is_workbook
from axiomatics.errors import InputError

EXAMPLE = Path(__file__).with_name("example.abif")
"""A small synthetic election."""

_EXTENSIONS = {
    ".abif": "abif",
    ".blt": "blt",
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
    **dict.fromkeys((".csv", ".tsv"), "csv"),
}
_NOT_READ = "which is not read: export the ballots as CSV, xlsx, ABIF, PrefLib or BLT"


def read_ballots(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    count_column: str | None = None,
    ignore_columns: Iterable[str] = (),
    decimal_mark: str | None = None,
    sheet: str | None = None,
    ignore_rows: Iterable[str] = (),
    keep_rows: Iterable[str] = (),
) -> BallotFile:
    """Read a path, an open file or `-` for standard input, gzipped or not.

    `"example"` is a small synthetic election, unless a file has that name. Each option is worked
    out from the file when left out; those after `encoding` are for CSV and xlsx.
    """
    if str(source) == "example" and not Path("example").is_file():
        source = EXAMPLE
    format = one_of("format", format, FORMATS)
    options = TableOptions(
        layout, count_column, ignore_columns, decimal_mark, ignore_rows, keep_rows
    )
    with opened(source) as content:
        ballots = _read(content, format, encoding, options, sheet)
        if not ballots.profile.voters:
            raise InputError("all its ballots are blank" if ballots.blank else "it has no ballots")
    return ballots


def _read(
    content: Bytes,
    format: str | None,
    encoding: str | None,
    options: TableOptions,
    sheet: str | None,
) -> BallotFile:
    if is_workbook(content) or format == "xlsx":
        from axiomatics.ballots.tables.choosing import holds_ballots

        return _read_grid(ballot_sheet(content, sheet, partial(holds_ballots, options)), options)
    if sheet is not None:
        raise InputError("--sheet is for xlsx files, and this is none")
    if content.start(5) == b"%PDF-":
        raise InputError(f"it is a PDF file, {_NOT_READ}")
    text = decode(content, encoding)
    if format is None and (foreign := _foreign_format(text)):
        raise InputError(f"it is {foreign}, {_NOT_READ}")
    format = format or _EXTENSIONS.get(content.extension) or _format_of(text)
    is_in_cells = format == "blt" and not BLT_HEADER.fullmatch(_first_line(text))
    if format == "csv" or (is_in_cells and is_blt_in_rows(csv_grid(text))):
        return _read_grid(csv_grid(text), options)
    if options != TableOptions():
        raise InputError(f"the options for columns are for CSV and xlsx, and this is {format}")
    if format == "blt":
        return read_blt(text.filled_lines, BallotBox(text.notes))
    return (AbifParser(text) if format == "abif" else PreflibParser(text)).read()


def _read_grid(grid: Grid, options: TableOptions) -> BallotFile:
    from axiomatics.ballots.tables.choosing import read_table

    is_blt = options == TableOptions() and is_blt_in_rows(grid)
    return read_blt_rows(grid) if is_blt else read_table(grid, options, BallotBox)[0]


def _first_line(text: Text) -> str:
    """Return the first line that is no comment."""
    return next((line for _, line in text.filled_lines() if not re.match(r"#(?!,)", line)), "")


def _foreign_format(text: Text) -> str | None:
    _, first = next(text.filled_lines())
    if re.match(r"<(?:!doctype html|html|table)\b", first, re.IGNORECASE):
        return "HTML"
    if re.match(r"<\?xml|<!|<[\w:.-]+(?:\s+[\w:.-]+=|\s*$|>\s*(?:<|$))", first):
        return "XML"
    # ABIF may open with lines of JSON, but then has ballots.
    is_object = first[0] == "{" and not any(
        re.match(r"=|[\d.,/]+\s*:", line) for _, line in text.filled_lines()
    )
    return "JSON" if is_object or re.match(r'\[\s*(?:[\[{"]|\d+\s*,|\]?$)', first) else None


def _format_of(text: Text) -> str:
    opening = [line for _, line in islice(text.filled_lines(), OPENING_ROWS)]
    first = _first_line(text)
    if BLT_HEADER.fullmatch(first):
        return "blt"
    has_header = any(re.match(r"#\s*(NUMBER ALTERNATIVES|ALTERNATIVE NAME)", s) for s in opening)
    if has_header or first.isdecimal():
        return "preflib"
    return "abif" if re.match(r"[={]|-?[\d.,/]+\s*:|$", first) else "csv"
