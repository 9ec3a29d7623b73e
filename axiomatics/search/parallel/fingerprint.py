"""Digests that change whenever a stored answer could."""

import linecache
import sys
from functools import cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path
from types import ModuleType

from axiomatics.search.inspection import Inspection, is_users_file
from axiomatics.search.question import Question


def digest(*parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()


@cache
def toolkit() -> str:
    """The toolkit's source, and the versions of Python and z3."""
    package = Path(__file__).resolve().parents[2]
    files = sorted(path for path in package.rglob("*.py") if not is_users_file(str(path)))
    sources = [path.read_text("utf-8") for path in files]
    return digest(sources, sys.version_info[:2], metadata.version("z3-solver"))


def of_question(question: Question) -> str | None:
    """None if the rule or the axiom may depend on something that we cannot see."""
    looks = [Inspection(question.rule.function), Inspection(question.axiom.predicate)]
    if any(look.objections for look in looks):
        return None
    predicate = question.axiom.predicate
    return digest(
        toolkit(),
        [(look.digest, sorted(sources(look).values())) for look in looks],
        (question.rule.name, question.axiom.name, getattr(predicate, "__qualname__", None)),
        (question.engine, question.voters, question.domain, question.tie_proof),
    )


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
