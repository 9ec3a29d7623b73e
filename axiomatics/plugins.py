"""Finding a user's function from `file.py:function`, `module:function` or an entry point."""

import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from axiomatics.errors import InputError, PluginError, unknown_name
from axiomatics.model.checked import describe_error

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


def load_reference(reference: str) -> Callable[..., Any]:
    """The function that `file.py:function` or `module:function` names."""
    source, _, name = reference.rpartition(":")
    if not source or not name:
        raise InputError(f"write {reference!r} as file.py:function or module:function")
    if source.endswith(".py"):
        module = load_file(Path(source).expanduser())
    else:
        with _loading(source, Path.cwd()):
            module = importlib.import_module(source)
    function: object = getattr(module, name, None)
    if function is None:
        known = [each for each, value in vars(module).items() if callable(value)]
        raise PluginError(f"{source}: {unknown_name('function', name, known)}")
    if not callable(function):
        raise PluginError(f"{reference} is not a function")
    return function


def load_file(path: Path) -> ModuleType:
    """Run the file as a module, again only if its text has changed."""
    import linecache
    import zlib

    try:
        source = path.read_bytes()
    except OSError as error:
        raise PluginError(f"cannot read {path}: {error.strerror}") from None
    location = path.resolve()
    if location not in _loaded or _loaded[location][0] != source:
        module = ModuleType(f"axiomatics_plugin_{zlib.crc32(bytes(location)):08x}")
        module.__file__ = str(location)
        sys.modules[module.__name__] = module
        linecache.checkcache(module.__file__)
        with _loading(str(path), location.parent):
            exec(compile(source, location, "exec", dont_inherit=True), vars(module))
        _loaded[location] = source, module
    return _loaded[location][1]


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
        yield
    except (Exception, SystemExit) as error:
        raise PluginError(f"cannot load {source}: {describe_error(error)}") from None
    finally:
        sys.path.remove(str(folder))
        for name in sys.modules.keys() - before:
            filename = getattr(sys.modules[name], "__file__", None)
            if filename in (str(folder / f"{name}.py"), str(folder / name / "__init__.py")):
                _neighbours[name] = folder
