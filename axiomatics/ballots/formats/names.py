"""Party names: any text, made safe to print."""

import re
import unicodedata
from collections.abc import Iterable

from axiomatics.display import printable

_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u2060\ufeff]")
_LONGEST_QUOTED = 60


def clean_name(text: str) -> str:
    """Return the one spelling of a name that files may pad, or store with separate accents."""
    return printable(unicodedata.normalize("NFC", text).strip().strip("\0\ufeff\u200b").strip())


def quoted(text: str) -> str:
    """Return the text as a message shows it."""
    return repr(text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…")


def plainly_spaced(name: str) -> str:
    """Return the same for names that look alike: one plain space for any, and nothing invisible."""
    return " ".join(_INVISIBLE.sub("", name).split())


def listed(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names, quoted."""
    every = list(names)
    shown = every if len(every) <= most + 1 else every[:most]
    more = f" and {len(every) - most:,} more" if shown is not every else ""
    return ", ".join(map(quoted, shown)) + more
