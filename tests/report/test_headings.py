from axiomatics.engines.result import Result
from axiomatics.report.cells.layout import VerdictLayout
from axiomatics.runs.table import Table


def test_a_heading_keeps_the_arguments_whole():
    rules = ["x/a.py:f(1/2)", "x/b.py:f(1/2)", "x/a.py:f({1: 2})"]
    layout = VerdictLayout(Table(tuple(Result(rule, "clones", "undecided") for rule in rules)))
    assert list(map(layout.heading, rules)) == ["a.py:f(1/2)", "b.py:f(1/2)", "f({1: 2})"]
