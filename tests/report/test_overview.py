"""The page of all rules against all axioms."""

from pathlib import Path

from click.testing import CliRunner

from axiomatics.axioms.catalogue import BUILTIN
from axiomatics.cli.main import cli


def test_it_marks_what_the_paper_lacks_and_what_it_has_wrong():
    options = "--rule do --rule maxr --axiom clones --axiom pareto --max-parties 3 --engine z3"
    arguments = ["table", *options.split(), "--jobs", "1", "--format", "overview"]
    page = CliRunner().invoke(cli, arguments).stdout
    assert "| clones | ✗ 2,3 | **✗ 3,3 !** |" in page
    assert "| pareto | ✓ 3,∞ † | ✗ 2,1 † |" in page.partition("## From the literature")[2]


def test_the_published_page_has_every_axiom():
    page = (Path(__file__).parents[2] / "docs/overview.md").read_text("utf-8")
    assert [axiom for axiom in BUILTIN if f"\n| {axiom} | " not in page] == []
