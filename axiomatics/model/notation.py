"""Counts and ballots as people write them in code and in papers."""

import re
from collections.abc import Iterable
from fractions import Fraction
from numbers import Integral

from axiomatics.errors import InputError
from axiomatics.model.ballot import Ranking

FORMULA = r"[A-Za-z0-9 +\-=<>()\[\],.:|/_{}τ∈∉⊆⊊⊈∅∪∩∖≤≥≠−·×′≻…]+"
"""In a proof's text, only what matches this between two dollar signs is mathematics."""


def exact_count(count: object) -> int | Fraction:
    """Return the count as an int, or as a Fraction if it is not whole. Refuse anything else."""
    if isinstance(count, Integral) and not isinstance(count, int):
        count = int(count)
    if not isinstance(count, int | Fraction) or count < 0:
        raise InputError(f"a count is an int or a Fraction, and not negative: got {count!r}")
    return count.numerator if count.denominator == 1 else count


def parse_ballots(text: str) -> list[tuple[Ranking, Fraction]]:
    ballots = []
    for entry in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        match = re.fullmatch(r"(\d+(?:\.\d+|/0*[1-9]\d*)?)\s*:\s*(.*)", entry)
        names = match[2].split(">") if match and match[2] not in ("", "(blank)") else []
        ranking = tuple(name.strip() for name in names)
        if not match or "" in ranking:
            raise InputError(f"cannot read {entry!r}: write a ballot as '4: a > b > c'")
        ballots.append((ranking, Fraction(match[1])))
    return ballots


def and_list(names: Iterable[str]) -> str:
    """Join the names as in "a, b and c", with semicolons if a name has a comma of its own."""
    listed = list(names)
    comma = "; " if any("," in name for name in listed) else ", "
    return " and ".join(filter(None, [comma.join(listed[:-1]), *listed[-1:]]))


def plural(count: object, noun: str) -> str:
    """Return the count with its noun, as in "1 party" or "3 parties"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun[:-1]}ies" if noun.endswith("y") else f"{count} {noun}s"
