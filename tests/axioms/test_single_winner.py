"""Where τ = n, a voter who stays at home leaves the election."""

import pytest

from axiomatics import Profile, Violation, exists, replay, search
from axiomatics.model.domain import Domain

SINGLE_WINNER = {"single_winner": True, "full_rankings": True}
AXIOMS = ["participation", "positive-involvement", "negative-involvement"]


def plurality_loser(profile, tau):
    first = profile.scores(profile.parties)
    party = min(profile.parties, key=first.get)
    return {party} if profile.is_feasible({party}, tau) else set()


def by_last_places(profile, tau):
    """It raises on a blank ballot, and if τ is not the number of voters."""
    assert tau == profile.voters
    return {min(profile.parties, key=lambda party: profile.count(lambda r: r[-1] == party))}


def test_instant_runoff_has_the_no_show_paradox(run, tmp_path):
    limits = "--single-winner", "--full-rankings", "--save", tmp_path
    said = run("search", "--rule", "stv", "--axiom", "participation", *limits).stdout
    assert "One voter, whose ballot is c > b > a, stays at home, τ = 3:" in said
    (result,) = replay(*tmp_path.iterdir())
    assert result.minimal
    assert result.witness.profile == Profile.parse("1: a > b > c, 1: b > a > c, 2: c > b > a")


@pytest.mark.parametrize("engine", ["z3", "enumerate"])
@pytest.mark.parametrize("name", AXIOMS)
def test_the_weakest_party_breaks_each(name, engine):
    result = search(plurality_loser, name, engine=engine, **SINGLE_WINNER)
    assert result.witness.size[:2] == (2, 2)


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["gp", by_last_places])
@pytest.mark.parametrize("name", AXIOMS)
def test_scoring_rules_keep_each(rule, name):
    result = search(rule, name, max_parties=3, **SINGLE_WINNER)
    assert (result.verdict, result.vacuous) == ("holds", False)


@pytest.mark.slow
def test_instant_runoff_keeps_only_positive_involvement():
    verdicts = [search("stv", name, max_parties=3, **SINGLE_WINNER).verdict for name in AXIOMS]
    assert verdicts == ["violated", "holds", "violated"]


def test_questions_about_all_rules_have_the_same_reading():
    def elects_the_weakest(rule, profile, tau, pick):
        return (
            Violation("It differs.")
            if rule(profile, tau) != plurality_loser(profile, tau)
            else None
        )

    bounds = {"max_parties": 2, "max_voters": 2, "domain": Domain(**SINGLE_WINNER)}
    for name in AXIOMS:
        assert exists([name, "weak-efficiency"], **bounds).verdict == "possible"
        assert exists([name, elects_the_weakest], **bounds).verdict == "impossible"
