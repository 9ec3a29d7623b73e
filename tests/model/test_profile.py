import pickle
from fractions import Fraction

import pytest
from model import literal_rules as literal
from model.samples import seeded

from axiomatics import Ballot, InputError, Profile, Reach

PROFILE = Profile.parse("4: a > b > c, 3: b > c, 2: c > a, 1: (blank)", "abcd")


def test_scores_follow_the_tie_break_order_and_list_unranked_parties():
    assert list(PROFILE.scores("dcba").items()) == [("a", 4), ("b", 3), ("c", 2), ("d", 0)]
    assert PROFILE.scores("bc") == {"b": 7, "c": 2}
    assert PROFILE.scores([]) == {}


def test_blank_ballots_are_voters_but_have_no_part_in_a_share():
    assert PROFILE.voters == 10
    assert PROFILE.share("a", "ab") == Fraction(2, 3)


@pytest.mark.parametrize(("party", "selected"), [("c", "ab"), ("d", "ad"), ("d", "d"), ("a", "")])
def test_a_party_without_supporters_has_share_zero(party, selected):
    assert PROFILE.share(party, selected) == 0


def test_scoring_matches_a_count_voter_by_voter():
    for sample in seeded(40, "abcd", seed=4):
        profile, (parties, voters, tau) = sample.profile, sample
        assert profile.voters == len(voters)
        for selected in literal.powerset(parties):
            scores = {party: literal.score(party, selected, voters) for party in selected}
            assert profile.scores(selected) == scores
            assert profile.is_feasible(selected, tau) == literal.feasible(selected, voters, tau)
            assert profile.represented(selected) == sum(scores.values())
            for depth in range(5):
                within = sum(literal.best(v[:depth], selected) is not None for v in voters)
                assert profile.represented(selected, within=depth) == within
            for party, score in scores.items():
                assert profile.supporters(party, selected).voters == score
                assert profile.share(party, selected) == Fraction(score, sum(scores.values()) or 1)


def test_supporters_keep_their_whole_ballots():
    assert PROFILE.supporters("b", "bc") == Profile.parse("4: a > b > c, 3: b > c", "abcd")


def test_count_takes_any_condition():
    assert PROFILE.count(lambda ranking: "c" in ranking[1:]) == 7


def test_reach_counts_each_depth_in_turn_and_can_be_used_again():
    key = Reach(iter([1, 3, 2]))
    assert key(PROFILE, frozenset("c")) == (2, 9, 5)
    assert key(PROFILE, frozenset("a")) == (4, 6, 6)


def test_best_feasible_maximises_any_key_and_breaks_ties_by_the_earliest_party():
    for sample in seeded(40, "abcd", seed=5):
        for worth in (len, lambda chosen: -len(chosen), lambda chosen: len(chosen) % 2):
            expected = max(
                literal.feasible_sets(*sample),
                key=lambda chosen: (worth(chosen), [p in chosen for p in sample.parties]),
            )
            found = sample.profile.best_feasible(sample.tau, lambda _, s, worth=worth: worth(s))
            assert found == expected, sample


def test_outcome_turns_what_a_rule_returns_into_a_set():
    assert PROFILE.outcome(lambda profile, tau: iter(profile.parties[:tau]), 2) == {"a", "b"}


def test_restrict_keeps_the_order_and_the_voters_left_blank():
    assert PROFILE.reorder("dcba").restrict("ad") == Profile({("a",): 6, (): 4}, "da")
    assert PROFILE.restrict([]) == Profile({(): 10}, [])


def test_truncate_merges_ballots_that_become_equal():
    assert Profile.parse("1: a > b, 2: a > c").truncate(1) == Profile({("a",): 3}, "abc")


def test_reorder_skips_other_parties():
    assert PROFILE.reorder("dxcba").parties == ("d", "c", "b", "a")


@pytest.mark.parametrize("wrap", [tuple, Ballot])
def test_replace_moves_one_voter_and_leaves_the_original_alone(wrap):
    profile = Profile.parse("2: a, 1: b")
    assert profile.replace(wrap(("a",)), wrap(("b", "a"))) == Profile.parse("1: a, 1: b, 1: b > a")
    assert profile.replace(wrap(("b",)), wrap(("a",))) == Profile.parse("3: a", "ab")
    assert profile.replace(wrap(("b",)), wrap(("b",))) == profile
    assert profile == Profile.parse("2: a, 1: b")


def test_replace_takes_a_ballot_beside_a_plain_ranking():
    profile, after = Profile.parse("1: a", "ab"), Profile.parse("1: b", "ab")
    assert profile.replace(Ballot(("a",)), ("b",)) == after
    assert profile.replace(("a",), Ballot(("b",))) == after


def test_adding_profiles_adds_their_counts():
    assert Profile.parse("1: a, 2: b") + Profile.parse("3: a", "ab") == Profile.parse("4: a, 2: b")


def test_equal_rankings_merge_and_zero_counts_vanish_but_name_their_parties():
    profile = Profile([(["b"], 1), (("b",), 2), (["a"], 0)])
    assert profile.parties == ("a", "b")
    assert list(profile.items()) == [(("b",), 3)]


def test_equality_ignores_the_order_of_ballots_but_not_that_of_parties():
    one, other = Profile.parse("1: a, 2: b"), Profile.parse("2: b; 1: a")
    assert len({one, other}) == 1
    assert list(one.items()) == list(other.items())
    assert one != one.reorder("ba")
    assert one != Profile.parse("1: a, 3: b")
    assert one != str(one)


def test_a_profile_survives_being_printed_or_pickled():
    assert str(PROFILE) == "1: (blank)\n4: a > b > c\n3: b > c\n2: c > a"
    assert Profile.parse(str(PROFILE), "abcd") == PROFILE
    assert eval(repr(PROFILE)) == PROFILE
    assert pickle.loads(pickle.dumps(PROFILE)) == PROFILE


def test_parse_reads_exact_weights_and_names_with_spaces():
    profile = Profile.parse("0.1: Sea Green>Red\n1/3 : Red; 2.0:")
    assert dict(profile.items()) == {
        ("Sea Green", "Red"): Fraction(1, 10),
        ("Red",): Fraction(1, 3),
        (): 2,
    }
    assert type(dict(profile.items())[()]) is int


@pytest.mark.parametrize("text", ["a > b", "-1: a", "1/0: a", "1: a >", "1: a >> b", "x: a"])
def test_parse_names_the_ballot_that_it_cannot_read(text):
    with pytest.raises(InputError, match=f"cannot read '{text}'"):
        Profile.parse(f"1: a, {text}")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Profile({("a",): 0.5}), "an int or a Fraction"),
        (lambda: Profile({("a",): -1}), "not negative"),
        (lambda: Profile({"ab": 1}), "not the text 'ab'"),
        (lambda: Profile({(1,): 1}), "name is text"),
        (lambda: Profile({("a", "a"): 1}), "appears twice"),
        (lambda: Profile({}, "aa"), "appears twice"),
        (lambda: Profile({("x",): 1}, "ab"), "'x' is not a party"),
        (lambda: PROFILE.scores("ayx"), "'x' is not a party"),
        (lambda: PROFILE.represented("x"), "'x' is not a party"),
        (lambda: PROFILE.supporters("a", "ax"), "'x' is not a party"),
        (lambda: PROFILE.restrict("x"), "'x' is not a party"),
        (lambda: PROFILE.replace((), ("x",)), "'x' is not a party"),
        (lambda: PROFILE.replace((), ("a", "a")), "appears twice"),
        (lambda: PROFILE.replace(("d",), ()), "no voter casts d"),
        (lambda: Profile.parse("1/2: a").replace(("a",), ()), "no voter casts a"),
        (lambda: PROFILE.reorder("abc"), "every party once"),
        (lambda: PROFILE.reorder("aabcd"), "every party once"),
        (lambda: PROFILE + PROFILE.reorder("dcba"), "same parties in order"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_the_notebook_table_escapes_names_and_is_cut_short():
    html = Profile({(f"<{number:02}>",): 1 for number in range(40)})._repr_html_()
    assert "40 voters" in html
    assert "&lt;00&gt;" in html
    assert "<00>" not in html
    assert html.count("<tr>") < 40
    assert "more rankings" in html
    assert "more rankings" not in PROFILE._repr_html_()


def test_a_new_ballot_may_be_an_iterator():
    profile = Profile.parse("1: a > b")
    assert profile.replace(("a", "b"), reversed(profile.parties)) == Profile.parse("1: b > a")
