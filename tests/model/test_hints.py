"""The mistakes of a newcomer, and the advice that each gets."""

import copy
import pickle

import pytest

from axiomatics import ArrayProfile, InputError, Profile, compare, explain
from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner
from axiomatics.model.domain import Domain
from axiomatics.rules import do, load_rule

PROFILE = Profile.parse("3: a, 1: b > a, 1: (blank)")


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("profile.ballots", "Use profile.items()"),
        ("profile.candidates", "Use profile.parties"),
        ("profile.score('a')", "Try profile.scores(parties)"),
        ("profile.zzz", "It has: parse, parties, voters, items"),
        ("profile.parties()", "Write .parties without brackets"),
        ("list(profile.items)", "needs its brackets"),
        ("profile.scores()", "See profile.scores(parties)"),
        ("profile.is_feasible({'a'})", "See profile.is_feasible(parties, tau)"),
        ("profile.count('a')", "See profile.count(condition)"),
        ("[profile.count(p) for p in profile.parties]", "See profile.count(condition)"),
        ("[p for p, score in profile.scores({'a'})]", "add .items()"),
        ("profile.scores({'a'}) > tau", "add [party]"),
        ("profile.parties[0].votes", "just its name"),
        ("len(profile.voters)", "The number of voters"),
        ("list(profile)", "Use profile.items()"),
        ("profile[0]", "Use profile.items()"),
        ("profile.parties.remove('a')", "list(profile.parties)"),
        ("profile.parties - {'a'}", "set(profile.parties)"),
        ("[r[0] for r, n in profile.items()]", "short or blank"),
        ("tau.parties", "The profile comes first"),
        ("None", "return set()"),
        ("'a'", "{party}"),
        ("[0]", "names from profile.parties"),
        ("profile.scores(profile.parties)", "Every key of a dict"),
    ],
)
def test_mistakes_in_a_rule(saved, body, advice):
    path = saved(f"def rule(profile, tau):\n    return {body}\n", "mine.py")
    with pytest.raises(InputError) as caught:
        load_rule(f"{path}:rule")(PROFILE, 2)
    assert advice in str(caught.value)


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("return True", 'Return Violation("what went wrong")'),
        ("return Violation('x')", "from axiomatics import Violation"),
        ("pick.party()", "pick has no attribute 'party'. It has: one_of"),
        ("pick.oneof([1])", "Try pick.one_of(options)"),
        ("pick([1])", "pick.one_of(options)"),
        ("pick.voter()", "See pick.voter(profile)"),
        ("pick.voter(profile)[0]", "voter.ranking"),
        ("pick.ballot().prefers('a')", "See voter.prefers(party, other)"),
        ("rule(profile)", "rule(profile, tau)"),
        ("rule(profile, tau).add('a')", "set(outcome)"),
    ],
)
def test_mistakes_in_an_axiom(saved, body, advice):
    path = saved(f"def axiom(rule, profile, tau, pick):\n    {body}\n", "mine.py")
    examiner = Examiner(load_rule("do"), load_axiom(f"{path}:axiom"), Domain())
    with pytest.raises(InputError) as caught:
        list(examiner.findings(Case(PROFILE, 2)))
    assert advice in str(caught.value)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: Profile("2: a > b"), "Profile.parse"),
        (lambda: Profile([["a", "b", "c"]]), "Profile.parse"),
        (lambda: Profile.parse("1: Ash").scores("Ash"), "single party in a set"),
        (lambda: explain(do, PROFILE, "5%"), "number of votes"),
        (lambda: load_rule("mine.rule"), "file.py:function"),
        (lambda: load_rule("mine.py::rule"), "file.py:function"),
    ],
)
def test_mistakes_in_a_call(call, advice):
    with pytest.raises(InputError, match=advice):
        call()


def test_another_error_gets_no_advice(saved):
    path = saved("def rule(profile, tau):\n    return {}['method']\n", "mine.py")
    with pytest.raises(InputError, match=r"KeyError at mine.py:2: 'method'\n"):
        load_rule(f"{path}:rule")(PROFILE, 2)


@pytest.mark.parametrize("profile", [PROFILE, ArrayProfile.of(PROFILE)])
def test_a_missing_attribute_is_still_missing(profile):
    with pytest.raises(AttributeError, match=r"profile\.items\(\)"):
        _ = profile.ballots
    assert not hasattr(profile, "ballots")
    assert "ballots" not in dir(profile)
    assert pickle.loads(pickle.dumps(profile)) == copy.deepcopy(profile) == profile


def test_both_provers_see_it_as_missing():
    def careful(profile, tau):
        try:
            return profile.ballots
        except AttributeError:
            return [] if hasattr(profile, "candidates") else do(profile, tau)

    found = compare(careful, "do", engine="z3", max_parties=2)
    assert (found.verdict, found.confirmed_parties) == ("same", 2)
