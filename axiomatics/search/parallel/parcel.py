"""How a question, with the user's code in it, travels to a worker."""

import io
import linecache
import marshal
import pickle
from collections.abc import Callable
from functools import lru_cache
from types import CodeType
from typing import Any

from axiomatics.errors import InputError
from axiomatics.search.inspection import Inspection
from axiomatics.search.parallel import fingerprint
from axiomatics.search.question import Question


class UnshippableError(Exception):
    """The rule or the axiom cannot be sent to another process."""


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


def packed(code: Any) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            # cloudpickle drops the file names, which messages and the check of loops need.
            if type(value) is CodeType:
                return marshal.loads, (marshal.dumps(value, 2),)
            # By name, the worker would import the function afresh, without what was set since.
            if type(value) is type(unpacked) and vars(value)["__wrapped__"] in look.functions:
                return _cached, (vars(value)["__wrapped__"],)
            return super().reducer_override(value)

    look, stream = Inspection(code), io.BytesIO()
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in look.modules if module.__name__ not in registered]
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        Pickler(stream).dump((code, fingerprint.sources(look)))
        return stream.getvalue()
    except Exception as error:
        raise UnshippableError from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _cached(function: Callable[..., Any]) -> Callable[..., Any]:
    return lru_cache(function)


@lru_cache(maxsize=64)
def unpacked(data: bytes) -> Any:
    """The same bytes give the same function, so that a worker traces a rule only once."""
    try:
        code, sources = pickle.loads(data)
    except Exception as error:
        raise UnshippableError from error
    for filename, lines in sources.items():
        linecache.cache[filename] = (0, None, lines, filename)
    return code
