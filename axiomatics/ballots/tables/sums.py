"""A search in linear time for rows that are the sum of adjacent rows."""

import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import filterfalse

from axiomatics.model import Votes


def find_sums(values: Sequence[Votes], is_a_sum: Callable[[int, int], bool]) -> dict[int, range]:
    """Map each row that is the sum of those just above or below it to them, farthest first.

    `is_a_sum` accepts or rejects each such row, given its index and the number of its parts. An
    accepted row is not a part of other sums, so that a total is found beyond its subtotals.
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
    """Pack the votes into one integer, 64 bits each, so that whole rows can be added at once."""
    return int.from_bytes(array("Q", votes), sys.byteorder)


def unpacked(number: int, places: int) -> list[int]:
    return list(array("Q", number.to_bytes(8 * places, sys.byteorder)))
