"""What the second prover makes of the first one's verdicts, true and false."""

import json
from dataclasses import replace

import pytest
from prover.general import reworded
from slow_cases import slow_after

from axiomatics import InputError, Violation, compare, replay, search, table
from axiomatics.clock import Clock, TimeUp
from axiomatics.engines import choice, confirmation
from axiomatics.engines.asking import ask
from axiomatics.engines.result import Confirmation
from axiomatics.engines.vacuity import with_vacuity_noted
from axiomatics.errors import PluginError
from axiomatics.prover.general import proof as general
from axiomatics.prover.proof import BoundedProver
from axiomatics.rules import do

BUG = "This is a bug in our prover"


def answer(rule, name, reports=None, **options):
    """Search in this process, so that the search sees what a test has patched."""
    report = reports.append if reports is not None else lambda _: None
    return choice.answer(ask(rule, name, engine="z3", **options), report=report)


@pytest.fixture
def blind_to(monkeypatch):
    """Make the first prover overlook every counterexample with these numbers of parties."""

    def blind(*counts):
        prove_or_refute = BoundedProver.prove_or_refute

        def overlook(prover, parties):
            if parties not in counts:
                return prove_or_refute(prover, parties)
            return prover._record.proved(parties, None)

        monkeypatch.setattr(BoundedProver, "prove_or_refute", overlook)

    return blind


@pytest.fixture
def proves_anything(monkeypatch):
    proof = general.GeneralProof((), ())
    proof.lines = ("So it is.",)
    monkeypatch.setattr(general, "prove", lambda *_: proof)


def test_a_proof_is_confirmed_and_probed():
    result = search("gp", "set-maximality")
    assert (result.any_parties, result.confirmation) == (True, Confirmation("finished", 3, 9))
    assert result.to_json()["confirmed_parties"] == 3
    assert "confirmed this for up to 3 parties, and spot-checked up to 9." in str(result)


def test_a_smallest_witness_and_a_comparison_are_confirmed():
    assert search("do", "clones").confirmed_parties == 2
    assert compare("do", reworded.do_by_loop, max_parties=3).to_json()["confirmed_parties"] == 3
    assert compare("do", "stv").confirmed_parties == 2


def test_a_random_search_claims_nothing_to_confirm():
    result = search("do", "set-maximality", engine="hypothesis")
    assert (result.confirmation, result.to_json()["confirmed_parties"]) == (None, None)
    assert "onfirmed" not in str(result)


@pytest.mark.slow
def test_confirm_goes_further_or_turns_it_off(run, monkeypatch):
    cell = "--rule", "do", "--axiom", "direct-winners", "--max-parties", 5, "--json"
    assert json.loads(run("search", *cell, "--confirm", 5).stdout)["confirmed_parties"] == 5
    assert json.loads(run("search", *cell).stdout)["confirmation"]["probed_parties"] == 5
    off = search("do", "direct-winners", max_parties=2, confirm=0)
    assert (off.verdict, off.confirmed_parties) == ("holds", None)
    assert "Unconfirmed: --confirm 0" in str(off)
    assert "Unconfirmed: --confirm 0" in str(table("do", "unanimity", max_parties=1, confirm=0))
    monkeypatch.setitem(confirmation.WORK, 2, 1)
    assert answer("stv", "clones", max_parties=3).confirmed_parties == 1
    assert answer("stv", "clones", max_parties=3, confirm=2).confirmed_parties == 3


@pytest.mark.parametrize("confirm", [-1, 7, 1.5, True, "3"])
def test_a_bad_confirm_is_refused(confirm):
    with pytest.raises(InputError, match="confirm takes 0 to 6 parties"):
        search("do", "unanimity", confirm=confirm)


def test_confirm_ends_where_the_paths_do_not(monkeypatch):
    def logs(profile, tau):
        print(f"τ is {tau}")
        return do(profile, tau)

    monkeypatch.setattr("axiomatics.concolic.exploration._FALLBACK_BUDGET", 20_000)
    result = answer(logs, "direct-winners", max_parties=1, confirm=1)
    assert (result.verdict, result.confirmed_parties) == ("holds", None)
    assert "but the code needs the true value of a count" in str(result)
    assert answer(logs, "direct-winners", max_parties=1, max_voters=5).confirmed_parties == 1


def test_a_time_out_leaves_the_verdict_and_says_so(monkeypatch):
    explore = confirmation.explore

    def runs_out(execution, budget):
        if execution.space.party_count == 3:
            raise TimeUp
        return explore(execution, budget)

    monkeypatch.setattr(confirmation, "explore", runs_out)
    reports = []
    result = answer("do", "direct-winners", reports, max_parties=3)
    assert (result.verdict, result.confirmed_parties, result) == ("holds", 2, reports[-1])
    assert "Unconfirmed beyond 2 parties: the time-out came" in str(result)
    assert all("Unconfirmed" in str(each) for each in reports if each.verdict == "holds")


def test_a_false_holds_becomes_its_witness(blind_to):
    blind_to(1, 2, 3)
    assert answer("gp", "threshold-monotonicity", max_parties=3, confirm=0).verdict == "holds"
    reports = []
    result = answer("gp", "threshold-monotonicity", reports, max_parties=3)
    assert (result.verdict, result.minimal, result.scope.parties) == ("violated", False, 0)
    assert (result.witness.size, result.confirmed_parties) == ((2, 3, 5), None)
    assert BUG in str(result)
    first = next(n for n, each in enumerate(reports) if BUG in str(each))
    assert not reports[first].witness
    assert all(each.verdict != "holds" for each in reports[first:])


def test_a_false_minimal_becomes_a_smaller_witness(blind_to):
    blind_to(2)
    false = answer("do", "set-maximality", confirm=0)
    assert (false.minimal, false.witness.size.parties) == (True, 3)
    result = answer("do", "set-maximality")
    assert (result.minimal, result.witness.size.parties) == (False, 2)
    assert BUG in str(result)


def test_a_false_holds_does_not_pass_for_a_question_about_ties(blind_to):
    def favours_the_first(profile, tau):
        return do(profile, tau) & {profile.parties[0]}

    blind_to(1, 2)
    result = answer(favours_the_first, "unanimity", max_parties=2, tie_proof=True)
    assert (result.verdict, result.scope.parties) == ("undecided", 0)


def test_broken_code_that_the_first_prover_missed_is_an_error(blind_to):
    def raises_late(rule, profile, tau, pick):
        assert profile.voters < 50

    blind_to(1)
    with pytest.raises(PluginError, match=r"(?s)raised AssertionError.*τ = \d+ and the ballots 50"):
        answer("do", raises_late, max_parties=1)


def test_a_false_proof_for_any_number_of_parties_becomes_its_witness(proves_anything):
    result = answer(reworded.zips_with_a_range, "direct-winners")
    assert (result.verdict, result.any_parties, result.witness.size) == (
        "violated",
        False,
        (8, 8, 8),
    )
    assert result.scope == (4, None)
    assert BUG in str(result)


@pytest.mark.slow
def test_without_such_a_proof_the_bounded_result_stands_with_a_warning():
    rule = reworded.counts_the_parties
    result = search(rule, "direct-winners")
    assert (result.verdict, result.scope) == ("holds", (4, None))
    assert result.headline.endswith("direct-winners, but not for every number of parties.")
    assert result.notes[-1].startswith("It is false for 9 parties, with τ = 1 and the ballots 1: ")
    result = search(rule, "direct-winners", max_parties="any")
    assert (result.verdict, result.witness.size.parties, result.notes) == ("violated", 9, ())
    assert compare("do", rule, max_parties="any").witness.size == (9, 1, 1)


@pytest.mark.slow
def test_a_rule_that_breaks_with_many_parties_loses_only_that_proof(proves_anything):
    result = answer(reworded.raises_with_many, "direct-winners")
    assert (result.verdict, result.any_parties, result.confirmed_parties) == ("holds", False, 3)
    assert "raised AssertionError" in result.notes[0]
    assert BUG in result.notes[1]
    assert answer(reworded.raises_with_many, "unanimity", max_parties="any").verdict == "undecided"


def test_what_was_confirmed_is_saved(run, tmp_path):
    run("search", "--rule", "do", "--axiom", "clones", "--save", tmp_path)
    (file,) = tmp_path.iterdir()
    assert replay(file)[0].confirmation == Confirmation("finished", 2, 2)
    assert replay(file, rule=reworded.do_by_loop)[0].confirmation is None
    file.write_text(file.read_text().replace('"confirmed_parties": 2', '"confirmed_parties": "2"'))
    with pytest.raises(InputError, match='"confirmation" has the wrong type'):
        replay(file)


def test_a_resumed_run_confirms_what_an_earlier_one_did_not(tmp_path):
    for confirm, parties in [(0, None), (None, 2)]:
        cells = table("do", "unanimity", max_parties=2, resume=tmp_path, confirm=confirm, jobs=1)
        assert cells["do", "unanimity"].confirmed_parties == parties


@pytest.mark.slow
def test_a_question_that_no_rule_could_fail_says_so():
    def stays_at_home(rule, profile, tau, pick):
        voter = pick.voter(profile)
        at_home = voter.best(rule(profile.replace(voter, ()), tau))
        if voter.prefers(at_home, voter.best(rule(profile, tau))):
            return Violation("She gains.")
        return None

    empty = search("do", stays_at_home, single_winner=True, max_parties=2)
    assert (empty.verdict, empty.premise_met, empty.to_json()["vacuous"]) == ("holds", True, True)
    assert "but only vacuously" in empty.headline
    assert "no rule at all could break the axiom with up to 2 parties." in str(empty)
    assert not search("do", stays_at_home, max_parties=2).vacuous
    assert "The question seems empty" in str(search("do", stays_at_home, single_winner=True))


@pytest.mark.slow
def test_an_axiom_that_only_many_parties_could_break_is_no_empty_question():
    def has_few_winners(rule, profile, tau, pick):
        return Violation("Too many.") if len(rule(profile, tau)) > 5 else None

    proved = replace(search("do", "unanimity", max_parties=4, confirm=0), proof=("So it is.",))
    question = ask("do", has_few_winners)
    assert with_vacuity_noted(question, proved, Clock()) == proved
    assert with_vacuity_noted(question, replace(proved, proof=()), Clock()).notes


@pytest.mark.parametrize(
    ("name", "limits"),
    slow_after(
        1,
        [
            ("threshold-monotonicity", {"single_winner": True}),
            ("later-no-harm", {"full_rankings": True}),
            ("negative-involvement", {"full_rankings": True}),
            ("later-no-help", {"max_ranks": 1}),
        ],
    ),
)
def test_a_question_whose_premise_is_never_met_is_vacuous(name, limits):
    result = search("stv", name, max_parties=3, **limits)
    assert (result.verdict, result.premise_met, result.vacuous) == ("holds", False, True)
    assert "premise was never met" in str(result)
