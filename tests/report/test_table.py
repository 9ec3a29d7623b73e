"""Table 1, computed once, and every way to show a table."""

import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pytest

from axiomatics import replay, search, table
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.engines.saved import save_in
from axiomatics.paper import counterexamples
from axiomatics.paper.audit import select_claims
from axiomatics.paper.implications import contradictions
from axiomatics.report.cells.layout import VerdictLayout
from axiomatics.rules import load_rule
from axiomatics.runs.table import Table

SAVED = Path(__file__).resolve().parents[2] / "counterexamples"
FINDINGS = [("gp", "representative-sp-one-risky"), ("gp", "share-sp-representative-first")]
ODD_NAME = "[bold]<b>&x|$1_#%`\\"


@pytest.fixture(scope="module")
def table_1():
    return table(jobs=1)


@pytest.fixture(scope="module")
def finding():
    """Replay a saved cell that contradicts the paper, which is quicker than searching for it."""
    (cell,) = replay(SAVED / "gp--share-sp-representative-first.json")
    return cell


@pytest.mark.slow
def test_13_cells_are_proved_and_20_have_a_smallest_witness(table_1):
    assert [cell.scope for cell in table_1 if cell.verdict == "holds"] == [(4, None)] * 13
    assert sum(cell.minimal for cell in table_1) == 20
    assert all(cell.premise_met for cell in table_1)
    assert table_1["gp", "monotonicity"].witness.size[:2] == (3, 6)
    assert table_1["stv", "monotonicity"].witness.size[:2] == (3, 7)
    assert table_1["gp", "representative-sp-one-risky"].witness.size[:2] == (3, 12)


@pytest.mark.slow
def test_the_second_prover_confirms_the_13_and_all_but_two_at_three_parties(table_1):
    reach = sorted(cell.confirmed_parties for cell in table_1 if cell.verdict == "holds")
    assert reach == [2, 2, *[3] * 11]
    assert all(cell.confirmed_parties and not cell.vacuous for cell in table_1)


@pytest.mark.slow
def test_all_but_two_cells_agree_with_the_paper(table_1):
    cells = table_1.to_json()["cells"]
    assert [(each["rule"], each["axiom"]) for each in cells if not each["agrees"]] == FINDINGS


@pytest.mark.slow
def test_the_saved_witnesses_are_the_computed_ones(table_1, tmp_path):
    for cell in table_1:
        if cell.witness:
            save_in(tmp_path, cell, load_rule(cell.rule), load_axiom(cell.axiom))
    files = [
        {p.name: p.read_bytes() for p in folder.glob("*.json")} for folder in (tmp_path, SAVED)
    ]
    assert files[0] == files[1]


@pytest.mark.slow
def test_no_computed_table_contradicts_a_true_implication(table_1):
    def verdicts(*tables):
        return {(cell.rule, cell.axiom): cell.verdict for each in tables for cell in each}

    others = ["weak-efficiency", "local-stability", "unrepresented-voters", "unanimity"]
    rest = table(axioms=[*others, "representative-sp", "share-sp"], max_parties=3, jobs=1)
    assert contradictions(verdicts(table_1, rest)) == []
    assert contradictions(verdicts(table_1, rest), with_errata=True)
    assert contradictions(verdicts(table(["maxr", "stv+"], "paper", max_parties=2, jobs=1))) == []


@pytest.mark.slow
def test_the_terminal_table_fits_80_columns_and_ends_with_the_findings(table_1):
    text = str(table_1)
    assert max(map(len, text.splitlines())) <= 80
    assert "31 of 33 cells in agreement, 2 in contradiction" in text
    assert text.count("✓*") == 4
    assert text.count("Confirmed for") == 2
    assert all(f"{rule} violates {axiom}." in text for rule, axiom in FINDINGS)


@pytest.mark.slow
def test_the_findings_are_shown_with_witnesses_that_no_tie_excuses(table_1):
    shown = [cell.witness for cell in VerdictLayout(table_1).contradictions]
    assert [(each.size.voters, each.tie_proof) for each in shown] == [(14, True), (8, True)]
    assert [table_1[cell].witness.size.voters for cell in FINDINGS] == [12, 6]
    for text in (table_1.to_markdown(), table_1.to_latex()):
        assert text.count("This happens under every tie-break order.") == 2
        assert "is the smallest" not in text


def test_every_format_marks_a_finding_and_explains_it(finding):
    one = Table((finding,))
    for text in (str(one), one.to_markdown(), one.to_latex(), one.to_html()):
        assert "3,6 !" in text
        assert "Contradicts the paper" in text
        assert "This happens under every tie-break order." in text


@pytest.mark.parametrize("stored", [("3: a, 1: b", 2), None], ids=["harmless", "tied"])
def test_a_stored_election_is_shown_only_if_it_is_tie_proof(finding, monkeypatch, stored):
    stored = stored or (str(finding.witness.profile), finding.witness.tau)
    monkeypatch.setitem(counterexamples._TIE_PROOF, FINDINGS[1], stored)
    layout = VerdictLayout(Table((finding,)))
    assert layout.contradictions == [finding]
    assert "may lean on a tie" in layout.legend[-1]


@pytest.mark.slow
def test_the_stars_name_the_claims_of_the_audit_that_go_further(table_1):
    pattern = re.search(r"axiomatics audit (\S+)", str(table_1))[1]
    assert [each.check.args for each in select_claims([pattern])] == [("stv",), ("do",)]


@pytest.mark.slow
def test_markdown_and_latex_have_every_row_and_the_findings(table_1):
    markdown, latex = table_1.to_markdown(), table_1.to_latex()
    assert "| monotonicity | ✓ ∞,∞ | ✓ | ✗ 3,7 | ✗ | ✗ 3,6 | ✗ |" in markdown
    assert markdown.count("## Contradicts the paper") == 2
    assert latex.partition(r"\end{table*}")[0].count(r" \\") == 12
    assert latex.count("Contradicts the paper") == 2
    assert latex.isascii()


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


@pytest.mark.slow
def test_each_cell_of_the_page_opens_its_own_result_and_nothing_is_fetched(table_1):
    page = Page(table_1.to_html())
    opened = [a["popovertarget"] for tag, a in page.tags if tag == "button" and "title" in a]
    assert sorted(opened) == sorted(a["id"] for _, a in page.tags if "popover" in a)
    assert len(set(opened)) == 33
    assert all(str(cell).partition("The proof:")[0].strip() in page.text for cell in table_1)
    # The page sets a proof with real subscripts, and wraps its lines by itself.
    unmarked = str.maketrans("", "", " \n_{}`")
    assert all(str(c).translate(unmarked) in page.text.translate(unmarked) for c in table_1)
    assert not [a for tag, a in page.tags if tag == "script" or "src" in a or "href" in a]


def test_names_stay_text():
    odd = Table((replace(search("do", "weak-efficiency"), rule=ODD_NAME),))
    assert ODD_NAME in str(odd)
    assert r"\[bold\]\<b\>\&x\|\$1\_\#%\`\\" in odd.to_markdown()
    assert r"{[}bold{]}$<$b$>$\&x$|$\$1\_\#\%\textasciigrave{}\textbackslash{}" in odd.to_latex()
    for html in (odd.to_html(), odd._repr_html_(), odd.cells[0]._repr_html_()):
        assert ODD_NAME in Page(html).text
        assert "b" not in dict(Page(html).tags)


def test_a_bounded_proof_does_not_contradict_a_published_failure(run):
    arguments = "table", "--rule", "gp", "--axiom", "monotonicity", "--max-parties", 2, "--json"
    (cell,) = json.loads(run(*arguments).stdout)["cells"]
    assert (cell["verdict"], cell["published"], cell["agrees"]) == ("holds", "✗", None)


@pytest.mark.slow
def test_many_rules_are_shown_in_groups_that_fit(run):
    options = "--rule all --axiom share-sp-representative-first --max-parties 2 --jobs 1"
    lines = run("table", *options.split()).stdout.splitlines()
    headers = [line.split() for line in lines if line.startswith("axiom")]
    assert len(headers) == 2
    assert sum(len(set(header) - {"axiom", "paper"}) for header in headers) == 8
    assert max(map(len, lines)) <= 80


def test_a_rule_from_a_file_is_headed_by_its_name_unless_that_would_mislead(tmp_path):
    for folder in ("one", "two"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "mine.py").write_text("gp = none = lambda p, t: ()")
    rules = [f"{tmp_path}/one/mine.py:none", f"{tmp_path}/one/mine.py:gp"]

    def headings(*more):
        found = table([*rules, *more], "unanimity", max_parties=1, jobs=1)
        return [each.strip() for each in found.to_markdown().splitlines()[0].split("|")[2:-1]]

    assert headings() == ["none", "mine.py:gp"]
    assert "two" in headings(f"{tmp_path}/two/mine.py:none")[-1]
