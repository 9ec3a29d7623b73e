"""The axioms of Table 1 for rules with several outcomes, one for each way of breaking ties.

The paper does not define these. Where a rule has one outcome, each says what the paper's does.
`clones-all-universes` is the eleventh.
"""

from collections.abc import Callable
from itertools import combinations

from axiomatics.checking.definition import Pick, Selector, Violation, axiom
from axiomatics.checking.universes import all_outcomes
from axiomatics.model import Ballot, Outcome, Party, Profile, Votes
from axiomatics.model.ballot import show_set, subsets
from axiomatics.model.notions import raised, solid_backers


def set_maximality(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """No feasible set strictly contains an outcome."""
    selected = pick.one_of(all_outcomes(rule, profile, tau))
    for party in profile.parties:
        if party not in selected and profile.is_feasible(selected | {party}, tau):
            return Violation(f"{party} can be added to the outcome {show_set(selected)}.")
    return None


def direct_winners(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party that τ voters rank first is in every outcome."""
    party = pick.one_of(profile.parties)
    pick.assume(profile.scores(profile.parties)[party] >= tau)
    if any(party not in each for each in all_outcomes(rule, profile, tau)):
        return Violation(f"{party} has τ first places, but some outcome lacks it.")
    return None


def solid_coalitions(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """Every outcome holds a party of each set that τ voters back."""
    coalition = pick.one_of(subsets(profile.parties, at_least=1))
    pick.assume(solid_backers(profile, coalition) >= tau)
    if any(each.isdisjoint(coalition) for each in all_outcomes(rule, profile, tau)):
        return Violation(f"τ voters back {show_set(coalition)}, but some outcome has none of it.")
    return None


def threshold_monotonicity(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """Each outcome at a higher threshold lies within some outcome at τ."""
    higher = pick.threshold(at_least=tau)
    selected = pick.one_of(all_outcomes(rule, profile, higher))
    if not any(selected <= each for each in all_outcomes(rule, profile, tau)):
        return Violation(f"{show_set(selected)} wins at τ = {higher}, and is in no lower outcome.")
    return None


def losing_parties(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """The outcomes at τ or above are those reached by first deleting the losers of an outcome."""
    higher = pick.threshold(at_least=tau)
    selected = frozenset(pick.one_of(subsets(profile.parties)))
    is_reached = any(
        selected in all_outcomes(rule, profile.restrict(winners), higher)
        for winners in all_outcomes(rule, profile, tau)
    )
    if is_reached != (selected in all_outcomes(rule, profile, higher)):
        return Violation(
            f"Deleting the losers of τ = {tau} changes whether {show_set(selected)} is an outcome "
            f"at τ = {higher}."
        )
    return None


@axiom(elections=2)
def reinforcement(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party in some outcome of each of two elections is in some outcome of both together."""
    other, other_tau = pick.second_election()
    party = pick.one_of(profile.parties)
    pick.assume(_can_win(party, rule, profile, tau) and _can_win(party, rule, other, other_tau))
    if not _can_win(party, rule, profile + other, tau + other_tau):
        return Violation(f"{party} can win in each election, but not in both together.")
    return None


def monotonicity(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
    """A party in some outcome stays in some outcome when one voter ranks it higher."""
    party = pick.one_of(profile.parties)
    pick.assume(_can_win(party, rule, profile, tau))
    voter = pick.voter(profile)
    report = pick.change(voter, lambda ranking: raised(party, ranking))
    if not _can_win(party, rule, profile.replace(voter, report), tau):
        return Violation(f"{party} is ranked higher by one voter, and can no longer win.")
    return None


def _at_most_one_risky(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    voter, selected = pick.voter(profile), rule(profile, tau)
    return any(
        all(
            (party in each) == (party in selected)
            for each in all_outcomes(rule, profile.replace(voter, pick.ballot()), tau)
        )
        for party in pick.one_of(combinations(profile.parties, 2))
    )


def _safe_first_or_second(rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
    voter = pick.voter(profile)
    return any(
        all(
            party in each for each in all_outcomes(rule, profile.replace(voter, pick.ballot()), tau)
        )
        for party in voter.top(2)
    )


@axiom(where=_at_most_one_risky)
def representative_sp_one_risky(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """No misreport pays by its representative, where no voter has two risky parties."""
    voter, report = pick.voter(profile), pick.ballot()
    before = all_outcomes(rule, profile, tau)
    after = all_outcomes(rule, profile.replace(voter, report), tau)
    if _kelly_prefers(lambda old, new: _compare_representatives(voter, old, new), before, after):
        return Violation(
            "The misreport can get the voter a better representative, and no worse one."
        )
    return None


@axiom(where=_safe_first_or_second)
def share_sp_safe_top_two(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """No misreport pays, where every voter ranks a safe party first or second."""
    return _profitable_misreport(rule, profile, tau, pick.voter(profile), pick.ballot())


def share_sp_representative_first(
    rule: Selector, profile: Profile, tau: Votes, pick: Pick
) -> Violation | None:
    """No misreport pays that starts with the voter's representative in every outcome."""
    voter, report = pick.voter(profile), pick.ballot()
    outcomes = all_outcomes(rule, profile, tau)
    pick.assume(all(report.top(1) == (voter.best(each),) for each in outcomes))
    return _profitable_misreport(rule, profile, tau, voter, report)


def _can_win(party: Party, rule: Selector, profile: Profile, tau: Votes) -> bool:
    return any(party in each for each in all_outcomes(rule, profile, tau))


def _profitable_misreport(
    rule: Selector, profile: Profile, tau: Votes, voter: Ballot, report: Ballot
) -> Violation | None:
    changed = profile.replace(voter, report)

    def compare(old: Outcome, new: Outcome) -> int:
        party = voter.best(old)
        if party is None or party != voter.best(new):
            return _compare_representatives(voter, old, new)
        before, after = profile.share(party, old), changed.share(party, new)
        return (after > before) - (after < before)

    if _kelly_prefers(compare, all_outcomes(rule, profile, tau), all_outcomes(rule, changed, tau)):
        return Violation(
            "The misreport can get the voter a better representative, or a larger share for hers, "
            "and cannot hurt her."
        )
    return None


def _compare_representatives(voter: Ballot, old: Outcome, new: Outcome) -> int:
    had, has = voter.best(old), voter.best(new)
    return voter.prefers(has, had) - voter.prefers(had, has)


def _kelly_prefers(
    compare: Callable[[Outcome, Outcome], int], before: list[Outcome], after: list[Outcome]
) -> bool:
    """Return whether no outcome after is worse than one before, and some is better (Kelly)."""
    can_gain = False
    for old in before:
        for new in after:
            if (change := compare(old, new)) < 0:
                return False
            can_gain = can_gain or change > 0
    return can_gain
