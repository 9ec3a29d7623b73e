"""The user's code as bytes, for another process."""

import io
import linecache
import marshal
import pickle
import sys
from collections.abc import Callable
from functools import lru_cache
from hashlib import sha256
from types import CodeType, ModuleType
from typing import Any

from axiomatics.model.checked import is_users_file
from axiomatics.runs.inspection import Inspection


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
        Pickler(stream).dump((code, sources(look)))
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
