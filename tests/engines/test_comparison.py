"""Two rules: a proof that they agree, or the smallest election on which they differ."""

import json
import random

import pytest
from slow_cases import slow_after

from axiomatics import InputError
from axiomatics.engines.comparison import compare
from axiomatics.rules import do, gp, stv


def do_again(profile, tau):
    scores = profile.scores(profile.parties)
    return [party for party in profile.parties if not scores[party] < tau]


def stv_with_other_ties(profile, tau):
    return stv(profile.reorder(reversed(profile.parties)), tau)


def do_in_small_elections(profile, tau):
    return do(profile, tau) if profile.voters < 1000 else set()


def do_with_few_parties(profile, tau):
    return do(profile, tau) if len(profile.parties) < 5 else set()


@pytest.mark.parametrize(
    "other", slow_after(2, ["do", "gp", "maxr", "stv+", stv_with_other_ties, "stv"])
)
def test_z3_against_enumerate(other):
    plain, solved = (
        compare("stv", other, engine=engine, max_parties=3, max_voters=2)
        for engine in ("enumerate", "z3")
    )
    assert (solved.verdict, solved.scope) == (plain.verdict, plain.scope)
    assert solved.witness == plain.witness
    assert (solved.verdict == "same") == (other == "stv")


def test_the_witness_is_the_same_either_way_round():
    one, other = compare("stv", "gp"), compare("gp", "stv")
    assert one.minimal
    assert one.witness.case == other.witness.case
    election = one.witness.profile, one.witness.tau
    assert [each.outcome for each in one.explanations] == [stv(*election), gp(*election)]
    assert stv(*election) != gp(*election)


def test_a_reworded_rule_is_the_same_for_any_number_of_parties():
    steps = []
    result = compare("do", do_again, progress=steps.append)
    assert (result.verdict, result.any_parties) == ("same", True)
    assert "reading at 4 parties" in steps


@pytest.mark.slow
def test_a_difference_beyond_small_elections_is_not_missed():
    assert compare("do", do_in_small_elections, engine="z3").witness.size[:2] == (1, 1000)
    result = compare("do", do_with_few_parties)
    assert (result.verdict, result.scope, result.any_parties) == ("same", (4, None), False)
    assert compare("do", do_with_few_parties, min_parties=5, engine="z3").verdict == "differ"


def test_limits_bind_both_rules():
    result = compare("do", "stv", max_ranks=1, max_parties=3)
    assert result.verdict == "same"
    assert "Limited to: ballots of at most 1 party." in str(result)


@pytest.mark.slow
def test_a_random_search_proves_nothing():
    assert compare("do", do_again, engine="hypothesis", max_parties=1).verdict == "undecided"


def test_both_rules_get_each_tie_break_order():
    def stv_by_name(profile, tau):
        return stv(profile.reorder(sorted(profile.parties, reverse=True)), tau)

    # Reordering the first rule alone would make these two agree.
    assert compare("stv", stv_with_other_ties).witness.tie_proof
    assert compare("stv", stv_by_name).witness.saving_order == ("b", "a")


@pytest.mark.parametrize("engine", ["auto", "enumerate"])
@pytest.mark.parametrize(
    ("broken", "fault"),
    [
        (lambda profile, tau: profile.parties, "returned the infeasible set"),
        (lambda profile, tau: "".join(do(profile, tau)), "not a collection of parties"),
        (lambda profile, tau: None, "not a collection of parties"),
        (lambda profile, tau: do(profile, tau) or profile.parties[9], "raised IndexError"),
    ],
)
def test_a_broken_second_rule_is_named(engine, broken, fault):
    with pytest.raises(InputError, match=f"^rule .*lambda.* {fault}"):
        compare("do", broken, engine=engine)


@pytest.mark.parametrize("engine", ["z3", "enumerate"])
def test_a_random_second_rule_is_never_the_same(engine):
    def moody(profile, tau):
        return do(profile, tau) if random.random() < 2 else set()

    assert compare("do", moody, engine=engine, max_parties=2).verdict == "undecided"


def test_a_second_rule_that_follows_a_sets_order_is_never_the_same():
    def first(profile, tau):
        return [party for party in profile.parties if party in do(profile, tau)][:1]

    def whichever(profile, tau):
        return list(set(do(profile, tau)))[:1]

    assert compare(first, whichever, engine="z3", max_parties=2).verdict == "undecided"


def test_json(run):
    document = json.loads(run("compare", "--rule", "do", "--rule", "stv", "--json").stdout)
    assert (document["rules"], document["verdict"]) == (["do", "stv"], "differ")
    assert (document["scope"]["parties"], document["minimal"]) == (2, True)
    assert document["witness"]["outcomes"] == [[], ["a"]]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--rule", "do", "--expect", "same", "--max-parties", 2], 0, ""),
        (["--rule", "stv", "--expect", "same"], 1, "Expected same, but: do and stv differ."),
        ([], 2, "two rules"),
        (["--rule", "all"], 2, "two rules"),
        (["--rule", "stw"], 2, "Did you mean stv"),
    ],
)
def test_exit_status(run, arguments, status, message):
    done = run("compare", "--rule", "do", *arguments)
    assert done.exit_code == status
    assert message in done.stderr


def test_tie_proof_is_refused():
    with pytest.raises(InputError, match="tie_proof"):
        compare("do", "stv", tie_proof=True)


@pytest.mark.slow
def test_a_method_of_pref_voting_may_be_the_second_rule():
    methods = pytest.importorskip("pref_voting.voting_methods")
    found = compare("gp", methods.plurality, max_voters=3)
    assert (found.verdict, found.domain.limits()) == ("same", ["full rankings", "τ = n"])
