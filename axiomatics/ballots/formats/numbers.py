"""Functions that parse and format counts and weights exactly."""

import re
import unicodedata
from fractions import Fraction

from axiomatics.ballots.formats import limits
from axiomatics.ballots.formats.names import quoted
from axiomatics.errors import InputError
from axiomatics.model import Votes
from axiomatics.model.notation import exact_count

_OTHER_MARK = {".": ",", ",": "."}
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_RATIO = re.compile(r"\d+/0*[1-9]\d*")
_DECIMAL = {
    mark: re.compile(
        rf"\+?(?=[{mark}]?\d)"
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?:[{other} '’]\d{{2,3}})*[{other} '’]\d{{3}})"
        rf"(?:[{mark}](?P<part>\d*))?(?P<power>[eE][+-]?0?\d{{1,2}})?"
    )
    for mark, other in _OTHER_MARK.items()
}


def is_ambiguous(text: str) -> bool:
    """Say whether the text is a number with either decimal mark, as 1.234 is."""
    return _AMBIGUOUS.fullmatch(_plain(text)) is not None


def parse_number(text: str, decimal_mark: str) -> Votes | None:
    """Return the non-negative number that the text spells, if it spells one."""
    if len(text) > limits.LONGEST_NUMBER:
        return None
    if text.isdecimal():
        return int(text)
    text = _plain(text)
    if _RATIO.fullmatch(text):
        return exact_count(Fraction(text))
    if match := _DECIMAL[decimal_mark].fullmatch(text):
        whole = re.sub(r"\D", "", match["whole"]) or "0"
        return exact_count(Fraction(f"{whole}.{match['part'] or 0}{match['power'] or ''}"))
    return None


def possible_marks(text: str) -> list[str]:
    """Return the decimal marks with which the text is a number."""
    return [mark for mark in _OTHER_MARK if parse_number(text, mark) is not None]


def parse_count(text: str, decimal_mark: str = ".") -> Votes:
    count = parse_number(text, decimal_mark)
    if count is not None:
        return count
    if not text.strip():
        raise InputError("the count is missing")
    if len(text) > limits.LONGEST_NUMBER:
        raise InputError(f"a count is longer than the limit of {limits.LONGEST_NUMBER} characters")
    if possible_marks(text):
        raise InputError(f"{quoted(text)} is not a number with the decimal mark {decimal_mark!r}")
    raise InputError(f"{quoted(text)} is not a count: expected a number, 0 or more")


def exact_text(number: Votes) -> str:
    """Return a decimal where one is exact, else a ratio such as 1/3."""
    places = number.denominator.bit_length()
    scaled, rest = divmod(number.numerator * 10**places, number.denominator)
    if rest:
        return str(number)
    digits = str(scaled).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}".rstrip("0").removesuffix(".")


def show_votes(votes: Votes, threshold: Votes = 0) -> str:
    """Format votes with thousands separators and four decimals, after `≈` if that rounds them."""
    text = rounded(votes, 4, threshold)
    sign = "" if Fraction(text.replace(",", "")) == votes else "≈"
    return sign + text.rstrip("0").removesuffix(".")


def rounded(number: Votes, places: int, threshold: Votes = 0) -> str:
    """Round to `places` decimals, or to more if rounding would cross the threshold."""
    is_recurring = number == threshold and "/" in exact_text(number)
    while True:
        scale = 10**places
        nearest = int(number * scale + Fraction(1, 2))
        if is_recurring or (nearest < threshold * scale) == (number < threshold):
            return f"{nearest // scale:,}.{nearest % scale:0{places}}"
        places += 1


def _plain(text: str) -> str:
    # Full-width digits and no-break spaces become plain ones; ² and ½ must not.
    if any(unicodedata.category(each) == "No" for each in text):
        return text
    return unicodedata.normalize("NFKC", text).strip()
