"""An answer about all rules in the terminal."""

import re
import textwrap
from collections.abc import Iterable

from axiomatics.display import printable
from axiomatics.report.console import make_console

_NARROWEST = 40
_GLUE = "\N{NO-BREAK SPACE}"
_UNBROKEN = re.compile(r"\{.*?\}|(\d+: )?\w+( > \w+)+|\d+: \S+| [=→] ")
"""Sets, ballots and equations stay on one line."""


def print_answer(answer: object, unwrapped: Iterable[str] = ()) -> None:
    """Print the answer's text at the terminal's width. The lines of `unwrapped` code stay whole."""
    console = make_console()
    code = {line for text in unwrapped for line in text.splitlines()}
    for number, line in enumerate(str(answer).splitlines()):
        margin = " " * (len(line) - len(line.lstrip()))
        glued = _UNBROKEN.sub(lambda found: found[0].replace(" ", _GLUE), printable(line))
        wrapped = textwrap.fill(
            glued,
            max(console.width, len(margin) + _NARROWEST),
            subsequent_indent=margin and f"{margin}  ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        shown = line if line in code else wrapped.replace(_GLUE, " ")
        console.print(shown, style=None if number else "bold", soft_wrap=True)
