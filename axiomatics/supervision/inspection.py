"""The inspection of all code and data that a user's function can reach, and of its purity."""

import builtins
import dis
import gc
import sys
from collections import deque
from collections.abc import Iterator, Mapping, MappingView
from enum import Enum
from fractions import Fraction
from functools import cache, partial
from hashlib import sha256
from math import inf
from pathlib import Path, PurePath
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

from axiomatics.model.checked import is_users_file
from axiomatics.model.profile import Profile

PURE_MODULES = {
    *("abc", "bisect", "builtins", "collections", "contextlib", "copy", "dataclasses", "enum"),
    *("fractions", "functools", "heapq", "itertools", "math", "numbers", "operator", "typing"),
    *("graphlib", "statistics", "string"),
}
"""The modules whose functions are trusted to be pure, both here and by the prover."""
IMPURE_BUILTINS = {
    *("input", "breakpoint", "exec", "eval", "compile", "open", "__import__"),
    *("id", "hash", "globals", "locals", "vars", "dir", "delattr"),
}
"""The built-ins that are exceptions to that, both here and in the prover."""
_UNINSPECTED_MODULES = PURE_MODULES | {"cmath"}
_OBJECTED_BUILTINS = IMPURE_BUILTINS | {"type", "getattr", "setattr"}
"""The prover models these three, but they could reach something that an inspection misses."""
_RANDOM_IN_STATISTICS = {"samples", "kde_random"}
_PURE_TOOLKIT = tuple(
    f"axiomatics.{part}" for part in ("model", "rules", "axioms", "checking", "paper", "errors")
)
_IMPURE_TOOLKIT = "axiomatics.model.arrays"
_ASSIGNING_BUILTINS = {"input", "breakpoint", "exec", "globals", "vars", "setattr", "delattr"}
_ATOMS = (type(None), bool, int, float, complex, str, bytes, range, slice, Fraction)
_COLLECTIONS: Any = (tuple, list, deque, bytearray, MappingView)


class _Use(NamedTuple):
    operation: str
    name: str
    place: str


class Inspection:
    """A snapshot of a function. Two snapshots differ if anything that the function reaches does."""

    def __init__(self, root: object, most_values: float = inf) -> None:
        """Inspect `root`. Raise `OverflowError` if it reaches more than `most_values` values."""
        self._values_left = most_values
        self.contents: dict[str, str] = {}
        """A description of each outside value that the code reads, by its name and line."""
        self.objections: list[str] = []
        """The reasons why the function may depend on more than its arguments."""
        self.mutable: list[object] = []
        """The objects outside the function that it reaches and that can change, such as lists."""
        self.assigns = False
        """Whether it may set a global variable or an attribute, or use the keyboard."""
        self.libraries: set[str] = set()
        """The packages that it uses and that are neither inspected nor known to be pure."""
        self.functions: list[FunctionType] = []
        self.modules: list[ModuleType] = []
        self._seen: dict[int, tuple[int, object]] = {}
        self._home = str(getattr(root, "__module__", "")).partition(".")[0]
        self._place, self._uses_statistics = "", False
        self._opened: dict[ModuleType, tuple[str, set[str]]] = {}
        self.contents["its own attributes or default arguments"] = self._describe(root)
        while self._read_modules():
            pass
        self.names = {name for function in self.functions for name in _names(function.__code__)}
        """The global names and the attributes that its code mentions."""
        if self._uses_statistics and self.names & _RANDOM_IN_STATISTICS:
            self._object_to("it draws random samples with the module statistics")

    @property
    def digest(self) -> str:
        return sha256(ascii(self.contents).encode()).hexdigest()

    def _object_to(self, why: str) -> str:
        self.objections.append(f"{why} ({self._place})" if self._place else why)
        return why

    def _describe(self, value: Any) -> str:
        """Return text that changes whenever the value, or anything that it reaches, does."""
        kind, self._values_left = type(value), self._values_left - 1
        if self._values_left < 0:
            raise OverflowError
        if kind in _ATOMS:
            return repr(value)
        if issubclass(kind, Enum):
            return repr(value) + self._describe(kind)
        if issubclass(kind, ModuleType):
            return self._module(value)
        if id(value) in self._seen:
            return f"#{self._seen[id(value)][0]}"
        if kind not in (tuple, frozenset):
            self._seen[id(value)] = len(self._seen), value
        if kind is FunctionType and is_users_file(value.__code__.co_filename):
            return self._function(value)
        if issubclass(kind, type) or kind is FunctionType:
            return self._named(value)
        if _is_mutable(value):
            self.mutable.append(value)
        if issubclass(kind, set | frozenset):
            return f"{kind.__name__}{sorted(map(self._describe, value))}"
        known = len(self.mutable)
        text = f"{self._describe(kind)}{list(map(self._describe, self._parts(value)))}"
        if isinstance(value, Profile | PurePath):
            # These never change, although they hold a dict or a list.
            del self.mutable[known:]
        return text

    def _parts(self, value: Any) -> Iterator[object]:
        if isinstance(value, Mapping):
            yield from value.items()
            yield getattr(value, "default_factory", None)
        elif isinstance(value, _COLLECTIONS):
            yield from value
        elif isinstance(value, Iterator):
            self._object_to("it keeps state in an iterator")
        elif isinstance(value, BuiltinFunctionType):
            if value.__self__ is builtins and value.__name__ in _OBJECTED_BUILTINS:
                self._object_to(f"it calls {value.__name__}()")
                self.assigns |= value.__name__ in _ASSIGNING_BUILTINS
            yield from (value.__name__, value.__self__)
        elif isinstance(value, MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, partial):
            yield from (value.func, value.args, *value.keywords.items())
        elif isinstance(value, staticmethod | classmethod | property):
            yield value.fget if isinstance(value, property) else value.__func__
        elif type(value).__module__ == "functools" and not hasattr(value, "__dict__"):
            # The result of `cmp_to_key` has no attribute for its function.
            yield from gc.get_referents(value)
        elif type(value).__module__ in ("operator", "itertools"):
            yield repr(value)
        elif type(value).__module__ in ("builtins", "typing", "types"):
            yield getattr(value, "__self__", None)
        for owner in type(value).__mro__:
            slots = vars(owner).get("__slots__", ())
            yield from (getattr(value, slot, None) for slot in slots if slot != "__weakref__")
        attributes = getattr(value, "__dict__", {})
        yield from (each for each in attributes.items() if each[0] != "__annotations__")

    def _admits(self, module: str) -> bool:
        """Return whether a module is the user's own, and so is inspected. Note any library."""
        package = module.partition(".")[0]
        if package == "axiomatics":
            is_pure = module.startswith(_PURE_TOOLKIT) and not module.startswith(_IMPURE_TOOLKIT)
            if module != package and not is_pure:
                self._object_to(f"it uses {module}")
            return False
        self._uses_statistics |= package == "statistics"
        if package.lstrip("_") in _UNINSPECTED_MODULES or module in ("types", "_collections_abc"):
            return False
        filename = getattr(sys.modules.get(module), "__file__", None) or ""
        is_library = (
            "-packages" in filename and package != self._home and "_rules" not in filename
        ) or (package in sys.stdlib_module_names and not (filename and is_users_file(filename)))
        if is_library:
            self.libraries.add(package.lstrip("_"))
            what = "is random" if "random" in module or package == "secrets" else "may be impure"
            self._object_to(f"it uses the module {package.lstrip('_')}, which {what}")
        elif module in sys.modules and sys.modules[module] not in self.modules:
            self.modules.append(sys.modules[module])
        return not is_library

    def _module(self, module: ModuleType) -> str:
        name = module.__name__
        if self._admits(name) or name in ("axiomatics", "axiomatics.rules", "builtins"):
            self._opened.setdefault(module, (self._place, set()))
        return name

    def _read_modules(self) -> bool:
        """Inspect each module attribute that any function names. Return whether any was new.

        A module can be passed as an argument, so it does not matter which function imported it.
        """
        names = [name for function in self.functions for name in _names(function.__code__)]
        known = len(self.contents)
        for module, (place, read) in list(self._opened.items()):
            for name in names:
                if name not in read and hasattr(module, name):
                    read.add(name)
                    self._place = place
                    self._read(f"{module.__name__}.{name}", getattr(module, name))
        return len(self.contents) > known

    def _named(self, value: Any) -> str:
        name = f"{value.__module__}.{value.__qualname__}"
        if value is type:
            self._object_to("it calls type()")
        if type(value) is FunctionType:
            # A library's decorator may wrap the user's function.
            self._admits(value.__globals__.get("__name__", ""))
            return name + self._describe((*_cells(value).values(), vars(value).get("traits")))
        if not self._admits(value.__module__):
            return name
        own = tuple(
            (attribute, member)
            for attribute, member in vars(value).items()
            if not attribute.startswith(("__", "_abc")) or _is_written(member)
        )
        return name + self._describe((own, value.__bases__))

    def _function(self, function: FunctionType) -> str:
        if not self._admits(function.__globals__.get("__name__") or ""):
            return function.__qualname__
        self.functions.append(function)
        code, cells, outside = function.__code__, _cells(function), self._place
        for operation, name, self._place in _uses(code):
            if operation in ("STORE_GLOBAL", "DELETE_GLOBAL") or (
                operation == "STORE_DEREF" and name in cells
            ):
                self._object_to(f"it keeps state in {name}")
                self.assigns = True
            elif operation == "STORE_ATTR":
                self.assigns = True
            elif operation == "LOAD_DEREF" and name in cells:
                self._read(name, cells[name])
            elif operation == "LOAD_GLOBAL":
                self._read(name, function.__globals__.get(name, vars(builtins).get(name)))
            elif operation == "IMPORT_NAME" and name in sys.modules:
                self._read(name, sys.modules[name])
            elif operation == "IMPORT_NAME":
                self._object_to(f"it imports {name} while it runs; import it at the top")
            elif operation == "IS_OP":
                self._object_to("it compares with `is`; use ==")
        self._place = f"{Path(code.co_filename).name}:{code.co_firstlineno}"
        keywords = function.__kwdefaults__ or {}
        own = function.__defaults__, tuple(keywords.items()), tuple(vars(function).items())
        self._read(f"the attributes or default arguments of {code.co_name}", own)
        self._place = outside
        return _text(code)

    def _read(self, name: str, value: object) -> None:
        key = f"{name} ({self._place})"
        held = self._describe(value)
        self.contents[key] = self.contents.get(key, "") + held


def _is_mutable(value: object) -> bool:
    """Return whether it is a mutable container, an iterator, or an object with an identity."""
    kind = type(value)
    if kind.__module__ in ("functools", "operator", "typing"):
        return False
    has_identity = kind.__hash__ is object.__hash__ and kind.__module__ != "builtins"
    return kind.__hash__ is None or has_identity or isinstance(value, Iterator)


def _cells(function: FunctionType) -> dict[str, object]:
    cells = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            cells[name] = cell.cell_contents
        except ValueError:
            cells[name] = None
    return cells


def _is_written(member: object) -> bool:
    """Return whether a class's special method is the user's own, and not made by `dataclass`."""
    filename = member.__code__.co_filename if type(member) is FunctionType else "<string>"
    return filename != "<string>" and is_users_file(filename)


def _within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _within(constant)


def _uses(code: CodeType) -> list[_Use]:
    # Code objects from different files can be equal.
    return _uses_in(code, code.co_filename)


@cache
def _uses_in(code: CodeType, filename: str) -> list[_Use]:
    uses: dict[tuple[str, ...], _Use] = {}
    for each in _within(code):
        loaded_sentinel = False
        for step in dis.get_instructions(each):
            line = step.positions.lineno if step.positions else None
            if step.opname != "IS_OP" or not loaded_sentinel:
                use = _Use(step.opname, str(step.argval), f"{Path(filename).name}:{line}")
                uses.setdefault(use[:2], use)
            loaded_sentinel = step.opname in ("LOAD_GLOBAL", "LOAD_ATTR") or (
                step.opname == "LOAD_CONST" and (step.argval is None or type(step.argval) is bool)
            )
    kinds = ("GLOBAL", "DEREF", "IMPORT_NAME", "IS_OP", "STORE_ATTR")
    return [use for use in uses.values() if use.operation.endswith(kinds)]


@cache
def _names(code: CodeType) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for each in _within(code) for name in each.co_names))


def _text(code: CodeType) -> str:
    def plain(constant: object) -> object:
        if isinstance(constant, frozenset):
            return sorted(map(repr, constant))
        return None if isinstance(constant, CodeType) else constant

    return repr(
        [(each.co_code, each.co_names, list(map(plain, each.co_consts))) for each in _within(code)]
    )
