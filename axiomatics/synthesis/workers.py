"""Running the jobs of one `design` or `atlas` question, under the question's single time-out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.errors import PluginError
from axiomatics.runs.pools import open_pool
from axiomatics.runs.schedule import answer_all
from axiomatics.supervision.jobs import LOST_CLUSTER, Job

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Workers:
    """Where the jobs run, and until when. The axioms' code runs only inside the jobs."""

    axioms: Sequence[Axiom]
    clock: Clock
    progress: Callable[[str], object]
    jobs: int | None = None
    scheduler: str | None = None
    resume: Path | None = None

    def run(
        self, doing: str, works: Sequence[Callable[[], Answer]]
    ) -> Iterator[tuple[int, Answer]]:
        """Yield the position and the answer of each function as it ends, or raise `TimeUp`."""
        waiting, positions = enumerate(works), dict[Job, int]()

        def next_job() -> Job | None:
            for position, work in waiting:
                self.clock.tick()
                self.progress(f"{doing}, {position + 1} of {len(works)}" if works[1:] else doing)
                positions[job := Job(work, tuple(self.axioms), self.clock.left())] = position
                return job
            return None

        with open_pool(self.jobs, self.scheduler) as pool:
            for job, ended in pool.results(next_job):
                self.clock.tick()
                yield positions[job], ended.value(doing)

    def answer(self, doing: str, work: Callable[[], Answer]) -> Answer:
        ((_, answer),) = self.run(doing, [work])
        return answer

    def results(self, questions: Sequence[Question]) -> Iterator[Result]:
        """Yield the result of each search, and then raise whatever has cut them short."""
        results, faults = answer_all(
            questions,
            jobs=self.jobs,
            scheduler=self.scheduler,
            resume=self.resume,
            progress=lambda _, doing: self.progress(doing),
            deadline=self.clock,
        )
        if faults:
            raise faults[0]
        yield from results
        if any(result.stopped == "interrupted" for result in results):
            raise KeyboardInterrupt
        if any(LOST_CLUSTER in note for result in results for note in result.notes):
            raise PluginError(f"a search: its worker {LOST_CLUSTER}")
        self.clock.tick()
