"""The pieces of work that a worker can be given, and how a question travels to it."""

import linecache
import pickle
from collections.abc import Callable, Container
from dataclasses import replace
from functools import lru_cache
from typing import Any

from axiomatics.errors import InputError
from axiomatics.search.clock import Clock, TimeUp
from axiomatics.search.engines import answer
from axiomatics.search.inspection import Inspection
from axiomatics.search.parallel import fingerprint
from axiomatics.search.question import Question
from axiomatics.search.record import Record
from axiomatics.search.result import Result, Stop


class UnshippableError(Exception):
    """The rule or the axiom cannot be sent to another process."""


def whole_cell(
    question: Question,
    seconds: float | None,
    refuted: Container[str] = (),
    announce: Callable[[str], None] = lambda _: None,
) -> Result:
    return answer(replace(question, timeout=seconds), refuted=refuted, announce=announce)


def scripts(question: Question, seconds: float | None) -> list[str] | Stop:
    """The independent cases at the question's number of parties."""
    from axiomatics.search.proof import Prover
    from axiomatics.search.symbolic.runs import Untraceable

    def work(clock: Clock) -> list[str] | Stop:
        try:
            return Prover(Record(question, clock)).scripts(question.parties)
        except (Untraceable, InputError):
            return "untraceable"

    return _stoppable(work, seconds)  # type: ignore[no-any-return]


def refute(script: str, seconds: float | None) -> bool | Stop:
    from axiomatics.search.symbolic.solver import is_refuted

    return _stoppable(lambda clock: is_refuted(script, clock), seconds)  # type: ignore[no-any-return]


def _stoppable(work: Callable[[Clock], Any], seconds: float | None) -> Any:
    from axiomatics.search.symbolic.solver import SolverGaveUp

    clock = Clock(seconds)
    try:
        with clock.enforced():
            return work(clock)
    except TimeUp:
        return "timeout"
    except KeyboardInterrupt:
        return "interrupted"
    except SolverGaveUp:
        return "gave-up"


class Parcel:
    """A question with the user's code in it, for a worker that may not have her files."""

    def __init__(self, question: Question) -> None:
        self._rule, self._axiom = _packed(question.rule), _packed(question.axiom)
        self._rest: dict[str, Any] = {**vars(question), "rule": None, "axiom": None}

    def open(self) -> Question:
        code: dict[str, Any] = {"rule": _unpacked(self._rule), "axiom": _unpacked(self._axiom)}
        return Question(**self._rest | code)


def remotely(toolkit: str, task: Callable[..., Any], subject: Any, *arguments: Any) -> Any:
    if toolkit != fingerprint.toolkit():
        raise InputError("a worker runs another version of axiomatics, Python or z3")
    return task(subject.open() if isinstance(subject, Parcel) else subject, *arguments)


def _packed(code: Any) -> bytes:
    import cloudpickle

    look = Inspection(code)
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in look.modules if module.__name__ not in registered]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return cloudpickle.dumps((code, fingerprint.sources(look)))  # type: ignore[no-any-return]
    except Exception as error:
        raise UnshippableError from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


@lru_cache(maxsize=64)
def _unpacked(packed: bytes) -> Any:
    """The same bytes give the same function, so that a worker traces a rule only once."""
    try:
        code, sources = pickle.loads(packed)
    except Exception as error:
        raise UnshippableError from error
    for filename, lines in sources.items():
        linecache.cache[filename] = (0, None, lines, filename)
    return code
