"""A paragraph of a proof for the terminal and as HTML. Its mathematics is between dollar signs."""

import re
from textwrap import fill

from axiomatics.display import printable
from axiomatics.model.notation import FORMULA
from axiomatics.report.html import escape

_WIDTH = 96
_SPAN = re.compile(rf"(`[^`]*`|\${FORMULA}\$)")
"""It matches a name from the code, or mathematics. Other dollar signs are only text."""
_HEADING = re.compile(
    r"(Notation|Assumptions|The rule|The axiom|Termination|Start|Step|End|Conclusion"
    r"|(Fact|Loop|Claim|Case) \d+(\.\d+)*)\.(?= )"
)
_UNBREAKABLE = "\0"


def paragraph_text(paragraph: str) -> str:
    """Drop the dollar signs, and wrap the lines without breaking a short formula."""
    pieces = _SPAN.split(printable(paragraph))
    for place in range(1, len(pieces), 2):
        if (piece := pieces[place]).startswith("$"):
            pieces[place] = piece[1:-1].replace(
                " ", _UNBREAKABLE if len(piece) < _WIDTH / 2 else " "
            )
    lines = fill(
        "".join(pieces),
        _WIDTH,
        initial_indent="  ",
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines.replace(_UNBREAKABLE, " ")


def paragraph_html(paragraph: str) -> str:
    """Return a paragraph with a bold heading and real subscripts, which needs no script."""
    heading = found[0] if (found := _HEADING.match(paragraph)) else ""
    pieces = [f"<b>{heading}</b>"] if heading else []
    for place, piece in enumerate(_SPAN.split(printable(paragraph.removeprefix(heading)))):
        if not place % 2:
            pieces.append(escape(piece))
        else:
            is_code = piece.startswith("`")
            pieces.append(f"<code>{escape(piece[1:-1])}</code>" if is_code else _math(piece[1:-1]))
    return f"<p>{''.join(pieces)}</p>"


def _math(text: str) -> str:
    pieces, closers = [], []
    for token in re.findall(r"_\{|_.|[A-Za-z]+|.", text):
        if token in ("{", "_{"):
            pieces.append("{" if token == "{" else "<sub>")
            closers.append("}" if token == "{" else "</sub>")
        elif token == "}" and closers:
            pieces.append(closers.pop())
        else:
            name = token[1:] if token[0] == "_" and token[1:] else token
            shown = f"<i>{name}</i>" if len(name) == 1 and name.isalpha() else escape(name)
            pieces.append(shown if name == token else f"<sub>{shown}</sub>")
    return "".join([*pieces, *reversed(closers)])
