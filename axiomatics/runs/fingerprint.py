"""Digests of all that a result depends on, so that a stale result is never resumed."""

import sys
from collections.abc import Callable, Mapping
from functools import cache
from hashlib import sha256
from importlib import metadata
from pathlib import Path

from axiomatics.engines.question import Question
from axiomatics.model.checked import is_users_file
from axiomatics.supervision.inspection import Inspection
from axiomatics.supervision.pickling import sources


def digest(*parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()


@cache
def toolkit() -> str:
    """Return a digest of this package's source and of the versions of Python and z3."""
    package = Path(__file__).resolve().parents[1]
    files = sorted(path for path in package.rglob("*.py") if not is_users_file(str(path)))
    sources = [path.read_text("utf-8") for path in files]
    return digest(sources, sys.version_info[:2], metadata.version("z3-solver"))


def of_code(
    functions: Mapping[str, object], say: Callable[[str], None] = lambda _: None
) -> str | None:
    """Return a digest of these named functions and all they use, or `say` why we cannot see it."""
    inspections = {subject: Inspection(function) for subject, function in functions.items()}
    for subject, each in inspections.items():
        if each.objections:
            say(f"the results of {subject}, because {each.objections[0]}")
            return None
    return digest(
        toolkit(),
        [(each.digest, sorted(sources(each).values())) for each in inspections.values()],
        [(subject, getattr(each, "__qualname__", None)) for subject, each in functions.items()],
    )


def of_question(question: Question, say: Callable[[str], None]) -> str | None:
    """Return a digest of all that the answer depends on, or `say` why we cannot see it all."""
    rule, axiom = question.rule, question.axiom
    code = of_code(
        {f"rule {rule.name}": rule.function, f"axiom {axiom.name}": axiom.predicate}, say
    )
    return code and digest(
        code,
        (question.engine, question.voters, question.domain, question.tie_proof, question.confirm),
        question.tries_any_parties and (question.max_parties,),
    )
