import json
import os
import re
from dataclasses import replace
from importlib import import_module
from itertools import combinations
from pathlib import Path

import pytest
from theory.brute_force import cases_of, keeps, some_rule_meets

from axiomatics import InputError, Violation, atlas, search
from axiomatics.api import load_axioms
from axiomatics.clock import Clock
from axiomatics.model.domain import Domain
from axiomatics.report.experiments.plots import render
from axiomatics.report.synthesis.page import page
from axiomatics.synthesis import conflict_search, lattice
from axiomatics.synthesis.atlas import AXIOMS
from axiomatics.synthesis.workers import Workers
from axiomatics.theory.saved import replay_proof

ROOT = Path(__file__).resolve().parents[2]
SAVED = ROOT / "counterexamples" / "atlas"
THREE = ("weak-efficiency", "direct-winners", "threshold-monotonicity")
mapping = import_module("axiomatics.synthesis.atlas")


def one_party(rule, profile, tau, pick):
    return Violation("Several are selected.") if len(rule(profile, tau)) > 1 else None


@pytest.fixture(scope="module", autouse=True)
def two_parties_only():
    """Keep the search for conflicts short. All those of these tests need only two parties."""
    with pytest.MonkeyPatch.context() as patch:
        first = conflict_search.SHORT_ATTEMPTS[0]._replace(effort=3_000)
        patch.setattr(mapping, "SHORT_ATTEMPTS", (first,))
        patch.setattr(mapping, "LONG_ATTEMPTS", ())
        yield


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("resume")


@pytest.fixture(scope="module")
def three(folder):
    return atlas(THREE, resume=folder)


@pytest.mark.slow
def test_each_subset_has_a_rule_or_a_proof(three):
    found = three.to_json()
    assert [(each["axioms"], each["minimal"]) for each in found["conflicts"]] == [([*THREE], True)]
    assert {tuple(each["axioms"]) for each in found["rules"]} == set(combinations(THREE, 2))
    assert found["open"] == found["contradictions"] == []
    assert [three.verdict(each) for each in (THREE, THREE[1:], ())] == [
        "impossible",
        "found",
        "found",
    ]
    assert "100% are settled: 1 impossible, 7 with a rule, 0 open." in str(three)
    for checked in three.rules:
        for name in THREE:
            verdict = search(checked.rule, name, engine="enumerate", max_parties=2).verdict
            assert verdict == ("holds" if name in checked.axioms else "violated")


@pytest.mark.slow
def test_a_resumed_run_repeats_no_search_and_survives_a_damaged_file(three, folder):
    doing = []
    assert atlas(THREE, resume=folder, jobs=1, progress=doing.append).to_json() == three.to_json()
    assert not [each for each in doing if "seeking" in each or "solving" in each]
    for number, file in enumerate(sorted(folder.glob("conflict-*.json"))):
        file.write_text(["{", "[1, 2]", '[["clones"], []]'][number % 3])
    assert atlas(THREE, resume=folder).to_json() == three.to_json()


@pytest.mark.slow
def test_a_cluster_gives_the_same_atlas(dask_cluster):
    with dask_cluster(threads=2) as cluster:
        found = atlas([one_party, "direct-winners"], scheduler=cluster.scheduler_address)
    assert list(found.conflicts) == [{"one_party", "direct-winners"}]
    assert [each.rule.name for each in found.rules] == ["do", "nobody"]


@pytest.mark.slow
def test_a_conflict_inside_a_set_with_a_rule_is_reported_loudly(three, run, monkeypatch):
    cells = {cell.axiom: cell for each in three.rules for cell in each.cells}
    wrong = replace(three, rules=(three.rules[0]._replace(cells=tuple(cells.values())),))
    monkeypatch.setattr(mapping, "atlas", lambda *_, **__: wrong)
    assert str(wrong).startswith("CONTRADICTION")
    result = run("atlas", "--json")
    assert result.exit_code == 1
    assert "CONTRADICTION" in result.stderr
    assert json.loads(result.stdout)["contradictions"] == [{"axioms": [*THREE], "rule": "do"}]


@pytest.mark.slow
def test_a_conflict_is_not_called_minimal_while_a_subset_is_open(three):
    partial = replace(three, rules=three.rules[:2])
    found = partial.to_json()
    assert [each["minimal"] for each in found["conflicts"]] == [False]
    assert len(found["open"]) == len(found["smallest_open"]) == 1
    assert "| not known |" in page(partial)


@pytest.mark.slow
def test_the_page_and_the_picture(three):
    text = page(three, "frontier.svg")
    assert "(frontier.svg)" in text
    assert f"```python\n{three.rules[-1].rule.source}```" in text
    assert re.search(r"^\| `stv` \| \d+\.\d%, \d", text, re.MULTILINE)
    (axes,) = three.plot().axes
    assert [list(line.get_xdata()) for line in axes.lines] == [[1, 2], [0, 1], [0, 2], [0, 1, 2]]
    assert render(three.plot(), "svg") == render(three.plot(), "svg")


def test_what_is_not_settled_in_time_stays_open():
    found = atlas(THREE, timeout=0.001)
    assert len(found.open) == 7
    assert "The time ran out" in str(found)


def test_too_many_axioms_are_refused():
    with pytest.raises(InputError, match="at most 12 axioms, not 17"):
        atlas("paper")


def test_the_largest_sets_without_a_conflict():
    conflicts = [frozenset("ab"), frozenset("bcd")]
    assert set(lattice.largest_without(conflicts, "abcd")) == set(
        map(frozenset, ["acd", "bc", "bd"])
    )


def test_a_set_within_one_that_has_a_rule_is_not_open():
    workers, with_rule = Workers(load_axioms(THREE), Clock(), print), []
    conflicts = conflict_search.ConflictSearch(workers, lambda: with_rule)
    assert conflicts.largest_open() == [set(THREE)]
    conflicts.proofs[frozenset(THREE[:2])] = None
    assert conflicts.largest_open() == [set(THREE[::2]), set(THREE[1:])]
    with_rule += [frozenset(THREE[1:]), frozenset(THREE[:1])]
    assert conflicts.largest_open() == [set(THREE[::2])]


def test_the_false_implication_of_the_paper_is_not_used():
    names = frozenset({"set-maximality", "weak-efficiency", "representative-sp-one-risky"})
    assert lattice.strongest(names) == names - {"weak-efficiency"}


@pytest.mark.parametrize("file", sorted(SAVED.glob("*.json")), ids=lambda each: each.stem)
def test_each_saved_proof_is_derived_again(file):
    saved = json.loads(file.read_text("utf-8"))
    proof = replay_proof(file, saved, 120)
    assert proof.axioms == set(saved["axioms"])
    assert len(proof.elections) == len(saved["elections"])


def test_a_short_saved_proof_agrees_with_brute_force():
    file = SAVED / "unrepresented-voters--threshold-monotonicity.json"
    proof = replay_proof(file, json.loads(file.read_text("utf-8")), 120)
    elections = list(proof.elections.values())
    cases = [(name, case) for name in proof.axioms for case in cases_of(name, elections, 12)]
    assert not some_rule_meets([keeps(*each, Domain(), set(elections)) for each in cases])


def test_the_manual_lists_just_the_saved_proofs_and_rules():
    text = (ROOT / "docs" / "atlas.md").read_text("utf-8")
    rows = re.findall(r"^\| (.*) \| \d+ elections? with", text, re.MULTILINE)
    listed = {"--".join(re.split(", | and ", row)) for row in rows}
    assert listed == {each.stem for each in SAVED.glob("*.json")}
    assert {name for each in listed for name in each.split("--")} == set(AXIOMS)
    sources = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert set(sources) == {each.read_text("utf-8") for each in SAVED.glob("*.py")}


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        (lambda saved: None, 0, "a contradiction"),
        (lambda saved: saved["elections"].pop(), 1, "can be met on its elections"),
        (lambda saved: saved["axioms"].pop(), 1, "can be met on its elections"),
        (lambda saved: saved["elections"][0].update(tau=0), 2, "election 1 needs"),
        (lambda saved: saved["elections"][1].pop("ballots"), 2, '"ballots" is missing'),
        (lambda saved: saved.update(axioms=[7]), 2, "wrong type"),
        (lambda saved: saved.update(format=2), 2, "this version reads 1"),
    ],
)
def test_replay_believes_nothing_of_a_saved_proof(run, saved, change, status, message):
    document = json.loads((SAVED / f"{'--'.join(THREE)}.json").read_text("utf-8"))
    change(document)
    result = run("replay", saved(json.dumps(document), "proof.json"))
    assert result.exit_code == status
    assert message in result.output


@pytest.mark.parametrize(
    "file", [SAVED.parent / "do--clones.json", SAVED / f"{'--'.join(THREE)}.json"]
)
def test_replay_reads_a_pipe(run, file):
    reading, writing = os.pipe()
    os.write(writing, file.read_bytes())
    os.close(writing)
    result = run("replay", f"/dev/fd/{reading}")
    os.close(reading)
    assert result.exit_code == 0, result.output
