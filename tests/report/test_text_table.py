"""The table model, as each format renders it."""

import pytest

from axiomatics import Profile
from axiomatics.report import html, latex, markdown
from axiomatics.report.console import make_console, terminal_tables
from axiomatics.report.profiles import profile_table
from axiomatics.report.text_table import Markup, Strong, TextTable, plain_lines

NAME = "[red]<b>_&"


def in_terminal(table, width=80):
    console = make_console()
    console.width = width
    with console.capture() as captured:
        for part in terminal_tables([table], width):
            console.print(part)
    return captured.get()


@pytest.mark.parametrize(
    ("render", "escaped"),
    [
        (in_terminal, NAME),
        (markdown.table, r"\[red\]\<b\>\_\&"),
        (latex.table, r"{[}red{]}$<$b$>$\_\&"),
        (html.table, "[red]&lt;b&gt;_&amp;"),
    ],
)
def test_every_part_of_a_table_is_escaped_except_markup(render, escaped):
    table = TextTable([NAME, NAME], [NAME, [NAME, Strong(NAME)], ["x", Markup("a_<i>")]])
    text = render(table)
    assert text.count(escaped) == 5
    assert "a_<i>" in text


def test_a_profile_keeps_its_alignment_in_every_format():
    table = profile_table(Profile.parse("12: a > b, 1: b"))
    assert list(plain_lines(table))[1:] == ["      12  a > b  ", "       1  b      "]
    assert in_terminal(table).splitlines()[-1].startswith("     1  b")
    assert "| ---: | --- |" in markdown.table(table)
    assert r"\begin{tabular}{rl}" in latex.table(table)
    assert '<td style="text-align:right">12</td>' in html.table(table)


def test_a_muted_column_stays_beside_the_column_that_it_annotates():
    table = TextTable(["label", "one", "two", "note"], [["x", "1", "2", "n"]], muted=[3])
    headers = [line.split() for line in in_terminal(table, 17).splitlines() if "label" in line]
    assert headers == [["label", "one"], ["label", "two", "note"]]
