"""A bug planted in the first check of `forced` or `implied` must not reach the user."""

import pytest

from axiomatics.clock import TimeUp
from axiomatics.errors import PluginError
from axiomatics.rules import do
from axiomatics.theory import forcing, implication
from axiomatics.theory.questions import forces, implies
from axiomatics.theory.recheck import Recheck
from axiomatics.theory.unknown_rule import Row

SMALL = {"max_parties": 2, "max_voters": 2}


def do_without_b(profile, tau):
    return do(profile, tau) - {"b"}


def test_a_wrong_encoding_of_feasibility_is_caught(monkeypatch):
    def too_strict(row):
        return ((literal,) for party, literal in row.selects.items() if party not in row.guess)

    assert forces("direct-winners", "do", **SMALL).verdict == "not forced"
    monkeypatch.setattr(Row, "infeasible", too_strict)
    with pytest.raises(PluginError, match="failed its second check"):
        forces("direct-winners", "do", **SMALL)


def test_an_overlooked_counterexample_is_caught(monkeypatch):
    assert implies("direct-winners", "set-maximality", **SMALL).verdict == "not implied"
    monkeypatch.setattr(implication, "_suspects", lambda *_: {})
    with pytest.raises(PluginError, match="failed its second check"):
        implies("direct-winners", "set-maximality", **SMALL)


def test_a_wrong_use_of_symmetry_is_caught(monkeypatch):
    monkeypatch.setattr(forcing, "_is_redundant", lambda _, each: "b" in each.profile.parties)
    with pytest.raises(PluginError, match="failed its second check"):
        forces("direct-winners", do_without_b, max_parties=2, max_voters=1)


def test_a_second_check_that_does_not_finish_is_reported(monkeypatch):
    def too_slow(*_):
        raise TimeUp

    assert not implies("set-maximality", "weak-efficiency", **SMALL).notes
    monkeypatch.setattr(Recheck, "excludes", too_slow)
    answer = implies("set-maximality", "weak-efficiency", **SMALL)
    assert answer.verdict == "implied"
    assert "second check of this answer did not finish" in str(answer)
