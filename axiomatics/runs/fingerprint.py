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


class NoFingerprintError(Exception):
    """The rule or the axiom may depend on something that we cannot see. The message says why."""


def of_question(question: Question) -> str:
    """Return a digest of all that the answer depends on, or raise `NoFingerprintError`."""
    looks = [Inspection(question.rule.function), Inspection(question.axiom.predicate)]
    subjects = f"rule {question.rule.name}", f"axiom {question.axiom.name}"
    for subject, look in zip(subjects, looks, strict=True):
        if look.objections:
            raise NoFingerprintError(f"the results of {subject}, because {look.objections[0]}")
    predicate = question.axiom.predicate
    return digest(
        toolkit(),
        [(look.digest, sorted(sources(look).values())) for look in looks],
        (question.rule.name, question.axiom.name, getattr(predicate, "__qualname__", None)),
        (question.engine, question.voters, question.domain, question.tie_proof, question.confirm),
        question.tries_any_parties and (question.max_parties,),
    )
