"""A search without a verdict says how far it came, and what to try next."""

import re
from dataclasses import replace

import pytest

from axiomatics import search
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.engines import choice
from axiomatics.engines.notes import Note
from axiomatics.engines.question import Question
from axiomatics.engines.stopping import best_so_far
from axiomatics.model.checked import NamedRule
from axiomatics.prover.interpreter import run
from axiomatics.supervision.jobs import JobResult


def direct(profile, tau):
    first = profile.scores(profile.parties)
    return [party for party in profile.parties if first[party] >= tau]


def refused_from_two_parties(profile, tau):
    if len(profile.parties) > 1:
        re.fullmatch("1", str(tau))
    return direct(profile, tau)


QUESTION = Question(NamedRule("direct", direct), load_axiom("direct-winners"), "z3", 3, confirm=0)
LINE = rf"test_no_verdict\.py:{direct.__code__.co_firstlineno + 2}"


@pytest.fixture
def reports(monkeypatch):
    """Return each result that a time-out after two parties would give."""
    monkeypatch.setattr(run, "_STEPS_BETWEEN_REPORTS", 10)
    found = []
    assert not choice.answer(QUESTION, report=found.append).notes
    return [each for each in found if each.scope.parties == 2 and each.notes]


def test_a_time_out_names_the_size_the_line_and_what_to_try(reports):
    executing = [each for each in reports if "executing" in each.notes[0]][-1]
    for result, doing in ((executing, "executing the code"), (reports[-1], "solving")):
        assert "There is no counterexample for up to 2 parties" in str(result)
        assert re.search(rf"{doing} .* for 3 parties\. .* cases at {LINE}", result.notes[0])
        assert "--max-parties 2, which was finished; fewer branches" in result.notes[1]


def test_an_interrupted_search_gets_no_advice_about_time(reports):
    result = best_so_far(QUESTION, replace(JobResult(), stopped="interrupted", reports=reports))
    assert Note.NEXT_STEPS.is_among(reports[-1].notes)
    assert result.notes == reports[-1].notes[:1]


def test_a_fallback_search_says_what_it_tried(monkeypatch):
    monkeypatch.setattr(choice, "FALLBACK_SEARCH_PROFILES", 10)
    asked = replace(QUESTION, rule=NamedRule("refused", refused_from_two_parties), engine="auto")
    result = choice.answer(asked, report=lambda _: None)
    assert (result.verdict, result.scope) == ("undecided", (1, None))
    tried = re.search(
        r"nothing in (\d+) elections with up to 3 parties and \d+ voters", str(result)
    )
    assert int(tried[1]) > 10


def test_a_verdict_says_nothing_of_the_random_search():
    assert not search("do", "direct-winners", max_parties=2, confirm=0).notes
