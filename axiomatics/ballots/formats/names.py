"""Party names: any text, made safe to print."""

import re
import unicodedata

_LINE_BREAKS = re.compile(r"[\t\n\r\v\f\x85\u2028\u2029]+")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_LONGEST_QUOTED = 60


def printable(text: str) -> str:
    """The text on one line, with the characters that would steer a terminal spelt out."""
    one_line = _LINE_BREAKS.sub(" ", text)
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), one_line)


def clean_name(text: str) -> str:
    """The one spelling of a name that files may pad, or store with separate accents."""
    return printable(unicodedata.normalize("NFC", text).strip().strip("\0\ufeff\u200b").strip())


def quoted(text: str) -> str:
    """The text as a message shows it."""
    return repr(text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…")
