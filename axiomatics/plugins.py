"""Loading a rule or an axiom by its name, or from `file.py:function` or `module:function`."""

import importlib
import inspect
import linecache
import os
import re
import sys
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from math import inf
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, TypeVar

from axiomatics.clock import Clock, user_timeout
from axiomatics.errors import InputError, PluginError, unknown_name
from axiomatics.model.arguments import parse_arguments, split_arguments, with_arguments
from axiomatics.model.checked import describe_error, is_users_file
from axiomatics.model.voting_methods import as_rule, pref_voting_class
from axiomatics.supervision import channel

Function = Callable[..., Any]
Loaded = TypeVar("Loaded")

_LEAST_SECONDS = 1
"""A file gets this long for its imports, however short the time-out."""
_seconds: ContextVar[float | None] = ContextVar("seconds", default=None)
_is_named_by_file: ContextVar[bool] = ContextVar("is_named_by_file", default=False)
_lock = threading.RLock()
_sibling_modules: dict[str, Path] = {}
"""The folder of each module that a user's file has imported from its own folder."""
_loaded: dict[Path, tuple[bytes, ModuleType]] = {}


def canonical(name: str) -> str:
    """Return the standard spelling of a name: lower case, `-` for `_`, and `+` for `_plus`."""
    name, arguments = split_arguments(name.strip())
    name = name.casefold().replace("_", "-")
    return (name.removesuffix("-plus") + "+" if name.endswith("-plus") else name) + arguments


def is_reference(name: str) -> bool:
    """Return whether the text points to a file or a module, and is not a plain name."""
    name, _ = split_arguments(name)
    return ":" in name or name.endswith(".py")


def without_repeated_names(given: Iterable[Any]) -> list[Any]:
    """Drop each name that came before. With arguments, it would load as another function."""
    return list(
        {each if isinstance(each, str) else id(each): each for each in list(given)}.values()
    )


def source_of(reference: str) -> str:
    """Return the file or the module that loading this reference would run, in words."""
    source = split_arguments(reference)[0].rpartition(":")[0] or reference
    is_file = source.endswith(".py")
    return str(_path(source).absolute()) if is_file else f"the module {source}"


def _path(source: str) -> Path:
    try:
        return Path(source).expanduser()
    except RuntimeError:
        raise InputError(f"cannot read {source}: there is no such home folder") from None


@contextmanager
def loading_within(seconds: float | None, *, is_named_by_file: bool = False) -> Iterator[None]:
    """Apply a time-out to the top-level code of each user's file that is loaded in this block.

    If the names come from a saved file, they may not pass arguments to an installed package.
    """
    is_limit = isinstance(seconds, Real) and 0 < seconds < inf
    tokens = _seconds.set(seconds if is_limit else None), _is_named_by_file.set(is_named_by_file)
    try:
        yield
    finally:
        _seconds.reset(tokens[0])
        _is_named_by_file.reset(tokens[1])


@dataclass(frozen=True)
class Registry:
    """The rules or the axioms that have names: the built-in ones, and installed plug-ins."""

    kind: str
    """It is "rule" or "axiom". The entry points are in the group `axiomatics.<kind>s`."""
    parameters: tuple[str, ...]
    built_in: Callable[[str], Function | None]
    names: Callable[[], list[str]]

    def load(self, given: object) -> tuple[str, Function]:
        """Return the name and the function for a name, a reference or a callable."""
        function: Function
        if callable(given):
            name, function, arguments = self._name_of(given), given, ""
        elif isinstance(given, str):
            target, arguments = split_arguments(given.strip())
            name, function = given if is_reference(given) else canonical(given), self._find(target)
        else:
            article = "an" if self.kind == "axiom" else "a"
            raise InputError(f"{article} {self.kind} is a name or a function, not {given!r}")
        if arguments or _makes_callables(function):
            try:
                function = self._applied(name, function, arguments or "()")
            except InputError as error:
                raise PluginError(
                    f"{self.kind} {name[:100]}{'…' * bool(name[100:])}: {error}"
                ) from None
        if self.kind == "rule":
            function = as_rule(name, function)
        if _mismatch(function, *self.parameters):
            raise PluginError(
                f"{self.kind} {name} must take the arguments ({', '.join(self.parameters)}), not "
                f"{_parameters(function)}. Any of its own go in brackets, as in file.py:f(k=2)"
            )
        return name, function

    def _find(self, name: str) -> Function:
        if is_reference(name):
            return _load_reference(name)
        if built_in := self.built_in(canonical(name)):
            return built_in
        if reference := self.entry_points().get(canonical(name)):
            return _load_reference(reference)
        if "." in name or os.path.isfile(f"{name}.py"):  # noqa: PTH113
            raise InputError(f"write {name!r} as file.py:function or module:function")
        raise unknown_name(self.kind, name, self.names())

    def _applied(self, name: str, function: Function, arguments: str) -> Function:
        """Pass the arguments to a class or a factory, or fix them as a function's further ones."""
        values, keywords = parse_arguments(arguments)
        further = _mismatch(function, *self.parameters, *values, **keywords)
        if pref_voting_class(function):
            if values or further:
                raise InputError(f"give keywords after the first two of {_parameters(function)}")
            return partial(function, **keywords)
        if values or keywords or not _makes_callables(function):
            _require_own_code(function, is_reference(name))
        alone = _mismatch(function, *values, **keywords)
        is_direct = re.match(rf"\({self.parameters[0]}\b", _parameters(function)) or (
            alone and not further
        )
        is_direct = is_direct and not isinstance(function, type)
        if why := further if is_direct else alone:
            raise InputError(f"{why}; it takes {_parameters(function)}")
        if is_direct:
            return with_arguments(function, len(self.parameters), (values, keywords))

        def make() -> Any:
            try:
                return function(*values, **keywords)
            except (Exception, SystemExit) as error:
                raise PluginError(f"it raised {describe_error(error)}") from None

        if not callable(made := _within_timeout("it", make)):
            raise InputError(f"it returns {type(made).__name__}, which cannot be called")
        return made  # type: ignore[no-any-return]

    def _name_of(self, function: Function) -> str:
        """Name a callable. One that only has the name of a built-in is marked as custom."""
        name: str = getattr(function, "__name__", type(function).__name__)
        if (built_in := self.built_in(canonical(name))) is None:
            return name
        return canonical(name) if built_in is function else f"{name} (custom)"

    def entry_points(self) -> dict[str, str]:
        """Return the `module:function` of each installed plug-in, by name."""
        from importlib import metadata

        found = metadata.entry_points(group=f"axiomatics.{self.kind}s")
        return {canonical(each.name): each.value for each in found}


def _makes_callables(function: Function) -> bool:
    """Return whether this is a class whose instances can be called."""
    return isinstance(function, type) and "__call__" in dir(function)


def _mismatch(function: Function, /, *values: object, **keywords: object) -> str | None:
    """Return why the function cannot be called with these arguments, or None if it can."""
    try:
        signature = inspect.signature(function)
        # A misspelt keyword explains more than the argument that is then missing.
        signature.bind_partial(*values, **keywords)
        signature.bind(*values, **keywords)
    except TypeError as error:
        return str(error)
    except ValueError:
        pass  # Some compiled functions publish no signature.
    return None


def _parameters(function: Function) -> str:
    with suppress(ValueError):
        return f"({', '.join(inspect.signature(function).parameters)})"
    return "(...)"


def _require_own_code(function: Function, is_path: bool) -> None:
    """Refuse code such as `exec` or `os.system`, which would run the text of its arguments."""
    module = getattr(function.func if isinstance(function, partial) else function, "__module__", "")
    file = getattr(sys.modules.get(module), "__file__", None) or ""
    if module != "__main__" and not (file and is_users_file(file)):
        raise InputError("arguments go to your own code, and not to Python's or the toolkit's")
    if is_path and _is_named_by_file.get() and "-packages" in file:
        raise InputError(
            "a file may not pass arguments to an installed package; give it as --rule or --axiom"
        )


def _load_reference(reference: str) -> Function:
    """Return the function that `file.py:function` or `module:function` names."""
    source, _, name = reference.rpartition(":")
    if not source or not name or (":" in source and not source.endswith(".py")):
        raise InputError(f"write {reference!r} as file.py:function or module:function")
    if source.endswith(".py"):
        module = load_file(_path(source))
    elif source in sys.modules or source.partition(".")[0] == "pref_voting":
        # Importing pref_voting takes seconds, which are no sign of a file that hangs.
        module = _import(source)
    else:
        module = _within_timeout(source, partial(_import, source))
    function: object = getattr(module, name, None)
    if function is None:
        known = [each for each, value in vars(module).items() if callable(value)]
        if not known:
            raise PluginError(f"{source} has no functions. Name the module that has {name}")
        raise PluginError(f"{source}: {unknown_name('function', name, known)}")
    if not callable(function):
        raise PluginError(f"{reference} is not a function")
    return function


def load_file(path: Path, *, is_built_in: bool = False) -> ModuleType:
    """Run the file as a module. It is run again only if its text has changed."""
    try:
        source = path.read_bytes()
    except (OSError, ValueError) as error:
        raise PluginError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    load = partial(_run_file, path, source)
    return load() if is_built_in or _is_loaded(path, source) else _within_timeout(str(path), load)


def _is_loaded(path: Path, source: bytes) -> bool:
    return _loaded.get(path.resolve(), (None,))[0] == source


def _run_file(path: Path, source: bytes) -> ModuleType:
    location = path.resolve()
    with _lock:
        if not _is_loaded(path, source):
            module = ModuleType(f"axiomatics_plugin_{zlib.crc32(bytes(location)):08x}")
            module.__file__ = str(location)
            sys.modules[module.__name__] = module
            linecache.checkcache(module.__file__)
            with _loading(str(path), location.parent):
                exec(compile(source, location, "exec", dont_inherit=True), vars(module))
            _loaded[location] = source, module
        return _loaded[location][1]


def _import(name: str) -> ModuleType:
    with _lock, _loading(name, Path.cwd()):
        return importlib.import_module(name)


def _within_timeout(source: str, load: Callable[[], Loaded]) -> Loaded:
    """Run the top level of a user's file in this process, unless it outlasts the time-out.

    Only a worker can be ended while it is stuck in C. So under a time-out that the user has set,
    a worker tries the file first.
    """
    if (seconds := _seconds.get()) is None:
        return load()
    from axiomatics.supervision.jobs import Job, timeout_cause
    from axiomatics.supervision.pool import supervise
    from axiomatics.supervision.watchdog import Overdue, run_with_watchdog

    def silently() -> None:
        with open(os.devnull, "w") as sys.stdout:  # noqa: PTH123
            sys.stderr = sys.stdout
            for descriptor in (1, 2):
                os.dup2(sys.stdout.fileno(), descriptor)
            # The real loading will say what is wrong, after what the file prints.
            with suppress(PluginError):
                load()

    if user_timeout(seconds) and not channel.is_in_worker():
        job = Job(silently, seconds=max(seconds, _LEAST_SECONDS))
        supervise(job).value(f"cannot load {source}")
        return load()
    try:
        return run_with_watchdog(load, Clock(seconds).is_up)
    except Overdue:
        raise PluginError(f"cannot load {source}: it {timeout_cause(seconds)}") from None


@contextmanager
def _exiting_by_exception() -> Iterator[None]:
    """Make `os._exit` raise `SystemExit`, so that a file cannot end its caller with status 0."""
    original, loader = os._exit, os.getpid()

    def raising(status: int) -> NoReturn:
        if os._exit is raising and os.getpid() == loader and not channel.is_in_worker():
            raise SystemExit(f"it exited with status {status}")
        original(status)

    os._exit = raising
    try:
        yield
    finally:
        os._exit = original


@contextmanager
def _loading(source: str, folder: Path) -> Iterator[None]:
    """Let the code import other files of its folder, and report its failure in one line."""
    # Two versions of a rule may each have a helper of the same name.
    for name, origin in _sibling_modules.items():
        if origin != folder and ((folder / f"{name}.py").exists() or (folder / name).is_dir()):
            for each in [each for each in sys.modules if each.partition(".")[0] == name]:
                del sys.modules[each]
    before = set(sys.modules)
    sys.path.insert(0, str(folder))
    try:
        with _exiting_by_exception():
            yield
    except (Exception, SystemExit) as error:
        raise PluginError(f"cannot load {source}: {describe_error(error)}") from None
    finally:
        sys.path.remove(str(folder))
        for name in sys.modules.keys() - before:
            filename = getattr(sys.modules[name], "__file__", None)
            if filename in (str(folder / f"{name}.py"), str(folder / name / "__init__.py")):
                _sibling_modules[name] = folder
