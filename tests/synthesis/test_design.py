import json
import os
from dataclasses import replace

import pytest

from axiomatics import InputError, Profile, Violation, design, search
from axiomatics.errors import PluginError
from axiomatics.synthesis import candidates, rule_search, sieve
from axiomatics.synthesis import design as designing
from axiomatics.synthesis.conflict_search import SHORT_ATTEMPTS
from axiomatics.synthesis.sieve import Sieve
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.guided.attempt import Attempt


def one_party(rule, profile, tau, pick):
    if len(rule(profile, tau)) > 1:
        return Violation("Several parties are selected.")
    return None


def last_if_feasible(rule, profile, tau, pick):
    """Some rule has this axiom, but none of the grammar does."""
    last = profile.parties[-1]
    if profile.is_feasible({last}, tau) and rule(profile, tau) != {last}:
        return Violation("The last party is not selected alone.")
    return None


def small_outcomes_in_large_elections(rule, profile, tau, pick):
    """No random election of the sieve is large enough to test this."""
    if profile.voters > 1_000 and len(rule(profile, tau)) > 1:
        return Violation("Several parties are selected.")
    return None


def unprovable(rule, profile, tau, pick):
    return Violation("No process.") if os.getpid() < 0 else None


@pytest.fixture
def few_candidates(monkeypatch):
    """Keep the searches that must go through everything short."""
    few = candidates.candidates()[:120]
    for module in (sieve, rule_search, designing):
        monkeypatch.setattr(module, "candidates", lambda: few)
    monkeypatch.setattr(designing, "SHORT_ATTEMPTS", SHORT_ATTEMPTS[:1])
    monkeypatch.setattr(designing, "LONG_ATTEMPTS", ())


def test_a_built_in_rule_is_preferred():
    answer = design("direct-winners")
    assert (answer.verdict, answer.rule.name, answer.notes) == ("found", "do", ())
    assert answer.rule(Profile.parse("2: a > b, 1: b"), 2) == {"a"}


@pytest.mark.slow
def test_a_new_rule_is_proved_for_any_number_of_parties_and_works_as_saved(run, tmp_path):
    names, file = ["direct-winners", "solid-coalitions", "set-maximality"], tmp_path / "found.py"
    result = run("design", *(f"--axiom={each}" for each in names), "--save", file, "--json")
    answer = json.loads(result.stdout)
    assert (answer["verdict"], answer["proof"], answer["axioms_used"]) == ("found", None, None)
    assert [cell["axiom"] for cell in answer["cells"]] == names
    assert all(cell["any_parties"] and cell["confirmed_parties"] for cell in answer["cells"])
    assert file.read_text("utf-8") == answer["rule"]["source"]
    assert answer["rule"]["source"].count("\n") <= 25
    saved = f"{file}:{answer['rule']['name']}"
    assert saved in result.stderr
    for name in names:
        assert search(saved, name, engine="enumerate", max_voters=2).verdict == "holds"
    assert run("elect", "example", "--threshold", "5%", "--rule", saved).exit_code == 0


def test_the_rule_that_selects_nobody_is_pointed_out():
    answer = design(one_party)
    assert answer.rule.name == "nobody"
    assert "always selects nobody" in str(answer)
    assert "weak-efficiency" in str(answer)


@pytest.mark.slow
def test_the_prover_refutes_what_the_sieve_lets_through():
    axioms = [small_outcomes_in_large_elections, "weak-efficiency"]
    survivors = Sieve(designing.load_axioms(axioms)).sift(2).survivors
    assert [candidates.candidates()[each].name for each in survivors.values()] == ["gp"]
    answer = design(axioms, jobs=1)
    assert answer.verdict == "found"
    assert len(answer.rule(Profile.parse("900: a, 900: b"), 1)) == 1


def test_an_impossibility_names_only_the_axioms_that_it_uses(few_candidates):
    answer = design(["homogeneity", one_party, "direct-winners"])
    assert (answer.verdict, answer.rule, answer.cells) == ("impossible", None, ())
    assert answer.to_json()["axioms_used"] == ["one_party", "direct-winners"]
    assert "The proof does not need homogeneity." in str(answer)
    assert answer.to_json()["proof"]["elections"]


@pytest.mark.slow
def test_an_open_answer_says_what_was_searched_and_what_came_nearest(few_candidates):
    answer = design([last_if_feasible, "weak-efficiency"])
    assert (answer.verdict, answer.rule, answer.proof) == ("open", None, None)
    assert "None of our 120 candidate rules" in str(answer)
    assert "With 2 parties, the search went through all elections of" in str(answer)
    (nearest,) = answer.to_json()["nearest"]
    (cell,) = nearest["cells"]
    assert (nearest["name"], cell["axiom"], cell["verdict"]) == (
        "gp",
        "last_if_feasible",
        "violated",
    )
    assert "gp violates last_if_feasible." in str(answer)


def test_an_open_answer_says_what_both_searches_covered(few_candidates, monkeypatch):
    short, long = Attempt("climb", Bounds(3, 2), 10**5, "short"), Attempt("list", Bounds(3, 1))
    monkeypatch.setattr(designing, "SHORT_ATTEMPTS", (short,))
    monkeypatch.setattr(designing, "LONG_ATTEMPTS", (long,))
    monkeypatch.setattr(rule_search.RuleSearch, "nearest", lambda _: [])
    (note,) = (each for each in design(last_if_feasible).notes if "With 3 parties" in each)
    assert "all elections of up to 1 voter; those of up to 2 voters whose ballots rank" in note


@pytest.mark.slow
def test_a_rule_is_not_found_without_a_proof(few_candidates):
    answer = design(unprovable)
    assert answer.verdict == "open"
    assert {cell.verdict for each in answer.nearest for cell in each.cells} == {"undecided"}
    assert "z3 cannot follow this" in str(answer)


@pytest.mark.parametrize("status", ["off", "unfinished"])
def test_a_proof_counts_only_once_the_second_prover_has_finished(status):
    result = search("do", "direct-winners", max_parties=2)
    assert rule_search._is_proof(result)
    unconfirmed = replace(result, confirmation=result.confirmation._replace(status=status))
    assert not rule_search._is_proof(unconfirmed)


def test_the_time_out_ends_an_axiom_that_hangs():
    def hangs(rule, profile, tau, pick):
        while True:
            pass

    answer = design(hangs, timeout=0.3)
    assert answer.verdict == "open"
    assert "ran out" in str(answer)


def test_a_broken_axiom_is_named():
    def crashes(rule, profile, tau, pick):
        return 1 / 0

    with pytest.raises(PluginError, match="axiom crashes raised ZeroDivisionError"):
        design(crashes)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"axioms": "monotonicty"}, "Did you mean monotonicity"),
        ({"axioms": []}, "at least one axiom"),
        ({"axioms": "clones", "timeout": 0}, "positive number of seconds"),
        ({"axioms": "clones", "jobs": 0}, "1 to 256 jobs"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        design(**arguments)


def test_save_never_replaces_a_file(run, saved):
    file = saved("my work", "mine.py")
    result = run("design", "--axiom", "direct-winners", "--save", file)
    assert (result.exit_code, file.read_text()) == (2, "my work")
