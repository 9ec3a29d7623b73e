"""The benchmarks plant bugs by replacing text, so that text must stay in the prover's source."""

import importlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_each_planted_bug_matches_its_file_once_and_leaves_valid_python(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    changes = importlib.import_module("planted").BUGS.copy()
    changes |= {
        n: bug.change for n, bug in importlib.import_module("false_verdict_bugs").BUGS.items()
    }
    for name, (file, right, wrong) in changes.items():
        source = (ROOT / "axiomatics/prover" / file).read_text("utf-8")
        assert source.count(right) == 1, name
        compile(source.replace(right, wrong), file, "exec")
