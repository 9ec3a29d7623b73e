"""Whatever the rule does, each command comes back. benchmarks/stopping.py says how soon."""

import json
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import pytest
from slow_cases import slow_after

from axiomatics import InputError, Profile, compare, elect, exists, frequency, search
from axiomatics.clock import DefaultSeconds

STUCK = "bad_rules.py:stuck_in_c"


@pytest.mark.parametrize(
    "rule", slow_after(1, ["stuck_in_c", "ignores_signals", "prints_endlessly"])
)
def test_a_time_out_keeps_the_scope(rule, stuck, until):
    result = search(f"bad_rules.py:{rule}", "direct-winners", engine="enumerate", timeout=1.5)
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "timeout", (1, 4))
    until(lambda: not stuck())


@pytest.mark.slow
def test_a_time_out_keeps_the_witness():
    result = search(
        "bad_rules.py:wrong_then_stuck", "direct-winners", engine="enumerate", timeout=3
    )
    assert (result.verdict, result.stopped) == ("violated", "timeout")
    assert (result.witness.size.parties, result.witness.tie_proof) == (2, None)


@pytest.mark.slow
def test_a_time_out_works_in_a_thread(either_worker, stuck):
    with ThreadPoolExecutor() as threads:
        result = threads.submit(search, STUCK, "monotonicity", timeout=1).result()
    assert (result.verdict, result.stopped, stuck()) == ("undecided", "timeout", [])


def test_a_time_out_stops_compare():
    result = compare("do", STUCK, engine="enumerate", timeout=1.5)
    assert (result.verdict, result.stopped, result.scope) == ("undecided", "timeout", (1, 4))


def test_a_stuck_sample_costs_no_other():
    asked = {"parties": 2, "voters": 3, "threshold": 2, "samples": 2, "timeout": 0.5}
    hung, sound = frequency([STUCK, "do"], "set-maximality", **asked)
    assert (hung.reasons, sound.reasons) == ({"timeout": 2}, {})
    assert sound == frequency("do", "set-maximality", **asked).cells[0]


@pytest.mark.parametrize(
    "command",
    [
        f"check --rule {STUCK} --axiom direct-winners --election example --threshold 5%",
        "exists --axiom bad_rules.py:stuck_axiom",
        f"exists --axiom unanimity --forces {STUCK}",
    ],
)
def test_other_questions_are_undecided(run, command):
    document = json.loads(run(*command.split(), "--timeout", 0.3, "--json").stdout)
    assert document.get("cells", [document])[0]["verdict"] == "undecided"


def test_elect_shows_the_other_rules_and_fails(run):
    command = f"elect example --threshold 5% --rule {STUCK} --rule gp --timeout 0.3 --json"
    result = run(*command.split())
    assert (result.exit_code, [*json.loads(result.stdout)["results"]]) == (2, ["uninominal", "gp"])
    assert f"rule {STUCK}: its worker was stopped at the time-out of 0.3 s" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["elect example --threshold 5%", "experiment example --only ranks"]
)
def test_a_default_time_out_does_not_bind_a_users_rule(run, command, monkeypatch):
    Path("slow.py").write_text("import time\ndef rule(p, tau):\n    return time.sleep(2) or ()\n")
    module = import_module(f"axiomatics.cli.{command.split()[0]}")
    (option,) = (each for each in module.command.params if each.name == "timeout")
    monkeypatch.setattr(option, "default", type(option.default)(1))
    assert run(*command.split(), "--rule", "slow.py:rule").exit_code == 0


def test_a_default_time_out_holds_for_the_top_level_of_a_file():
    Path("loops.py").write_text("while True:\n    pass\n")
    with pytest.raises(InputError, match=r"cannot load loops\.py: .* time-out of 1 s"):
        exists("loops.py:axiom", max_parties=1, max_voters=1, timeout=DefaultSeconds(1))


def test_a_count_stands_if_only_its_ties_cannot_be_followed():
    rule = "bad_rules.py:wrong_then_stuck"
    counted = elect(Profile.parse("1: a, 1: b"), 1, rules=rule, timeout=1, universes=True)
    result = counted.results[rule]
    assert (result.scores, result.decided_by_tie, result.universes) == ({}, None, None)
    assert "time-out" in result.universes_unknown


def test_experiment_shows_the_analyses_before(run):
    options = f"--only lengths --only noise --rule {STUCK} --timeout 0.2 --json"
    result = run("experiment", "example", *options.split())
    assert (result.exit_code, [*json.loads(result.stdout)["analyses"]]) == (2, ["lengths"])
    assert f"rule {STUCK} at " in result.stderr


def test_a_time_out_stops_replay(run):
    Path("saved.json").write_text(json.dumps(search("do", "clones").to_json()))
    result = run("replay", "saved.json", "--rule", STUCK, "--timeout", 0.2)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "time-out of 0.2 s" in result.stderr


def test_a_time_out_stops_the_top_level_of_a_file():
    Path("slow.py").write_text("sum(range(10**15))\n")
    with pytest.raises(InputError, match=r"cannot load slow\.py: .* time-out"):
        search("slow.py:rule", "monotonicity", timeout=0.2)
