"""The parser of BLT in a table's cells, as spreadsheets save it and Scottish wards publish it."""

import re
from collections.abc import Iterator

from axiomatics.ballots.formats.blt import read_blt, with_party
from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.names import quoted
from axiomatics.errors import InputError

_CANDIDATE = re.compile(r"(?:candidate|alternative\sname)\s(\d{1,9}):?", re.IGNORECASE)


def is_blt_in_rows(grid: Grid) -> bool:
    """Say whether the table has the numbers of candidates and seats, then numbers, then names."""
    lines = [" ".join(_filled(cells)) for _, cells in grid.first_rows]
    first_rows = "\n".join([line for line in lines if line[0] != "#"][:2])
    match = re.fullmatch(r"(\d{1,9}) (\d{1,9})\n[-\d ]+", first_rows)
    if not match or int(match[1]) < int(match[2]):
        return False
    # Rows of just two numbers may be a table of two parties.
    rows = map(_filled, (cells for _, cells in grid.rows()))
    return any(cells[2:] or not cells[0].isdecimal() for cells in rows if cells)


def read_blt_rows(grid: Grid) -> BallotFile:
    read_as = "BLT in CSV, with a count and candidates' numbers in each row"
    return read_blt(lambda: _lines(grid), ProfileBuilder(grid.notes, grid.unit), read_as)


def _lines(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield each row as a line of BLT, adding the zeros that a table may leave out."""
    names = candidates = 0
    is_ended = is_numbered = False
    for number, row in grid.rows():
        if not (line := " ".join(cells := _filled(row))):
            continue
        if line[0] == "#":
            yield number, line
        elif not is_ended and line[0] in "0123456789-(":
            lacks_zero = candidates and cells[-1] != "0" and line[0] != "-" and " " not in cells[0]
            is_ended, candidates = line == "0", candidates or int(line.split()[0])
            yield number, f"{line} 0" if lacks_zero else line
        else:
            yield from [] if is_ended else [(number, "0")]
            is_ended, names, label = True, names + 1, _CANDIDATE.fullmatch(cells[0])
            is_numbered |= bool(label)
            if is_numbered and names <= candidates and not (label and int(label[1]) == names):
                raise InputError(f"expected candidate {names}, not {quoted(cells[0])}")
            name = with_party(cells[1:] if label and cells[1:] else cells)
            # Published titles have doubled quotes, which let a comma split them.
            yield number, name if names <= candidates else ", ".join(cells).strip('"')


def _filled(cells: list[str]) -> list[str]:
    return list(filter(None, map(str.strip, cells)))
