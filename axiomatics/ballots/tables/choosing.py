"""Reading a table by the one layout that accounts for it."""

from axiomatics.ballots.formats.ballot_box import BallotBox, BallotFile
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.names import listed, quoted
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.tables.layout import Evidence, Layout, ignoring, titles
from axiomatics.ballots.tables.layouts.boxes import Boxes
from axiomatics.ballots.tables.layouts.districts import Districts
from axiomatics.ballots.tables.layouts.long import Long
from axiomatics.ballots.tables.layouts.marks import Marks
from axiomatics.ballots.tables.layouts.parties import Parties
from axiomatics.ballots.tables.layouts.ranking import Ranking
from axiomatics.ballots.tables.layouts.ranks import Ranks
from axiomatics.ballots.tables.layouts.totals import Totals
from axiomatics.ballots.tables.table import Table
from axiomatics.errors import InputError
from axiomatics.model.notation import plural

LAYOUTS: tuple[type[Layout], ...] = (Ranks, Parties, Ranking, Totals, Boxes, Long, Marks, Districts)


def read_table(grid: Grid, options: TableOptions) -> BallotFile:
    return read_by(choose_layout(grid, options), BallotBox(grid.notes, grid.unit))


def holds_ballots(options: TableOptions, grid: Grid) -> bool:
    """Whether some layout lays claim to the table, if only with doubts."""
    try:
        table = Table(grid, options)
        claims = [(layout.claim(), layout.doubts) for layout in _layouts_for(table)]
        table.require_ignored_columns()
    except InputError:
        return False
    return any(found > Evidence.WEAK or (found and not doubts) for found, doubts in claims)


def _layouts_for(table: Table) -> list[Layout]:
    return [each(table) for each in LAYOUTS if table.options.layout in (None, each.name)]


def choose_layout(grid: Grid, options: TableOptions) -> Layout:
    table = Table(grid, options)
    _require_saved_values(table)
    if not table.first_rows:
        raise InputError("it has no ballots")
    tried = _layouts_for(table)
    evidence = [layout.claim() for layout in tried]
    table.require_ignored_columns()
    best = [each for each, found in zip(tried, evidence, strict=True) if found == max(evidence)]
    if max(evidence) is Evidence.NONE:
        cause = _no_claim(table, tried)
    elif len(best) > 1:
        ways = (
            "; ".join(each.doubts)
            if any("--layout" in doubt for doubt in each.doubts)
            else "; ".join([f"for {each.shape}, add --layout {each.name}", *each.doubts])
            for each in best
        )
        cause = "it can be read in more than one way. " + " ".join(
            f"({number}) {way}." for number, way in enumerate(ways, 1)
        ).removesuffix(".")
    elif best[0].doubts:
        cause = ". Also, ".join(best[0].doubts)
    else:
        return best[0]
    raise InputError(f"{table.place(table.header.rows[-1][0])}: {cause}")


def _no_claim(table: Table, tried: list[Layout]) -> str:
    found = titles(table.columns) or "no column"
    if len(tried) == 1:
        return f"found {found}, and not {tried[0].shape}"
    return (
        f"cannot tell what {found} holds. Expected a header like 'rank 1,rank 2', 'ranking,count' "
        "or 'party,votes', or party names above rank numbers; --layout and --count-column allow "
        "other names"
    )


def _require_saved_values(table: Table) -> None:
    totals = {number for number, cells in table.first_rows if table.has_total_label(cells)}
    usable = {c.index: c for c in table.columns if not c.is_share}
    for number, index, address in table.grid.unsaved:
        if index in usable and number >= table.header.rows[0][0] and number not in totals:
            raise InputError(
                f"cell {address} has a formula with no saved value: open the workbook in a "
                f"spreadsheet program and save it, or add {ignoring([usable[index]])}"
            )


def read_by(layout: Layout, box: BallotBox) -> BallotFile:
    table = layout.table
    layout.read(box)
    table.require_ignored_rows()
    unread = [c.title for c in table.columns if c not in (*layout.columns, layout.count)]
    if unread:
        box.left_out.append(f"Columns not read: {listed(unread, 20)}.")
    for why, rows in table.skipped.items():
        labels = f": {listed(rows.labels)}" if rows.labels else ""
        box.left_out.append(
            f"Skipped {plural(rows.number, 'row')} {why} (first at {table.place(rows.first)})"
            f"{labels}."
        )
    if short := table.short_rows:
        box.notes.append(
            f"Read {plural(len(short), 'row')} with fewer cells than the header "
            f"(first at line {short[0]})."
        )
    columns = titles(layout.columns)
    if len(columns) > 80:
        places = sorted(column.index + 1 for column in layout.columns)
        columns = f"{len(places)} of the columns {places[0]} to {places[-1]}"
    first, last = table.header.rows[0][0], table.header.end
    header = f", under a header in {table.grid.unit}s {first} to {last}" if first < last else ""
    counted = f", counted by {quoted(layout.count.title)}" if layout.count else ""
    return box.close(f"a table with {layout.shape} ({columns}){counted}{header}")
