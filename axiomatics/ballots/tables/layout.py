"""What a layout is: a claim on a table's columns, its doubts, and a way to read the rows."""

import shlex
from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from typing import ClassVar

from axiomatics.ballots.formats.ballot_box import BallotBox
from axiomatics.ballots.formats.names import listed
from axiomatics.ballots.tables.column import Column
from axiomatics.ballots.tables.table import Table


class Evidence(IntEnum):
    NONE = 0
    WEAK = 1
    """It fits, but so would many tables that mean something else."""
    CELLS = 2
    HEADINGS_AND_CELLS = 3


class Layout(ABC):
    name: ClassVar[str]
    """The value of `--layout`."""
    shape: ClassVar[str]

    def __init__(self, table: Table) -> None:
        self.table = table
        self.is_asked_for = table.options.layout == self.name
        self.free = [column for column in table.columns if column is not table.named_count]
        self.columns: list[Column] = []
        """Those that hold the ballot."""
        self.count: Column | None = None
        self.doubts: list[str] = []
        """What it cannot account for, with the options that settle it. Any is a refusal."""

    @abstractmethod
    def claim(self) -> Evidence:
        """Judge the table by its first rows, and set `columns`, `count` and `doubts`."""

    @abstractmethod
    def read(self, box: BallotBox) -> None: ...

    def unless_asked_for(self, doubt: str, otherwise: str = "") -> None:
        if not self.is_asked_for:
            remedy = f"to read it as {self.shape}, add --layout {self.name}"
            self.doubts.append(f"{doubt}: {remedy}{otherwise and '; '}{otherwise}")

    def choose_one(self, columns: Sequence[Column], what: str) -> None:
        if len(columns) > 1:
            self.doubts.append(
                f"{titles(columns)} could each hold {what}: "
                f"to keep the first, add {ignoring(columns[1:])}"
            )


def titles(columns: Sequence[Column]) -> str:
    return listed(column.title for column in columns)


def option(flag: str, value: str) -> str:
    """As it is typed in a shell."""
    return f"{flag}={shlex.quote(value)}" if value[:1] == "-" else f"{flag} {shlex.quote(value)}"


def ignoring(columns: Sequence[Column]) -> str:
    """The options that leave these columns out."""
    names = [column.spelling for column in columns]
    if len(columns) > 2 and columns[-1].index - columns[0].index == len(columns) - 1:
        names = [f"{names[0]}..{names[-1]}"]
    return " ".join(option("--ignore-column", name) for name in names)
