"""Reading a ballot file of any format."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from axiomatics.ballots.formats.abif import read_abif
from axiomatics.ballots.formats.ballot_box import BallotFile
from axiomatics.ballots.formats.blt import BLT_HEADER, read_blt
from axiomatics.ballots.formats.decoding import Text, decode
from axiomatics.ballots.formats.delimited import OPENING_ROWS, csv_grid
from axiomatics.ballots.formats.options import DECIMAL_MARKS, FORMATS, LAYOUTS, TableOptions
from axiomatics.ballots.formats.preflib import read_preflib
from axiomatics.ballots.formats.source import Bytes, Source, opened
from axiomatics.ballots.formats.tables import read_table
from axiomatics.ballots.formats.xlsx import ballot_sheet, is_workbook
from axiomatics.errors import InputError, unknown_name

__all__ = ["EXAMPLE", "BallotFile", "read_ballots"]

EXAMPLE = Path(__file__).with_name("example.abif")
"""A small synthetic election."""

_EXTENSIONS = {
    ".abif": "abif",
    ".blt": "blt",
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
    **dict.fromkeys((".csv", ".tsv"), "csv"),
}
_TEXT_READERS = {"abif": read_abif, "preflib": read_preflib, "blt": read_blt}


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
) -> BallotFile:
    """Read a path, an open file or `-` for standard input, gzipped or not.

    `"example"` is a small synthetic election, unless a file has that name. Each option is worked
    out from the file when left out; those after `encoding` are for CSV and xlsx.
    """
    if str(source) == "example" and not Path("example").is_file():
        source = EXAMPLE
    format = _one_of("format", format, FORMATS)
    options = TableOptions(
        _one_of("layout", layout, LAYOUTS),
        count_column,
        (ignore_columns,) if isinstance(ignore_columns, str) else tuple(ignore_columns),
        _one_of("decimal mark", decimal_mark, DECIMAL_MARKS),
    )
    with opened(source) as content:
        ballots = _read(content, format, encoding, options, sheet)
        if not ballots.profile.voters:
            raise InputError("all its ballots are blank" if ballots.blank else "it has no ballots")
    return ballots


def _one_of(kind: str, given: str | None, known: Sequence[str]) -> str | None:
    if given is not None and given.lower() not in known:
        raise unknown_name(kind, given, known)
    return given and given.lower()


def _read(
    content: Bytes,
    format: str | None,
    encoding: str | None,
    options: TableOptions,
    sheet: str | None,
) -> BallotFile:
    if is_workbook(content) or format == "xlsx":
        return read_table(ballot_sheet(content, sheet, options), options)
    if sheet is not None:
        raise InputError("--sheet is for xlsx files, and this is none")
    text = decode(content, encoding)
    format = format or _EXTENSIONS.get(content.extension) or _format_of(text)
    if format == "csv":
        return read_table(csv_grid(text), options)
    if options != TableOptions():
        raise InputError(f"the options for columns are for CSV and xlsx, and this is {format}")
    return _TEXT_READERS[format](text)


def _format_of(text: Text) -> str:
    opening = [line for _, line in islice(text.filled_lines(), OPENING_ROWS)]
    if any(re.match(r"#\s*(NUMBER ALTERNATIVES|ALTERNATIVE NAME)", each) for each in opening):
        return "preflib"
    first = next((line for _, line in text.filled_lines() if not re.match(r"#(?!,)", line)), "")
    if first.isdecimal():
        return "preflib"
    if BLT_HEADER.fullmatch(first):
        return "blt"
    return "abif" if re.match(r"[={]|-?[\d.,/]+\s*:|$", first) else "csv"
