"""Text and tables as Markdown."""

import re

from axiomatics.report.text_table import Markup, Strong, TextTable


def escape(text: str) -> str:
    if isinstance(text, Markup):
        return text
    escaped = re.sub(r"[\\`*_\[\]<>|#~&$]", r"\\\g<0>", " ".join(text.splitlines()))
    return f"**{escaped}**" if isinstance(text, Strong) else escaped


def block(text: str) -> str:
    """Return the text as a code block, with a fence longer than any run of backticks in it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"


def table(table: TextTable) -> str:
    columns = range(len(table.header))
    rule = ["---" if table.alignment(column) == "left" else "---:" for column in columns]
    padding = [""] * (len(columns) - 1)
    rows = ([Strong(row), *padding] if isinstance(row, str) else row for row in table.rows)
    return "\n".join(f"| {' | '.join(map(escape, row))} |" for row in [table.header, rule, *rows])
