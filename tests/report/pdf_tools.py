"""Running pdflatex and Poppler's tools, for the tests that read what a reader would see."""

import os
import re
import shutil
import subprocess
from functools import cache

import pytest

REQUIRED = "AXIOMATICS_REQUIRE_LATEX"


@cache
def is_installed(name):
    if not name.endswith(".sty"):
        return bool(shutil.which(name))
    return is_installed("kpsewhich") and bool(subprocess.getoutput(f"kpsewhich {name}"))


def require(*names):
    """Skip the test if a program or a package is missing. Fail it if the environment says so."""
    if missing := [each for each in names if not is_installed(each)]:
        end = pytest.fail if os.environ.get(REQUIRED) else pytest.skip
        end(f"{', '.join(missing)} not found: docs/papers.md says what to install")


def stated_preamble(fragments):
    """Return the lines that the comments at the top of the fragments ask for."""
    lines = (line for each in fragments for line in re.findall(r"(?m)^%   (.*)", each))
    return "\n".join(dict.fromkeys(lines))


def compiled(folder, fragments, options="", preamble=None):
    """Input the fragments into one document, check that all fits, and return the PDF's text."""
    require("pdflatex", "pdftotext", "booktabs.sty", "lmodern.sty")
    for number, fragment in enumerate(fragments):
        (folder / f"part{number}.tex").write_text(fragment, "ascii")
    body = "\n".join(rf"\input{{part{number}}}" for number in range(len(fragments)))
    (folder / "paper.tex").write_text(
        f"\\documentclass[{options}]{{article}}\n{preamble or stated_preamble(fragments)}\n"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "paper",
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / "paper.log").read_text("latin-1")
    assert done.returncode == 0, log[-2_000:]
    overfull = re.findall(r"Overfull \\[hv]box \(([\d.]+)pt(.*\n.*)", log)
    assert all(float(excess) <= 1 for excess, _ in overfull), overfull
    assert "Float too large" not in log
    assert "Missing character" not in log
    text = subprocess.check_output(["pdftotext", "-raw", "paper.pdf", "-"], cwd=folder)
    return text.decode()
