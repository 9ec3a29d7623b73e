"""A sample of the rows beyond a table's first ones, which is taken while the table is read."""

from collections.abc import Iterator
from itertools import chain, islice
from operator import itemgetter

from axiomatics.ballots.formats.delimited import Row

_BLOCK = 50
"""Rows are kept in blocks of this size, so that those of one voter or district stay together."""


class LaterRows:
    """A sample of up to 16 evenly spaced blocks, the last block, and a few for each anomaly."""

    def __init__(self, sample: list[Row]) -> None:
        self._sample, self._block = sample, list[Row]()
        self._spaced: list[list[Row]] = []
        self._anomalies: dict[object, dict[int, list[Row]]] = {}

    def blocks(self, rows: Iterator[Row]) -> Iterator[list[Row]]:
        """Yield the rows in blocks. A change in a column that was constant is an anomaly."""
        columns = enumerate(zip(*(cells for _, cells in self._sample), strict=True))
        constants = {at: cells[0] for at, cells in columns if len(set(cells)) == 1}
        step = 1
        for count, self._block in enumerate(iter(lambda: list(islice(rows, _BLOCK)), [])):
            yield self._block
            self._spaced += [] if count % step else [self._block]
            if len(self._spaced) > 16:
                self._spaced, step = self._spaced[::2], 2 * step
            later = list(zip(*map(itemgetter(1), self._block), strict=True)) if constants else []
            for at, was in list(constants.items()):
                if later[at].count(was) < len(self._block) and not self.keep(at):
                    del constants[at]

    def keep(self, anomaly: object) -> bool:
        """Keep the current block as an example of the anomaly, and say whether more are wanted."""
        if len(examples := self._anomalies.setdefault(anomaly, {})) < 4:
            examples[self._block[0][0]] = self._block
        return len(examples) < 4

    def rows(self) -> list[Row]:
        examples = (block for each in self._anomalies.values() for block in each.values())
        kept = dict(chain(*self._spaced, *islice(examples, 64), self._block))
        return sorted(row for row in kept.items() if row[0] > self._sample[-1][0])
