"""Rows that are the sum of their neighbours, found in linear time."""

import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import filterfalse

from axiomatics.model import Votes


def find_sums(values: Sequence[Votes], is_a_sum: Callable[[int, int], bool]) -> dict[int, range]:
    """Find the rows that equal those just above or below them, and list those from the far end.

    `is_a_sum` judges each by its place and the number of its parts. A row that it accepts is no
    part of other sums, so that a total is found beyond its subtotals.
    """
    found: dict[int, range] = {}
    for rows in range(len(values)), range(len(values))[::-1]:
        kept: list[int] = []
        total: Votes = 0
        starts: dict[Votes, int] = {}
        for row in filterfalse(found.__contains__, filter(values.__getitem__, rows)):
            start = starts.get(total - values[row])
            if start is not None and is_a_sum(row, len(kept) - start):
                found[row] = range(kept[start], kept[-1] + rows.step, rows.step)
            else:
                starts[total] = len(kept)
                kept.append(row)
                total += values[row]
    return found


def packed(votes: Iterable[int]) -> int:
    """Make the votes the digits of one number, so that rows add up and compare as numbers do."""
    return int.from_bytes(array("Q", votes), sys.byteorder)


def unpacked(number: int, places: int) -> list[int]:
    return list(array("Q", number.to_bytes(8 * places, sys.byteorder)))
