"""How a question, with the user's code in it, travels to a worker."""

from collections.abc import Callable
from typing import Any

from axiomatics.engines.question import Question
from axiomatics.errors import InputError
from axiomatics.runs import fingerprint
from axiomatics.runs.shipping import packed, unpacked


class Parcel:
    """The code goes by value, since a worker may not have the user's files."""

    def __init__(self, question: Question) -> None:
        self._rule, self._axiom = packed(question.rule), packed(question.axiom)
        self._rest: dict[str, Any] = {**vars(question), "rule": None, "axiom": None}

    def open(self) -> Question:
        code: dict[str, Any] = {"rule": unpacked(self._rule), "axiom": unpacked(self._axiom)}
        return Question(**self._rest | code)


def remotely(toolkit: str, task: Callable[..., Any], subject: Any, *arguments: Any) -> Any:
    if toolkit != fingerprint.toolkit():
        raise InputError("a worker runs another version of axiomatics, Python or z3")
    return task(subject.open() if isinstance(subject, Parcel) else subject, *arguments)
