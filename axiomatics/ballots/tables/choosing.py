"""Reading a table by the one layout that accounts for it."""

from typing import TypeVar

from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.names import clean_name, listed
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.tables.advice import ignoring, titles
from axiomatics.ballots.tables.layout import Evidence, Layout
from axiomatics.ballots.tables.layouts.boxes import Boxes
from axiomatics.ballots.tables.layouts.districts import Districts
from axiomatics.ballots.tables.layouts.long import Long
from axiomatics.ballots.tables.layouts.marks import Marks
from axiomatics.ballots.tables.layouts.parties import Parties
from axiomatics.ballots.tables.layouts.ranking import Ranking
from axiomatics.ballots.tables.layouts.ranks import Ranks
from axiomatics.ballots.tables.layouts.totals import Totals
from axiomatics.ballots.tables.table import Table
from axiomatics.ballots.tables.verification import heading_that_is_data, require_no_doubts, verify
from axiomatics.errors import InputError, unknown_name
from axiomatics.model.notation import plural

LAYOUTS: tuple[type[Layout], ...] = (Ranks, Parties, Ranking, Totals, Boxes, Long, Marks, Districts)
Builder = TypeVar("Builder", bound=BallotBox)


def read_table(
    grid: Grid, options: TableOptions, box_type: type[Builder]
) -> tuple[BallotFile, Layout, Builder]:
    """Read the table as its first rows suggest, and once more if later rows call for that."""
    first = _best_layout(Table(grid, options))
    first.read(box := box_type(grid.notes, grid.unit))
    if (layout := _judged_again(first)) is not first:
        layout.read(box := box_type(grid.notes, grid.unit))
    return _close(layout, box), layout, box


def holds_ballots(options: TableOptions, grid: Grid) -> bool:
    """Say whether some layout lays claim to the table, if only with doubts."""
    try:
        claims = _claims(Table(grid, options)).items()
    except InputError:
        return False
    return any(found > Evidence.WEAK or (found and not each.doubts) for each, found in claims)


def _claims(table: Table) -> dict[Layout, Evidence]:
    tried = [each(table) for each in LAYOUTS if table.options.layout in (None, each.name)]
    claims = {layout: layout.claim() for layout in tried}
    for name in table.unmet_columns:
        raise unknown_name("column", name, table.titles)
    return claims


def _best_layout(table: Table) -> Layout:
    _require_saved_values(table)
    if not table.sample:
        raise InputError("it has no ballots")
    claims, found = _claims(table), titles(table.columns) or "no column"
    best = [layout for layout in claims if claims[layout] == max(claims.values())]
    if claims[best[0]] and (len(best) == 1 or any(map(heading_that_is_data, best))):
        return require_no_doubts(max(best, key=heading_that_is_data))
    if claims[best[0]]:
        for each in (each for each in best if "--layout" not in "".join(each.doubts)):
            each.doubts.insert(0, f"for {each.shape}, add --layout {each.name}")
        ways = (f"({number}) {'; '.join(each.doubts)}" for number, each in enumerate(best, 1))
        cause = f"it can be read in more than one way. {'. '.join(ways)}"
    elif len(claims) == 1:
        cause = f"found {found} in the header, and not {best[0].shape}"
    else:
        cause = (
            f"cannot tell what {found} holds, above {listed(table.sample[0][1])}. Expected a "
            "header like 'rank 1,rank 2', 'ranking,count' or 'party,votes', or party names above "
            "rank numbers; --layout and --count-column allow other names"
        )
    raise table.refusal(table.header.rows[-1][0], cause)


def _judged_again(first: Layout) -> Layout:
    """Add rows from all over the table to the sample. Return `first` if they change nothing."""
    table = first.table
    if not (later := table.later.rows()):
        return first
    second = type(first)(Table(table.grid, table.options, later))
    second = require_no_doubts(second) if second.claim() else first
    before, after = ([c.index for c in each.columns + each.counts] for each in (first, second))
    return first if before == after else second


def _require_saved_values(table: Table) -> None:
    totals = {number for number, cells in table.sample if table.has_total_label(cells)}
    usable = {c.index: c for c in table.columns if not c.is_share}
    for number, index, address in table.grid.unsaved:
        if index in usable and number >= table.header.rows[0][0] and number not in totals:
            raise InputError(
                f"cell {address} has a formula with no saved value: open the workbook in a "
                f"spreadsheet program and save it, or add {ignoring([usable[index]])}"
            )


def _close(layout: Layout, box: BallotBox) -> BallotFile:
    """Say how the table was read and what was left out, and verify the result."""
    table = layout.table
    for name in table.unmet_rows.values():
        raise InputError(f"--ignore-row: no row has the cell {name!r}")
    if layout.blanks:
        box.left_out.append(f"Counted as blank ballots, not as parties: {listed(layout.blanks)}.")
    read = {*layout.columns, *layout.counts}
    if unread := [c.title for c in table.columns if not (c in read or c.title in layout.blanks)]:
        box.left_out.append(f"Columns not read: {listed(unread, 20)}.")
    for why, rows in table.skipped.items():
        labels = listed(dict.fromkeys(filter(None, map(clean_name, rows.values()))))
        where = f"(first at {table.place(min(rows))}){labels and ': '}{labels}"
        box.left_out.append(f"Skipped {plural(len(rows), 'row')} {why} {where}.")
    box.notes += table.notes
    if short := table.short_rows:
        what = f"{plural(len(short), 'row')} with fewer cells than the header"
        box.notes.append(f"Read {what} (first at line {short[0]}).")
    columns = titles(layout.columns)
    if len(columns) > 80:
        places = sorted(column.index + 1 for column in layout.columns)
        columns = f"{len(places)} of the columns {places[0]} to {places[-1]}"
    first, last = table.header.rows[0][0], table.header.end
    header = f", under a header in {table.grid.unit}s {first} to {last}" if first < last else ""
    counted = f", counted by {'the sum of ' * (len(layout.counts) > 1)}{titles(layout.counts)}"
    shape = f"a table with {layout.shape} ({columns}){counted if layout.counts else ''}{header}"
    return verify(layout, box.close(shape))
