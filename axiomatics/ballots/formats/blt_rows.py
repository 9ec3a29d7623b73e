"""BLT in the cells of a table, as the Scottish wards are published."""

import re

from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile, require_party_count
from axiomatics.ballots.formats.blt import candidate_number, with_party
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.numbers import parse_count
from axiomatics.errors import InputError

_CANDIDATE = re.compile(r"(?:candidate|alternative\sname)\s(\d{1,9}):?", re.IGNORECASE)


def is_blt_in_rows(grid: Grid) -> bool:
    """Candidates and seats, then numbers, and names in the end."""
    rows = [_filled(cells) for _, cells in grid.opening if any(c[:1].isdecimal() for c in cells)]
    if len(rows) < 2 or len(rows[0]) != 2 or rows[0] != _filled(grid.opening[0][1]):
        return False
    if not all(cell.isdecimal() and len(cell) < 10 for row in rows[:2] for cell in row):
        return False
    has_names = any(cells[0][:1].isalpha() for _, cells in grid.rows() if cells)
    return has_names and int(rows[0][0]) >= int(rows[0][1])


def read_blt_rows(grid: Grid) -> BallotFile:
    box = BallotBox(grid.notes, grid.unit)
    rows = ((number, filled) for number, cells in grid.rows() if (filled := _filled(cells)))
    _, header = next(rows)
    require_party_count(candidates := int(header[0]))
    parties = {str(party + 1): party for party in range(candidates)}
    texts: list[list[str]] = []
    for number, cells in rows:
        try:
            if not cells[0][0].isdecimal() or len(texts) == candidates:
                texts.append(cells)
            elif texts:
                raise InputError("expected the candidates' names to follow all ballots")
            else:
                marks = cells[1:-1] if cells[-1] == "0" else cells[1:]
                ranking = tuple(candidate_number(mark, parties) for mark in marks)
                box.add(ranking, parse_count(cells[0]), number)
        except InputError as error:
            raise InputError(f"{grid.unit} {number}: {error}") from None
    if len(texts) - candidates not in (0, 1):
        raise InputError(
            f"it opens like BLT in CSV, with {candidates} candidates, but {len(texts)} rows of "
            "names and title follow the ballots"
        )
    for expected, cells in enumerate(texts[:candidates], 1):
        numbered = _CANDIDATE.fullmatch(cells[0])
        if numbered and int(numbered[1]) != expected:
            raise InputError(f"expected candidate {expected}, not {quoted(cells[0])}")
        if not numbered and _CANDIDATE.fullmatch(texts[0][0]):
            raise InputError(f"candidate {expected} has no row")
        box.declare(with_party(cells[1:] if numbered and cells[1:] else cells))
    for cells in texts[candidates:]:
        # Published titles have doubled quotes, which let a comma split them.
        box.title = clean_name(", ".join(cells).strip('"'))
    return box.close("BLT in CSV, with a count and candidates' numbers in each row")


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in map(str.strip, cells) if cell]
