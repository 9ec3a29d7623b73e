"""The table as LaTeX, for a paper that loads booktabs and amssymb."""

from axiomatics.paper.cells import Table, published
from axiomatics.paper.table import TITLES
from axiomatics.report.cells.groups import grouped
from axiomatics.report.cells.layout import SIGNS, Layout, contradicts, extent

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


def latex(table: Table) -> str:
    layout = Layout(table)
    header = [""]
    for rule in layout.rules:
        header += [_escaped(layout.heading(rule)), *["paper"] * (rule in layout.compared)]
    lines = [
        r"% Needs \usepackage{booktabs,amssymb}.",
        r"\begin{table}",
        r"\centering\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{tabular}}{{{'l' * len(header)}}}",
        r"\toprule",
        " & ".join(header) + r" \\",
        r"\midrule",
    ]
    for heading, axioms in grouped(layout.rows).items():
        if heading:
            lines.append(rf"\multicolumn{{{len(header)}}}{{l}}{{\emph{{{heading}}}}} \\")
        for axiom in axioms:
            row = [_escaped(TITLES.get(axiom, axiom))]
            for cell in layout.rows[axiom]:
                entry = _escaped(f"{SIGNS[cell.verdict]} {extent(cell)}".rstrip())
                row.append(rf"\textbf{{{entry} !}}" if contradicts(cell) else entry)
                row += [_escaped(published(cell))] * (cell.rule in layout.compared)
            lines.append(" & ".join(row) + r" \\")
    caption = "\n".join(map(_escaped, [*layout.legend, *layout.remarks]))
    lines += [r"\bottomrule", r"\end{tabular}", rf"\caption{{{caption}}}", r"\end{table}"]
    for cell in layout.findings:
        lines += ["", r"\paragraph{Contradicts the paper.}", r"\begin{flushleft}"]
        lines += [
            r"\mbox{}" + r"\quad " * line.startswith(" ") + _escaped(line.strip()) + r"\par"
            for line in str(cell).splitlines()
        ]
        lines.append(r"\end{flushleft}")
    return "\n".join(lines) + "\n"


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)
