"""Exact sums of many weights at the speed of floating point."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from axiomatics.model import Votes

Integers = NDArray[Any]
"""An integer array. Its dtype is `object` where a value needs more than 63 bits."""

_EXACT_BITS = 53
"""A float64 holds every integer of this many bits, so sums that stay below are not rounded."""


def integer_array(values: Iterable[int]) -> Integers:
    listed = list(values)
    try:
        return np.array(listed, dtype=np.int64)
    except OverflowError:
        return np.array(listed, dtype=object)


def common_unit(amounts: Iterable[Votes]) -> Fraction:
    """Return the largest fraction of which every amount is a whole multiple."""
    distinct = set(amounts)
    numerator = gcd(*(amount.numerator for amount in distinct))
    return Fraction(numerator or 1, lcm(*(amount.denominator for amount in distinct)))


class Weights:
    """The weights of a table's rows. Row i weighs `counts[i] * unit`.

    The counts are cut into `digits` so short that no sum of them is rounded. Nearly always one
    digit is enough.
    """

    def __init__(self, counts: Integers, unit: Votes) -> None:
        self.counts, self.unit = counts, unit
        self._digit_bits = _EXACT_BITS - len(counts).bit_length()
        bits = int(counts.max(initial=1)).bit_length()
        mask = (1 << self._digit_bits) - 1
        self.digits = np.array(
            [counts]
            if bits <= self._digit_bits
            else [(counts >> shift) & mask for shift in range(0, bits, self._digit_bits)],
            dtype=np.float64,
        )

    @staticmethod
    def of(amounts: Iterable[Votes]) -> Weights:
        listed = list(amounts)
        unit = common_unit(listed)
        multiple = {amount: amount // unit for amount in set(listed)}
        return Weights(integer_array(map(multiple.__getitem__, listed)), unit)

    def take(self, rows: NDArray[Any]) -> Weights:
        return Weights(self.counts[rows], self.unit)

    def followed_by(self, other: Weights) -> Weights:
        unit = common_unit([self.unit, other.unit])
        counts = [
            each.counts if each.unit == unit else each.counts.astype(object) * (each.unit // unit)
            for each in (self, other)
        ]
        return Weights(np.concatenate(counts), unit)

    def total(self, rows: NDArray[Any] | slice = slice(None)) -> Votes:
        return self.votes(self.digits[:, rows].sum(axis=1, keepdims=True))[0]

    def votes(self, digit_sums: NDArray[np.float64]) -> list[Votes]:
        """Return the exact amounts for sums of digits, given as one row for each digit."""
        *lower, sums = digit_sums.astype(np.int64).tolist()
        for digits in reversed(lower):
            sums = [
                (high << self._digit_bits) + low for high, low in zip(sums, digits, strict=True)
            ]
        if self.unit == 1:
            return list(sums)
        return [simplest(count * self.unit) for count in sums]


def simplest(amount: Votes) -> Votes:
    """Return the amount as an int if it is whole."""
    return amount.numerator if amount.denominator == 1 else amount
