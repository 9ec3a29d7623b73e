"""The rules by name: `from axiomatics.rules import gp, stv_plus` gives the plain functions."""

from collections.abc import Callable
from pathlib import Path
from types import FunctionType

from axiomatics import plugins
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Outcome, Profile, Rule, Votes, rounds
from axiomatics.model.checked import PAPER_RULES, NamedRule

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the rules inside the package; a checkout keeps them beside it.
_FOLDER = _PACKAGE / "_rules" if (_PACKAGE / "_rules").is_dir() else _PACKAGE.parent / "rules"


def rule_names() -> list[str]:
    """Return the names of the paper's rules in its order, and then all others alphabetically."""
    others = {*_files(), *_REGISTRY.entry_points()}.difference(PAPER_RULES)
    return [*PAPER_RULES, *sorted(others)]


def load_rule(rule: str | Rule) -> NamedRule:
    """Return the rule with its name, wrapped so that each of its outcomes is checked.

    Args:
        rule: A name such as `"stv+"`, `file.py:function`, `module:function` or a callable. A
            name may end in arguments, as in `file.py:TwoRound(alpha=1/2)`.

    Raises:
        InputError: The rule is unknown, cannot be loaded, or does not take `(profile, tau)`.
    """
    return rule if isinstance(rule, NamedRule) else NamedRule(*_REGISTRY.load(rule))


def explain(rule: str | Rule, profile: Profile, tau: Votes) -> rounds.Explanation:
    """Run the rule, and keep the scores of each set of parties that it looks at.

    Args:
        rule: A name, a reference like `file.py:function`, or a function.
        profile, tau: The election, with its threshold as a number of votes.

    Returns:
        The count, with its `rounds`, its final `scores` and its `outcome`.
    """
    if not isinstance(profile, Profile) or isinstance(tau, str):
        raise InputError("explain takes a rule, a Profile, and a threshold as a number of votes")
    named = load_rule(rule)
    # A function that is given as such may be under repair, so its outcome is shown unchecked.
    return rounds.explain(
        named.function if named.function is rule else named, profile, tau, named.name
    )


def is_built_in(rule: NamedRule) -> bool:
    # A worker has its own function object, so this goes by name. A namesake is named "(custom)".
    return rule.name in PAPER_RULES


def _files() -> dict[str, Path]:
    return {plugins.canonical(path.stem): path for path in sorted(_FOLDER.glob("[!_.]*.py"))}


def _from_folder(name: str) -> Rule | None:
    path = _files().get(plugins.canonical(name))
    return _rule_in(path) if path else None


def _rule_in(path: Path) -> Rule:
    """Return the function that is named like the file, or else the file's only public function."""
    module = plugins.load_file(path, is_built_in=plugins.canonical(path.stem) in PAPER_RULES)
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


_REGISTRY = plugins.Registry("rule", ("profile", "tau"), _from_folder, rule_names)
