"""The check that a reading explains the whole table, whichever layout made it."""

import re

from axiomatics.ballots.formats.ballot_box import BallotFile
from axiomatics.ballots.formats.headings import is_known
from axiomatics.ballots.formats.names import quoted
from axiomatics.ballots.formats.stray_syntax import STRAY_SYNTAX, name_with_syntax
from axiomatics.ballots.tables.advice import either_way, option, titles
from axiomatics.ballots.tables.column import folded, is_figure
from axiomatics.ballots.tables.layout import Layout

_MANY_ROWS = 6
"""In fewer rows than these, odd ballots are no sign of a wrong reading."""


def require_no_doubts(layout: Layout) -> Layout:
    table = layout.table
    if cause := missing_header(layout) or ". Also, ".join(layout.doubts):
        if (top := table.grid.opening[0]) < table.header.rows[0]:
            cause += f". The header was found under the title {quoted(max(top[1], key=len))}"
        raise table.refusal(table.header.rows[-1][0], cause)
    return layout


def missing_header(layout: Layout) -> str:
    """Return the cause of a refusal if the row that was taken for the header is like the others."""
    columns = layout.table.columns
    if any(is_known(column.name) for column in columns):
        return ""
    words = [column for column in layout.columns if column.is_text]
    names = {part.strip() for c in words for cell in c.values for part in re.split("[>,;|]", cell)}
    data = [c for c in words if ">" in c.name or {*re.split(r"\s*[,;|]\s*", c.name)} <= names]
    numbers = [c for c in columns if is_figure(c.name) and c.filled and not c.is_text]
    # Parties and ranks may be numbered, but then their numbers rise, and no list is a heading.
    labels = [int(c.name) if re.fullmatch(r"\d{1,9}", c.name) else -1 for c in numbers]
    is_numbering = len(labels) > 1 and labels == list(range(labels[0], labels[0] + len(labels)))
    if not (is_numbering or layout.table.counted or any(c.is_headed_party for c in columns)):
        data += [c for c in numbers if c.name[0].isdecimal() and not c.name[-1].isalpha()]
    if not data:
        return ""
    return f"the table needs a header: {quoted(data[0].name)} is data. Add a row that names the columns"


def verify(layout: Layout, ballots: BallotFile) -> BallotFile:
    table, profile = layout.table, ballots.profile
    if layout.has_names_in_cells and (name := name_with_syntax(profile, table.is_kept)):
        layout.doubts.append(
            f"{quoted(name)} under {titles(layout.columns)} {STRAY_SYNTAX}, with any count in a "
            f"column headed 'count'. If it is a party's name, add {option('--keep-row', name)}"
        )
    elif layout.has_names_in_cells and (name := _leftover_heading(layout, profile.parties)):
        layout.doubts.append(
            f"{quoted(name)} looks like a heading, not a party: {either_way(name)}"
        )
    elif table.size >= _MANY_ROWS and (fault := _fault_of_most(layout, ballots)):
        number, cells = table.sample[0]
        row = ",".join(cells[column.index] for column in layout.columns)
        layout.unless_asked_for(
            f"{fault} under {titles(layout.columns)}, where {table.place(number)} has {quoted(row)}",
            "the cells may be 0/1 marks, scores, or more than one contest",
        )
    require_no_doubts(layout)
    return ballots


def _leftover_heading(layout: Layout, parties: tuple[str, ...]) -> str:
    """Find a party that repeats a heading, or one from a first row that shares no name with others."""
    columns, table = layout.columns, layout.table
    suspects = {folded(column.name) for column in columns if not is_figure(column.name)}
    first, *others = ({*row} for row in zip(*(column.cells for column in columns), strict=True))
    later = set().union(*others)
    if columns[1:] and "" not in first and first.isdisjoint(later) and len(others) > 2 * len(later):
        suspects.update(map(folded, first))
    return next((p for p in parties if folded(p) in suspects and not table.is_kept(p)), "")


def _fault_of_most(layout: Layout, ballots: BallotFile) -> str:
    """Describe what so many ballots have in common that voters' mistakes cannot explain it."""
    voters, repairs = ballots.profile.voters, ballots.repairs
    lost = min(repairs.get("cut", 0), ballots.blank)
    if lost > voters or (5 * lost > voters and lost >= 30 and not layout.counts):
        return "many ballots have several first choices"
    if 2 * repairs.get("repeated", 0) > voters:
        return "most ballots rank a party twice"
    if voters == 1 and not layout.counts:
        return "all rows but one are blank ballots"
    if len(ballots.profile.parties) == 1 < len(layout.columns):
        return f"{quoted(ballots.profile.parties[0])} is the only party"
    return ""
