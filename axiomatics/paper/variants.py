"""Variants of GP's two strategyproofness cells, with another premise or another kind of gain.

They are ordinary axioms, as in `--axiom axiomatics.paper.variants:vote_for_the_gain`.
"""

from itertools import combinations

from axiomatics.axioms.strategyproofness import (
    at_most_one_risky,
    better_representative,
    larger_share,
    representative_sp,
)
from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.model import Ballot, Profile, Votes


def one_risky_for_all(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    """Of any two parties, there is one whose fate no voter can change."""
    selected = rule(profile, tau)
    return any(
        (party in rule(profile.replace(pick.voter(profile), pick.ballot()), tau))
        == (party in selected)
        for party in pick.one_of(combinations(profile.parties, 2))
    )


@axiom(where=one_risky_for_all)
def same_risky_party(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Representative-strategyproof where all voters together have at most one risky party."""
    return representative_sp(rule, profile, tau, pick)


@axiom(where=at_most_one_risky)
def vote_for_the_gain(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """With one risky party, no voter gains a party by a misreport that is counted for it."""
    voter, report = pick.voter(profile), pick.ballot()
    party = pick.one_of(profile.parties)
    before, after = rule(profile, tau), rule(profile.replace(voter, report), tau)
    # The premise already says that no second party changes. Saying it here shortens the proof.
    pick.assume(all((p in before) == (p in after) for p in profile.parties if p != party))
    if voter.prefers(party, voter.best(before)) and report.best(after) == party:
        return Violation(f"The voter's misreport is counted for {party}, and brings it in.")
    return None


@axiom(where=at_most_one_risky)
def only_direct_winners_selected(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Representative-strategyproof with one risky party, if all winners are direct winners."""
    first = profile.scores(profile.parties)
    pick.assume(all(first[party] >= tau for party in rule(profile, tau)))
    return representative_sp(rule, profile, tau, pick)


def share_alone(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Ranking her representative first does not lift its share. Other gains do not count."""
    voter, report = _pick_promotion(rule, profile, tau, pick)
    return larger_share(rule, profile, tau, voter, report)


def representative_alone(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Ranking her representative first gets a voter no better one. Shares do not count."""
    voter, report = _pick_promotion(rule, profile, tau, pick)
    return better_representative(rule, profile, tau, voter, report)


def rest_of_ballot_kept(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Share-strategyproof against moving the representative to the top, and nothing else."""
    voter = pick.voter(profile)
    party = pick.one_of(profile.parties)
    pick.assume(voter.best(rule(profile, tau)) == party)
    report = pick.change(voter, lambda ranking: [(party, *(p for p in ranking if p != party))])
    misreport = rule, profile, tau, voter, report
    return larger_share(*misreport) or better_representative(*misreport)


def direct_winner_first(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Share-strategyproof against ranking the representative first, if it is a direct winner."""
    voter, report = _pick_promotion(rule, profile, tau, pick)
    (party,) = report.top(1)
    pick.assume(profile.scores(profile.parties)[party] >= tau)
    misreport = rule, profile, tau, voter, report
    return larger_share(*misreport) or better_representative(*misreport)


def _pick_promotion(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> tuple[Ballot, Ballot]:
    voter, report = pick.voter(profile), pick.ballot()
    pick.assume(report.top(1) == (voter.best(rule(profile, tau)),))
    return voter, report
