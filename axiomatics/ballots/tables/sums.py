"""Rows that are the sum of their neighbours, found in linear time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from axiomatics.model import Votes


class Run(NamedTuple):
    """The rows that a sum adds up, from its nearest neighbour to the farthest."""

    near: int
    far: int
    size: int


def find_sums(
    values: Sequence[Votes], rows: Sequence[int], is_a_sum: Callable[[int, Run], bool]
) -> dict[int, Run]:
    """Each row that equals the rows just before it in `rows`, and that `is_a_sum` accepts.

    An accepted row is no part of later runs, so that a total is found above its subtotals.
    """
    found = {}
    kept: list[int] = []
    total: Votes = 0
    starts: dict[Votes, int] = {}
    for row in rows:
        value = values[row]
        start = starts.get(total - value) if value else None
        if start is not None and is_a_sum(
            row, run := Run(kept[-1], kept[start], len(kept) - start)
        ):
            found[row] = run
            continue
        if value:
            starts[total] = len(kept)
            kept.append(row)
            total += value
    return found


def sums_either_way(
    values: Sequence[Votes], rows: Sequence[int], is_a_sum: Callable[[int, Run], bool]
) -> dict[int, Run]:
    """Those under their rows, and then those above them."""
    under = find_sums(values, rows, is_a_sum)
    return under | find_sums(values, [row for row in reversed(rows) if row not in under], is_a_sum)
