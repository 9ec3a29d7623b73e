"""What a layout is: a claim on a table's columns, its doubts, and a way to read the rows."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from typing import ClassVar

from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.tables.advice import ignoring, option, titles
from axiomatics.ballots.tables.column import Column
from axiomatics.ballots.tables.table import Table


class Evidence(IntEnum):
    NONE = 0
    WEAK = 1
    """The layout fits, but so would many tables that mean something else."""
    CELLS = 2
    HEADINGS_AND_CELLS = 3


class Layout(ABC):
    name: ClassVar[str]
    """The value of `--layout` that asks for this layout."""
    shape: ClassVar[str]
    has_names_in_cells: ClassVar[bool] = False

    def __init__(self, table: Table) -> None:
        self.table = table
        self.is_asked_for = table.options.layout == self.name
        self.free = [column for column in table.columns if column not in table.counted]
        self.columns: list[Column] = []
        """These columns hold the ballot."""
        self.counts: list[Column] = []
        """These columns add up to the number of voters that a row stands for."""
        self.blanks: list[str] = []
        """These rows or columns were counted as blank ballots."""
        self.doubts: list[str] = []
        """Each is a reason to refuse the table, with the options that settle it."""

    @property
    def count(self) -> Column | None:
        return self.counts[0] if self.counts else None

    @abstractmethod
    def claim(self) -> Evidence:
        """Judge the table by its sample, and set `columns`, `counts` and `doubts`."""

    @abstractmethod
    def read(self, box: BallotBox) -> None: ...

    def doubt(self, reason: str) -> None:
        self.doubts.append(reason)

    def unless_asked_for(self, doubt: str, remedy: str = "") -> None:
        """Record a doubt that `--layout` overrules. Any likelier remedy is named first."""
        if not self.is_asked_for:
            overrule = f"if it does have {self.shape}, add --layout {self.name}"
            self.doubt(f"{doubt}: {remedy}{remedy and '; '}{overrule}")

    def unless_kept(self, column: Column, doubt: str, remedy: str) -> None:
        """Record a doubt that holds in any layout, unless the user vouches for the column."""
        if not self.table.is_kept(column.spelling):
            keep = option("--keep-column", column.spelling)
            self.doubt(f"{doubt}: {remedy}; if it is a party like the others, add {keep}")

    def choose_one(self, columns: Sequence[Column], what: str) -> None:
        if others := ignoring(columns[1:]):
            self.doubt(f"{titles(columns)} could each hold {what}: to keep the first, add {others}")
