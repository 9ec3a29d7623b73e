"""The rules by name: `from axiomatics.rules import gp, stv_plus` gives the plain functions."""

from collections.abc import Callable
from pathlib import Path
from types import FunctionType

from axiomatics import plugins
from axiomatics.errors import InputError, PluginError, unknown_name
from axiomatics.model import Outcome, Profile, Rule, Votes
from axiomatics.model.checked import NamedRule

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the rules inside the package; a checkout keeps them beside it.
_FOLDER = _PACKAGE / "_rules" if (_PACKAGE / "_rules").is_dir() else _PACKAGE.parent / "rules"
_ENTRY_POINTS = "axiomatics.rules"
_PAPER_ORDER = ("do", "stv", "gp", "maxp", "maxr", "do+", "stv+", "gp+")


def rule_names() -> list[str]:
    """The paper's rules in its order, then all others by name."""
    others = {*_files(), *plugins.entry_points(_ENTRY_POINTS)}.difference(_PAPER_ORDER)
    return [*_PAPER_ORDER, *sorted(others)]


def load_rule(rule: str | Rule) -> NamedRule:
    """The rule behind a name, `file.py:function`, `module:function` or a callable."""
    if isinstance(rule, NamedRule):
        return rule
    if callable(rule):
        name, function = plugins.name_of(rule, _from_folder), rule
    elif not isinstance(rule, str):
        raise InputError(f"a rule is a name or a function, not {rule!r}")
    elif plugins.is_reference(rule):
        name, function = rule, plugins.load_reference(rule)
    else:
        name, function = plugins.canonical(rule), _by_name(rule)
    plugins.require_parameters(function, f"rule {name}", "profile", "tau")
    return NamedRule(name, function)


def is_built_in(rule: NamedRule) -> bool:
    # A worker has a copy of the function, so it goes by the name. A namesake has another.
    return rule.name in _PAPER_ORDER


def _files() -> dict[str, Path]:
    return {plugins.canonical(path.stem): path for path in sorted(_FOLDER.glob("[!_.]*.py"))}


def _from_folder(name: str) -> Rule | None:
    path = _files().get(plugins.canonical(name))
    return _rule_in(path) if path else None


def _by_name(name: str) -> Rule:
    if function := _from_folder(name):
        return function
    if reference := plugins.entry_points(_ENTRY_POINTS).get(plugins.canonical(name)):
        return plugins.load_reference(reference)
    raise unknown_name("rule", name, rule_names())


def _rule_in(path: Path) -> Rule:
    """The function named as the file is, or else the file's only public function."""
    module = plugins.load_file(path, is_ours=plugins.canonical(path.stem) in _PAPER_ORDER)
    public = {
        name: value
        for name, value in vars(module).items()
        if isinstance(value, FunctionType)
        and value.__module__ == module.__name__
        and not name.startswith("_")
    }
    wanted = path.stem.replace("-", "_")
    if callable(function := vars(module).get(wanted)):
        return function  # type: ignore[no-any-return]
    if len(public) == 1:
        return next(iter(public.values()))
    raise PluginError(f"rules/{path.name} must define a function named {wanted}")


def __getattr__(name: str) -> Callable[[Profile, Votes], Outcome]:
    if function := _from_folder(name):
        return function  # type: ignore[return-value]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
