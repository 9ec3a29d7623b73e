"""Random elections put to the test, a batch at a time, here or on workers."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.clock import Clock, TimeUp
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.elections.threshold import Threshold
from axiomatics.errors import InputError
from axiomatics.model import Election
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.runs import fingerprint
from axiomatics.runs.cultures import Culture
from axiomatics.runs.parcel import remotely
from axiomatics.runs.pools import Pool, WorkerLostError
from axiomatics.runs.recounting import Recounting
from axiomatics.runs.shipping import UnshippableError, packed, unpacked

ENDINGS = ("violated", "holds", "vacuous", "timeout", "gave-up")
Tally = Counter[tuple[int, int, str]]
"""Samples by the place of the rule and axiom, the place of the threshold, and how they ended."""
Pair = tuple[NamedRule, Axiom]


class Batch(NamedTuple):
    voters: int
    samples: range


@dataclass(frozen=True)
class Trial:
    """What all batches of a run share, apart from the user's code."""

    culture: Culture
    thresholds: tuple[Threshold, ...]
    domain: Domain
    seed: int
    timeout: float

    def tally(self, pairs: Sequence[Pair], batch: Batch) -> Tally:
        tally: Tally = Counter()
        for sample in batch.samples:
            for wanted in sorted({axiom.traits.elections for _, axiom in pairs}):
                profiles = self.culture.draw(self.seed, sample, batch.voters, wanted)
                for column, threshold in enumerate(self.thresholds):
                    # A percentage of nothing but blank ballots is 0, and axioms start at τ = 1.
                    first, *second = (Election(p, threshold.votes(p) or 1) for p in profiles)
                    case = Case(first.profile, first.tau, *second)
                    for row, (rule, axiom) in enumerate(pairs):
                        if axiom.traits.elections == wanted:
                            tally[row, column, self._ending(rule, axiom, case)] += 1
        return tally

    def _ending(self, rule: NamedRule, axiom: Axiom, case: Case) -> str:
        # A `where` premise gains more from the examiner's memory, which is for plain profiles.
        if not axiom.traits.where:
            case = case._replace(profile=Recounting.of(case.profile))
        clock = Clock(self.timeout)
        examiner = Examiner(rule, axiom, self.domain, clock.tick)
        try:
            with clock.enforced():
                finding = next(examiner.findings(case), None)
        except TimeUp:
            return "timeout"
        except IntractableError:
            return "gave-up"
        return "violated" if finding else "holds" if examiner.premise_met else "vacuous"


def tallies(
    trial: Trial, pairs: Sequence[Pair], batches: Sequence[Batch], pool: Pool | None
) -> Iterator[tuple[Batch, Tally]]:
    """In order, so that a broken rule gives the same error on any number of workers.

    A batch that cost two workers their lives has an empty tally.
    """
    try:
        parcel = [(packed(rule), packed(axiom)) for rule, axiom in pairs] if pool else []
    except UnshippableError:
        pool = None
    if pool is None:
        yield from ((batch, trial.tally(pairs, batch)) for batch in batches)
        return
    waiting, retried = deque(batches), set()
    running: dict[Future[Tally], Batch] = {}
    finished: dict[Batch, Future[Tally]] = {}
    for batch in batches:
        while batch not in finished:
            for _ in range(min(len(waiting), pool.size - len(running))):
                task = _on_worker, trial, parcel, waiting[0], _samplers()
                running[pool.submit(remotely, fingerprint.toolkit(), *task)] = waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                done = running.pop(future)
                if isinstance(future.exception(), WorkerLostError) and done not in retried:
                    retried.add(done)
                    waiting.appendleft(done)
                else:
                    finished[done] = future
        try:
            tally = finished.pop(batch).result()
        except WorkerLostError:
            tally = Counter()
        except UnshippableError:
            tally = trial.tally(pairs, batch)
        yield batch, tally


def _on_worker(
    trial: Trial, parcel: Sequence[tuple[bytes, bytes]], batch: Batch, samplers: list[str]
) -> Tally:
    if samplers != _samplers():
        raise InputError("a worker runs another version of NumPy or prefsampling")
    return trial.tally([(unpacked(rule), unpacked(axiom)) for rule, axiom in parcel], batch)


@cache
def _samplers() -> list[str]:
    """Another version may draw other elections from the same seed."""
    return [metadata.version(name) for name in ("numpy", "prefsampling")]
