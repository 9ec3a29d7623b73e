"""Pickling a job together with the user's code, for a worker that may not have the user's files."""

import io
import linecache
import marshal
import pickle
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from types import CodeType, ModuleType
from typing import Any

from axiomatics.model.checked import is_users_file
from axiomatics.supervision.inspection import Inspection

_CACHED = type(lru_cache(len))
_registry_lock = threading.Lock()


class UnpicklableError(Exception):
    """The rule or the axiom cannot be sent to another process."""


def sources(inspection: Inspection) -> dict[str, list[str]]:
    """Return the lines of each file that holds the inspected code, or that such a file imports."""
    files = {function.__code__.co_filename for function in inspection.functions}
    modules = [module for module in inspection.modules if module.__name__ != "__main__"]
    for module in modules:
        for value in vars(module).values():
            name = getattr(value, "__module__", None) if callable(value) else None
            origin = value if isinstance(value, ModuleType) else sys.modules.get(name or "")
            filename = getattr(origin, "__file__", None)
            is_own = filename and is_users_file(filename) and "-packages" not in filename
            if origin and is_own and origin not in modules:
                modules.append(origin)
    files.update(filter(None, (getattr(module, "__file__", None) for module in modules)))
    for filename in files:
        linecache.checkcache(filename)
    return {filename: linecache.getlines(filename) for filename in sorted(files)}


def dumps(work: object, code: Iterable[object]) -> bytes:
    """Pickle `work`, with the rules and axioms in `code` by value and with their source lines."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            # cloudpickle drops the file names, which messages and the check of loops need.
            if type(value) is CodeType:
                return marshal.loads, (marshal.dumps(value, 2),)
            # Pickled by name, a cached function would be imported again and lose later changes.
            if type(value) is _CACHED and vars(value)["__wrapped__"] in functions:
                return lru_cache, (vars(value)["__wrapped__"],)
            return super().reducer_override(value)

    try:
        inspections, stream = list(map(Inspection, code)), io.BytesIO()
    except Exception as error:
        raise UnpicklableError from error
    functions = [function for each in inspections for function in each.functions]
    lines = {name: text for each in inspections for name, text in sources(each).items()}
    with _registry_lock:
        registered = cloudpickle.list_registry_pickle_by_value()
        modules = {m for each in inspections for m in each.modules if m.__name__ not in registered}
        try:
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            Pickler(stream).dump((work, lines))
            return stream.getvalue()
        except Exception as error:
            raise UnpicklableError from error
        finally:
            for module in modules:
                with suppress(ValueError):
                    cloudpickle.unregister_pickle_by_value(module)


def loads(data: bytes) -> Any:
    """Unpickle a job, and register its source lines so that messages can quote them."""
    try:
        work, files = pickle.loads(data)
    except Exception as error:
        raise UnpicklableError from error
    for filename, lines in files.items():
        linecache.cache[filename] = (0, None, lines, filename)
    return work
