"""Limits on the size of an input. Each lies above what a national election needs."""

from axiomatics.errors import InputError

MOST_BYTES = 2 * 2**30
"""This limits the text after unpacking."""
MOST_LINES = 100_000_000
LONGEST_LINE = 2**20
MOST_PARTIES = 2_000
LONGEST_NAME = 1_000
MOST_RANKS = 1_000_000_000
"""This limits the stored ballots times the length of the longest."""
LONGEST_NUMBER = 300
"""This limits the characters of a number, and of the weights' common denominator."""
MOST_WORKBOOK_BYTES = 512 * 2**20
MOST_SHEET_CELLS = 50_000_000
"""Empty cells to the left of a filled one count too."""
MOST_EXPANSION = 300
"""An archive that unpacks to more than `HARMLESS_BYTES` may grow by at most this factor."""
HARMLESS_BYTES = 64 * 2**20


def expands_too_far(packed: int, unpacked: int) -> bool:
    return unpacked > max(HARMLESS_BYTES, MOST_EXPANSION * packed)


def require_party_count(parties: int) -> None:
    if parties > MOST_PARTIES:
        raise InputError(f"there are more parties than the limit of {MOST_PARTIES:,}")
