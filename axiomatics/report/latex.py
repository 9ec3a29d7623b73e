"""Tables, propositions and code as LaTeX fragments, which define no macro and no label."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import ceil
from textwrap import fill

from axiomatics.model import Profile
from axiomatics.model.notation import plural
from axiomatics.report.latex_text import LONGEST_WORD, ems, escape, ranking
from axiomatics.report.text_table import TextTable

_PACKAGES = r"""% Written by axiomatics. The document's preamble needs:
%   \usepackage[T1]{fontenc}
%   \usepackage{lmodern,amssymb,booktabs}"""
_THEOREMS = r"""
%   \usepackage{amsthm}
%   \newtheorem{proposition}{Proposition}"""
_CODE_POINTS = "\n% U+ and a number stand for a character that pdfLaTeX's standard fonts lack."
# A paragraph that TeX cannot justify gets wide spaces, and does not run into the margin.
_LOOSE = r"\emergencystretch=\linewidth"

_MOST_BALLOTS = 120
_MOST_LINES, _MOST_LINES_IN_A_FLOAT = 12, 36
_MOST_CAPTION_LETTERS = 1_200
# These widths are in ems: a column of a two-column paper, a page in small type, and its entries.
_COLUMN, _PAGE, _LABEL, _ENTRY = 22, 42, 14, LONGEST_WORD + 1


def fragment(blocks: Iterable[str]) -> str:
    """Join the paragraphs, below a comment that says what they need."""
    body = "\n\n".join(filter(None, blocks))
    needs = _THEOREMS * (r"\begin{proposition}" in body) + _CODE_POINTS * (r"\langle$U+" in body)
    # TeX reads a line at a time, and limits its length.
    body = re.sub(r"(?m)^.{200,}$", lambda line: _folded(line[0]), body)
    return f"{_PACKAGES}{needs}\n\n{body}\n"


def _folded(line: str) -> str:
    lines = fill(line, 200, break_long_words=False, break_on_hyphens=False)
    return re.sub(r"(.{400,}?\\allowbreak\{\})(?=\S)", "\\1%\n", lines)


def proposition(statement: str, proof: Iterable[str]) -> str:
    """Return the statement and the paragraphs of its proof, all of which are LaTeX already."""
    parts = {"proposition": statement, "proof": "\n\n".join(filter(None, proof))}
    return "\n".join(_environment(name, f"{_LOOSE}\n{body}") for name, body in parts.items())


def _environment(name: str, body: str) -> str:
    return f"\\begin{{{name}}}{body}\n\\end{{{name}}}"


def remark(heading: str, sentences: Iterable[str]) -> str:
    """Return a paragraph with a run-in heading, or nothing if there is no sentence."""
    text = " ".join(sentences)
    return text and rf"\par\smallskip{{{_LOOSE}\noindent\textbf{{{heading}}} {text}\par}}\smallskip"


def listing(opening: str, source: str) -> str:
    """Set Python below a sentence. Unlike in `verbatim`, lines wrap and any character is safe."""
    lines = []
    unwrapped = re.sub(r'(?s)""".*?"""', lambda found: " ".join(found[0].split()), source)
    for line in unwrapped.splitlines():
        # A letter of the typewriter font is half an em wide.
        margin = (len(line) - len(line.lstrip())) / 2
        indented = rf"\hangindent={margin + 2:g}em\hspace*{{{margin:g}em}}{escape(line.strip())}"
        lines.append(rf"{indented}\par" if line else r"\smallskip")
    font = r"\nopagebreak\smallskip\footnotesize\ttfamily\frenchspacing\raggedright\parskip=0pt"
    return "\n".join(
        [rf"\par\medskip{{{_LOOSE}\noindent {opening}\par", font, *lines, r"}\medskip"]
    )


def ballots(profile: Profile) -> str:
    """Set a profile as the paper does, as a grid of entries such as `4: a ≻ b`."""
    items = list(profile.items())
    shown, rest = items[:_MOST_BALLOTS], len(items[_MOST_BALLOTS:])
    widest = max((ems(f"{count}: {' > '.join(each)}") + 1.5 for each, count in shown), default=1)
    lines = ceil(len(shown) / max(_COLUMN // widest, 1))
    columns = ceil(len(shown) / lines) if lines else 1
    entries = [(f"{count}:", ranking(each)) for each, count in shown]
    rows = [sum(entries[at : at + columns], ()) for at in range(0, len(entries), columns)]
    widths = {1: r"0.8\linewidth"} if widest > _COLUMN else {}
    spec = "@{}" + r"@{\quad\ }".join([r"r@{\ }l"] * columns) + "@{}"
    parts = _tabulars(TextTable([], rows), spec, widths, _MOST_LINES // ceil(widest / _COLUMN))
    return _centred(parts) + f"\nand {plural(rest, 'more ranking')}, not shown." * bool(rest)


def inline_table(table: TextTable, widths: Mapping[int, str] | None = None) -> str:
    """Set a table in the running text. `widths` has the width of each column that may wrap."""
    return _centred(
        _tabulars(table, f"@{{}}{_spec(table)}@{{}}", widths or {}, _MOST_LINES),
        r"\small\tabcolsep=4pt",
    )


def _centred(tabulars: Iterable[str], font: str = "") -> str:
    return _environment("center", f"{font}\n" + "\n\\par\\smallskip\n".join(tabulars))


def table(table: TextTable) -> str:
    """Set a table as floats, in as many parts as it takes to fit each on a page."""
    caption, *notes = escape(table.caption).split("\n")
    while notes and len(caption + notes[0]) < _MOST_CAPTION_LETTERS:
        caption += "\n" + notes.pop(0)
    caption += " More notes are in the text." * bool(notes)
    floats = []
    for tabular in (each for columns in _column_groups(table) for each in _part(table, columns)):
        font = rf"{_LOOSE}\centering\scriptsize\tabcolsep=3pt"
        floats.append(_environment("table*", f"{font}\n{tabular}\n\\caption{{{caption}}}"))
        caption = "The previous table, continued."
    return "\n\n".join([*floats, remark("Notes on the table.", notes)]).strip()


def _widest(table: TextTable, column: int) -> float:
    rows = (row for row in [table.header, *table.rows] if not isinstance(row, str))
    return max(ems(row[column]) for row in rows)


def _span(table: TextTable, columns: Iterable[int]) -> float:
    return sum(min(_widest(table, column), _ENTRY) + 0.75 for column in columns)


def _column_groups(table: TextTable) -> list[list[int]]:
    """Split the columns after the first into groups that fit the page beside it."""
    groups: list[list[int]] = [[]]
    for column in (each for each in range(1, len(table.header)) if each not in table.muted):
        added = [column, *{column + 1}.intersection(table.muted)]
        if _span(table, groups[-1] + added) > _PAGE - min(_widest(table, 0), _LABEL):
            groups.append([])
        groups[-1] += added
    return groups


def _part(table: TextTable, columns: list[int]) -> Iterator[str]:
    limits = [_PAGE - _span(table, columns), *[_ENTRY] * len(columns)]
    needs = [
        _widest(table, each) / limit for each, limit in zip([0, *columns], limits, strict=True)
    ]
    widths = {place: f"{limits[place]:.1f}em" for place, need in enumerate(needs) if need > 1}
    header, *rows = (
        row if isinstance(row, str) else [row[each] for each in (0, *columns)]
        for row in [table.header, *table.rows]
    )
    part = table._replace(header=header, rows=rows)
    return _tabulars(part, _spec(part), widths, _MOST_LINES_IN_A_FLOAT // max(round(max(needs)), 1))


def _spec(table: TextTable) -> str:
    return "".join(table.alignment(column)[0] for column in range(len(table.header)))


def _tabulars(table: TextTable, spec: str, widths: Mapping[int, str], most: int) -> Iterator[str]:
    """Yield the table in parts of at most `most` rows, between which a page may break."""

    def line(row: Sequence[str]) -> str:
        if isinstance(row, str):
            return rf"\multicolumn{{{len(table.header)}}}{{l}}{{\emph{{{escape(row)}}}}} \\"
        cells = (
            rf"\parbox[t]{{{widths[at]}}}{{\raggedright\strut {cell}\strut}}"
            if at in widths
            else cell
            for at, cell in enumerate(map(escape, row))
        )
        return " & ".join(cells) + r" \\"

    for start in range(0, len(table.rows), most := max(most, 1)):
        lines = list(map(line, table.rows[start : start + most]))
        if table.header:
            lines = [r"\toprule", line(table.header), r"\midrule", *lines, r"\bottomrule"]
        yield _environment("tabular", "\n".join([f"{{{spec}}}", *lines]))
