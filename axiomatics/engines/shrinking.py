"""Shrinking: making a failing case smaller, step by step, for as long as it still fails."""

from collections.abc import Callable, Iterator

from axiomatics.checking.case import Case
from axiomatics.model import Election, Profile
from axiomatics.model.checked import BrokenRuleError, NamedRule
from axiomatics.model.domain import Domain, party_names


def shrink(case: Case, domain: Domain, still_fails: Callable[[Case], bool]) -> Case:
    while smaller := next(filter(still_fails, _smaller(case, domain)), None):
        case = smaller
    return case


def smaller_fault(rule: NamedRule, error: BrokenRuleError, domain: Domain) -> BrokenRuleError:
    """Shrink the election on which a rule is broken, and return the error on the smallest."""
    errors = [error]

    def breaks(case: Case) -> bool:
        try:
            rule(case.profile, case.tau)
        except BrokenRuleError as smaller:
            errors.append(smaller)
            return True
        return False

    shrink(Case(*error.election), domain, breaks)
    return errors[-1]


def _smaller(case: Case, domain: Domain) -> Iterator[Case]:
    elections, parties = case.elections, case.profile.parties
    for dropped in parties if len(parties) > domain.fewest_parties else ():
        first, *second = (Election(_without(profile, dropped), tau) for profile, tau in elections)
        yield Case(*first, *second)
    for index, election in enumerate(elections):
        for smaller in _smaller_elections(election, domain):
            first, *second = (smaller if n == index else e for n, e in enumerate(elections))
            yield Case(*first, *second)


def _without(profile: Profile, dropped: str) -> Profile:
    kept = profile.restrict(party for party in profile.parties if party != dropped)
    renamed = dict(zip(kept.parties, party_names(len(kept.parties)), strict=True))
    ballots = [([renamed[party] for party in ranking], count) for ranking, count in kept.items()]
    return Profile(ballots, renamed.values())


def _smaller_elections(election: Election, domain: Domain) -> Iterator[Election]:
    """Yield the election with fewer voters of one or all kinds, or with one ranking shortened."""
    (profile, tau), ballots = election, dict(election.profile.items())
    for kinds in [list(ballots), *([ranking] for ranking in ballots)]:
        most = int(min(ballots[ranking] for ranking in kinds)) if kinds else 0
        for fewer in (most >> halvings for halvings in range(most.bit_length())):
            less = Profile(ballots | {r: ballots[r] - fewer for r in kinds}, profile.parties)
            for lower in dict.fromkeys([tau, tau - fewer, tau - 2 * fewer]):
                if lower > 0 and lower in domain.thresholds(int(less.voters)):
                    yield Election(less, lower)
    for ranking, count in ballots.items():
        if ranking and domain.allows(ranking[:-1], profile.parties):
            cut = [*(ballots | {ranking: 0}).items(), (ranking[:-1], count)]
            yield Election(Profile(cut, profile.parties), tau)
