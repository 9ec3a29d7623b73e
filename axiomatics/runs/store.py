"""The folder of `--resume`, which keeps finished work for a later run."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from axiomatics.engines.notes import Note
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.engines.saved import StaleWitnessError, as_text, read_result
from axiomatics.errors import InputError
from axiomatics.files import write_file
from axiomatics.runs import fingerprint


class Store:
    """One cell's subfolder, which is named by a digest of all that the answer depends on."""

    def __init__(self, folder: Path | None, question: Question, say: Callable[[str], None]) -> None:
        """Without a `folder`, nothing is stored. `say` is told what cannot be stored, and why."""
        self._question, self._say = question, say
        name = fingerprint.of_question(question, say) if folder else None
        self._folder = folder / name[:40] if folder and name else None

    def load(self, parties: int) -> Result | None:
        """Return the stored result for up to so many parties, if there is a valid one."""
        if self._folder:
            # A damaged file is just computed again. The run's pool has noted a Ctrl-C too.
            with suppress(InputError, StaleWitnessError, KeyboardInterrupt):
                path, asked = self._folder / f"parties-{parties}.json", self._question
                return read_result(path, asked.rule, asked.axiom, asked.timeout)
        return None

    def save(self, parties: int, result: Result) -> None:
        """Store the result for up to so many parties, if it is final."""
        # A search that was cut short says so itself, and resuming it is what the folder is for.
        is_cut_short = result.stopped in ("interrupted", "timeout", "lost")
        is_cut_short |= bool(result.confirmation and result.confirmation.status == "unfinished")
        if not self._folder or is_cut_short or Note.NO_TIME_FOR_ANY_PARTIES in result.notes:
            return
        if result.stopped == "finished" and (result.minimal or result.verdict == "holds"):
            write_file(self._folder / f"parties-{parties}.json", as_text(result.to_json()) + "\n")
        else:
            self._say(
                f"the results of rule {result.rule} that have "
                "neither a proof nor a witness known to be the smallest"
            )

    def is_refuted(self, script: str) -> bool:
        return bool(self._folder and (self._folder / _marker(script)).is_file())

    def save_if_refuted(self, script: str, answer: object) -> None:
        if self._folder and answer is True:
            write_file(self._folder / _marker(script), "")


def _marker(script: str) -> str:
    """Return the name of the empty file that marks a solver query as unsatisfiable."""
    return f"{fingerprint.digest(script)}.unsat"
