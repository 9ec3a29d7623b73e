"""What gets a proof for any number of parties, and what must not."""

import json
import os
import subprocess
import sys
from functools import cache

import pytest
from prover.alone import search
from prover.general import reworded, styles
from prover.samples import natural_rules
from prover.second_solver import second_opinion
from slow_cases import slow_after, slow_except

from axiomatics import InputError, Violation, axiom, replay, table
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.clock import Clock
from axiomatics.engines.asking import ask
from axiomatics.engines.choice import answer
from axiomatics.paper.table import AXIOMS
from axiomatics.prover.general import facts, proof, terms
from axiomatics.prover.general.effort import SMALL_EFFORT
from axiomatics.prover.proof import BoundedProver
from axiomatics.prover.refusals import Unsupported
from axiomatics.rules import do, load_rule

RULES = ["do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+"]
OF_DO = ["direct-winners", "threshold-monotonicity", "reinforcement", "monotonicity"]
OF_STV = [
    "direct-winners",
    "solid-coalitions",
    "threshold-monotonicity",
    "losing-parties",
    "clones",
]
OF_GP = ["set-maximality", "direct-winners"]
TRUE_CELLS = [
    *(("do", each) for each in [*OF_DO, "share-sp-safe-top-two", "share-sp-representative-first"]),
    *(("stv", each) for each in OF_STV),
    *(("gp", each) for each in OF_GP),
]
OUTSIDE_THE_TABLE = ["weak-efficiency", "local-stability", "unrepresented-voters"]
PAPER = [*AXIOMS, *OUTSIDE_THE_TABLE, "representative-sp", "share-sp", "unanimity"]
OF_PLUS = ["direct-winners", "weak-efficiency", "unrepresented-voters", "unanimity"]
KEPT_UP_TO_FOUR_PARTIES = {
    *TRUE_CELLS,
    *((rule, "unanimity") for rule in ("do", "stv", "gp", "maxp")),
    *((rule, "weak-efficiency") for rule in ("gp", "maxp", "maxr")),
    *((rule, "set-maximality") for rule in ("maxp", "maxr")),
    *((rule, each) for rule in ("do+", "stv+", "gp+") for each in OF_PLUS),
}
BROKEN_FROM_FOUR_PARTIES = [("stv+", "solid-coalitions"), ("stv+", "clones")]


@cache
def proof_of(rule, name, effort=proof.EFFORT):
    try:
        return proof.prove(load_rule(rule).function, load_axiom(name), Clock(), effort)
    except Unsupported:
        return None


@pytest.mark.parametrize(("rule", "name"), slow_after(3, TRUE_CELLS))
def test_each_true_cell_is_proved_with_nothing_assumed(rule, name):
    assert proof_of(rule, name).assumed == ()


@pytest.mark.parametrize(("rule", "name"), TRUE_CELLS)
def test_the_facts_of_a_proof_do_not_contradict_each_other(rule, name):
    for derivation in proof_of(rule, name).derivations:
        derivation.effort.left = proof.EFFORT
        assert not derivation.is_contradictory(SMALL_EFFORT)


def has_negative_scores(scores, voters):
    return terms.less(scores.total, terms.ZERO)


def has_four_parties_at_most(scores, voters):
    some = [terms.constant("party") for _ in range(4)]
    return terms.every(lambda c: terms.disjunction(*(terms.equality(c, each) for each in some)))


@pytest.mark.parametrize(
    ("rule", "wrong"),
    [*((r, has_negative_scores) for r in ("do", "stv", "gp")), ("do", has_four_parties_at_most)],
)
def test_a_wrong_fact_that_leaves_no_large_election_gives_no_proof(rule, wrong, monkeypatch):
    right = facts.are_bounded
    monkeypatch.setattr(facts, "are_bounded", lambda *a: terms.conjunction(right(*a), wrong(*a)))
    with pytest.raises(Unsupported, match="assumptions contradict each other"):
        proof.prove(load_rule(rule).function, load_axiom("direct-winners"), Clock())


def test_a_premise_that_no_election_meets_gives_no_proof():
    def has_extra_votes(rule, profile, tau, pick):
        return profile.represented(profile.parties) > profile.voters

    @axiom(where=has_extra_votes)
    def never(rule, profile, tau, pick):
        return Violation("Always.")

    with pytest.raises(Unsupported, match="assumptions contradict each other"):
        proof.prove(load_rule("do").function, load_axiom(never), Clock())


def test_a_failure_that_the_facts_alone_rule_out_is_no_contradiction():
    def has_no_extra_votes(rule, profile, tau, pick):
        party = pick.one_of(rule(profile, tau))
        return Violation("It has.") if profile.represented({party}) > profile.voters else None

    assert proof_of("stv", has_no_extra_votes).assumed == ()


@pytest.mark.slow
def test_cvc5_refutes_the_steps_that_it_can_and_none_has_a_model(tmp_path):
    for number, cell in enumerate(TRUE_CELLS):
        proof_of(*cell).write(tmp_path / str(number))
    said = [
        second_opinion(path.read_text(), quantified=True) for path in sorted(tmp_path.glob("*/*"))
    ]
    assert "sat" not in said
    assert said.count("unsat") >= 0.9 * len(said)


@pytest.mark.parametrize("rule", slow_except(["do"], RULES))
def test_no_failing_cell_is_proved(rule):
    """With AXIOMATICS_THOROUGH set, each gets the whole effort, which takes minutes."""
    effort = proof.EFFORT if os.environ.get("AXIOMATICS_THOROUGH") else 300_000
    failing = [name for name in PAPER if (rule, name) not in KEPT_UP_TO_FOUR_PARTIES]
    assert [name for name in failing if proof_of(rule, name, effort)] == []


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "name"), BROKEN_FROM_FOUR_PARTIES)
def test_nor_is_one_that_first_fails_at_four_parties(rule, name):
    assert not proof_of(rule, name)


def rules_named(prefix):
    return [rule for name, rule in vars(reworded).items() if name.startswith(prefix)]


REWORDED = [
    *((rule, name) for rule in rules_named("do_") for name in OF_DO),
    *((rule, name) for rule in rules_named("stv_") for name in OF_STV[:3]),
    *((rule, name) for rule in rules_named("gp_") for name in OF_GP),
    (reworded.stv_with_break, "losing-parties"),
    (reworded.runner_up, "weak-efficiency"),
    (reworded.runner_up, "direct-winners"),
]
QUICK_REWORDED = [
    (rule, "direct-winners") for rule in [*rules_named("do_"), reworded.stv_with_break]
]


@pytest.mark.parametrize(("rule", "name"), slow_except(QUICK_REWORDED, REWORDED))
def test_other_wordings_are_proved(rule, name):
    assert proof_of(rule, name).assumed == ()


@pytest.mark.parametrize("name", ["borda_greedy", "copeland_greedy", "schulze", "dowdall"])
def test_a_greedy_rule_is_set_maximal_whatever_its_key(name):
    (assumed,) = proof_of(getattr(natural_rules, name), "set-maximality").assumed
    assert "opaque" in assumed


@pytest.mark.slow
@pytest.mark.parametrize("rule", reworded.WRONG_WITH_MANY)
def test_a_rule_that_goes_wrong_only_with_many_parties_is_not_proved(rule):
    assert search(rule, "direct-winners", engine="z3", max_parties=2).verdict == "holds"
    assert not proof_of(rule, "direct-winners")


def test_an_axiom_that_fails_only_with_many_parties_is_not_proved():
    def has_few_winners(rule, profile, tau, pick):
        return Violation("Too many.") if len(rule(profile, tau)) > 6 else None

    def is_small(rule, profile, tau, pick):
        return len(profile.parties) > 6 and pick.one_of(profile.parties) in rule(profile, tau)

    @axiom(where=is_small)
    def never(rule, profile, tau, pick):
        return Violation("Always.")

    assert not proof_of("do", has_few_winners)
    assert not proof_of("do", never)


BEYOND_THE_TABLE = [
    *((rule, name) for name in ("set-maximality", "weak-efficiency") for rule in ("maxp", "maxr")),
    *(("maxp", "unanimity"), ("maxr", "candidacy"), ("maxr", "later-no-help")),
    *(("do", "later-no-harm"), ("do", "later-no-help"), ("do+", "weak-efficiency")),
    *((rule, "homogeneity") for rule in ("maxp", "gp", "stv+")),
    ("stv", "later-no-harm"),
]


@pytest.mark.parametrize(("rule", "name"), slow_after(5, BEYOND_THE_TABLE))
def test_cells_beyond_the_table_are_proved(rule, name):
    assert all("local_search.py" in each for each in proof_of(rule, name).assumed)


STYLED = [(rule, name) for rule, names in styles.KEEPS.items() for name in names]


@pytest.mark.parametrize(("rule", "name"), slow_after(4, STYLED))
def test_further_styles_are_proved(rule, name):
    assert all("recursion" in each for each in proof_of(rule, name).assumed)


def test_a_recursion_is_assumed_to_stay_within_the_limit():
    (assumed,) = proof_of(styles.stv_by_recursion, "direct-winners").assumed
    assert "Python's limit" in assumed


def by_a_sum(profile, tau):
    doubled = sum(2 * score for score in profile.scores(profile.parties).values())
    return set() if doubled < tau else do(profile, tau)


@pytest.mark.parametrize(
    ("rule", "name", "effort", "said"),
    [
        (
            "do",
            "weak-efficiency",
            proof.EFFORT,
            "^the facts about scores do not show that there is",
        ),
        ("gp", "set-maximality", 300_000, "loop at gp.py:8 did not show within its effort limit"),
        (by_a_sum, "unanimity", proof.EFFORT, "no model of the sum at test_proofs.py"),
        (reworded.zips_with_a_range, "unanimity", proof.EFFORT, "at reworded.py:.*not modelled"),
    ],
)
def test_a_failed_proof_says_what_stopped_it(rule, name, effort, said):
    with pytest.raises(Unsupported, match=said):
        proof.prove(load_rule(rule).function, load_axiom(name), Clock(), effort)


@pytest.mark.slow
@pytest.mark.parametrize(("rule", "name"), TRUE_CELLS)
def test_the_proof_for_four_parties_that_the_table_skips_goes_through(rule, name):
    result = search(rule, name, engine="z3", max_parties=4)
    assert (result.verdict, result.scope, result.any_parties) == ("holds", (4, None), False)


@pytest.mark.parametrize(
    ("rule", "name", "options", "most"),
    [
        ("do", "direct-winners", {}, 3),
        ("do", "direct-winners", {"timeout": 600}, 4),
        (lambda profile, tau: do(profile, tau), "direct-winners", {}, 4),
        pytest.param("do+", "direct-winners", {}, 4, marks=pytest.mark.slow),
    ],
)
def test_only_built_in_code_with_a_full_general_proof_skips_four_parties(
    rule, name, options, most, monkeypatch
):
    tried, real = [], BoundedProver.prove_or_refute
    monkeypatch.setattr(
        BoundedProver, "prove_or_refute", lambda p, n: tried.append(n) or real(p, n)
    )
    result = answer(ask(rule, name, engine="z3", confirm=0, **options), report=lambda _: None)
    assert (result.any_parties, result.scope, max(tried)) == (True, (4, None), most)


def test_a_loop_that_is_not_shown_to_end_is_said_to_be_assumed():
    (assumed,) = proof_of("do+", "unrepresented-voters").assumed
    assert "local_search.py" in assumed
    assert "ends" in assumed


@pytest.mark.slow
def test_the_result_has_the_proof_in_words_and_keeps_it_when_saved(tmp_path):
    result = search("gp", "set-maximality", smtlib=tmp_path / "queries")
    assert (result.any_parties, result.scope, result.notes) == (True, (4, None), ())
    assert "any number of parties and voters" in str(result)
    assert "Claim 1. For all t ≤ m, S_t is feasible." in str(result)
    assert any("(step)" in each.read_text() for each in tmp_path.glob("queries/any-parties-*"))
    (path := tmp_path / "saved.json").write_text(json.dumps(result.to_json()))
    assert replay(path)[0].proof == result.proof
    assert (
        "is the value of <code>selected</code>" in table("gp", "set-maximality", jobs=1).to_html()
    )


def test_without_a_proof_the_bounded_result_stands_unless_any_was_asked_for():
    usual = search(reworded.counts_the_parties, "direct-winners")
    assert (usual.verdict, usual.any_parties, usual.stopped) == ("holds", False, "finished")
    assert usual.notes[0].startswith("No proof for any number of parties")
    strict = search(reworded.counts_the_parties, "direct-winners", max_parties="any")
    assert (strict.verdict, strict.scope) == ("undecided", (4, None))
    assert not search("do", "direct-winners", max_parties=4).any_parties


def test_any_number_of_parties_needs_the_solver(run):
    with pytest.raises(InputError, match="needs z3"):
        search("do", "unanimity", max_parties="any", engine="enumerate")
    said = run("search", "--rule", "do", "--axiom", "unanimity", "--max-parties", "any", "--json")
    assert json.loads(said.stdout)["any_parties"] is True


@pytest.mark.slow
def test_every_process_sends_z3_the_same_queries(tmp_path):
    texts = []
    for seed in "12":
        command = "search --rule stv --axiom threshold-monotonicity --engine z3 --smtlib"
        subprocess.run(
            [sys.executable, "-m", "axiomatics", *command.split(), tmp_path / seed],
            env={**os.environ, "PYTHONHASHSEED": seed},
            check=True,
            capture_output=True,
        )
        texts.append([each.read_text() for each in sorted(tmp_path.glob(f"{seed}/any-*"))])
    assert texts[0] == texts[1] != []
