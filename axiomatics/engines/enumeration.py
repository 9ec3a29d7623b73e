"""The `enumerate` engine, which tries every case. It is the reference for the other engines."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations_with_replacement, count

from axiomatics.checking.case import Case
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.result import Scope
from axiomatics.errors import InputError
from axiomatics.model import Election, Profile, Ranking
from axiomatics.model.domain import Domain, party_names
from axiomatics.model.notation import plural
from axiomatics.model.voting_methods import calls_pref_voting

_COST_OF_PREF_VOTING = 20
"""A rule that builds a profile of that package takes about so many times as long as others."""


class _OverBudget(BaseException):
    pass


def elections_of(
    rankings: Iterable[Ranking], parties: Ranking, voters: int, domain: Domain
) -> Iterator[Election]:
    """Yield every election in which so many voters each cast one of these rankings."""
    if domain.min_parties and len(parties) < domain.min_parties:
        # Questions about all rules start from one party, and must not claim the limit.
        raise InputError("this question takes no lower bound on parties")
    for ballots in combinations_with_replacement(rankings, voters):
        profile = Profile(Counter(ballots), parties)
        for tau in domain.thresholds(voters):
            yield Election(profile, tau)


def elections(domain: Domain, parties: int, voters: int) -> Iterator[Election]:
    names = party_names(parties)
    return elections_of(domain.ballots(names), names, voters, domain)


def cases(domain: Domain, parties: int, voters: int, *, pairs: bool) -> Iterator[Case]:
    """Yield the cases of exactly this size. The voters of a pair of elections count together."""
    if not pairs:
        yield from (Case(*election) for election in elections(domain, parties, voters))
        return
    for share in range(1, voters):
        for first in elections(domain, parties, share):
            yield from (Case(*first, each) for each in elections(domain, parties, voters - share))


def enumerate_all(record: SearchRecord, max_parties: int, max_voters: int) -> None:
    """Try all cases, fewer parties first and then fewer voters, until one is a counterexample."""
    record.engine, sizes = "enumerate", record.question.domain.party_counts(max_parties)
    for parties in sizes:
        for voters in range(1, max_voters + 1):
            _try_size(record, parties, voters)
            if record.best:
                record.scope, record.minimal = Scope(parties, max_voters), parties == sizes[0]
                return
            record.scope = Scope(parties, voters)


def enumerate_some(
    record: SearchRecord, max_parties: int, max_voters: int | None, runs: int
) -> None:
    """Try all cases with one more voter at a time, until the axiom has been run `runs` times."""
    spent = count(1)
    if not max_voters and calls_pref_voting(record.question.rule.function):
        runs //= _COST_OF_PREF_VOTING

    def tick() -> None:
        record.clock.tick()
        if next(spent) > runs:
            raise _OverBudget

    record.engine, record.examiner.tick = "enumerate", tick
    try:
        for voters in range(1, (max_voters or runs) + 1):
            for parties in record.question.domain.party_counts(max_parties):
                _try_size(record, parties, voters)
                if record.best:
                    record.scope = Scope(parties, voters)
                    return
            record.scope = Scope(max_parties, voters)
    except _OverBudget:
        record.stopped = "budget"
    finally:
        record.examiner.tick = record.clock.tick


def _try_size(record: SearchRecord, parties: int, voters: int) -> None:
    record.announce(f"trying {plural(parties, 'party')} and {plural(voters, 'voter')}")
    asked = record.question
    for case in cases(asked.domain, parties, voters, pairs=asked.axiom.traits.elections == 2):
        if record.best and case.order > record.best.case.order:
            record.clock.tick()
        elif finding := next(record.findings(case), None):
            record.offer(finding)
