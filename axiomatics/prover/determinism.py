"""A check that a concrete run would give the same result in every process.

The usual reason why it would not is that the iteration order of a set of strings varies.
"""

from collections.abc import Iterator, Sequence
from random import Random

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Choice
from axiomatics.clock import Clock
from axiomatics.model import Election, Profile, Rule
from axiomatics.model.domain import Domain, party_names
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.encoding import Encoding, is_violation
from axiomatics.prover.interpreter.run import SetOrder
from axiomatics.prover.logic.building import any_of
from axiomatics.prover.logic.solver import IncrementalSolver
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula, nodes
from axiomatics.prover.outcomes import RAISES
from axiomatics.prover.refusals import UNSTABLE_SORT, Nondeterministic, SetOrderMatters, Unsupported

_LARGEST_COUNTS = (1, 1, 2, 5, 1_000, 10**7)


def nondeterminism(
    rule: Rule, axiom: Axiom, domain: Domain, case: Case, choices: Sequence[Choice], clock: Clock
) -> Nondeterministic | None:
    """Return why these picks may break the axiom in one process but not in another, or None."""
    only = SymbolicCase(case.profile.parties, domain, len(case.elections), only=case)
    try:
        encoding = Encoding(rule, axiom, only, clock, pinned=list(map(only.picked, choices)))
    except Unsupported:
        return None

    def may(formula: Formula) -> bool:
        is_known = formula is TRUE or formula is FALSE
        return formula is TRUE if is_known else IncrementalSolver(clock, formula).is_satisfiable()

    for query in encoding.errors:
        if query.error and query.error.is_nondeterministic and may(query.formulas[-1]):
            return Nondeterministic(query.error.text)
    if not encoding.interpreter.set_order_at:
        return None
    failing = [q for q in (*encoding.violations, *encoding.errors) if may(q.formulas[-1])]
    if not failing or any(query.error not in (None, RAISES) for query in failing):
        return None
    for query in failing:
        others = [e for e in encoding.ends if query.picks[: len(e.state.picks)] == e.state.picks]
        passes = any_of(end.state.path.formula for end in others if not is_violation(end))
        if not may(~query.formulas[-1] if query.error else passes):
            return None
    found = nodes(end.state.path.formula for end in encoding.ends)
    order_bits = [each.about for each in found if isinstance(each, Formula)]
    locations = [each.location for each in order_bits if isinstance(each, SetOrder)]
    locations += [e.state.path.order_dependence for e in encoding.ends + encoding.outcomes.errors]
    where = ", ".join(sorted(set(filter(None, locations)))) or encoding.interpreter.set_order_at
    if UNSTABLE_SORT in where:
        return SetOrderMatters(f'the answer follows the order of ties ({where}); add kind="stable"')
    return SetOrderMatters(
        f"the answer follows the order of a Python set ({where}), which changes from run to run; "
        "go through profile.parties or sorted(...) instead"
    )


def sampled_elections(domain: Domain, parties: int, number: int) -> Iterator[Election]:
    """Yield seeded elections, from tiny ones with many ties to ones with millions of voters."""
    random, names = Random(0), party_names(parties)
    rankings = list(domain.ballots(names))
    for turn in range(number):
        largest = _LARGEST_COUNTS[turn % len(_LARGEST_COUNTS)]
        cast = random.choices(rankings, k=2 + turn // 3)
        profile = Profile([(ranking, random.randint(1, largest)) for ranking in cast], names)
        allowed = domain.thresholds(int(profile.voters))
        yield Election(profile, allowed[random.randrange(len(allowed)) // random.randint(1, 3)])
