"""Functions that normalise party names and quote them in messages."""

import re
import unicodedata
from collections.abc import Iterable

from axiomatics.display import printable

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u2060\ufeff]")
_LONGEST_QUOTED = 60


def clean_name(text: str) -> str:
    """Return the name without padding, with its accents composed, and safe to print."""
    return printable(unicodedata.normalize("NFC", text).strip().strip("\0\ufeff\u200b").strip())


def quoted(text: str) -> str:
    """Return the text in quotes for a message, shortened if it is long."""
    return repr(text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…")


def plainly_spaced(name: str) -> str:
    """Return the name without invisible characters, and with one plain space between its words."""
    return " ".join(_INVISIBLE.sub("", name).split())


def listed(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names in quotes, followed by the number of the others."""
    every = list(names)
    shown = every if len(every) <= most + 1 else every[:most]
    more = f" and {len(every) - most:,} more" if shown is not every else ""
    return ", ".join(map(quoted, shown)) + more
