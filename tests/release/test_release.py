"""What commits feb0ba4 and 8a5c046 released keeps working. Additions pass; a change fails.

`pins/` has a folder for each: what `surface.py` saw to be new in that commit, and what its
program in `programs/` printed. feb0ba4 wrote the JSON in `files/`, and 8a5c046 the files in
`files/8a5c046/`. None of this is ever recorded again from later code.
"""

import inspect
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from release import surface

import axiomatics

HERE = Path(__file__).parent
FILES = HERE / "files"
RELEASES = ("feb0ba4", "8a5c046")
SAVED = [*sorted(FILES.glob("**/witnesses/*.json")), *sorted(FILES.glob("**/table.json"))]
OPTIONS = {
    "engine": "enumerate",
    "max_parties": 2,
    "max_voters": 2,
    "full_rankings": False,
    "max_ranks": 2,
    "single_winner": True,
    "tie_proof": True,
    "seed": 1,
    "timeout": 60,
}


def read(path):
    return json.loads(path.read_text("utf-8"))


def each_pin(name):
    pins = [
        pytest.param(subject, pinned, id=f"{release} {subject}")
        for release in RELEASES
        for subject, pinned in read(HERE / "pins" / release / f"{name}.json").items()
    ]
    return pytest.mark.parametrize(("subject", "pinned"), pins)


@pytest.fixture
def among_files(tmp_path, monkeypatch):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def objects():
    return surface.objects()


@pytest.fixture(scope="module")
def printed():
    """Keep the output of each command, since several releases pin the same one."""
    return {}


def assert_takes(value, pinned):
    if pinned is None:
        return
    now = surface.parameters(value)
    for place, (name, was) in enumerate(pinned.items()):
        if was["kind"] == "VAR_KEYWORD":
            continue
        assert now[name]["kind"] in (was["kind"], "POSITIONAL_OR_KEYWORD"), name
        if was["kind"] != "KEYWORD_ONLY":
            assert list(now).index(name) == place, name
        if "default" in was:
            assert now[name]["default"] == was["default"], name
    for name in now.keys() - pinned.keys():
        assert "default" in now[name] or now[name]["kind"].startswith("VAR"), name


def assert_holds_all_of(now, saved):
    """Equal, but for added keys."""
    if isinstance(saved, dict):
        for key, value in saved.items():
            assert_holds_all_of(now[key], value)
    elif isinstance(saved, list):
        for pair in zip(now, saved, strict=True):
            assert_holds_all_of(*pair)
    else:
        assert (type(now), now) == (type(saved), saved)


@pytest.mark.slow
@pytest.mark.parametrize("company", ["alone", "threads"])
@pytest.mark.parametrize("release", RELEASES)
def test_programs_behave_as_they_did(release, company, tmp_path):
    """Alone, a program's workers are forked. Beside a thread they are new interpreters."""
    command = [sys.executable, HERE / "programs" / f"{release}.py", company]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, timeout=600)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == read(HERE / "pins" / release / "behaviour.json")


@each_pin("names")
def test_names_and_their_parameters(subject, pinned):
    assert_takes(surface.find(subject), pinned)


@each_pin("members")
def test_attributes_and_methods(subject, pinned, objects):
    for name, parameters in pinned.items():
        assert_takes(getattr(objects[subject], name), parameters)


def test_search_is_a_function_with_its_own_help():
    assert list(inspect.signature(axiomatics.search).parameters)[:2] == ["rule", "axiom"]
    assert "smallest counterexample" in inspect.getdoc(axiomatics.search)


def test_keyword_options(tmp_path):
    long_run = {"jobs": 1, "scheduler": None, "resume": tmp_path}
    results = [
        axiomatics.search("do", "unanimity", smtlib=None, **OPTIONS),
        *axiomatics.table("do", "unanimity", **long_run, **OPTIONS),
        *axiomatics.check("do", "unanimity", **long_run, **OPTIONS),
    ]
    assert [(each.verdict, each.engine) for each in results] == [("holds", "enumerate")] * 3


def test_keyword_options_of_8a5c046():
    options = {**OPTIONS, "min_parties": 2, "tie_proof": False}
    assert axiomatics.compare("do", "do", **options).verdict == "same"
    assert axiomatics.search("do", "unanimity", **options).scope == (2, 2)
    assert axiomatics.search("do", "direct-winners", max_parties="any").any_parties
    reading = {"layout": "totals", "ignore_columns": "seats", "ignore_rows": "c", "keep_rows": "b"}
    ballots = axiomatics.read_ballots(FILES / "8a5c046" / "totals.csv", **reading)
    assert ballots.profile == axiomatics.Profile.parse("12: a, 7: b")


def test_the_script_that_draws_the_implications():
    command = [sys.executable, "-m", "axiomatics.report.implications", "graph.txt"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "FILE must end in .svg" in done.stderr


@each_pin("flags")
def test_commands_and_flags(subject, pinned):
    now = surface.flags(subject)
    for flag, was in pinned.items():
        assert now[flag]["takes"] == was["takes"], flag
        assert now[flag]["repeats"] >= was["repeats"], flag
        assert now[flag]["required"] <= was["required"], flag
        assert set(now[flag]["choices"]) >= set(was["choices"]), flag
        if "default" in was:
            assert now[flag]["default"] == was["default"], flag
    assert [flag for flag in now.keys() - pinned.keys() if now[flag]["required"]] == []


@each_pin("statuses")
def test_exit_statuses(subject, pinned, run, among_files):
    assert run(*shlex.split(subject)).exit_code == pinned


@each_pin("json")
def test_json_keys_and_their_types(subject, pinned, run, among_files, printed):
    if subject not in printed:
        printed[subject] = run(*shlex.split(subject)).stdout
    now = surface.key_types(json.loads(printed[subject]))
    assert {path: now.get(path) for path in pinned} == pinned


@pytest.mark.parametrize("path", SAVED, ids=lambda path: str(path.relative_to(FILES)))
def test_saved_results_open_whole(path, among_files):
    document = read(path)
    cells = document.get("cells", [document])
    for cell in cells:
        # These two belong to a table, and not to its results.
        cell.pop("published", None)
        cell.pop("agrees", None)
    assert_holds_all_of([result.to_json() for result in axiomatics.replay(path)], cells)


@pytest.mark.parametrize("path", ["rule.json", "8a5c046/rule.json"])
def test_a_saved_rule_opens_whole(path, run, among_files):
    rule = surface.find("axiomatics.theory.table_rule:load_table_rule")(path)
    rule.save("again.json")
    assert_holds_all_of(read(Path("again.json")), read(FILES / path))
    search = f"search --rule {path} --axiom set-maximality --expect holds"
    assert run(*search.split()).exit_code == 0


@pytest.mark.parametrize("name", ["weighted.abif", "blank.soi"])
def test_converted_ballots_open_whole(name):
    saved = axiomatics.read_ballots(FILES / "8a5c046" / f"converted-{name}")
    original = axiomatics.read_ballots(FILES / "8a5c046" / f"{Path(name).stem}.abif")
    assert (saved.profile, saved.blank) == (original.profile, original.blank)


@pytest.mark.parametrize("folder", ["resume", "8a5c046/resume"])
def test_the_work_of_an_old_resume_folder_is_done_again(folder, among_files):
    old = set(Path(folder).iterdir())
    cells = axiomatics.table(
        "do", ["direct-winners", "clones"], max_parties=2, jobs=1, resume=folder
    )
    assert [cell.verdict for cell in cells] == ["holds", "violated"]
    assert old and set(Path(folder).iterdir()) > old
