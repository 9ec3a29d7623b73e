"""Detection of the sign that separates the ranks, where one cell holds a whole ranking."""

import ast
import re
from collections import Counter
from collections.abc import Callable, Collection
from itertools import pairwise
from operator import methodcaller
from typing import NamedTuple

from axiomatics.ballots.formats.names import quoted
from axiomatics.errors import InputError

_NUMBERED = re.compile(r"(?:^\s*1|[;,\n]\s*\d+)[.)]\s")
_LIST_OF_NUMBERS = re.compile(r"\s*[\[(]\d+,[\d, ]*[\])]\s*")
_ARROWS = ("->", ">", "≻", "→")
_LIST_SIGNS = ("\n", "\t", ";", "|", ",")
_SIGNS_IN_NAMES = ("/", " - ", "-", " ")


class Separator(NamedTuple):
    """A separator of ranks, with the function that splits a cell at it."""

    split: Callable[[str], list[str]]
    sign: str = ">"
    is_proved: bool = True
    """This is true if the cells are surely rankings, and not names or ticked options."""


def find_separator(cells: Collection[str]) -> Separator | None:
    """Return the separator that the distinct cells of a column use, if any."""
    for cell in cells:
        if cell.startswith(("['", '["', "('")):
            return Separator(_quoted_names)
        if _LIST_OF_NUMBERS.fullmatch(cell):
            return Separator(lambda cell: cell.strip().strip("[]()").split(","))
        if len(_NUMBERED.findall(cell)) > 1 and _NUMBERED.match(cell):
            return Separator(lambda cell: _NUMBERED.split(cell)[1:] or [cell])
    text = "\0".join(cells)
    for sign in _ARROWS:
        if sign in text:
            is_between_names = re.search(rf"[^\s\0]\s*{sign}\s*[^\s\0\d=]|\d{sign}\d", text)
            return Separator(methodcaller("split", sign), is_proved=bool(is_between_names))
    uses = {s: sum(s in cell for cell in cells) for s in _LIST_SIGNS + _SIGNS_IN_NAMES if s in text}
    usual = next((sign for sign in _LIST_SIGNS if sign in uses), None)
    for sign in uses:
        # A less usual sign is tried too if it occurs in many more cells than the usual one.
        is_tried = usual in (None, sign) or uses[sign] > 3 * uses[usual or sign]
        if is_tried and _come_in_both_orders([_names(cell, sign) for cell in cells]):
            return Separator(methodcaller("split", None if sign == " " else sign), sign)
    return Separator(methodcaller("split", usual), usual, is_proved=False) if usual else None


def _names(cell: str, sign: str) -> list[str]:
    return [name for name in map(str.strip, cell.split(None if sign == " " else sign)) if name]


def _come_in_both_orders(rows: list[list[str]]) -> bool:
    """Say whether a few names recur, in both orders, unlike the words of sentences."""
    uses = Counter(name for row in rows for name in set(row))
    if 2 * sum(times > 1 for times in uses.values()) < len(uses):
        return False
    pairs = {(a, b) for row in rows for at, a in enumerate(row[:12]) for b in row[at + 1 : 12]}
    return any((b, a) in pairs for a, b in pairs if a != b)


def shares_parts(cells: Collection[str], sign: str) -> bool:
    """Say whether a part of one cell stands at another place in another, or alone."""
    rows = [_names(cell, sign) for cell in cells]
    later = {name for row in rows for name in row[1:]}
    alone = {row[0] for row in rows if len(row) == 1}
    return any(row[0] in later or (row[1:] and row[0] in alone) for row in rows if row)


def cell_with_other_sign(cells: Collection[str], separator: Separator) -> str:
    """Return a cell that separates its parties with another sign than most cells do, or ""."""
    names = {n for cell in cells if separator.sign in cell for n in _names(cell, separator.sign)}
    whole = (cell for cell in cells if separator.sign not in cell and cell not in names)
    return next((c for c in whole for s in ";, " if s in c and {*_names(c, s)} <= names), "")


def has_names_of_several_words(cells: Collection[str]) -> bool:
    """Say whether words often come twice in a cell, or two words always come together."""
    rows = [cell.split() for cell in cells]
    uses = Counter(word for row in rows for word in row)
    pairs = Counter(pair for row in rows for pair in pairwise(row))
    if any(uses[a] == uses[b] == times > 1 for (a, b), times in pairs.items()):
        return True
    return 5 * sum(len(set(row)) < len(row) for row in rows) > len(rows)


def _quoted_names(cell: str) -> list[str]:
    """Return the names of a list as Python or JSON writes it."""
    try:
        names = ast.literal_eval(cell.strip() or "[]")
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        names = None
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{quoted(cell)} is not a list of quoted names, as other rankings are")
    return list(names)
