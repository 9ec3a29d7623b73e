"""Which row of a table is its header, and what each column holds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.columns import Column, rank_in
from axiomatics.ballots.formats.delimited import Grid, Row
from axiomatics.ballots.formats.names import clean_name, quoted
from axiomatics.ballots.formats.options import TableOptions
from axiomatics.errors import InputError, unknown_name

_MOST_TITLE_ROWS = 10
"""Above a header that has no known name."""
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


def find_layout(grid: Grid, options: TableOptions) -> Layout:
    opening = grid.opening
    if not opening:
        raise InputError("the table is empty")
    rows = [_Header(row, opening[at + 1 :], options, at > 0) for at, row in enumerate(opening)]
    recognised: list[_Header] = []
    for header in rows:
        if recognised and recognised[-1].kind == "parties" and header.could_be_a_ballot():
            break
        if header.kind:
            recognised.append(header)
            # A title can pass for a header too, but only for a single column or for party names.
            if header.width > 1 and header.kind != "parties":
                break
    header = max(recognised or rows[:_MOST_TITLE_ROWS], key=_Header.likelihood)
    header.require_named_columns()
    if kind := header.kind or options.layout:
        return header.layout(kind)
    found = ", ".join(quoted(column.name) for column in header.columns[:8])
    raise InputError(f"{grid.unit} {header.number}: cannot tell what {found} holds. {_EXPECTED}")


class _Header:
    """A row, tried as the header."""

    def __init__(self, row: Row, below: list[Row], options: TableOptions, is_later: bool) -> None:
        self.number, cells = row
        self._names = [clean_name(cell) for cell in cells]
        below = [each for each in below if each[1] != cells]
        self.columns = [Column(at, name, below) for at, name in enumerate(self._names) if name]
        self.width = len({column.name for column in self.columns})
        self._options, self._is_later = options, is_later
        self._usable = [
            c for c in self.columns if not any(map(c.is_called, options.ignore_columns))
        ]

    @cached_property
    def kind(self) -> str | None:
        """The layout that this row announces."""
        return next((kind for kind in self._kinds() if self._options.layout in (None, kind)), None)

    def likelihood(self) -> tuple[int, bool, int]:
        """A title is narrower than the header, or else stands above it."""
        depth = self.number if self.kind and self.width > 1 else 0
        return self.width, bool(self._ranking_column()), depth

    def _kinds(self) -> Iterator[str]:
        """The layouts that fit, the surest first."""
        party, counts = self._party_column(), self._counts(likely=True)
        # A name or a weight may describe the voter, beside her ballot.
        beside_a_ballot = any(c.key in ("name", *headings.WEIGHTS) for c in party + counts)
        has_totals = bool(party and counts)
        surely_totals = has_totals and not beside_a_ballot
        for kind, columns in ("ranks", self._rank_columns()), ("ranking", self._ranking_column()):
            if any(column.is_text or not surely_totals for column in columns):
                yield kind
        if surely_totals:
            yield "totals"
        if self._is_above_ranks():
            yield "parties"
        if self._likely_ranking_column():
            yield "ranking"
        if has_totals:
            yield "totals"

    def layout(self, kind: str) -> Layout:
        columns = self._ballot_columns(kind)
        counts = [column for column in self._counts(likely=True) if column not in columns]
        if len(counts) > 1:
            raise InputError(f"{_both(counts)} could each be the count: choose with --count-column")
        if kind == "totals" and not counts:
            raise InputError("found no column of votes: name it with --count-column")
        if kind in ("ranking", "totals") and len(columns) > 1:
            raise InputError(f"{_both(columns)} could each hold the vote: use --ignore-column")
        if kind == "ranks":
            self._require_each_rank_once()
        if not columns:
            raise InputError(f"found no column of ballots. {_EXPECTED}")
        indices = [column.index for column in columns]
        return Layout(kind, self.number, self._names, indices, counts[0].index if counts else None)

    def _ballot_columns(self, kind: str) -> list[Column]:
        match kind:
            case "ranks":
                named = self._rank_columns()
            case "ranking":
                named = self._ranking_column() or self._likely_ranking_column()
            case "totals":
                named = self._party_column()
            case _:
                return self._party_columns()
        return named or self._remaining_columns(kind)

    def require_named_columns(self) -> None:
        for name in filter(None, [self._options.count_column, *self._options.ignore_columns]):
            if not any(column.is_called(name) for column in self.columns):
                raise unknown_name("column", name, filter(None, self._names))

    def _rank_columns(self) -> list[Column]:
        return [column for _, column in self._ranks]

    @cached_property
    def _ranks(self) -> list[tuple[int, Column]]:
        """The columns that are named as ranks, each after its rank."""
        columns = self._uncounted(likely=False)
        ranks = [(r, c) for c in columns if (r := headings.rank_named(c.name)) is not None]
        if not ranks:
            # Headings like 1, 2, 3 must stand above names, or they could be a ballot.
            bare = [(r, c) for c in columns if (r := headings.bare_rank(c.name)) is not None]
            if len(bare) > 1 and any(rank == 1 and column.is_text for rank, column in bare):
                ranks = bare
        return sorted(ranks, key=lambda each: each[0])

    def _require_each_rank_once(self) -> None:
        ranks = self._ranks
        for expected, (rank, column) in enumerate(ranks, min(ranks[0][0], 1) if ranks else 1):
            if rank > expected:
                raise InputError(f"the header has no column for rank {expected}")
            if rank < expected:
                raise InputError(
                    f"{quoted(column.name)} is a second column for rank {rank}: "
                    "keep one contest, with --ignore-column"
                )
        if len(ranks) == 1 and ranks[0][1].is_numeric and self._party_column():
            raise InputError(
                f"{quoted(ranks[0][1].name)} may hold votes or a numbered party: "
                "give --count-column for the first, or --ignore-column for the names"
            )

    def _ranking_column(self) -> list[Column]:
        return self._keyed(headings.RANKINGS)

    def _likely_ranking_column(self) -> list[Column]:
        return [column for column in self._keyed(headings.LIKELY_RANKINGS) if column.is_text]

    def _party_column(self) -> list[Column]:
        named = self._keyed(headings.PARTIES)
        return [column for column in named if column.key == "party"] or named

    def _party_columns(self) -> list[Column]:
        columns = [column for column in self._uncounted(likely=False) if not column.is_text]
        plain = [each for each in columns if not headings.is_about_the_voter(each.name)]
        doubtful = self._counts(likely=True)
        return [
            each
            for each in columns
            if (not headings.is_about_the_voter(each.name) or self._fills_gaps(each, plain))
            and not (each in doubtful and _counts_the_others(each, plain))
        ]

    def _fills_gaps(self, column: Column, others: list[Column]) -> bool:
        """Whether a column such as `ID` or `Ward` is a party: its ranks complete the others'."""
        fills = False
        for row, rank in enumerate(column.ranks):
            if rank:
                taken = {other.ranks[row] or 0 for other in others}
                if rank in taken or rank > len(self._names):
                    return False
                fills |= rank < max(taken, default=0)
        return fills

    def _is_above_ranks(self) -> bool:
        if self._is_later and self.could_be_a_ballot():
            return False
        columns = self._party_columns()
        return len(columns) > 1 and any(1 in column.ranks for column in columns)

    def could_be_a_ballot(self) -> bool:
        """Whether the row holds a rank that is no heading above names."""
        return any(
            1 <= (rank_in(column.name) or 0) <= len(self._names) and not column.is_text
            for column in self.columns
        )

    def _remaining_columns(self, kind: str) -> list[Column]:
        """The ballot's columns, where the user gave the layout and no heading tells."""
        columns = self._uncounted(likely=True)
        if len(columns) > 1:
            columns = [each for each in columns if not headings.is_about_the_voter(each.name)]
        if len(columns) > 1 and kind != "ranks":
            columns = [column for column in columns if not column.is_numeric]
        for column in columns:
            if ">" in column.name or any(column.name in other.cells for other in columns):
                raise InputError(f"the table needs a header: {quoted(column.name)} is data")
        return columns

    def _counts(self, likely: bool) -> list[Column]:
        if (name := self._options.count_column) is not None:
            return [column for column in self.columns if column.is_called(name)]
        sure = self._keyed(headings.COUNTS)
        return sure or (self._keyed(headings.LIKELY_COUNTS) if likely else [])

    def _uncounted(self, likely: bool) -> list[Column]:
        counts = self._counts(likely)
        return [column for column in self._usable if column not in counts]

    def _keyed(self, keys: frozenset[str]) -> list[Column]:
        return [column for column in self._usable if column.key in keys]


def _counts_the_others(column: Column, columns: list[Column]) -> bool:
    """Whether a column such as `n` is no party: it is always filled, and not with a free rank."""
    others = [each for each in columns if each is not column]
    return all(column.cells) and any(
        rank is None or rank > len(columns) or any(each.ranks[row] == rank for each in others)
        for row, rank in enumerate(column.ranks)
    )


def _both(columns: Iterable[Column]) -> str:
    return " and ".join(quoted(column.name) for column in columns)
