"""One rule against one axiom, from Python."""

from functools import partial
from os import PathLike
from pathlib import Path
from typing import TypedDict, TypeVar, Unpack

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.definition import Axiom, Predicate
from axiomatics.engines.question import Question
from axiomatics.engines.result import Result
from axiomatics.engines.stopping import best_so_far
from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Rule
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise

GivenRule = str | Rule
GivenAxiom = str | Predicate | Axiom
Named = TypeVar("Named", NamedRule, Axiom)


class Options(TypedDict, total=False):
    """The options of the command line, by the same names."""

    engine: str
    min_parties: int | None
    max_parties: int | str | None
    max_voters: int | None
    full_rankings: bool
    max_ranks: int | None
    single_winner: bool
    tie_proof: bool
    seed: int
    timeout: float | None
    confirm: int | None


def search(
    rule: GivenRule,
    axiom: GivenAxiom,
    *,
    smtlib: str | PathLike[str] | None = None,
    **options: Unpack[Options],
) -> Result:
    """Prove the axiom for the rule, or find the smallest counterexample.

    Each is a name, `file.py:function`, `module:function` or a callable. The options are `engine`,
    `min_parties`, `max_parties`, `max_voters`, `full_rankings`, `max_ranks`, `single_winner`,
    `tie_proof`, `seed`, `timeout` and `confirm`. `smtlib` is a folder for the solver's queries.

    >>> search("gp", "threshold-monotonicity").witness.size
    Size(parties=2, voters=3, positions=5)
    """
    question = ask(rule, axiom, **options)
    if smtlib is not None and question.engine not in ("auto", "z3"):
        raise InputError(f"the {question.engine} engine has no query to write as SMT-LIB")
    work = partial(_answer, question, None if smtlib is None else Path(smtlib))
    ending = supervise(Job(work, (question.rule, question.axiom), question.timeout))
    return best_so_far(question, ending)


def _answer(question: Question, smtlib: Path | None) -> Result:
    from axiomatics.engines.choice import answer

    return answer(question, smtlib=smtlib)


def ask(rule: GivenRule, axiom: GivenAxiom, **options: Unpack[Options]) -> Question:
    for name in options.keys() - Options.__annotations__.keys():
        raise unknown_name("option", name, Options.__annotations__)
    with loading_within(options.get("timeout")):
        code = load_rule(rule), load_axiom(axiom)
    return Question(
        *code,
        options.get("engine", "auto"),
        options.get("max_parties"),
        options.get("max_voters"),
        Domain(
            options.get("full_rankings", False),
            options.get("max_ranks"),
            options.get("single_winner", False),
            options.get("min_parties"),
        ),
        options.get("tie_proof", False),
        options.get("seed", 0),
        options.get("timeout"),
        options.get("confirm"),
    )
