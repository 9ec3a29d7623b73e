"""The examples in the docs, the docstrings and the notebooks run, and what they point to exists."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import axiomatics

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
QUICK_PAGES = {"README.md", "CONTRIBUTING.md", "ballot-files.md", "elections.md", "model.md"}
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name(path):
    return path.name


def run_session(text):
    """Run each `$ command` and compare its output with the lines below it. `...` is any text."""
    for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        words = shlex.split(command)
        arguments = words[words.index("axiomatics") + 1 :]
        printed = subprocess.check_output(
            [sys.executable, "-m", "axiomatics", *arguments],
            encoding="utf-8",
            env={**os.environ, "COLUMNS": "80"},
        )
        assert doctest.OutputChecker().check_output(expected or "...", printed, FLAGS), printed


def prose(path):
    """Return the Markdown of a page or a notebook, without its code blocks."""
    if path.suffix == ".ipynb":
        cells = nbformat.read(path, as_version=4).cells
        return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return BLOCK.sub("", path.read_text("utf-8"))


def anchors(page):
    """Return the anchors that GitHub gives to the headings of a page."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[] if page.name in QUICK_PAGES else [pytest.mark.slow])
        for page in PAGES
        if re.search("```(py|console)", page.read_text("utf-8"))
    ],
    ids=name,
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for number, (language, title, text) in enumerate(BLOCK.findall(page.read_text("utf-8"))):
        if language == "python":
            (path := tmp_path / (title or f"example_{number}.py")).write_text(text, "utf-8")
            exec(compile(text, path, "exec"), names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert (
                not doctest.DocTestRunner(optionflags=FLAGS).run(session, clear_globs=False).failed
            )
            names = session.globs
        elif language == "console":
            run_session(text)


@pytest.mark.parametrize("page", PAGES + NOTEBOOKS, ids=name)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", ["docs/architecture.md", "docs/proofs.md", "CONTRIBUTING.md"])
def test_the_source_paths_that_a_page_names_exist(page):
    """A page may leave out the start of a path, as in `logic/solver.py`."""
    folders = ("axiomatics", "benchmarks", "counterexamples", "docs", "rules", "tests")
    existing = [path for folder in folders for path in (ROOT / folder, *(ROOT / folder).rglob("*"))]
    spelt = [path.as_posix() + ("/" if path.is_dir() else "") for path in existing]
    named = re.findall(r"`(\w[\w/]*(?:/|\.py|\.txt))`", prose(ROOT / page))
    assert named
    assert [each for each in named if not any(path.endswith(f"/{each}") for path in spelt)] == []


def test_the_citation_has_the_version_of_the_package():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f'\nversion: "{version}"\n' in (ROOT / "CITATION.cff").read_text("utf-8")


def test_the_readme_lists_every_page_and_the_api_page_every_name():
    readme, api = (page.read_text("utf-8") for page in (PAGES[0], ROOT / "docs/python.md"))
    assert [p.name for p in PAGES[1:] if f"({p.relative_to(ROOT).as_posix()})" not in readme] == []
    assert [each for each in axiomatics.__all__ if f"`{each}" not in api] == []
    assert all(callable(getattr(axiomatics, each)) for each in axiomatics.__all__)


@pytest.mark.parametrize(
    "path",
    [p for p in sorted(ROOT.glob("axiomatics/**/*.py")) if ">>> " in p.read_text("utf-8")],
    ids=name,
)
def test_docstrings(path):
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    assert not doctest.testmod(importlib.import_module(module), optionflags=FLAGS).failed


@pytest.mark.slow
@pytest.mark.parametrize("path", NOTEBOOKS, ids=name)
def test_notebooks(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any("text/html" in each for each in shown)
