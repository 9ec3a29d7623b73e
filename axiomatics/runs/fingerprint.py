"""Digests of all that a result depends on, so that a stale result is never resumed."""

import sys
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


class NoFingerprintError(Exception):
    """The rule or the axiom may depend on something that we cannot see. The message says why."""


def of_question(question: Question) -> str:
    """Return a digest of all that the answer depends on, or raise `NoFingerprintError`."""
    inspections = [Inspection(question.rule.function), Inspection(question.axiom.predicate)]
    subjects = f"rule {question.rule.name}", f"axiom {question.axiom.name}"
    for subject, each in zip(subjects, inspections, strict=True):
        if each.objections:
            raise NoFingerprintError(f"the results of {subject}, because {each.objections[0]}")
    predicate = question.axiom.predicate
    return digest(
        toolkit(),
        [(each.digest, sorted(sources(each).values())) for each in inspections],
        (question.rule.name, question.axiom.name, getattr(predicate, "__qualname__", None)),
        (question.engine, question.voters, question.domain, question.tie_proof, question.confirm),
        question.tries_any_parties and (question.max_parties,),
    )
