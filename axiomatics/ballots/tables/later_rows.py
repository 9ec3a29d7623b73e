"""A sample of the rows that follow a table's first rows, taken while the table is read."""

from itertools import chain

from axiomatics.ballots.formats.delimited import Row
from axiomatics.ballots.tables.column import Column

BLOCK = 50
"""Rows are kept in blocks of this size, so that those of one voter or district stay together."""
_MOST_BLOCKS = 16


class LaterRows:
    """Keeps evenly spaced blocks, the last block, and those in which a constant column changes."""

    def __init__(self, sample: list[Row], columns: list[Column]) -> None:
        self._start = sample[-1][0] if sample else 0
        self._constants = {c.index: c.cells[0] for c in columns if len(set(c.cells)) == 1}
        self._spaced: list[list[Row]] = []
        self._changes: list[list[Row]] = []
        self._last: list[Row] = []
        self._offered, self._step = 0, 1

    def offer(self, block: list[Row]) -> None:
        if block[-1][0] <= self._start:
            return
        if self._offered % self._step == 0:
            self._spaced.append(block)
            if len(self._spaced) > _MOST_BLOCKS:
                self._spaced, self._step = self._spaced[::2], 2 * self._step
        self._offered, self._last = self._offered + 1, block
        constants = self._constants.items()
        if changed := [at for at, was in constants if any(r[at].strip() != was for _, r in block)]:
            self._constants = {at: was for at, was in constants if at not in changed}
            self._changes.append(block)

    def rows(self) -> list[Row]:
        kept = dict(chain(*self._spaced, *self._changes[: 4 * _MOST_BLOCKS], self._last))
        return sorted(row for row in kept.items() if row[0] > self._start)
