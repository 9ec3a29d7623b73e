"""Testing axioms on random elections. Each job tests one batch of samples."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from importlib import import_module, metadata
from itertools import chain, islice, product
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.clock import Clock, TimeUp
from axiomatics.elections.threshold import Threshold
from axiomatics.errors import InputError
from axiomatics.model import Ballot, Election, Outcome, Party, Profile, Ranking, Votes
from axiomatics.model.ballot import representative
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.runs.cultures import Culture
from axiomatics.supervision import channel
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import Pool
from axiomatics.supervision.sharing import SharedState, reseed, restoring

STATUSES = ("violated", "holds", "vacuous", "timeout", "gave-up", "lost")
StatusCounts = Counter[tuple[int, int, str]]
"""The number of tests for each index of a pair, index of a threshold and status."""
Pair = tuple[NamedRule, Axiom]
_MOST_SETS_CACHED = 4096


class Batch(NamedTuple):
    voters: int
    samples: range


@dataclass(frozen=True)
class Sampling:
    """The settings of a whole run. A test is one sample with one threshold and one pair."""

    pairs: Sequence[Pair]
    culture: Culture
    thresholds: tuple[Threshold, ...]
    domain: Domain
    seed: int
    timeout: float | None

    def tests(self, batch: Batch) -> Iterator[tuple[int, int, int]]:
        return product(batch.samples, range(len(self.thresholds)), range(len(self.pairs)))

    def run(self, batch: Batch, done: int, versions: list[str]) -> None:
        """Report the status of each test of the batch, skipping the first `done`."""
        if versions != _sampler_versions():
            raise InputError("a worker runs another version of NumPy or prefsampling")
        draw = lru_cache(2)(self.culture.draw)
        # NumPy makes its global generator at first use, which would be too late to seed it.
        import_module("numpy.random")
        generators = SharedState(chain(*self.pairs)).generators
        with restoring(generators):
            for sample, column, row in islice(self.tests(batch), done, None):
                rule, axiom = self.pairs[row]
                profiles = draw(self.seed, sample, batch.voters, axiom.traits.elections)
                # A percentage of nothing but blank ballots is 0, and axioms start at τ = 1.
                threshold = self.thresholds[column]
                first, *second = (Election(p, threshold.votes(p) or 1) for p in profiles)
                # What a random rule draws must not depend on the tests that ran before.
                reseed(generators, f"{self.seed} {sample} {batch.voters}")
                with channel.step_timeout(self.timeout):
                    channel.report(self._status(rule, axiom, Case(*first, *second)))

    def _status(self, rule: NamedRule, axiom: Axiom, case: Case) -> str:
        # A `where` premise gains more from the examiner's cache, which needs a plain profile.
        if not axiom.traits.where:
            case = case._replace(profile=IncrementalProfile.of(case.profile))
        examiner = Examiner(rule, axiom, self.domain, Clock(self.timeout).tick)
        try:
            finding = next(examiner.findings(case), None)
        except TimeUp:
            return "timeout"
        except IntractableError:
            return "gave-up"
        return "violated" if finding else "holds" if examiner.premise_met else "vacuous"


def run_batches(
    sampling: Sampling, batches: Sequence[Batch], pool: Pool
) -> Iterator[tuple[Batch, StatusCounts, list[str]]]:
    """Yield each batch with its counts, and with a note for each worker that it lost.

    A lost worker costs one test, and a new worker goes on with the next. The batches are yielded in
    order, so that a broken rule gives the same error on any number of workers.
    """
    waiting, unyielded = deque(batches), deque(batches)
    running: dict[Job, Batch] = {}
    statuses: dict[Batch, list[str]] = {batch: [] for batch in batches}
    notes: dict[Batch, list[str]] = {batch: [] for batch in batches}
    finished: dict[Batch, BaseException | None] = {}
    code, tests = tuple(chain(*sampling.pairs)), len(sampling.pairs) * len(sampling.thresholds)

    def next_job() -> Job | None:
        if not waiting:
            return None
        batch = waiting.popleft()
        work = partial(sampling.run, batch, len(statuses[batch]), _sampler_versions())
        running[job := Job(work, code, limits_steps=True)] = batch
        return job

    for job, result in pool.results(next_job):
        batch = running.pop(job)
        statuses[batch] += result.reports
        notes[batch] += [result.note] * (result.stopped == "lost")
        is_incomplete = len(statuses[batch]) < len(batch.samples) * tests
        if is_incomplete and result.stopped in ("timeout", "lost") and not pool.stopped:
            statuses[batch].append(result.stopped)
            waiting.appendleft(batch)
        else:
            finished[batch] = result.error
        while unyielded and unyielded[0] in finished:
            if error := finished[batch := unyielded.popleft()]:
                raise error
            ended = zip(sampling.tests(batch), statuses.pop(batch), strict=False)
            counts = Counter((row, column, status) for (_, column, row), status in ended)
            yield batch, counts, notes.pop(batch)


@cache
def _sampler_versions() -> list[str]:
    """Return the versions that decide which elections a seed gives."""
    return [metadata.version(name) for name in ("numpy", "prefsampling")]


class IncrementalProfile(Profile):
    """A profile that updates its scores when one ballot changes, instead of counting again."""

    __slots__ = ("_cache", "_origin")
    _origin: "tuple[IncrementalProfile, Ranking, Ranking] | None"
    """If `replace` made this profile, the original profile and the old and new ranking."""
    _cache: dict[Outcome, dict[Party, Votes]]

    @staticmethod
    def of(profile: Profile) -> "IncrementalProfile":
        made = object.__new__(IncrementalProfile)
        made._parties, made._counts = profile._parties, profile._counts
        made._origin, made._cache = None, {}
        return made

    def replace(self, voter: Ballot | Ranking, report: Ballot | Ranking) -> Profile:
        old, new = self._old_and_new(voter, report)
        changed = IncrementalProfile.of(super().replace(old, Ballot(new)))
        # Only one step is followed, or a long chain of changes would recurse as deep.
        if self._origin is None:
            changed._origin = self, old, new
        return changed

    def scores(self, parties: Iterable[Party]) -> dict[Party, Votes]:
        among = frozenset(parties)
        scores = self._cache.get(among)
        if scores is None:
            if self._origin is None:
                scores = super().scores(among)
            else:
                origin, old, new = self._origin
                scores = origin.scores(among)
                for ranking, change in ((old, -1), (new, 1)):
                    if (party := representative(ranking, among)) is not None:
                        scores[party] += change
            if len(self._cache) < _MOST_SETS_CACHED:
                self._cache[among] = scores
        return scores.copy()
