"""Digests that change whenever a stored answer could."""

import sys
from functools import cache
from importlib import metadata
from pathlib import Path

from axiomatics.engines.question import Question
from axiomatics.model.checked import is_users_file
from axiomatics.supervision.inspection import Inspection
from axiomatics.supervision.shipping import digest, sources


@cache
def toolkit() -> str:
    """The toolkit's source, and the versions of Python and z3."""
    package = Path(__file__).resolve().parents[1]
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
        question.tries_any_parties and (question.max_parties,),
    )
