"""The base class of layouts. A layout is one way in which a table can hold an election."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from typing import ClassVar

from axiomatics.ballots.formats.builder import ProfileBuilder
from axiomatics.ballots.tables.advice import ignoring, option, titles
from axiomatics.ballots.tables.column import Column
from axiomatics.ballots.tables.table import InputTable


class Evidence(IntEnum):
    """How strongly a table suggests a layout."""

    NONE = 0
    WEAK = 1
    """The layout fits, but so would many tables that mean something else."""
    CELLS = 2
    HEADINGS_AND_CELLS = 3


class TableLayout(ABC):
    """One interpretation of a table: the columns that hold the votes, and the doubts about that."""

    name: ClassVar[str]
    """This is the value of `--layout` that requests the layout."""
    shape: ClassVar[str]
    """This describes the layout in messages."""
    has_names_in_cells: ClassVar[bool] = False

    def __init__(self, table: InputTable) -> None:
        self.table = table
        self.is_requested = table.options.layout == self.name
        self.free = [column for column in table.columns if column not in table.counted]
        """These are the columns that the user has neither ignored nor named as the count."""
        self.columns: list[Column] = []
        """These columns hold the ballot."""
        self.counts: list[Column] = []
        """These columns add up to the number of voters that a row stands for."""
        self.blanks: list[str] = []
        """These rows or columns were counted as blank ballots."""
        self.doubts: list[str] = []
        """Each doubt is a reason to refuse the table, and names the options that remove it."""

    @property
    def count(self) -> Column | None:
        return self.counts[0] if self.counts else None

    @abstractmethod
    def detect(self) -> Evidence:
        """Set `columns`, `counts` and `doubts` from the sample, and return how well it fits."""

    @abstractmethod
    def read(self, builder: ProfileBuilder) -> None: ...

    def doubt(self, reason: str) -> None:
        self.doubts.append(reason)

    def doubt_layout(self, doubt: str, remedy: str = "") -> None:
        """Record a doubt, unless `--layout` names this layout. A likelier `remedy` comes first."""
        if not self.is_requested:
            overrule = f"if it does have {self.shape}, add --layout {self.name}"
            self.doubt(f"{doubt}: {remedy}{remedy and '; '}{overrule}")

    def doubt_column(self, column: Column, doubt: str, remedy: str) -> None:
        """Record a doubt about a column, unless `--keep-column` names it."""
        if not self.table.is_kept(column.spelling):
            keep = option("--keep-column", column.spelling)
            self.doubt(f"{doubt}: {remedy}; if it is a party like the others, add {keep}")

    def doubt_unless_one(self, columns: Sequence[Column], what: str) -> None:
        if others := ignoring(columns[1:]):
            self.doubt(f"{titles(columns)} could each hold {what}: to keep the first, add {others}")
