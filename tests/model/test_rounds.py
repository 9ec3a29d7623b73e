import pytest
from model.literal_rules import LITERAL_RULES, score
from model.samples import seeded

from axiomatics import Profile, explain, search
from axiomatics.model.checked import BrokenRuleError
from axiomatics.rules import gp, load_rule, maxr, stv

PROFILE = Profile.parse("4: a > b, 3: b, 2: c > b")


def test_stv_has_a_round_for_each_elimination():
    assert str(explain(stv, PROFILE, 4)).splitlines() == [
        "round 1: a 4, b 3, c 2 (below τ: b, c)",
        "round 2: a 4, b 5 (feasible)",
        "selected: {a, b}",
    ]


def test_gp_has_a_round_for_each_set_that_it_tries():
    tried = [(each.scores, each.short) for each in explain(gp, PROFILE, 5).rounds]
    assert tried == [
        ({"a": 4, "b": 3, "c": 2}, ("a", "b", "c")),
        ({"a": 4}, ("a",)),
        ({"b": 9}, ()),
        ({"b": 7, "c": 2}, ("c",)),
    ]


def test_a_users_greedy_rule_shows_its_scores_and_no_steps():
    def beside_b(profile, tau):
        chosen = {"b"}
        for party in "ca":
            if profile.is_feasible(chosen | {party}, tau):
                chosen.add(party)
        return chosen

    assert str(explain(beside_b, PROFILE, 4)).splitlines() == [
        "round 1: b 7, c 2 (below τ: c)",
        "round 2: a 4, b 5 (feasible)",
        "selected: {a, b}",
    ]


def test_an_elimination_rule_with_the_rounds_and_the_name_of_gp_is_not_said_to_try():
    def gp(profile, tau):
        alive = set(profile.parties)
        profile.scores(alive)
        for parties in ("a", "ab", "abc"):
            scores = profile.scores(parties)
        return alive - {min(scores, key=scores.get)}

    mine, built_in = explain(gp, PROFILE, 4), explain("gp", PROFILE, 4)
    assert [each.scores for each in mine.rounds] == [each.scores for each in built_in.rounds]
    assert "so b stays" in str(built_in)
    assert [each.tried for each in mine.rounds] == [None] * 4


def test_only_a_built_in_rule_is_said_to_favour_the_earlier_party():
    def latest(profile, tau):
        return [p for p in profile.parties if profile.is_feasible({p}, tau)][-1:]

    witness = search(latest, "direct-winners", engine="enumerate", confirm=0).witness
    assert str(witness).startswith("Parties a, b (in tie-break order), τ = 1:")


def test_gp_tries_each_party_by_first_places_and_stv_tries_none():
    for sample in seeded(150, "abcd", seed=2):
        profile, tau = sample.profile, sample.tau
        count = explain(gp, profile, tau)
        first, *trials = count.rounds
        order = sorted(profile.parties, key=lambda party: -first.scores[party])
        assert [each.tried for each in count.rounds] == [None, *order]
        assert {each.tried for each in trials if not each.short} == count.outcome
        assert explain("gp+", profile, tau).rounds[:5] == count.rounds
        assert {each.tried for each in explain(stv, profile, tau).rounds} == {None}


def test_no_party_is_said_to_stay_where_the_rule_only_looks():
    def looks(profile, tau):
        profile.scores("a")
        profile.scores("ab")
        return ["b"]

    assert [each.tried for each in explain(looks, PROFILE, 4).rounds] == [None, None]


def test_an_optimising_rule_shows_only_its_best_set():
    assert [each.scores for each in explain(maxr, PROFILE, 5).rounds] == [{"b": 9}]


def test_rounds_on_a_restricted_profile_are_kept():
    def without_a(profile, tau):
        return stv(profile.restrict("bc"), tau)

    rounds = explain(without_a, PROFILE, 5).rounds
    assert [each.scores for each in rounds] == [{"b": 7, "c": 2}, {"b": 9}]


def test_a_rule_that_edits_its_scores_does_not_edit_the_rounds():
    def forgetful(profile, tau):
        profile.scores("a").clear()
        return []

    assert [each.scores for each in explain(forgetful, PROFILE, 1).rounds] == [{"a": 4}]


@pytest.mark.parametrize("name", LITERAL_RULES)
def test_watching_changes_no_outcome_and_shows_true_scores(name):
    rule = load_rule(name)
    for sample in seeded(20, "abcd", seed=6):
        explanation = explain(rule, sample.profile, sample.tau)
        assert explanation.outcome == LITERAL_RULES[name](*sample)
        assert explanation == explain(rule.function, sample.profile, sample.tau)
        for scores in [explanation.scores, *(each.scores for each in explanation.rounds)]:
            assert scores == {party: score(party, scores, sample.voters) for party in scores}


def test_a_loaded_rule_is_still_checked():
    with pytest.raises(BrokenRuleError, match="infeasible"):
        explain(load_rule(lambda profile, tau: profile.parties), PROFILE, 4)
