"""Ballots as a table of party numbers, and the one pass over it that every count needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from axiomatics.errors import InputError
from axiomatics.model import Party, Ranking, Votes
from axiomatics.model.arrays.weights import Integers, Weights

EMPTY = -1
"""The padding that fills a row after its last party."""

_BLOCK = 1 << 15
"""Rows are handled in blocks that fit the processor's cache."""
_MOST_CACHED = 4096


class ScoreTally(NamedTuple):
    by_party: dict[Party, Votes]
    """The supporters of each selected party."""
    by_place: list[Votes]
    """The voters whose representative stands first on their ballot, second, and so on."""


class RankTable:
    """Immutable rows of party numbers, each with a weight. A ranking may fill several rows.

    A *cell* is `place * len(parties) + party`. The least cell among the selected parties of a row
    names both the row's representative and where that party stands.
    """

    def __init__(self, parties: tuple[Party, ...], ranks: Integers, weights: Weights) -> None:
        while ranks.shape[1] and ranks[:, -1].max(initial=EMPTY) == EMPTY:
            ranks = ranks[:, :-1]
        self.parties, self.weights = parties, weights
        self.ranks = ranks.astype(np.min_scalar_type(-len(parties) - 1), copy=False)
        self.width: int = ranks.shape[1]
        self.total = weights.total()
        self._number = {party: number for number, party in enumerate(parties)}
        self._no_cell = self.width * len(parties)
        # Cells by party are the fast way, but too large for short ballots over very many parties.
        compact = len(parties) <= max(64, 4 * self.width)
        self._cells = self._cells_by_party() if compact else None
        self._tallies: dict[frozenset[Party], ScoreTally] = {}
        self._cast: dict[Ranking, Votes] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return RankTable, (self.parties, self.ranks, self.weights)

    def tally(self, selected: Iterable[Party]) -> ScoreTally:
        key = frozenset(selected)
        if key not in self._tallies:
            if len(self._tallies) >= _MOST_CACHED:
                self._tallies.clear()
            self._tallies[key] = self._tally(self._numbers(key))
        return self._tallies[key]

    def cast(self, ranking: Ranking) -> Votes:
        """Return the weight of the rows that hold exactly this ranking."""
        if len(ranking) > self.width or not self._number.keys() >= set(ranking):
            return 0
        if ranking not in self._cast:
            rows = np.arange(len(self.ranks))
            for place, number in enumerate([*self._numbers(ranking), EMPTY][: self.width]):
                rows = rows[self.ranks[rows, place] == number]
            self._cast[ranking] = self.weights.total(rows)
        return self._cast[ranking]

    def places(self) -> Integers:
        """Return each party's place in each row, from 0. An unranked party has place `width`."""
        cells = self._cells_by_party() if self._cells is None else self._cells
        return (cells // max(len(self.parties), 1)).astype(np.min_scalar_type(self.width))

    def items(self, order: Sequence[Party]) -> Iterator[tuple[Ranking, Votes]]:
        """Yield each distinct ranking with its weight, sorted lexicographically by `order`."""
        if not self.width or not len(self.ranks):
            yield from [((), self.total)] if self.total else []
            return
        place = {party: number for number, party in enumerate(order, 1)}
        letter = np.min_scalar_type(len(order)).newbyteorder(">")
        letters = np.array([*map(place.__getitem__, self.parties), 0], letter)[self.ranks]
        words = np.ascontiguousarray(letters).view(f"S{letter.itemsize * self.width}").ravel()
        rows = np.argsort(words, kind="stable")
        words = words[rows]
        starts = np.flatnonzero(np.concatenate([[True], words[1:] != words[:-1]]))
        sums = np.add.reduceat(self.weights.digits[:, rows], starts, axis=1)
        names = np.array([*self.parties, None], dtype=object)
        for block in _blocks(len(starts)):
            ranks = self.ranks[rows[starts[block]]]
            lengths = (ranks != EMPTY).sum(axis=1).tolist()
            counts = self.weights.votes(sums[:, block])
            for row, length, count in zip(names[ranks].tolist(), lengths, counts, strict=True):
                if count:
                    yield tuple(row[:length]), count

    def supporters(self, party: Party, selected: Sequence[Party]) -> RankTable:
        backing = np.zeros(len(self.ranks), dtype=bool)
        if party in selected:
            for block in _blocks(len(self.ranks)):
                cells = self._least_cells(self._numbers(selected), block)
                represented = cells != self._no_cell
                backing[block] = represented & (cells % len(self.parties) == self._number[party])
        return RankTable(self.parties, self.ranks[backing], self.weights.take(backing))

    def over(self, parties: tuple[Party, ...]) -> RankTable:
        """Return the same rows with only these parties, numbered in this order."""
        if parties == self.parties:
            return self
        renumbered = np.full(len(self.parties) + 1, EMPTY, self.ranks.dtype)
        renumbered[self._numbers(parties)] = range(len(parties))
        ranks = np.full_like(self.ranks, EMPTY)
        for block in _blocks(len(ranks)):
            gapped = renumbered[self.ranks[block]]
            kept = gapped != EMPTY
            ranks[block][np.arange(self.width) < kept.sum(axis=1, keepdims=True)] = gapped[kept]
        return RankTable(parties, ranks, self.weights)

    def reweighted(self, weights: Weights) -> RankTable:
        table = object.__new__(RankTable)
        vars(table).update(vars(self))
        table.weights, table.total, table._tallies, table._cast = weights, weights.total(), {}, {}
        return table

    def without_blanks(self) -> RankTable:
        filled = (self.ranks[:, :1] != EMPTY).any(axis=1)
        if filled.all():
            return self
        return RankTable(self.parties, self.ranks[filled], self.weights.take(filled))

    def truncated(self, places: int) -> RankTable:
        if places >= self.width:
            return self
        return RankTable(self.parties, self.ranks[:, :places], self.weights)

    def followed_by(self, other: RankTable) -> RankTable:
        other = other.over(self.parties)
        rows = len(self.ranks)
        shape = rows + len(other.ranks), max(self.width, other.width)
        ranks = np.full(shape, EMPTY, self.ranks.dtype)
        ranks[:rows, : self.width], ranks[rows:, : other.width] = self.ranks, other.ranks
        return RankTable(self.parties, ranks, self.weights.followed_by(other.weights))

    def _numbers(self, parties: Iterable[Party]) -> list[int]:
        return [self._number[party] for party in parties]

    def _cells_by_party(self) -> Integers:
        parties = len(self.parties)
        # The padding writes to a spare last row.
        shape = parties + 1, len(self.ranks)
        cells = np.full(shape, self._no_cell, np.min_scalar_type(self._no_cell + parties))
        for block in _blocks(len(self.ranks)):
            rows = np.arange(block.start, block.stop)
            for place, column in enumerate(self.ranks[block].T):
                numbers = column.astype(np.intp)
                cells.ravel()[numbers * shape[1] + rows] = numbers + place * parties
        return cells[:parties]

    def _least_cells(self, selected: list[int], block: slice) -> Integers:
        ranks = self.ranks[block]
        if self._cells is not None:
            least = np.full(len(ranks), self._no_cell, self._cells.dtype)
            for number in selected:
                np.minimum(least, self._cells[number, block], out=least)
            return least
        is_selected = np.zeros(len(self.parties) + 1, dtype=bool)
        is_selected[selected] = True
        least, waiting = np.full(len(ranks), self._no_cell), np.arange(len(ranks))
        for place in range(self.width):
            numbers = ranks[waiting, place].astype(np.intp)
            found = is_selected[numbers]
            least[waiting[found]] = numbers[found] + place * len(self.parties)
            waiting = waiting[~found & (numbers != EMPTY)]
        return least

    def _tally(self, selected: list[int]) -> ScoreTally:
        digits = self.weights.digits
        sums = np.zeros((len(digits), self._no_cell + 1))
        for block in _blocks(len(self.ranks)):
            cells = self._least_cells(selected, block)
            for digit_sums, digit in zip(sums, digits, strict=True):
                digit_sums += np.bincount(cells, digit[block], len(digit_sums))
        grid = sums[:, :-1].reshape(len(digits), self.width, len(self.parties))
        scores = self.weights.votes(grid.sum(axis=1)[:, selected])
        names = [self.parties[number] for number in selected]
        by_place = self.weights.votes(grid.sum(axis=2))
        return ScoreTally(dict(zip(names, scores, strict=True)), by_place)


def rank_rows(parties: Sequence[Party], rankings: Sequence[Ranking]) -> Integers:
    """Return the rankings as padded rows of party numbers."""
    number = {party: index for index, party in enumerate(parties)}
    lengths = np.fromiter(map(len, rankings), np.intp, len(rankings))
    filled = np.arange(lengths.max(initial=0)) < lengths[:, None]
    ranks = np.full(filled.shape, EMPTY, np.min_scalar_type(-len(parties) - 1))
    ranks[filled] = np.fromiter(map(number.__getitem__, chain.from_iterable(rankings)), ranks.dtype)
    return ranks


def checked_ranks(ranks: NDArray[Any], parties: int) -> Integers:
    """Check that the rows of a user's array are rankings, and return a copy."""
    if ranks.ndim != 2 or (ranks.size and ranks.dtype.kind not in "iu"):
        raise InputError("ranks is a two-dimensional array of integers")
    private = np.empty(ranks.shape, np.min_scalar_type(-parties - 1))
    for block in _blocks(len(ranks)):
        rows = ranks[block]
        _refuse((rows < EMPTY) | (rows >= parties), block, "holds a number that is no party's")
        private[block] = rows
        empty = private[block] == EMPTY
        _refuse(empty[:, :-1] & ~empty[:, 1:], block, f"has a party after the padding {EMPTY}")
        # NumPy sorts 32-bit integers much faster than narrower ones.
        ordered = np.sort(private[block].astype(np.int32), axis=1)
        repeated = (ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] != EMPTY)
        _refuse(repeated, block, "holds a party twice")
    return private


def _refuse(faults: NDArray[np.bool_], block: slice, fault: str) -> None:
    if faults.any():
        raise InputError(f"ranks[{block.start + faults.any(axis=1).argmax()}] {fault}")


def _blocks(rows: int) -> Iterator[slice]:
    return (slice(*ends) for ends in pairwise([*range(0, rows, _BLOCK), rows]))
