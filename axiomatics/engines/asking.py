"""`search`, which checks one rule against one axiom, and the options of a search."""

from collections.abc import Iterable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, TypeVar, Unpack

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.checking.definition import Axiom, Predicate
from axiomatics.engines.choice import answer
from axiomatics.engines.question import ANY, Question, voting_methods
from axiomatics.engines.result import Result
from axiomatics.engines.stopping import best_so_far
from axiomatics.errors import InputError, unknown_name
from axiomatics.model import Rule
from axiomatics.model.checked import NamedRule
from axiomatics.model.domain import Domain
from axiomatics.model.voting_methods import MethodRule
from axiomatics.plugins import loading_within
from axiomatics.rules import load_rule
from axiomatics.supervision.jobs import Job
from axiomatics.supervision.pool import supervise

GivenRule = str | Rule
GivenAxiom = str | Predicate | Axiom
Named = TypeVar("Named", NamedRule, Axiom)


class Options(TypedDict, total=False):
    """The keyword options of a search, which `search` describes."""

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
    """Prove that the rule satisfies the axiom, or find the smallest counterexample.

    >>> search("gp", "threshold-monotonicity").witness.size
    Size(parties=2, voters=3, positions=5)

    Args:
        rule, axiom: Each is a name, `file.py:function`, `module:function` or a callable.
        smtlib: A folder into which the solver's queries are written.
        engine: `"auto"` (the default), `"z3"`, `"enumerate"` or `"hypothesis"`.
        max_parties: From 1 to 6, or `"any"` to insist on a proof for any number. By default, up to
            4 are covered, and a proof for any number is tried.
        min_parties, max_voters: Further bounds on the elections.
        full_rankings, max_ranks, single_winner: Limits on ballots and thresholds, as in `Domain`.
        tie_proof: Accept only a counterexample that survives every tie-break order.
        seed: The seed of the random search.
        timeout: The seconds after which the search stops.
        confirm: The second prover covers so many parties, however long it takes. 0 turns it off.

    Returns:
        The result. After a time-out or Ctrl-C, it is the best so far, and `stopped` says so.

    Raises:
        InputError: A name or an option is invalid, or the rule or the axiom is broken.
    """
    question = ask(rule, axiom, **options)
    if smtlib is not None and question.engine not in ("auto", "z3"):
        raise InputError(f"the {question.engine} engine has no query to write as SMT-LIB")
    work = partial(answer, question, smtlib=None if smtlib is None else Path(smtlib))
    job_result = supervise(Job(work, (question.rule, question.axiom), question.timeout))
    return best_so_far(question, job_result)


def ask(rule: GivenRule, axiom: GivenAxiom, **options: Unpack[Options]) -> Question:
    """Load the rule and the axiom, check the options, and return them as a question."""
    for name in options.keys() - Options.__annotations__.keys():
        raise unknown_name("option", name, Options.__annotations__)
    with loading_within(options.get("timeout")):
        code = load_rule(rule), load_axiom(axiom)
    methods = voting_methods(*code)
    others: dict[str, Any] = dict(with_limits_for(methods, options))
    is_bounded = options.get("max_voters") and options.get("max_parties") != ANY
    if methods and is_bounded and options.get("engine", "auto") == "auto":
        others["engine"] = "enumerate"
    limits = {name: others.pop(name) for name in vars(Domain()) if name in others}
    return Question(*code, domain=Domain(**limits), **others)


def with_limits_for(rules: Iterable[object], options: Options) -> Options:
    """If a rule is a method of pref_voting, make τ = n and full rankings the defaults."""
    if not (methods := [each for each in rules if isinstance(each, MethodRule)]):
        return options
    is_full = options.get("full_rankings", options.get("max_ranks") is None)
    for each in methods:
        if not (is_full or each.takes_truncated):
            raise InputError(f"{each.name} takes only complete rankings, and no truncated ones")
    return {"single_winner": True, "full_rankings": is_full, **options}
