"""Which row of a table is its header, and what each column holds."""

import re
from dataclasses import dataclass
from functools import cached_property

from axiomatics.elections.formats import headings
from axiomatics.elections.formats.delimited import Grid, Row
from axiomatics.elections.formats.names import clean_name, quoted
from axiomatics.elections.formats.numbers import marks_that_fit
from axiomatics.elections.formats.options import TableOptions
from axiomatics.errors import InputError, unknown_name

UNRANKED = frozenset({"", "-", "na", "n/a", "nan", "null", "undervote", "skipped", "unranked"})
"""What a party's column holds, in any letter case, for a voter who left the party out."""

_RANK_CELL = re.compile(r"(\d{1,9})(?:[.,]0*)?")
_EXPECTED = (
    "Expected a header like 'rank 1,rank 2', 'ranking,count' or 'party,votes', or party names "
    "above rank numbers; --layout and --count-column allow other names"
)


@dataclass(frozen=True)
class Layout:
    kind: str
    header_row: int
    header: list[str]
    columns: list[int]
    """The columns that hold the ballot: ranks in order, parties, the ranking or the party."""
    count: int | None


def rank_in(cell: str) -> int | None:
    """The rank in a party's column: `2`, `2.0`, `2nd` or `Second choice`."""
    cell = cell.strip()
    if match := _RANK_CELL.fullmatch(cell):
        return int(match[1])
    if not cell[:1].isalnum() or marks_that_fit(cell):
        return None
    return headings.bare_rank(cell) or headings.rank_named(cell)


def find_layout(grid: Grid, options: TableOptions) -> Layout:
    opening = grid.opening
    if not opening:
        raise InputError("the table is empty")
    headers = [_Header(row, opening[at + 1 :], options) for at, row in enumerate(opening)]
    for at, header in enumerate(headers):
        if header.named_layout:
            # A title such as "First choice votes" may pass for a header, but for a narrow one.
            below = (each for each in headers[at:] if len(each.filled) > 1 and each.named_layout)
            header = next(below, header) if len(header.filled) == 1 else header
            return header.layout(*header.named_layout or ("", []))
    header = _widest(headers, options.layout)
    if options.layout in ("ranks", "ranking", "totals"):
        return header.layout(options.layout, header.forced_columns(options.layout))
    if options.layout or header.is_above_ranks():
        return header.layout("parties", header.party_columns())
    header.require_named_columns()
    found = ", ".join(quoted(header.names[column]) for column in header.filled[:8])
    raise InputError(f"{grid.unit} {header.number}: cannot tell what {found} holds. {_EXPECTED}")


def _widest(headers: list["_Header"], layout: str | None) -> "_Header":
    """The header among titles and the like, where no known column name gives it away."""
    if layout in (None, "parties"):
        ranked = (at for at, header in enumerate(headers) if at and header.holds_ranks())
        above = headers[: next(ranked, 1)]
    else:
        above = headers[:10]
    return max(above, key=lambda header: len({header.names[column] for column in header.filled}))


class _Header:
    """A row, tried as the header."""

    def __init__(self, row: Row, below: list[Row], options: TableOptions) -> None:
        self.number, cells = row
        self.names = [clean_name(cell) for cell in cells]
        self.filled = [column for column, name in enumerate(self.names) if name]
        self._keys = [headings.key(name) for name in self.names]
        self._below = [cells for _, cells in below]
        self._options = options
        ignored = {column for name in options.ignore_columns for column in self._called(name)}
        self._usable = [column for column in self.filled if column not in ignored]

    def layout(self, kind: str, columns: list[int]) -> Layout:
        self.require_named_columns()
        counts = self._counts(likely=kind != "parties")
        if len(counts) > 1:
            names = " and ".join(quoted(self.names[column]) for column in counts)
            raise InputError(f"{names} could each be the count: choose with --count-column")
        if kind == "totals" and not counts:
            raise InputError("found no column of votes: name it with --count-column")
        if kind in ("ranking", "totals") and len(columns) > 1:
            names = " and ".join(quoted(self.names[column]) for column in columns)
            raise InputError(f"{names} could each hold the vote: drop one with --ignore-column")
        if kind == "ranks":
            self._require_each_rank_once()
        if not columns:
            raise InputError(f"found no column of ballots. {_EXPECTED}")
        return Layout(kind, self.number, self.names, columns, counts[0] if counts else None)

    def require_named_columns(self) -> None:
        for name in filter(None, [self._options.count_column, *self._options.ignore_columns]):
            if not self._called(name):
                raise unknown_name("column", name, filter(None, self.names))

    @cached_property
    def named_layout(self) -> tuple[str, list[int]] | None:
        """The layout that the column names announce."""
        ranks = [column for _, column in self._ranks()]
        totals = self._party_column() if self._counts(likely=True) else []
        likely = [each for each in self._keyed(headings.LIKELY_RANKINGS) if self._is_text(each)]
        # These may describe the voter, beside her ballot.
        weighted = self._options.count_column is None and self._keyed(headings.WEIGHTS)
        doubtful = weighted or self._keys_of(totals) == ["name"]
        if totals and not doubtful and not any(map(self._is_text, ranks)):
            ranks = []
        if (likely or doubtful) and self.is_above_ranks():
            likely, totals = [], [] if doubtful else totals
        found = [
            ("ranks", ranks),
            (
                "ranking",
                [c for c in self._keyed(headings.RANKINGS) if not totals or self._is_text(c)],
            ),
            *([("ranking", likely)] if doubtful else []),
            ("totals", totals),
            ("ranking", likely),
        ]
        wanted = self._options.layout
        return next((each for each in found if each[1] and wanted in (None, each[0])), None)

    def _ranks(self) -> list[tuple[int, int]]:
        """The columns that are named as ranks, each after its rank."""
        ranks = [(headings.rank_named(self.names[column]), column) for column in self._usable]
        if not any(rank for rank, _ in ranks):
            ranks = [(headings.bare_rank(self.names[column]), column) for column in self._usable]
            ranks = [(r, c) for r, c in ranks if r is not None and not self._is_numeric(c)]
            if len(ranks) < 2 or min(ranks)[0] != 1:
                return []
        return sorted((rank, column) for rank, column in ranks if rank is not None)

    def _require_each_rank_once(self) -> None:
        ranks = self._ranks()
        for expected, (rank, column) in enumerate(ranks, min(ranks[0][0], 1) if ranks else 1):
            if rank > expected:
                raise InputError(f"the header has no column for rank {expected}")
            if rank < expected:
                raise InputError(
                    f"{quoted(self.names[column])} is a second column for rank {rank}: "
                    "keep one contest, with --ignore-column"
                )

    def party_columns(self) -> list[int]:
        counts = self._counts(likely=False)
        columns = [each for each in self._usable if each not in counts and not self._is_text(each)]
        plain = [each for each in columns if not headings.is_about_the_voter(self.names[each])]
        return [each for each in columns if each in plain or self._fills_gaps(each, plain)]

    def _fills_gaps(self, column: int, others: list[int]) -> bool:
        """Whether a column such as `ID` or `Ward` is a party: its ranks complete the others'."""
        fills = False
        for row in self._below:
            ranks = {rank_in(row[other]) or 0 for other in others if other < len(row)}
            if rank := rank_in("".join(row[column : column + 1])):
                if rank in ranks or rank > len(self.names):
                    return False
                fills |= rank < max(ranks, default=0)
        return fills

    def forced_columns(self, layout: str) -> list[int]:
        counts = self._counts(likely=True)
        columns = [column for column in self._usable if column not in counts]
        if layout == "totals":
            columns = self._party_column() or columns
        if len(columns) > 1:
            columns = [c for c in columns if not headings.is_about_the_voter(self.names[c])]
        if len(columns) > 1 and layout != "ranks":
            columns = [column for column in columns if not self._is_numeric(column)]
        for column in columns:
            if any(self.names[column] in self._cells(other) for other in columns):
                raise InputError(f"the table needs a header: {quoted(self.names[column])} is data")
        return columns

    def holds_ranks(self) -> bool:
        return any((rank_in(name) or 0) in range(1, len(self.names) + 1) for name in self.names)

    def is_above_ranks(self) -> bool:
        columns = self.party_columns()
        ranks = {rank_in(cell) for column in columns for cell in self._cells(column)}
        return self._options.layout in (None, "parties") and len(columns) > 1 and 1 in ranks

    def _party_column(self) -> list[int]:
        named = self._keyed(headings.PARTIES)
        return [column for column in named if self._keys[column] == "party"] or named

    def _counts(self, likely: bool) -> list[int]:
        if self._options.count_column is not None:
            return self._called(self._options.count_column)
        counts = self._keyed(headings.COUNTS)
        return counts or (self._keyed(headings.LIKELY_COUNTS) if likely else [])

    def _called(self, name: str) -> list[int]:
        wanted = clean_name(name).casefold()
        return [column for column in self.filled if self.names[column].casefold() == wanted]

    def _keyed(self, keys: frozenset[str]) -> list[int]:
        return [column for column in self._usable if self._keys[column] in keys]

    def _cells(self, column: int) -> list[str]:
        return [cell for row in self._below if (cell := "".join(row[column : column + 1]).strip())]

    def _keys_of(self, columns: list[int]) -> list[str]:
        return [self._keys[column] for column in columns]

    def _is_text(self, column: int) -> bool:
        filled = any(cell.casefold() not in UNRANKED for cell in self._cells(column))
        return filled and not self._is_numeric(column)

    def _is_numeric(self, column: int) -> bool:
        return any(rank_in(cell) is not None for cell in self._cells(column))
