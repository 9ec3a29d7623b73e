"""`search`, `check` and `table`, as Python functions."""

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.axioms.definition import Axiom, Predicate
from axiomatics.model import Rule
from axiomatics.model.domain import Domain
from axiomatics.rules import load_rule
from axiomatics.search.engines import answer
from axiomatics.search.question import Question
from axiomatics.search.result import Result


def search(
    rule: str | Rule,
    axiom: str | Predicate | Axiom,
    *,
    engine: str = "auto",
    max_parties: int | None = None,
    max_voters: int | None = None,
    full_rankings: bool = False,
    max_ranks: int | None = None,
    single_winner: bool = False,
    tie_proof: bool = False,
    seed: int = 0,
    timeout: float | None = None,
) -> Result:
    domain = Domain(full_rankings, max_ranks, single_winner)
    return answer(
        Question(
            load_rule(rule),
            load_axiom(axiom),
            engine,
            max_parties,
            max_voters,
            domain,
            tie_proof,
            seed,
            timeout,
        )
    )
