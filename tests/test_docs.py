"""The examples in the README, the docs, the docstrings and the notebooks all run."""

import doctest
import importlib
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import axiomatics

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name(path):
    return path.name


def run_session(text):
    """Each `$ command` must print what follows it, if anything does; `...` is any text."""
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


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(py|console)", p.read_text("utf-8"))], ids=name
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


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page_and_the_api_page_every_name():
    readme, api = (page.read_text("utf-8") for page in (PAGES[0], ROOT / "docs/python.md"))
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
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


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=name)
def test_notebooks(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any("text/html" in each for each in shown)
