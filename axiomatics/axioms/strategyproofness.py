"""No voter should gain by casting another ballot than her true one.

For a voter, a party is safe if it is selected whatever she casts, out if it never is, and risky
otherwise.
"""

from itertools import combinations

from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.model import Ballot, Profile, Votes


def at_most_one_risky(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    """For every voter and any two parties, no ballot of hers changes the fate of one of them."""
    voter = pick.voter(profile)
    selected = rule(profile, tau)
    return any(
        (party in rule(profile.replace(voter, pick.ballot()), tau)) == (party in selected)
        for party in pick.one_of(combinations(profile.parties, 2))
    )


def safe_first_or_second(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    """For every voter, one of her first two parties is selected whatever she casts."""
    voter = pick.voter(profile)
    return any(party in rule(profile.replace(voter, pick.ballot()), tau) for party in voter.top(2))


def better_representative(
    rule: Selector, profile: Profile, tau: Votes, voter: Ballot, report: Ballot
) -> Violation | None:
    before = voter.best(rule(profile, tau))
    after = rule(profile.replace(voter, report), tau)
    for party in profile.parties:
        if voter.prefers(party, before) and party in after:
            had = f"which she prefers to {before}" if before else "where she had no representative"
            return Violation(f"By her misreport the voter gets {party}, {had}.")
    return None


def larger_share(
    rule: Selector, profile: Profile, tau: Votes, voter: Ballot, report: Ballot
) -> Violation | None:
    party = voter.best(rule(profile, tau))
    changed = profile.replace(voter, report)
    if party is None or party not in rule(changed, tau):
        return None
    before = profile.share(party, rule(profile, tau))
    after = changed.share(party, rule(changed, tau))
    if after > before:
        return Violation(
            f"By her misreport the voter lifts the share of {party}, "
            f"her representative, from {before} to {after}."
        )
    return None


def representative_sp(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No voter gets a better representative by a misreport."""
    return better_representative(rule, profile, tau, pick.voter(profile), pick.ballot())


def share_sp(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No voter gets a better representative, or a larger share for hers, by a misreport."""
    misreport = rule, profile, tau, pick.voter(profile), pick.ballot()
    return larger_share(*misreport) or better_representative(*misreport)


@axiom(where=at_most_one_risky)
def representative_sp_one_risky(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Representative-strategyproof where no voter has two risky parties."""
    return representative_sp(rule, profile, tau, pick)


@axiom(where=safe_first_or_second)
def share_sp_safe_top_two(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Share-strategyproof where every voter ranks a safe party first or second."""
    return share_sp(rule, profile, tau, pick)


def share_sp_representative_first(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Share-strategyproof against misreports that rank the voter's representative first."""
    voter, report = pick.voter(profile), pick.ballot()
    pick.assume(report.top(1) == (voter.best(rule(profile, tau)),))
    misreport = rule, profile, tau, voter, report
    return larger_share(*misreport) or better_representative(*misreport)
