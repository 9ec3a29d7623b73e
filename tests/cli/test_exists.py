import json

import pytest

from axiomatics.theory.table_rule import load_table_rule

SMALL = ("--max-parties", 2, "--max-voters", 2)


def test_impossible_comes_with_a_proof_that_fits_the_terminal(run):
    result = run("exists", "--axiom", "Representative-SP", "--axiom", "unanimity")
    assert result.exit_code == 0
    assert result.stdout.startswith("impossible: no rule satisfies representative-sp and")
    assert "a contradiction" in result.stdout
    assert max(map(len, result.stdout.splitlines())) <= 80


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        (["--axiom", "set-maximality"], "possible"),
        (["--axiom", "share-sp", "--axiom", "unanimity"], "impossible"),
        (["--axiom", "share-sp", "--axiom", "unanimity", "--max-ranks", 1], "possible"),
        (["--axiom", "share-sp", "--axiom", "unanimity", "--tau", 1], "possible"),
        (["--axiom", "share-sp", "--timeout", 1e-9], "undecided"),
        (["--axiom", "set-maximality", "--implies", "weak-efficiency"], "implied"),
        (["--axiom", "direct-winners", "--forces", "do"], "not forced"),
        (["--axiom", "direct-winners", "--forces", "do", "--max-ranks", 1], "forced"),
    ],
)
def test_json_is_all_that_is_printed(run, arguments, verdict):
    result = run("exists", *SMALL, *arguments, "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["verdict"]) == (0, verdict)
    assert (document["scope"]["parties"], document["scope"]["voters"]) == (2, 2)


@pytest.mark.slow
def test_without_bounds_larger_elections_are_searched_before_possible(run):
    axioms = ["--axiom", "set-maximality", "--axiom", "monotonicity", "--full-rankings", "--json"]
    assert json.loads(run("exists", *axioms, "--max-voters", 3).stdout)["verdict"] == "possible"
    document = json.loads(run("exists", *axioms).stdout)
    assert document["verdict"] == "impossible"
    assert document["axioms_used"] == ["set-maximality", "monotonicity"]


def test_a_rule_is_saved_and_an_impossibility_overwrites_nothing(run, tmp_path):
    path = tmp_path / "rule.json"
    run("exists", *SMALL, "--axiom", "unanimity", "--save", path)
    before = path.read_bytes()
    result = run("exists", *SMALL, "--axiom", "unanimity", "--axiom", "share-sp", "--save", path)
    assert "no rule to save" in result.stderr
    assert path.read_bytes() == before
    assert load_table_rule(path).max_voters == 2


def test_an_axiom_from_a_file_may_print_and_its_words_stay_text(run, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from axiomatics.axioms import Violation\n"
        "def never(rule, profile, tau, pick):\n"
        "    print('chatter')\n"
        "    return Violation('[bold]No[/bold] \\x1b[2J')\n"
    )
    result = run("exists", *SMALL, "--axiom", f"{tmp_path / 'mine.py'}:never")
    assert "[bold]No[/bold] \\x1b[2J" in result.stdout
    assert "chatter" not in result.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--axiom", "unanimty"], "Did you mean unanimity"),
        (["--axiom", "clones", "--implies", "clones", "--max-parties", 9], "fit in memory"),
        (["--axiom", "clones", "--jobs", 0], "1 to 256 jobs"),
        (["--axiom", "clones", "--room", 2], "need --forces"),
        (["--axiom", "clones", "--forces", "do", "--room", -1], "the room must be"),
        (["--axiom", "clones", "--forces", "do", "--implies", "clones"], "one question"),
        (["--axiom", "clones", "--save", "rule.py"], "ends in .json"),
    ],
)
def test_bad_input_is_refused(run, arguments, message):
    result = run("exists", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
