"""The one table model, which `console`, `markdown`, `latex` and `html` each render.

A table holds plain text. Each renderer escapes it, so a party's name can never act as markup.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from axiomatics.display import printable


class Strong(str):
    """Text to be shown in bold."""


class Markup(str):
    """Text that is already written in the output format, and must not be escaped."""


class TextTable(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    """A row that is a single string, not a list, is a subheading across all columns."""
    align: str = "l"
    """A letter for each column, l or r. The last letter also applies to all further columns."""
    caption: str = ""
    """HTML and LaTeX show the caption; the other formats have no place for one."""
    muted: Collection[int] = ()
    """The indices of the columns that only annotate the column before them."""
    row_headers: bool = False
    """Whether HTML marks the first entry of each row as that row's header."""

    def alignment(self, column: int) -> Literal["left", "right"]:
        return "right" if self.align[: column + 1].endswith("r") else "left"


def plain_lines(table: TextTable) -> Iterator[str]:
    """Yield the rows of a table without subheadings, indented and aligned with spaces alone."""
    rows = [list(map(printable, row)) for row in [table.header, *table.rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pad = {"left": str.ljust, "right": str.rjust}
    for row in rows:
        yield "".join(f"  {pad[table.alignment(i)](text, widths[i])}" for i, text in enumerate(row))
