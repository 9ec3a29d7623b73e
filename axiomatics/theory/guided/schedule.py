"""Trying searches of several sizes, with growing effort, until one finds a conflict.

Each attempt is a job with a fixed effort. The first in the schedule that succeeds gives the answer,
even if a later one finishes sooner, so the answer does not depend on the number of jobs.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.runs.pools import open_pool
from axiomatics.supervision.jobs import Job
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.conflict import Conflict
from axiomatics.theory.guided.attempt import Attempt, AttemptResult, run_attempt

EFFORTS = (100_000, 800_000, 6_400_000, 15_000_000)
"""The steps of one attempt in each round. Those of the last round take about 3 GB."""
_EFFORTS_FOR_FEWER_AXIOMS = 30_000, 60_000
MOST_PARTIES = 5
_MOST_VOTERS_TRIED_SINGLY = 24
FEW_ELECTIONS = 5_000


def attempts(axioms: Sequence[Axiom], bounds: Bounds, rounds: int) -> Iterator[Attempt]:
    """Yield the attempts of the first rounds, those that give smaller proofs first."""
    most = min(bounds.max_parties, MOST_PARTIES)
    sizes = [replace(bounds, max_parties=each) for each in range(min(2, most), most + 1)]
    for number, effort in enumerate(EFFORTS[:rounds]):
        for size in sizes:
            # On long ballots alone a climb gets much further, so more effort pays.
            climbs = _climbs(size, effort, 3 * effort if number == 1 else effort)
            dive = Attempt("dive", size, effort)
            if number > 1:
                climbs.sort(key=lambda each: each.lengths != "long")
            # From four parties on, each further voter multiplies the work of a climb by five.
            yield from [dive, *climbs] if number and size.max_parties > 3 else [*climbs, dive]
        if number == 1:
            yield from _listings(axioms, sizes)
        if number >= 2:
            yield from _dives_with_fewer_voters(sizes, EFFORTS[number - 1])


def _climbs(size: Bounds, effort: int, effort_on_long_ballots: int) -> list[Attempt]:
    """Return a climb on all ballots, and one on each part of them that is a proper part."""
    lengths = size.domain.lengths(size.max_parties)
    climbs = [Attempt("climb", size, effort)]
    if size.max_parties > 2 and len(lengths) > 2:
        climbs.append(Attempt("climb", size, effort_on_long_ballots, "long"))
    if len(lengths) > 3:
        climbs.append(Attempt("climb", size, effort, "short"))
    return climbs


def _listings(axioms: Sequence[Axiom], sizes: Iterable[Bounds]) -> Iterator[Attempt]:
    for size in sizes:
        fewer = _with_fewer_voters(size)
        small = [b for b in fewer if b.count_elections() <= FEW_ELECTIONS and not b.excess(axioms)]
        yield from (Attempt("list", each) for each in small[-1:])


def _dives_with_fewer_voters(sizes: Iterable[Bounds], effort: int) -> Iterator[Attempt]:
    """Try each smaller bound on voters too, since a generous one spreads a dive too thin."""
    for size in sizes:
        yield from (Attempt("dive", each, effort) for each in _with_fewer_voters(size))


def _with_fewer_voters(bounds: Bounds) -> list[Bounds]:
    voters = range(bounds.tau or 1, min(bounds.max_voters, _MOST_VOTERS_TRIED_SINGLY + 1))
    return [replace(bounds, max_voters=each) for each in voters]


def first_conflict(
    planned: Iterable[Attempt],
    job: Callable[[Attempt], Job],
    jobs: int | None,
    results: list[AttemptResult],
) -> Conflict | None:
    """Run the attempts, `jobs` at a time, and add what each has covered to `results`."""
    waiting = iter(planned)
    started: dict[Job, AttemptResult | None] = {}
    attempt_of: dict[Job, Attempt] = {}

    def next_job() -> Job | None:
        if any(each and each.conflict for each in started.values()):
            return None
        exhausted = {each.attempt._replace(effort=0) for each in results if each.is_exhaustive}
        for attempt in waiting:
            if attempt._replace(effort=0) not in exhausted:
                started[new := job(attempt)] = None
                attempt_of[new] = attempt
                return new
        return None

    with open_pool(jobs, None) as pool:
        for done, ended in pool.results(next_job):
            if ended.error:
                raise ended.error
            # An attempt that was cut short still counts as far as it had reported.
            result = ended.answer or [AttemptResult(attempt_of[done]), *ended.reports][-1]
            results.append(result)
            started[done] = result
            first = next((each for each in started.values() if not each or each.conflict), None)
            if first:
                return first.conflict
        if pool.stopped:
            raise KeyboardInterrupt
    return None


def with_fewer_axioms(
    conflict: Conflict, axioms: Sequence[Axiom], bounds: Bounds, clock: Clock
) -> Iterator[Conflict]:
    """Yield the conflict, and then others with fewer axioms that a short search finds.

    Its own elections need all its axioms, but other elections of as many parties may not.
    """
    yield conflict
    parties = max(len(each.profile.parties) for each in conflict.elections)
    climbs = _climbs(replace(bounds, max_parties=parties), *_EFFORTS_FOR_FEWER_AXIOMS)
    for dropped in reversed(conflict.axioms):
        if len(conflict.axioms) > 2 and dropped in conflict.axioms:
            rest = [each for each in conflict.axioms if each != dropped]
            found = (run_attempt(each, [axioms[at] for at in rest], clock) for each in climbs)
            if smaller := next((each.conflict for each in found if each.conflict), None):
                conflict = Conflict(tuple(rest[at] for at in smaller.axioms), smaller.elections)
                yield conflict
