"""The entry point for reading ballots, which detects a file's format and calls its parser."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import islice
from pathlib import Path

from axiomatics.ballots.formats.abif import AbifParser
from axiomatics.ballots.formats.blt import BLT_HEADER, is_blt_in_rows, read_blt, read_blt_rows
from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.decoding import TextFile, decode
from axiomatics.ballots.formats.delimited import FIRST_ROWS, Grid, csv_grid
from axiomatics.ballots.formats.options import FORMATS, TableOptions, one_of
from axiomatics.ballots.formats.preflib import PreflibParser
from axiomatics.ballots.formats.source import FileContent, Source, opened
from axiomatics.ballots.formats.xlsx import ballot_sheet, is_workbook
from axiomatics.errors import InputError

EXAMPLE = Path(__file__).with_name("example.abif")
"""This file holds a small synthetic election."""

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
    """Read a ballot file. Each option that is left out is detected from the file.

    Args:
        source: A path, an open file or `"-"` for standard input, gzipped or not. `"example"` is a
            small synthetic election, unless a file has that name.
        format: `"abif"`, `"preflib"`, `"blt"`, `"csv"` or `"xlsx"`.
        encoding: The text encoding, such as `"cp1250"`. The options below are for CSV and xlsx.
        layout: How the table holds the votes, such as `"ranks"` for a column per rank.
        count_column: The column of counts or weights, or `"FIRST..LAST"` to add columns up.
        ignore_columns: The columns to leave out.
        decimal_mark: `"."` or `","`.
        sheet: The worksheet that holds the ballots.
        ignore_rows: Rows that have one of these cells are left out.
        keep_rows: Labels of rows or columns to count as parties, whatever they look like.

    Returns:
        The profile, the number of blank ballots, and notes on all that was changed or left out.

    Raises:
        InputError: The file is unreadable, malformed or ambiguous, or an option does not fit it.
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
    content: FileContent,
    format: str | None,
    encoding: str | None,
    options: TableOptions,
    sheet: str | None,
) -> BallotFile:
    if is_workbook(content) or format == "xlsx":
        from axiomatics.ballots.tables.detection import holds_ballots

        return _read_grid(ballot_sheet(content, sheet, partial(holds_ballots, options)), options)
    if sheet is not None:
        raise InputError("--sheet is for xlsx files, and this is none")
    if content.start(5) == b"%PDF-":
        raise InputError(f"it is a PDF file, {_NOT_READ}")
    text = decode(content, encoding)
    if format is None and (unsupported := _unsupported_format(text)):
        raise InputError(f"it is {unsupported}, {_NOT_READ}")
    format = format or _EXTENSIONS.get(content.extension) or _format_of(text)
    is_in_cells = format == "blt" and not BLT_HEADER.fullmatch(_first_line(text))
    if format == "csv" or (is_in_cells and is_blt_in_rows(csv_grid(text))):
        return _read_grid(csv_grid(text), options)
    if options != TableOptions():
        raise InputError(f"the options for columns are for CSV and xlsx, and this is {format}")
    if format == "blt":
        return read_blt(text.filled_lines, ProfileBuilder(text.notes))
    return (AbifParser(text) if format == "abif" else PreflibParser(text)).read()


def _read_grid(grid: Grid, options: TableOptions) -> BallotFile:
    from axiomatics.ballots.tables.detection import read_table

    is_blt = options == TableOptions() and is_blt_in_rows(grid)
    return read_blt_rows(grid) if is_blt else read_table(grid, options, ProfileBuilder)[0]


def _first_line(text: TextFile) -> str:
    """Return the first line that is no comment."""
    return next((line for _, line in text.filled_lines() if not re.match(r"#(?!,)", line)), "")


def _unsupported_format(text: TextFile) -> str | None:
    """Return "HTML", "XML" or "JSON" if the text is in that unsupported format."""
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


def _format_of(text: TextFile) -> str:
    """Guess the format of a file from its first lines."""
    first_rows = [line for _, line in islice(text.filled_lines(), FIRST_ROWS)]
    first = _first_line(text)
    if BLT_HEADER.fullmatch(first):
        return "blt"
    has_header = any(re.match(r"#\s*(NUMBER ALTERNATIVES|ALTERNATIVE NAME)", s) for s in first_rows)
    if has_header or first.isdecimal():
        return "preflib"
    return "abif" if re.match(r"[={]|-?[\d.,/]+\s*:|$", first) else "csv"
