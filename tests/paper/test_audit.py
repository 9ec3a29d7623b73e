"""The catalogue of claims, the quick ones among them, and the command."""

import json
import re
from dataclasses import replace

import pytest

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.checking.witness import witness_of
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.paper.audit import CLAIMS, Audit, AuditEntry, audit, select_claims
from axiomatics.paper.claim import Assessment, Figure
from axiomatics.paper.counterexamples import parse_case
from axiomatics.paper.table import PUBLISHED
from axiomatics.report.audit.markdown import audit_markdown
from axiomatics.report.audit.terminal import print_audit
from axiomatics.report.console import make_console
from axiomatics.rules import load_rule

IDS = [claim.id for claim in CLAIMS]
QUICK = {
    "do/monotonicity": "confirmed",
    "gp/threshold-monotonicity": "confirmed",
    "gp/share-sp-representative-first": "refuted",
    "stv+/direct-winners": "confirmed",
    "proof/cycle-index": "refuted",
    "survey/sums": "confirmed",
    "survey/figures": "not machine-checkable",
    "example/representative-first-stv": "refuted",
}


def selected(*patterns):
    return [claim.id for claim in select_claims(patterns)]


def test_ids_are_unique_and_cover_the_table():
    assert len(set(IDS)) == len(IDS)
    assert {f"{rule}/{axiom}" for rule, axiom in PUBLISHED} <= set(IDS)


def test_every_numbered_result_has_a_claim():
    numbers = "3.1 4.2 4.5 4.7 4.9 4.11 4.12 4.14 4.16 4.17 4.19 4.21 4.22 4.24 4.25"
    lettered = "A.1 A.2 B.1 B.2 B.3 B.4 B.5 C.1 C.2 C.3 E.1"
    kinds = r"(?:Example|Proposition|Theorem|Corollary) (\w\.\d+)"
    covered = {number for claim in CLAIMS for number in re.findall(kinds, claim.place)}
    assert covered == {*numbers.split(), *lettered.split()}


def test_claims_are_selected_by_id_part_or_wildcard():
    assert selected() == IDS
    assert selected("GP/clones") == ["gp/clones"]
    assert selected("do/share-*") == [
        "do/share-sp-safe-top-two",
        "do/share-sp-representative-first",
    ]
    assert selected("survey", "survey/sums") == ["survey/figures", "survey/sums"]
    assert "gp+/clones" not in selected("gp")


@pytest.mark.parametrize(
    ("rule", "axiom", "ballots", "tau"),
    [
        ("gp", "representative-sp-one-risky", "5: a, 4: b > c, 1: c, 2: c > a", 6),
        ("maxr", "representative-sp-one-risky", "2: a, 4: b > a", 3),
        ("maxp", "representative-sp-one-risky", "1: a, 2: a > c, 5: b > a, 6: c", 7),
    ],
)
def test_what_the_slow_searches_find_is_a_counterexample(rule, axiom, ballots, tau):
    examiner = Examiner(load_rule(rule), load_axiom(axiom), Domain())
    finding = next(examiner.findings(Case(Profile.parse(ballots), tau)))
    assert witness_of(examiner, finding).reason


@pytest.mark.parametrize("axiom", ["solid-coalitions", "clones"])
def test_stv_plus_fails_on_its_stored_election_under_every_tie_break(axiom):
    (claim,) = select_claims([f"stv+/{axiom}"])
    examiner = Examiner(load_rule("stv+"), load_axiom(axiom), Domain())
    findings = examiner.findings(parse_case(*claim.check.stored))
    assert any(witness_of(examiner, finding).tie_proof for finding in findings)


@pytest.mark.slow
def test_the_quick_claims_as_json(run):
    result = run("audit", *QUICK, "--max-parties", 3, "--json")
    document = json.loads(result.stdout)
    claims = {claim["id"]: claim for claim in document["claims"]}
    assert result.exit_code == 0
    assert {name: claim["status"] for name, claim in claims.items()} == QUICK
    assert document["totals"] == {
        "confirmed": 4,
        "refuted": 3,
        "undecided": 0,
        "not machine-checkable": 1,
    }
    assert claims["do/monotonicity"]["evidence"]["search"]["scope"] == {
        "parties": 3,
        "voters": None,
    }
    for claim in claims.values():
        if claim["status"] == "refuted":
            assert claim["witness"]
            assert claim["depends_on_ties"] is False


def test_the_terminal_report_fits_80_columns_and_repeats(run):
    arguments = "audit", "representative-first-stv", "example/max-rules", "survey"
    output = run(*arguments).stdout
    assert output == run(*arguments).stdout
    assert max(map(len, output.splitlines())) <= 80
    assert "≠ STV scores: b 16 (claimed: b 11, d 12)" in output
    assert "Depends on tie-breaking: yes." in output
    assert "4 claims of the paper: 2 confirmed, 1 refuted" in output


def test_a_confirmed_witness_is_shown_on_request(run):
    assert "round 1" not in run("audit", "example/uninominal").stdout
    assert "round 1" in run("audit", "example/uninominal", "--witnesses").stdout


def test_markdown_goes_to_a_file(run, tmp_path):
    page = tmp_path / "audit.md"
    result = run("audit", "one-risky-stv", "--format", "markdown", "--output", page)
    text = page.read_text(encoding="utf-8")
    assert result.stdout == ""
    assert "(#exampleone-risky-stv)" in text
    assert "| a risky, b out, c out | **a risky, b out, c risky** |" in text
    assert "## Confirmed" not in text


def test_a_variant_does_not_count_as_a_claim_of_the_paper():
    checked = audit(select_claims(["variant/share-sp-representative-first"]), max_parties=2)
    assert [entry.assessment.status for entry in checked.variants] == ["confirmed"]
    assert not any(checked.totals.values())
    assert "| holds |" in audit_markdown(checked)


def test_text_stays_text(capsys):
    text = "[red]a|b[/red] *c* <d>"
    found = Assessment("refuted", text, "```", (Figure(text, "1", "2"),))
    checked = Audit((AuditEntry(replace(CLAIMS[0], statement=text), found),), 3)
    print_audit(checked, make_console())
    assert capsys.readouterr().out.count(text) == 3
    page = audit_markdown(checked)
    assert page.count(r"\[red\]a\|b\[/red\] \*c\* \<d\>") == 3
    assert "````text\n```\n````" in page


def test_list_names_every_claim(run):
    assert [line for line in run("audit", "--list").stdout.splitlines() if line[0] != " "] == IDS


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["gp/clone"], "Did you mean gp/clones"),
        (["survey", "--output", "page.md"], "--output needs"),
        (["--list", "--json"], "--list prints"),
        (["survey", "--max-parties", 0], "--max-parties"),
        (["survey", "--timeout", "nan"], "time-out"),
    ],
)
def test_bad_input_gets_a_short_error(run, arguments, message):
    result = run("audit", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
