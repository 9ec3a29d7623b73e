"""The hook through which results get their text and HTML from `report/`, a higher layer."""

import re
from collections.abc import Callable
from typing import Any, Literal, overload

_LINE_BREAKS = re.compile(r"[\t\n\r\v\f\x85\u2028\u2029]+")
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@overload
def show(
    value: object,
    form: Literal["text", "html", "headline", "markdown", "latex", "latex with witnesses", "page"],
) -> str: ...
@overload
def show(value: object, form: Literal["remarks", "caveats"]) -> list[str]: ...
@overload
def show(value: object, form: Literal["json"]) -> dict[str, Any]: ...
@overload
def show(value: object, form: Literal["figure"]) -> Any: ...
def show(value: object, form: str) -> Any:
    """Return the value in the given form, using the function that `report/views.py` names."""
    from axiomatics.report.views import view_of

    shown = view_of(type(value), form)(value)
    # Names and notes may come from a file, and these forms go to a terminal.
    if form in ("remarks", "caveats"):
        return list(map(escape_controls, shown))
    return escape_controls(shown) if form in ("text", "headline") else shown


def escape_controls(text: str, spell: Callable[[str], str] = lambda c: ascii(c)[1:-1]) -> str:
    """Escape the control characters that could steer a terminal. Line breaks and tabs stay."""
    return _CONTROLS.sub(lambda match: spell(match[0]), text)


def printable(text: str) -> str:
    """Return the text on one line, with its control characters escaped."""
    return escape_controls(_LINE_BREAKS.sub(" ", text))
