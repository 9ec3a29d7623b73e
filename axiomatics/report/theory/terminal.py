"""An answer about all rules in the terminal."""

import re
import textwrap

from axiomatics.display import printable
from axiomatics.report.console import make_console
from axiomatics.theory.answer import Answer

_NARROWEST = 40
_GLUE = "\N{NO-BREAK SPACE}"
_UNBROKEN = re.compile(r"\{.*?\}|(\d+: )?\w+( > \w+)+|\d+: \S+| [=→] ")
"""Sets, ballots and equations stay on one line."""


def print_answer(answer: Answer) -> None:
    console = make_console()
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
        console.print(wrapped.replace(_GLUE, " "), style=None if number else "bold", soft_wrap=True)
