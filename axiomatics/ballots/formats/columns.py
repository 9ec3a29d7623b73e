"""A table's columns, judged by their first cells."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from axiomatics.ballots.formats import headings
from axiomatics.ballots.formats.delimited import Row
from axiomatics.ballots.formats.names import clean_name
from axiomatics.ballots.formats.numbers import parse_number

UNRANKED = frozenset({"", "-", "na", "n/a", "nan", "null", "undervote", "skipped", "unranked"})
"""What a party's column holds, in any letter case, for a voter who left the party out."""


@lru_cache(maxsize=4096)
def rank_in(cell: str) -> int | None:
    """The rank in a party's column: `2`, `2.0`, `2nd` or `Second choice`."""
    cell = cell.strip()
    if (number := parse_number(cell.replace(",", "."), ".")) is not None:
        return number if isinstance(number, int) else None
    if not re.match(r"[^\W_]", cell):
        return None
    return headings.bare_rank(cell) or headings.rank_named(cell)


@dataclass(eq=False)
class Column:
    index: int
    name: str
    below: list[Row]

    @cached_property
    def key(self) -> str:
        return headings.key(self.name)

    @cached_property
    def cells(self) -> list[str]:
        return [row[self.index].strip() if self.index < len(row) else "" for _, row in self.below]

    @cached_property
    def ranks(self) -> list[int | None]:
        return list(map(rank_in, self.cells))

    @property
    def is_numeric(self) -> bool:
        return any(rank is not None for rank in self.ranks)

    @property
    def is_text(self) -> bool:
        return not self.is_numeric and any(cell.casefold() not in UNRANKED for cell in self.cells)

    def is_called(self, name: str) -> bool:
        return self.name.casefold() == clean_name(name).casefold()
