import json
import shutil
import subprocess
import sys

import pytest

from axiomatics import Profile, check, check_election, rules, search

RULE = """
def mine(profile, tau):
    first = profile.scores(profile.parties)
    return [party for party in first if first[party] >= tau]

def chatty(profile, tau):
    print("counting")
    return mine(profile, tau)

def raises(profile, tau):
    return [profile.parties[1]][:0]
"""
AXIOM = """
from axiomatics import Violation

def never_empty(rule, profile, tau, pick):
    return None if rule(profile, tau) else Violation("Nobody is selected.")
"""


@pytest.fixture
def own_files(tmp_path, monkeypatch):
    (tmp_path / "own_rule.py").write_text(RULE)
    (tmp_path / "own_axiom.py").write_text(AXIOM)
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    sys.modules.pop("own_rule", None)
    sys.modules.pop("own_axiom", None)


def answer(result):
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_search_prints_the_fixed_json(run):
    found = answer(run("search", "--rule", "GP", "--axiom", "Threshold_Monotonicity", "--json"))
    fixed = {key: found[key] for key in ("format", "rule", "axiom", "verdict", "scope", "minimal")}
    assert fixed == {
        "format": 1,
        "rule": "gp",
        "axiom": "threshold-monotonicity",
        "verdict": "violated",
        "scope": {"parties": 2, "voters": None},
        "minimal": True,
    }
    assert found["witness"]["tau"] == 2
    assert found["witness"]["ballots"] == [
        {"ranking": ["a", "b"], "count": 2},
        {"ranking": ["b"], "count": 1},
    ]


@pytest.mark.parametrize(("expected", "status"), [("holds", 0), ("violated", 1), ("hold", 2)])
def test_expect_sets_the_exit_status(run, expected, status):
    result = run("search", "--rule", "do", "--axiom", "unanimity", "--expect", expected)
    assert result.exit_code == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("search --rule gpp --axiom clones", "Did you mean gp"),
        ("search --rule gp --axiom monotonic", "Did you mean monotonicity"),
        ("search --rule all --axiom clones", "one rule and one axiom"),
        ("search --rule missing.py:f --axiom clones", "cannot read missing.py"),
        ("search --rule own_rule.py:min --axiom clones", "Did you mean mine"),
        ("search --rule own_axiom.py:never_empty --axiom clones", "(profile, tau)"),
        ("search --rule own_rule.py:raises --axiom unanimity", "IndexError at own_rule.py:11"),
        ("search --rule do --axiom clones --save own_rule.py", "is a file"),
        ("search --rule do --axiom clones --max-parties 0", "1 to 6 parties"),
        ("search --rule do --axiom clones --scheduler nonsense://x", "Dask scheduler"),
        ("table --jobs 0", "1 to 256 jobs"),
        ("check --rule do --threshold 5%", "go together"),
        ("check --rule do --election example --threshold 5% --seed 1", "does not apply"),
        ("check --rule do --election example --threshold 5% --max-ranks 1", "at most 1 party"),
        ("replay own_rule.py", "is not JSON"),
        ("replay missing.json", "cannot read missing.json"),
        ("serach", "Did you mean search"),
    ],
)
def test_bad_input_gets_a_short_error(run, own_files, arguments, message):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize("rule", ["own_rule.py:mine", "own_rule:mine"])
@pytest.mark.parametrize("command", ["search", "check", "table"])
def test_a_users_files_work_in_every_command(run, own_files, command, rule):
    found = answer(run(command, "--rule", rule, "--axiom", "own_axiom.py:never_empty", "--json"))
    (cell,) = found.get("cells", [found])
    assert (cell["rule"], cell["verdict"], cell["minimal"]) == (rule, "violated", True)


def test_what_a_rule_prints_stays_out_of_the_json(run, own_files):
    result = run("search", "--rule", "own_rule.py:chatty", "--axiom", "clones", "--json")
    assert answer(result)["verdict"] == "violated"
    assert "counting" in result.stderr


def test_a_new_file_in_the_rules_folder_is_a_rule(run, own_files, monkeypatch):
    folder = shutil.copytree(rules._FOLDER, own_files / "rules")
    (folder / "mine.py").write_text(RULE)
    monkeypatch.setattr(rules, "_FOLDER", folder)
    assert "mine" in run("list").stdout
    assert search("Mine", "monotonicity", max_parties=2).verdict == "holds"


def test_an_installed_package_can_offer_rules_and_axioms(run, own_files, monkeypatch):
    (info := own_files / "offer-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: offer\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[axiomatics.rules]\noffered = own_rule:mine\n"
        "[axiomatics.axioms]\nnever-empty = own_axiom:never_empty\n"
    )
    monkeypatch.syspath_prepend(own_files)
    listed = answer(run("list", "--json"))
    assert [len(listed["rules"]), len(listed["axioms"])] == [9, 29]
    assert check("offered", "never-empty").cells[0].minimal


def test_a_namesake_does_not_pass_for_the_papers_rule():
    def gp(profile, tau):
        return ()

    (cell,) = check(gp, "direct-winners").to_json()["cells"]
    assert (cell["rule"], cell["published"]) == ("gp (custom)", None)


@pytest.mark.slow
def test_check_saves_what_replay_explains(run, own_files):
    options = "--rule own_rule.py:mine --max-parties 2 --jobs 1 --save found --json"
    result = run("check", *options.split())
    cells = answer(result)["cells"]
    assert len(cells) == 28
    (own_files / "all.json").write_text(result.stdout)
    assert answer(run("replay", "all.json", "--json"))["cells"] == [
        {key: value for key, value in cell.items() if key not in ("published", "agrees")}
        for cell in cells
    ]
    files = sorted((own_files / "found").iterdir())
    assert run("replay", *files).stdout.count("violates") == sum(bool(c["witness"]) for c in cells)
    assert run("replay", *files, "--rule", "gp").exit_code == 1


@pytest.mark.slow
def test_check_takes_the_table_that_exists_saved(run, own_files):
    bounds = "--max-parties 2 --max-voters 2 --save found.json"
    assert run("exists", "--axiom", "set-maximality", *bounds.split()).exit_code == 0
    cells = answer(run("check", "--rule", "found.json", "--jobs", 1, "--json"))["cells"]
    assert (cells[0]["verdict"], cells[0]["scope"]) == ("holds", {"parties": 2, "voters": 2})


def test_axioms_on_one_election():
    profile = Profile.parse("2: b > c, 1: c")
    cells = check_election("stv", profile, "100%")
    assert cells["stv", "weak-efficiency"].witness.profile == profile
    assert str(cells["stv", "monotonicity"]).startswith(
        "stv satisfies monotonicity on this election"
    )
    assert "not tractable" in str(cells["stv", "reinforcement"])
    assert "paper" not in str(cells).replace("From the paper", "")


def test_an_election_with_many_parties_says_what_is_not_tractable(run, own_files):
    (own_files / "many.abif").write_text("".join(f"{n}: p{n}\n" for n in range(1, 13)))
    options = (
        "--rule do --election many.abif --threshold 10% --axiom share-sp --axiom direct-winners"
    )
    refused, kept = answer(run("check", *options.split(), "--json"))["cells"]
    assert (refused["verdict"], kept["verdict"]) == ("undecided", "holds")
    assert "different ballots" in refused["notes"][0]


def test_import_and_help_load_nothing_heavy():
    code = (
        "import sys, axiomatics.cli.main as main\n"
        "main.cli(['--help'], standalone_mode=False)\n"
        "heavy = {'z3', 'hypothesis', 'numpy', 'rich', 'networkx', 'matplotlib', 'psutil'}\n"
        "sys.exit(', '.join(heavy & set(sys.modules)) or None)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
