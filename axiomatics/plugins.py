"""Finding a user's function from `file.py:function`, `module:function` or an entry point."""

import importlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from math import inf
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from axiomatics.errors import InputError, PluginError, unknown_name
from axiomatics.model.checked import describe_error

_SPARE_SECONDS = 1
"""For a file's imports, however short the time-out."""
_seconds: ContextVar[float | None] = ContextVar("seconds", default=None)
_lock = threading.RLock()
_neighbours: dict[str, Path] = {}
_loaded: dict[Path, tuple[bytes, ModuleType]] = {}


def canonical(name: str) -> str:
    """Names match in any letter case, with `_` for `-`, and with `_plus` for `+`."""
    name = name.strip().casefold().replace("_", "-")
    return name.removesuffix("-plus") + "+" if name.endswith("-plus") else name


def name_of(function: Callable[..., Any], builtin: Callable[[str], object]) -> str:
    """What to call a function passed from Python. A namesake does not pass for a built-in one."""
    name: str = getattr(function, "__name__", type(function).__name__)
    listed = builtin(canonical(name))
    if listed is None:
        return name
    return canonical(name) if listed is function else f"{name} (custom)"


def is_reference(name: str) -> bool:
    return ":" in name or name.endswith(".py")


def source_of(reference: str) -> str:
    """The code that loading it would run, in words."""
    source = reference.rpartition(":")[0] or reference
    is_file = source.endswith(".py")
    return str(_path(source).absolute()) if is_file else f"the module {source}"


def _path(source: str) -> Path:
    try:
        return Path(source).expanduser()
    except RuntimeError:
        raise InputError(f"cannot read {source}: there is no such home folder") from None


@contextmanager
def loading_within(seconds: float | None) -> Iterator[None]:
    """A search's time-out also holds for the top level of a user's file."""
    is_limit = isinstance(seconds, int | float) and 0 < seconds < inf
    token = _seconds.set(seconds if is_limit else None)
    try:
        yield
    finally:
        _seconds.reset(token)


def load_reference(reference: str) -> Callable[..., Any]:
    """The function that `file.py:function` or `module:function` names."""
    source, _, name = reference.rpartition(":")
    if not source or not name:
        raise InputError(f"write {reference!r} as file.py:function or module:function")
    if source.endswith(".py"):
        module = load_file(_path(source))
    elif source in sys.modules:
        module = _import(source)
    else:
        module = _within_time_out(source, partial(_import, source))
    function: object = getattr(module, name, None)
    if function is None:
        known = [each for each, value in vars(module).items() if callable(value)]
        raise PluginError(f"{source}: {unknown_name('function', name, known)}")
    if not callable(function):
        raise PluginError(f"{reference} is not a function")
    return function


def load_file(path: Path, *, is_ours: bool = False) -> ModuleType:
    """Run the file as a module, again only if its text has changed."""
    try:
        source = path.read_bytes()
    except (OSError, ValueError) as error:
        raise PluginError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    load = partial(_load, path, source)
    return load() if is_ours or _is_loaded(path, source) else _within_time_out(str(path), load)


def _is_loaded(path: Path, source: bytes) -> bool:
    return _loaded.get(path.resolve(), (None,))[0] == source


def _load(path: Path, source: bytes) -> ModuleType:
    with _lock:
        if not _is_loaded(path, source):
            _loaded[path.resolve()] = source, _run_file(path, source)
        return _loaded[path.resolve()][1]


def _run_file(path: Path, source: bytes) -> ModuleType:
    import linecache
    import zlib

    location = path.resolve()
    module = ModuleType(f"axiomatics_plugin_{zlib.crc32(bytes(location)):08x}")
    module.__file__ = str(location)
    sys.modules[module.__name__] = module
    linecache.checkcache(module.__file__)
    with _loading(str(path), location.parent):
        exec(compile(source, location, "exec", dont_inherit=True), vars(module))
    return module


def _import(name: str) -> ModuleType:
    with _lock, _loading(name, Path.cwd()):
        return importlib.import_module(name)


def _within_time_out(source: str, load: Callable[[], ModuleType]) -> ModuleType:
    """Run the top level of a user's file in this process, unless it outlasts the time-out.

    Only a worker can be ended while it is stuck in C. So under a time-out that the user has set,
    a worker tries the file first.
    """
    if (seconds := _seconds.get()) is None:
        return load()
    from axiomatics.supervision import channel
    from axiomatics.supervision.clock import Clock, if_set
    from axiomatics.supervision.jobs import Job, out_of_time
    from axiomatics.supervision.pool import supervise
    from axiomatics.supervision.watchdog import Overdue, watched

    def silently() -> None:
        with open(os.devnull, "w") as sys.stdout:  # noqa: PTH123
            sys.stderr = sys.stdout
            for descriptor in (1, 2):
                os.dup2(sys.stdout.fileno(), descriptor)
            # The real loading will say what is wrong, after what the file prints.
            with suppress(PluginError):
                load()

    if if_set(seconds) and not channel.is_in_worker():
        job = Job(silently, seconds=max(seconds, _SPARE_SECONDS))
        supervise(job).value(f"cannot load {source}")
        return load()
    clock = Clock(seconds)
    try:
        return watched(load, lambda: clock.left() == 0)
    except Overdue:
        raise PluginError(f"cannot load {source}: it {out_of_time(seconds)}") from None


def entry_points(group: str) -> dict[str, str]:
    """What installed packages offer in this group, as `module:function` by name."""
    from importlib import metadata

    return {canonical(each.name): each.value for each in metadata.entry_points(group=group)}


def require_parameters(function: Callable[..., Any], name: str, *parameters: str) -> None:
    import inspect

    try:
        inspect.signature(function).bind(*parameters)
    except TypeError:
        raise PluginError(f"{name} must take the arguments ({', '.join(parameters)})") from None
    except ValueError:
        pass  # Some compiled functions publish no signature.


@contextmanager
def _exiting_by_exception() -> Iterator[None]:
    """Make `os._exit` raise `SystemExit`, so that a file cannot end its caller with status 0."""
    from axiomatics.supervision import channel

    usual, loader = os._exit, os.getpid()

    def raising(status: int) -> NoReturn:
        if os._exit is raising and os.getpid() == loader and not channel.is_in_worker():
            raise SystemExit(f"it exited with status {status}")
        usual(status)

    os._exit = raising
    try:
        yield
    finally:
        os._exit = usual


@contextmanager
def _loading(source: str, folder: Path) -> Iterator[None]:
    """Let the code import its neighbours, and report its failure in one line."""
    # Two versions of a rule may each have a helper of the same name.
    for name, home in _neighbours.items():
        if home != folder and ((folder / f"{name}.py").exists() or (folder / name).is_dir()):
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
                _neighbours[name] = folder
