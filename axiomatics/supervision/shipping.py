"""The user's code as bytes, for another process."""

import io
import linecache
import marshal
import pickle
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from hashlib import sha256
from types import CodeType, ModuleType
from typing import Any

from axiomatics.model.checked import is_users_file
from axiomatics.supervision.inspection import Inspection

_CACHED = type(lru_cache(len))
_registry_lock = threading.Lock()


class UnshippableError(Exception):
    """The rule or the axiom cannot be sent to another process."""


def digest(*parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()


def sources(look: Inspection) -> dict[str, list[str]]:
    """The lines of each file that holds code of the user's, or that such a file imports."""
    files = {function.__code__.co_filename for function in look.functions}
    modules = [module for module in look.modules if module.__name__ != "__main__"]
    for module in modules:
        for value in vars(module).values():
            name = getattr(value, "__module__", None) if callable(value) else None
            home = value if isinstance(value, ModuleType) else sys.modules.get(name or "")
            filename = getattr(home, "__file__", None)
            is_own = filename and is_users_file(filename) and "-packages" not in filename
            if home and is_own and home not in modules:
                modules.append(home)
    files.update(filter(None, (getattr(module, "__file__", None) for module in modules)))
    for filename in files:
        linecache.checkcache(filename)
    return {filename: linecache.getlines(filename) for filename in sorted(files)}


def packed(work: object, code: Iterable[object]) -> bytes:
    """The user's `code` in it goes by value, since a worker may not have her files."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> Any:
            # cloudpickle drops the file names, which messages and the check of loops need.
            if type(value) is CodeType:
                return marshal.loads, (marshal.dumps(value, 2),)
            # By name, the worker would import the function afresh, without what was set since.
            if type(value) is _CACHED and vars(value)["__wrapped__"] in functions:
                return _cached, (vars(value)["__wrapped__"],)
            return super().reducer_override(value)

    try:
        looks, stream = list(map(Inspection, code)), io.BytesIO()
    except Exception as error:
        raise UnshippableError from error
    functions = [function for look in looks for function in look.functions]
    lines = {name: text for look in looks for name, text in sources(look).items()}
    with _registry_lock:
        registered = cloudpickle.list_registry_pickle_by_value()
        modules = {
            each for look in looks for each in look.modules if each.__name__ not in registered
        }
        try:
            for module in modules:
                cloudpickle.register_pickle_by_value(module)
            Pickler(stream).dump((work, lines))
            return stream.getvalue()
        except Exception as error:
            raise UnshippableError from error
        finally:
            for module in modules:
                with suppress(ValueError):
                    cloudpickle.unregister_pickle_by_value(module)


def _cached(function: Callable[..., Any]) -> Callable[..., Any]:
    return lru_cache(function)


def unpacked(data: bytes) -> Any:
    try:
        code, sources = pickle.loads(data)
    except Exception as error:
        raise UnshippableError from error
    for filename, lines in sources.items():
        linecache.cache[filename] = (0, None, lines, filename)
    return code
