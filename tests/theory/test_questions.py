import os
import re
import subprocess
import sys
import time

import pytest

from axiomatics.axioms import Violation, axiom
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Profile
from axiomatics.model.domain import Domain
from axiomatics.rules import do
from axiomatics.theory.inquiry import Inquiry
from axiomatics.theory.questions import exists, forces, implies

SMALL = {"max_parties": 2, "max_voters": 2}


def one_party_at_most(rule, profile, tau, pick):
    return Violation("Two parties are selected.") if len(rule(profile, tau)) > 1 else None


def b_never_wins(rule, profile, tau, pick):
    return Violation("b is selected.") if "b" in rule(profile, tau) else None


def blank_ballots_change_nothing(rule, profile, tau, pick):
    try:
        after = rule(profile + Profile({(): 1}, profile.parties), tau)
    except Exception:
        return Violation("The rule crashed.")
    return None if after == rule(profile, tau) else Violation("A blank ballot matters.")


def test_an_axiom_of_ones_own_clashes_with_direct_winners():
    answer = exists([one_party_at_most, "direct-winners"], **SMALL)
    assert answer.verdict == "impossible"
    assert "Two parties are selected." in str(answer)
    assert exists([one_party_at_most, "weak-efficiency"], **SMALL).verdict == "possible"


def test_an_axiom_that_names_a_party_is_not_taken_as_symmetric():
    answer = implies([], b_never_wins, max_parties=2, max_voters=1, domain=Domain(max_ranks=1))
    assert answer.verdict == "not implied"
    assert "b" in answer.table(*answer.witness[0])


def test_a_rule_that_names_a_party_is_not_taken_as_symmetric():
    def do_without_b(profile, tau):
        return do(profile, tau) - {"b"}

    limits = {"max_parties": 2, "max_voters": 1}
    assert forces("direct-winners", "do", **limits).verdict == "forced"
    assert forces("direct-winners", do_without_b, **limits).verdict == "not forced"


def test_instances_that_leave_the_bounds_are_left_out_and_reported():
    answer = exists([blank_ballots_change_nothing, "direct-winners"], **SMALL)
    assert answer.verdict == "possible"
    assert "blank_ballots_change_nothing ask about elections outside" in str(answer)
    assert "outside" not in str(exists(["losing-parties", "reinforcement"], **SMALL))


def test_a_premise_that_leaves_the_bounds_demands_nothing():
    def with_more_voters(rule, profile, tau, pick):
        return not rule(profile + profile + profile, tau)

    @axiom(where=with_more_voters)
    def hopeless(rule, profile, tau, pick):
        return Violation("Nothing would do.")

    assert exists(hopeless, **SMALL).verdict == "possible"


def test_options_may_depend_on_the_outcome():
    def winners_are_first_somewhere(rule, profile, tau, pick):
        party = pick.one_of(p for p in profile.parties if p in rule(profile, tau))
        return None if profile.scores(profile.parties)[party] >= tau else Violation("Not direct.")

    assert (
        forces([winners_are_first_somewhere, "direct-winners"], "do", **SMALL).verdict == "forced"
    )


def test_possible_says_how_far_it_holds():
    answer = exists(["set-maximality", "monotonicity"], **SMALL)
    assert "up to 2 parties and 2 voters" in answer.summary
    assert "within these bounds only" in str(answer)
    assert len(answer.to_json()["table"]["rows"]) == answer.bounds.count_elections()


def test_do_is_forced_only_with_room():
    axioms, limits = ["direct-winners", "reinforcement"], {**SMALL, "domain": Domain(True)}
    cramped = forces(axioms, "do", **limits)
    assert cramped.verdict == "not forced"
    assert cramped.table(*cramped.witness[0]) != do(*cramped.witness[0])
    assert forces(axioms, "do", room=3, **limits).verdict == "forced"


def test_expensive_axioms_force_a_rule_without_the_whole_room(monkeypatch):
    monkeypatch.setattr("axiomatics.theory.rule_space.FEW_RUNS", 1)
    assert forces(["direct-winners", "reinforcement"], "do", room=100, **SMALL).verdict == "forced"


def test_stv_is_forced_only_on_generic_profiles():
    axioms = ["direct-winners", "losing-parties"]
    assert forces(axioms, "stv", **SMALL).verdict == "not forced"
    assert forces(axioms, "stv", generic=True, **SMALL).verdict == "forced"


def test_bounds_that_say_little_are_pointed_out():
    axioms = ["direct-winners", "losing-parties"]
    answer = forces(axioms, "stv", generic=True, max_parties=3, max_voters=2)
    assert "None of them has more than 2 parties" in str(answer)
    assert "too small" in str(implies("unanimity", "clones", max_parties=1, max_voters=2))


def test_contradictory_axioms_force_and_imply_nothing_of_interest():
    axioms = ["representative-sp", "unanimity"]
    for answer in forces(axioms, "do", **SMALL), implies(axioms, "clones", **SMALL):
        assert answer.verdict == "vacuous"
        assert answer.proof.minimal


def test_room_that_does_not_fit_leaves_a_no_undecided():
    answer = forces("direct-winners", "do", room=100, **SMALL)
    assert answer.verdict == "undecided"
    assert "fit in memory" in answer.summary


@pytest.mark.parametrize(
    "ask",
    [
        lambda **limits: exists("share-sp", **limits),
        lambda **limits: forces("share-sp", "do", **limits),
        lambda **limits: implies("share-sp", "clones", **limits),
    ],
)
def test_a_time_out_is_undecided(ask):
    answer = ask(max_parties=3, max_voters=4, timeout=0.05)
    assert (answer.verdict, answer.table, answer.proof) == ("undecided", None, None)
    assert "time ran out" in answer.summary


def test_an_infinite_time_out_is_no_limit():
    limits = {"max_parties": 2, "max_voters": 1, "timeout": float("inf")}
    assert exists("direct-winners", **limits).verdict == "possible"
    assert forces("direct-winners", "do", **limits).verdict == "forced"
    assert implies("set-maximality", "weak-efficiency", **limits).verdict == "implied"


def test_a_time_out_stops_an_axiom_that_never_returns():
    def sleepy(rule, profile, tau, pick):
        time.sleep(60)

    assert exists(sleepy, timeout=0.01, **SMALL).verdict == "undecided"


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"max_parties": 4, "max_voters": 4}, "make 3,481,250 elections"),
        ({"max_parties": 26, "max_voters": 1000}, r"about 10\^"),
        ({"max_parties": 2, "max_voters": 14}, "pairs of elections"),
        ({"max_parties": 0, "max_voters": 1}, "number of parties"),
        ({"max_parties": 2, "max_voters": 2.5}, "number of voters"),
        ({**SMALL, "tau": 3}, "τ must be"),
        ({**SMALL, "timeout": float("nan")}, "time-out"),
        ({**SMALL, "timeout": 0}, "time-out"),
        ({**SMALL, "timeout": "5"}, "time-out"),
    ],
)
def test_bad_bounds_are_refused(limits, message):
    with pytest.raises(InputError, match=message):
        implies("reinforcement", "unanimity", **limits)
    if "elections" in message or "10" in message:
        answer = exists("reinforcement", timeout=0.1, **limits)
        assert answer.verdict == "undecided"
        assert re.search(message, str(answer))
    else:
        with pytest.raises(InputError, match=message):
            exists("reinforcement", **limits)


def test_an_axiom_that_crashes_is_named():
    def careless(rule, profile, tau, pick):
        return 1 / len(rule(profile, tau)) and None

    with pytest.raises(PluginError, match="axiom careless raised ZeroDivisionError"):
        exists(careless, **SMALL)


@pytest.mark.parametrize("fails_at_first", [True, False])
def test_an_axiom_that_keeps_state_gets_no_verdict(fails_at_first, monkeypatch):
    checking = []
    for second_check in ("refutation", "checked_table"):
        original = getattr(Inquiry, second_check)
        monkeypatch.setattr(
            Inquiry, second_check, lambda *given, run=original: checking.append(1) or run(*given)
        )

    def fickle(rule, profile, tau, pick):
        return Violation("Today it fails.") if bool(checking) != fails_at_first else None

    with pytest.raises(PluginError, match="failed its second check"):
        exists(fickle, **SMALL)


@pytest.mark.slow
def test_the_answer_does_not_depend_on_the_hash_seed():
    script = (
        "from axiomatics.theory.questions import exists\n"
        "for axioms in ['share-sp', 'unanimity'], ['set-maximality', 'losing-parties']:\n"
        "    print(ascii(exists(axioms, max_parties=2, max_voters=3).to_json()))"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | seed)
        for seed in ({"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2"})
    }
    assert len(outputs) == 1
