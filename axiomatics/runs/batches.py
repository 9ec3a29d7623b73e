"""Random elections put to the test, a batch to a job."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from importlib import import_module, metadata
from itertools import chain, islice, product
from typing import NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner, IntractableError
from axiomatics.elections.threshold import Threshold
from axiomatics.errors import InputError
from axiomatics.model import Election
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.runs.cultures import Culture
from axiomatics.runs.recounting import Recounting
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp, ended_after
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import Pool
from axiomatics.supervision.sharing import SharedState, reseed, restoring

ENDINGS = ("violated", "holds", "vacuous", "timeout", "gave-up", "lost")
Tally = Counter[tuple[int, int, str]]
"""Samples by the place of the rule and axiom, the place of the threshold, and how they ended."""
Pair = tuple[NamedRule, Axiom]


class Batch(NamedTuple):
    voters: int
    samples: range


@dataclass(frozen=True)
class Trial:
    """What all batches of a run share. A test is one sample, one threshold and one pair."""

    pairs: Sequence[Pair]
    culture: Culture
    thresholds: tuple[Threshold, ...]
    domain: Domain
    seed: int
    timeout: float

    def tests(self, batch: Batch) -> Iterator[tuple[int, int, int]]:
        return product(batch.samples, range(len(self.thresholds)), range(len(self.pairs)))

    def run(self, batch: Batch, done: int, samplers: list[str]) -> None:
        """Reports how each test ended, after those that are `done`."""
        if samplers != _samplers():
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
                with ended_after(self.timeout):
                    channel.report(self._ending(rule, axiom, Case(*first, *second)))

    def _ending(self, rule: NamedRule, axiom: Axiom, case: Case) -> str:
        # A `where` premise gains more from the examiner's memory, which is for plain profiles.
        if not axiom.traits.where:
            case = case._replace(profile=Recounting.of(case.profile))
        examiner = Examiner(rule, axiom, self.domain, Clock(self.timeout).tick)
        try:
            finding = next(examiner.findings(case), None)
        except TimeUp:
            return "timeout"
        except IntractableError:
            return "gave-up"
        return "violated" if finding else "holds" if examiner.premise_met else "vacuous"


def tallies(
    trial: Trial, batches: Sequence[Batch], pool: Pool
) -> Iterator[tuple[Batch, Tally, list[str]]]:
    """With a note for each worker that was lost. That costs one test, and another goes on.

    They come in order, so that a broken rule gives the same error on any number of workers.
    """
    waiting, due = deque(batches), deque(batches)
    running: dict[Job, Batch] = {}
    endings: dict[Batch, list[str]] = {batch: [] for batch in batches}
    notes: dict[Batch, list[str]] = {batch: [] for batch in batches}
    finished: dict[Batch, BaseException | None] = {}
    code, tests = tuple(chain(*trial.pairs)), len(trial.pairs) * len(trial.thresholds)

    def next_job() -> Job | None:
        if not waiting:
            return None
        batch = waiting.popleft()
        job = Job(
            partial(trial.run, batch, len(endings[batch]), _samplers()), code, limits_steps=True
        )
        running[job] = batch
        return job

    for job, ending in pool.endings(next_job):
        batch = running.pop(job)
        endings[batch] += ending.reports
        notes[batch] += [ending.note] * (ending.halt == "lost")
        is_short = len(endings[batch]) < len(batch.samples) * tests
        if is_short and ending.halt in ("timeout", "lost") and not pool.halted:
            endings[batch].append(ending.halt)
            waiting.appendleft(batch)
        else:
            finished[batch] = ending.error
        while due and due[0] in finished:
            if error := finished[batch := due.popleft()]:
                raise error
            ended = zip(trial.tests(batch), endings.pop(batch), strict=False)
            yield batch, Counter((row, col, how) for (_, col, row), how in ended), notes.pop(batch)


@cache
def _samplers() -> list[str]:
    """Another version may draw other elections from the same seed."""
    return [metadata.version(name) for name in ("numpy", "prefsampling")]
