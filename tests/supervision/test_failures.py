"""A rule that exits, crashes, hoards memory or writes where it should not."""

import json
from pathlib import Path

import pytest

from axiomatics import InputError, Profile, elect, exists, frequency, search, table

PLAIN = {"engine": "enumerate", "max_parties": 2}


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("exits", "exited with status 0"),
        ("crashes", "SIGSEGV"),
        ("hoards_memory", "more than 0.3 GB"),
    ],
)
def test_a_lost_worker_costs_only_its_own_cell(rule, cause, either_worker, monkeypatch):
    monkeypatch.setenv("AXIOMATICS_MEMORY_GB", "0.3")
    lost, kept = table([f"bad_rules.py:{rule}", "do"], "direct-winners", jobs=1, **PLAIN)
    assert (lost.verdict, lost.stopped, lost.scope) == ("undecided", "lost", (1, 4))
    assert cause in str(lost)
    assert kept.verdict == "holds"


@pytest.mark.parametrize("limit", ["much", "0", "nan"])
def test_an_invalid_memory_limit_is_refused(limit, monkeypatch):
    monkeypatch.setenv("AXIOMATICS_MEMORY_GB", limit)
    with pytest.raises(InputError, match="AXIOMATICS_MEMORY_GB is a positive number"):
        search("do", "clones")


def test_a_worker_that_dies_once_is_replaced():
    def dies_once(profile, tau):
        import os

        if not Path("died").exists():
            Path("died").touch()
            os._exit(1)
        return ()

    assert table(dies_once, "direct-winners", **PLAIN).cells[0].verdict == "violated"


@pytest.mark.parametrize(
    "command",
    [
        "search --rule bad_rules.py:exits --axiom direct-winners --expect holds",
        "search --rule do --axiom bad_rules.py:exiting_axiom --expect violated",
        "compare --rule do --rule bad_rules.py:exits --expect same",
    ],
)
def test_an_expectation_that_was_not_checked_is_not_met(start, command):
    status, output, _ = start(f"{command} --engine enumerate").finish()
    assert status == 1
    assert "exited with status 0" in output


@pytest.mark.parametrize(
    ("option", "who"), [("", "SystemExit at leaves.py:2: it"), ("--timeout 60", "its worker")]
)
def test_a_file_that_exits_while_it_loads_is_an_error(start, option, who):
    Path("leaves.py").write_text("import os\nos._exit(0)\n")
    for source in ("leaves.py", "leaves"):
        status, output, errors = start(f"check --rule {source}:f --expect holds {option}").finish()
        assert (status, output) == (2, "")
        assert errors.startswith(f"Error: cannot load {source}: {who} exited with status 0")


@pytest.mark.parametrize(
    "command",
    ["search --axiom unanimity --engine enumerate --max-voters 1", "elect example --threshold 5%"],
)
def test_what_a_rule_writes_stays_out_of_the_json(start, command):
    with Path("bad_rules.py").open("a") as file:
        file.write("\nos.write(1, b'while it loads\\n')\n")
    status, output, errors = start(f"{command} --rule bad_rules.py:writes --json").finish()
    assert (status, type(json.loads(output))) == (0, dict)
    assert all(f"to the {each}" in errors for each in ("descriptor", "stream", "real stream"))
    assert errors.count("while it loads") == 1


def test_in_python_a_print_shows_where_the_callers_does(either_worker, capsys):
    elect(Profile.parse("2: a, 1: b"), 2, rules=lambda profile, tau: print("hello") or ["a"])
    assert "hello\n" in capsys.readouterr().out


def test_a_rule_that_raises_is_an_error_beside_the_other_cells(run):
    options = "--rule bad_rules.py:raises --rule do --axiom clones --json --save kept"
    result = run("table", *options.split())
    assert [cell["verdict"] for cell in json.loads(result.stdout)["cells"]] == [
        "undecided",
        "violated",
    ]
    assert (result.exit_code, Path("kept/do--clones.json").exists()) == (2, True)
    assert "half written" in result.stderr


def test_other_questions_say_what_became_of_the_worker():
    answer = exists("bad_rules.py:exiting_axiom", max_parties=2, max_voters=2)
    assert (answer.verdict, "exited with status 0" in answer.summary) == ("undecided", True)
    shares = frequency(
        "bad_rules.py:crashes", "pareto", parties=2, voters=2, threshold=1, samples=2
    )
    assert (shares.cells[0].reasons, "SIGSEGV" in str(shares)) == ({"lost": 2}, True)
    with pytest.raises(InputError, match="SIGSEGV") as raised:
        elect(Profile.parse("2: a, 1: b"), 2, rules=["bad_rules.py:crashes", "gp"], timeout=60)
    assert raised.value.finished.results["gp"].scores == {"a": 2}
