"""The entry point for tables: it detects the layout that fits best, and reads the table by it."""

from typing import TypeVar

from axiomatics.ballots.formats.builder import BallotFile, ProfileBuilder
from axiomatics.ballots.formats.delimited import Grid
from axiomatics.ballots.formats.names import clean_name, listed
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.ballots.tables.advice import ignoring, titles
from axiomatics.ballots.tables.layout import Evidence, TableLayout
from axiomatics.ballots.tables.layouts.boxes import BoxesLayout
from axiomatics.ballots.tables.layouts.districts import DistrictsLayout
from axiomatics.ballots.tables.layouts.long import LongLayout
from axiomatics.ballots.tables.layouts.marks import MarksLayout
from axiomatics.ballots.tables.layouts.parties import PartiesLayout
from axiomatics.ballots.tables.layouts.ranking import RankingLayout
from axiomatics.ballots.tables.layouts.ranks import RanksLayout
from axiomatics.ballots.tables.layouts.totals import TotalsLayout
from axiomatics.ballots.tables.table import InputTable
from axiomatics.ballots.tables.verification import heading_that_is_data, require_no_doubts, verify
from axiomatics.errors import InputError, unknown_name
from axiomatics.model.notation import plural

LAYOUTS: tuple[type[TableLayout], ...] = (
    RanksLayout,
    PartiesLayout,
    RankingLayout,
    TotalsLayout,
    BoxesLayout,
    LongLayout,
    MarksLayout,
    DistrictsLayout,
)
Builder = TypeVar("Builder", bound=ProfileBuilder)


def read_table(
    grid: Grid, options: TableOptions, builder_type: type[Builder]
) -> tuple[BallotFile, TableLayout, Builder]:
    """Read the table by its best layout, and again if later rows change which columns count."""
    first = _best_layout(InputTable(grid, options))
    first.read(builder := builder_type(grid.notes, grid.unit))
    if (layout := _detect_again(first)) is not first:
        layout.read(builder := builder_type(grid.notes, grid.unit))
    return _finish(layout, builder), layout, builder


def holds_ballots(options: TableOptions, grid: Grid) -> bool:
    """Say whether some layout fits the table, with more than weak evidence or with no doubts."""
    try:
        evidence = _evidence(InputTable(grid, options)).items()
    except InputError:
        return False
    return any(found > Evidence.WEAK or (found and not each.doubts) for each, found in evidence)


def _evidence(table: InputTable) -> dict[TableLayout, Evidence]:
    tried = [each(table) for each in LAYOUTS if table.options.layout in (None, each.name)]
    evidence = {layout: layout.detect() for layout in tried}
    for name in table.unmatched_columns:
        raise unknown_name("column", name, table.titles)
    return evidence


def _best_layout(table: InputTable) -> TableLayout:
    """Return the layout with the most evidence. Raise if there is none, a tie or a doubt."""
    _require_saved_values(table)
    if not table.sample:
        raise InputError("it has no ballots")
    evidence, found = _evidence(table), titles(table.columns) or "no column"
    best = [layout for layout in evidence if evidence[layout] == max(evidence.values())]
    if evidence[best[0]] and (len(best) == 1 or any(map(heading_that_is_data, best))):
        return require_no_doubts(max(best, key=heading_that_is_data))
    if evidence[best[0]]:
        for each in (each for each in best if "--layout" not in "".join(each.doubts)):
            each.doubts.insert(0, f"for {each.shape}, add --layout {each.name}")
        choices = (f"({number}) {'; '.join(each.doubts)}" for number, each in enumerate(best, 1))
        cause = f"it can be read in more than one way. {'. '.join(choices)}"
    elif len(evidence) == 1:
        cause = f"found {found} in the header, and not {best[0].shape}"
    else:
        cause = (
            f"cannot tell what {found} holds, above {listed(table.sample[0][1])}. Expected a "
            "header like 'rank 1,rank 2', 'ranking,count' or 'party,votes', or party names above "
            "rank numbers; --layout and --count-column allow other names"
        )
    raise table.refusal(table.header.rows[-1][0], cause)


def _detect_again(first: TableLayout) -> TableLayout:
    """Detect the columns again with rows from the whole table. Return `first` if they stay."""
    table = first.table
    if not (later := table.later.rows()):
        return first
    second = type(first)(InputTable(table.grid, table.options, later))
    second = require_no_doubts(second) if second.detect() else first
    before, after = ([c.index for c in each.columns + each.counts] for each in (first, second))
    return first if before == after else second


def _require_saved_values(table: InputTable) -> None:
    totals = {number for number, cells in table.sample if table.has_total_label(cells)}
    usable = {c.index: c for c in table.columns if not c.is_share}
    for number, index, address in table.grid.unsaved:
        if index in usable and number >= table.header.rows[0][0] and number not in totals:
            raise InputError(
                f"cell {address} has a formula with no saved value: open the workbook in a "
                f"spreadsheet program and save it, or add {ignoring([usable[index]])}"
            )


def _finish(layout: TableLayout, builder: ProfileBuilder) -> BallotFile:
    """Build and verify the result, with notes on how the table was read and what was left out."""
    table = layout.table
    for name in table.unmatched_rows.values():
        raise InputError(f"--ignore-row: no row has the cell {name!r}")
    if layout.blanks:
        builder.left_out.append(
            f"Counted as blank ballots, not as parties: {listed(layout.blanks)}."
        )
    read = {*layout.columns, *layout.counts}
    if unread := [c.title for c in table.columns if not (c in read or c.title in layout.blanks)]:
        builder.left_out.append(f"Columns not read: {listed(unread, 20)}.")
    for why, rows in table.skipped.items():
        labels = listed(dict.fromkeys(filter(None, map(clean_name, rows.values()))))
        where = f"(first at {table.place(min(rows))}){labels and ': '}{labels}"
        builder.left_out.append(f"Skipped {plural(len(rows), 'row')} {why} {where}.")
    builder.notes += table.notes
    if short := table.short_rows:
        what = f"{plural(len(short), 'row')} with fewer cells than the header"
        builder.notes.append(f"Read {what} (first at line {short[0]}).")
    columns = titles(layout.columns)
    if len(columns) > 80:
        places = sorted(column.index + 1 for column in layout.columns)
        columns = f"{len(places)} of the columns {places[0]} to {places[-1]}"
    first, last = table.header.rows[0][0], table.header.end
    header = f", under a header in {table.grid.unit}s {first} to {last}" if first < last else ""
    counted = f", counted by {'the sum of ' * (len(layout.counts) > 1)}{titles(layout.counts)}"
    shape = f"a table with {layout.shape} ({columns}){counted if layout.counts else ''}{header}"
    return verify(layout, builder.build(shape))
