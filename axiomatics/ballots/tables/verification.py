"""Checks, common to all layouts, that the ballots that were read explain the whole table."""

import re

from axiomatics.ballots.formats.builder import BallotFile
from axiomatics.ballots.formats.headings import is_known
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.stray_syntax import STRAY_SYNTAX, name_with_syntax
from axiomatics.ballots.tables.advice import option, skip_or_keep, titles
from axiomatics.ballots.tables.column import folded
from axiomatics.ballots.tables.layout import TableLayout

_MANY_ROWS = 6
"""In a table with fewer rows, odd ballots do not show that it was misread."""


def require_no_doubts(layout: TableLayout) -> TableLayout:
    table = layout.table
    if data := heading_that_is_data(layout):
        layout.doubts = [f"the table needs a header: {quoted(data)} is data. Add a row of headings"]
    if cause := ". Also, ".join(layout.doubts):
        if (top := table.grid.first_rows[0]) < table.header.rows[0]:
            cause += f". The header was found under the title {quoted(max(top[1], key=len))}"
        raise table.refusal(table.header.rows[-1][0], cause)
    return layout


def heading_that_is_data(layout: TableLayout) -> str:
    """Return a heading that looks like data, as when the header is missing, or else ""."""
    columns, words = layout.table.columns, [c for c in layout.columns if c.is_text]
    names = {part.strip() for c in words for cell in c.values for part in re.split("[>,;|]", cell)}
    data = [c.name for c in words if ">" in c.name or {*re.split(r" *[,;|] *", c.name)} <= names]
    numbers = [c.name for c in columns if re.fullmatch(r"\d[\W\d]*", c.name) and c.numbers]
    # Parties and ranks may be numbered, but then their numbers go up.
    labels = [int(number) for number in numbers if re.fullmatch(r"\d{1,3}", number)]
    if not (len(labels) == len(numbers) > 1 and labels == sorted(set(labels)) and labels[0] < 2):
        is_known_header = layout.table.counted or any(c.is_headed_party for c in columns)
        data += [] if is_known_header or 3 * len(numbers) < len(columns) else numbers
    return data[0] if data and not any(is_known(column.name) for column in columns) else ""


def verify(layout: TableLayout, ballots: BallotFile) -> BallotFile:
    """Return the ballots, unless their names or repairs show that the table was misread."""
    table, profile, (number, cells) = layout.table, ballots.profile, layout.table.sample[0]
    row = quoted(",".join(cells[column.index] for column in layout.columns))
    where = f"under {titles(layout.columns)}, where {table.place(number)} has {row}"
    if layout.has_names_in_cells and (name := name_with_syntax(profile, table.is_kept)):
        layout.doubt(
            f"{where}, {quoted(name)} {STRAY_SYNTAX}, with any count in a column headed 'count'. "
            f"If it is a party's name, add {option('--keep-row', name)}"
        )
    elif layout.has_names_in_cells and (name := _leftover_heading(layout, profile.parties)):
        layout.doubt(f"{quoted(name)} looks like a heading: {skip_or_keep(name)}")
    elif not layout.is_requested and (fault := _widespread_fault(layout, ballots)):
        layout.doubt(f"{where}, {fault}: the cells may be 0/1 marks, scores or no votes at all")
    require_no_doubts(layout)
    return ballots


def _leftover_heading(layout: TableLayout, parties: tuple[str, ...]) -> str:
    """Return a party that repeats a heading, or fills the first row and is in no other, or ""."""
    columns, table = layout.columns, layout.table
    suspects = {folded(column.name) for column in columns if column.name[:1].isalpha()}
    first = {cell for column in columns for cell in column.cells[:1]}
    later = "\0".join(cell for column in columns for cell in column.cells[1:])
    fills_the_row = columns[1:] and (len(first) == 1 or table.size > 3 * len(parties))
    is_apart = table.width == 1 and table.sample[0][0] > table.header.end + 1
    if (fills_the_row or is_apart) and table.size > 2 and not any(c in later for c in first):
        suspects.update(map(folded, first))
    return next((p for p in parties if folded(p) in suspects and not table.is_kept(p)), "")


def _widespread_fault(layout: TableLayout, ballots: BallotFile) -> str:
    """Return a fault that is too common to be the voters' own mistake, or else ""."""
    voters, repairs = ballots.profile.voters, ballots.repairs
    lost = min(repairs.get("cut", 0), ballots.blank)
    faults = {
        "many ballots have several first choices": lost > min(voters, max(voters // 5, 30)),
        "most ballots rank a party twice": 2 * repairs.get("repeated", 0) > voters,
        "all ballots but one are blank": voters == 1 and not layout.counts,
        "there is only one party": len(ballots.profile.parties) == 1 < len(layout.columns),
    }
    is_conclusive = layout.table.size >= _MANY_ROWS or not voters
    return next((fault for fault in faults if faults[fault] and is_conclusive), "")
