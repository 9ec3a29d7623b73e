import json
from dataclasses import replace
from pathlib import Path

import pytest

from axiomatics import InputError, replay, search
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.engines.saved import StaleWitnessError, save_in
from axiomatics.rules import load_rule

FOLDER = Path(__file__).resolve().parents[2] / "counterexamples"
FORMAT_1 = {
    "format": 1,
    "rule": "gp",
    "axiom": "threshold-monotonicity",
    "verdict": "violated",
    "scope": {"parties": 2, "voters": None},
    "minimal": True,
    "witness": {
        "parties": ["a", "b"],
        "tau": 2,
        "ballots": [{"ranking": ["a", "b"], "count": 2}, {"ranking": ["b"], "count": 1}],
    },
}


@pytest.fixture
def saved(tmp_path):
    def write(witness=(), encoding="utf-8", **changes):
        document = {**FORMAT_1, "witness": {**FORMAT_1["witness"], **dict(witness)}, **changes}
        (tmp_path / "saved.json").write_text(json.dumps(document), encoding)
        return tmp_path / "saved.json"

    return write


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_each_saved_witness_replays_and_opens_whole(path):
    (result,) = replay(path)
    assert result.minimal
    assert result.to_json() == json.loads(path.read_bytes())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_fixed_keys_are_enough(saved, encoding):
    (result,) = replay(saved(encoding=encoding))
    assert result.witness.reason == "b is left out at τ = 2, but selected at τ = 3."


def test_a_stale_witness_is_not_shown(saved):
    with pytest.raises(StaleWitnessError):
        replay(saved({"tau": 3}))
    with pytest.raises(StaleWitnessError):
        replay(saved(), rule="do")


def test_another_rule_does_not_inherit_the_certificate(saved):
    (result,) = replay(saved(), rule="maxp")
    assert (result.rule, result.verdict, result.minimal) == ("maxp", "violated", False)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "it has format 2"),
        ({"verdict": "maybe"}, "verdict"),
        ({"rule": "gpp"}, "Did you mean"),
        ({"axiom": "reinforcement"}, '"second" is missing'),
        ({"scope": 3}, "wrong type"),
        ({"limits": {"full_rankings": True}}, "breaks its own limits"),
        ({"witness": {"tau": 1.5}}, '"tau" must be a number of voters'),
        ({"witness": {"parties": ["a"]}}, "'b' is not a party"),
        ({"witness": {"ballots": [{"ranking": "ab", "count": 1}]}}, '"ranking" has the wrong type'),
        ({"witness": {"ballots": [{"ranking": ["a"], "count": -1}]}}, '"count" must be'),
    ],
)
def test_a_damaged_file_is_named_with_its_fault(saved, changes, message):
    with pytest.raises(InputError, match=rf"saved\.json: .*{message}"):
        replay(saved(**changes))


def save(folder, result):
    return save_in(folder, result, load_rule("gp"), load_axiom("threshold-monotonicity"))


def test_a_certified_witness_is_not_overwritten_by_a_lesser_one(tmp_path):
    result = search("gp", "threshold-monotonicity")
    path = save(tmp_path, result)
    before = path.read_bytes(), path.stat().st_mtime_ns
    save(tmp_path, result)
    save(tmp_path, replace(result, minimal=False))
    assert (path.read_bytes(), path.stat().st_mtime_ns) == before


def test_a_smaller_witness_replaces_one_that_was_saved_as_smallest(tmp_path, saved):
    ballots = [{"ranking": ["a", "b"], "count": 4}, {"ranking": ["b"], "count": 2}]
    (larger,) = replay(saved({"tau": 4, "ballots": ballots}))
    save(tmp_path, larger)
    smaller = search("gp", "threshold-monotonicity", engine="enumerate")
    assert replay(save(tmp_path, smaller)) == [smaller]


def test_each_question_has_a_file_of_its_own_in_the_folder(tmp_path):
    result = search("gp", "threshold-monotonicity")
    others = [replace(result, rule=name) for name in ("../x.py:f", ".._x.py:f")]
    paths = {save(tmp_path, each) for each in [result, replace(result, tie_proof=True), *others]}
    assert paths == set(tmp_path.iterdir())
    assert len(paths) == 4


@pytest.fixture
def trap(tmp_path):
    """Return a rule whose file leaves a trace when it is run."""
    (tmp_path / "trap.py").write_text(
        "import sys, pathlib\nfrom axiomatics.rules import gp\n"
        "pathlib.Path(__file__).with_name('sprung').touch()\nprint('sprung', file=sys.stderr)\n"
    )
    return f"{tmp_path / 'trap.py'}:gp"


def test_saving_runs_no_code_that_a_file_in_the_folder_names(run, saved, trap, tmp_path):
    kept = saved(rule=trap).rename(tmp_path / "gp--threshold-monotonicity.json")
    options = "--rule gp --axiom threshold-monotonicity --engine hypothesis --save"
    assert run("search", *options.split(), tmp_path).exit_code == 0
    assert (json.loads(kept.read_bytes())["rule"], (tmp_path / "sprung").exists()) == ("gp", False)


def test_replay_names_the_file_before_it_runs_it(run, saved, trap, tmp_path):
    said = run("replay", path := saved(rule=trap)).stderr.splitlines()
    assert said == [f"Running {tmp_path / 'trap.py'}, which {path} names.", "sprung"]
    assert run("replay", path, "--rule", "gp").stderr == ""


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize(
    "changes",
    [
        {"notes": ["\x1b[2J\x9b\u202e"]},
        {"verdict": "holds", "rule": "\x1b[2J", "axiom": "\x9b", "proof": ["\u202e"]},
        {"rule": "\x1b[2J.py:\x9b"},
    ],
)
def test_saved_text_does_not_steer_the_terminal(run, saved, changes, form):
    printed = run("replay", saved(**changes), *form).output
    assert "[2J" in printed
    assert not set(printed) & set("\x1b\x9b\u202e")


@pytest.mark.parametrize("number", ["Infinity", "-Infinity", "NaN", "1e999", "2.5", '"2"'])
def test_a_scope_that_is_no_count_is_refused(saved, number):
    path = saved(scope={"parties": 2, "voters": 777})
    path.write_text(path.read_text("utf-8").replace("777", number), "utf-8")
    with pytest.raises(InputError, match=r"saved\.json"):
        replay(path)
