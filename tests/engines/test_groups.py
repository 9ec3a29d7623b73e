"""The pick of a group, and the published smallest paradoxes that need it."""

import json

import pytest
from engines.paradoxes import (
    condorcet_loser,
    group_monotonicity,
    group_participation,
    maximin,
    plurality,
)
from slow_cases import slow_after

from axiomatics import (
    ArrayProfile,
    InputError,
    Profile,
    Violation,
    axiom,
    check_election,
    exists,
    replay,
    search,
)

SINGLE_WINNER = {"full_rankings": True, "single_winner": True, "min_parties": 3}


@pytest.mark.parametrize(
    ("rule", "paradox", "size"),
    slow_after(
        1,
        [
            (plurality, condorcet_loser, (3, 7)),
            ("stv", group_monotonicity, (3, 17)),
            ("stv", group_participation, (3, 11)),
            ("stv", "reinforcement", (3, 13)),
            (maximin, condorcet_loser, (4, 9)),
        ],
    ),
)
def test_published_smallest_paradoxes(rule, paradox, size):
    """Brandt, Matthäus and Saile, Minimal voting paradoxes; the figures are second-hand."""
    result = search(rule, paradox, tie_proof=True, **SINGLE_WINNER)
    assert result.witness.size[:2] == size
    assert result.minimal
    assert result.witness.tie_proof


def no_two_gain(rule, profile, tau, pick):
    voter, size = pick.group(profile)
    pick.assume(size > 1)
    after = rule(profile.replace_group(voter, pick.ballot(), size), tau)
    gains = voter.prefers(voter.best(after), voter.best(rule(profile, tau)))
    return Violation("They gain.") if gains else None


def two_groups_cannot_empty_it(rule, profile, tau, pick):
    pick.assume(len(rule(profile, tau)) > 1)
    voter, size = pick.group(profile)
    once = profile.replace_group(voter, (), size)
    voter, size = pick.group(once)
    return None if rule(once.replace_group(voter, (), size), tau) else Violation("Empty.")


def a_group_fits(rule, profile, tau, pick):
    voter, size = pick.group(profile)
    cast = profile.count(lambda ranking: ranking == voter.ranking)
    return None if 1 <= size <= cast else Violation("No such group.")


def supporters_are_not_needed(rule, profile, tau, pick):
    party = pick.one_of(rule(profile, tau))
    voter, size = pick.group(profile.supporters(party, rule(profile, tau)))
    pick.assume(size == 2)
    is_kept = party in rule(profile.replace_group(voter.ranking, (), 2), tau)
    return None if is_kept else Violation("Out.")


@axiom(where=lambda rule, profile, tau, pick: pick.group(profile)[1] < tau)
def small_groups_elect_nobody(rule, profile, tau, pick):
    return Violation("Somebody is in.") if rule(profile, tau) else None


@pytest.mark.slow
@pytest.mark.parametrize(
    "own",
    [
        group_monotonicity,
        group_participation,
        no_two_gain,
        two_groups_cannot_empty_it,
        a_group_fits,
        supporters_are_not_needed,
        small_groups_elect_nobody,
    ],
)
@pytest.mark.parametrize(
    ("rule", "bounds"),
    slow_after(
        1,
        [
            ("do", {"max_parties": 2, "max_voters": 4}),
            ("stv", {"max_parties": 2, "max_voters": 4, "tie_proof": True}),
            ("gp", {"min_parties": 3, "max_parties": 3, "max_voters": 3, "full_rankings": True}),
        ],
    ),
)
def test_z3_against_enumerate(rule, own, bounds):
    plain, solved = (search(rule, own, engine=engine, **bounds) for engine in ("enumerate", "z3"))
    assert solved.stopped == "finished", solved.notes
    assert (solved.verdict, solved.scope) == (plain.verdict, plain.scope)
    assert (solved.witness, solved.premise_met) == (plain.witness, plain.premise_met)


def test_the_random_search_finds_a_group_and_the_witness_names_it(tmp_path):
    result = search("do", no_two_gain, engine="hypothesis")
    assert "2 voters change their ballots from" in str(result)
    (path := tmp_path / "witness.json").write_text(json.dumps(result.to_json()))
    assert {"group": 2} in result.to_json()["witness"]["picks"]
    assert replay(path, axiom=no_two_gain)[0].witness == result.witness


def test_on_one_election():
    profile = Profile.parse("4: a > b > c, 4: b > c > a, 3: c > a > b")
    (result,) = check_election("stv", profile, 11, [group_participation])
    assert result.witness.choices == (("voter", ("b", "c", "a")), ("group", 2))


def test_among_all_rules():
    def never_two(rule, profile, tau, pick):
        return Violation("Two.") if pick.group(profile)[1] == 2 else None

    assert exists([never_two], max_parties=1, max_voters=1).verdict == "possible"
    assert exists([never_two], max_parties=1, max_voters=2).verdict == "impossible"


def ignores_its_group(rule, profile, tau, pick):
    pick.group(profile)


@pytest.mark.slow
def test_no_proof_for_any_number_of_parties():
    result = search("do", ignores_its_group)
    assert (result.verdict, result.any_parties) == ("holds", False)
    assert "it picks a group of voters" in result.notes[0]
    assert search("do", ignores_its_group, max_parties="any").verdict == "undecided"


@pytest.mark.parametrize("engine", ["z3", "enumerate"])
@pytest.mark.parametrize(
    "wrong", [lambda size: size + 1, lambda size: size - 1, lambda size: size / 1, bool]
)
def test_a_group_that_is_not_there_is_the_axioms_fault(engine, wrong):
    def careless(rule, profile, tau, pick):
        voter, size = pick.group(profile)
        profile.replace_group(voter, (), wrong(size))

    with pytest.raises(InputError, match="a group"):
        search("do", careless, engine=engine)


@pytest.mark.parametrize("kind", [lambda profile: profile, ArrayProfile.of])
def test_replace_group(kind):
    profile = kind(Profile.parse("3: a > b, 1: b"))
    assert profile.replace_group(("a", "b"), ("b",), 2) == Profile.parse("1: a > b, 3: b")
    assert profile.replace_group(("a", "b"), ("a", "b"), 3) == profile
