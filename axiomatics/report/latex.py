"""Text and tables as LaTeX, for a document that loads booktabs and amssymb."""

from axiomatics.report.text_table import Markup, Strong, TextTable

_ESCAPES = str.maketrans(
    {
        **{special: f"\\{special}" for special in "&%$#_{}"},
        **{special: f"{{{special}}}" for special in "[]*"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        "\n": " ",
        "✓": r"$\checkmark$",
        "✗": r"$\times$",
        "∞": r"$\infty$",
        "τ": r"$\tau$",
    }
)


def escape(text: str) -> str:
    escaped = text if isinstance(text, Markup) else text.translate(_ESCAPES)
    return rf"\textbf{{{escaped}}}" if isinstance(text, Strong) else escaped


def block(text: str) -> str:
    """Return the text with each line as a paragraph, which is indented if the line is."""
    lines = (
        r"\mbox{}" + r"\quad " * line.startswith(" ") + escape(line.strip()) + r"\par"
        for line in text.splitlines()
    )
    return "\n".join([r"\begin{flushleft}", *lines, r"\end{flushleft}"])


def table(table: TextTable) -> str:
    columns = len(table.header)
    header, *rows = (
        rf"\multicolumn{{{columns}}}{{l}}{{\emph{{{escape(row)}}}}} \\"
        if isinstance(row, str)
        else " & ".join(map(escape, row)) + r" \\"
        for row in [table.header, *table.rows]
    )
    lines = [
        r"% Needs \usepackage{booktabs,amssymb}.",
        r"\begin{table}",
        r"\centering\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{tabular}}{{{table.align.ljust(columns, table.align[-1])}}}",
    ]
    lines += [r"\toprule", header, r"\midrule", *rows, r"\bottomrule", r"\end{tabular}"]
    return "\n".join([*lines, rf"\caption{{{escape(table.caption)}}}", r"\end{table}"])
