"""The search for real counterexamples among z3's solutions, and for the smallest of them.

A query may allow more than the code does. So each solution is replayed on real counts, and a
spurious one is ruled out by a new fact (counterexample-guided refinement).
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Choice, Examiner, Finding
from axiomatics.checking.witness import saving_orders, with_tie_break
from axiomatics.clock import Clock
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.counts import Counts
from axiomatics.prover.determinism import nondeterminism
from axiomatics.prover.encoding import Encoding, Order, Query
from axiomatics.prover.logic.building import above, all_of, any_of, at_least, both, equal
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.products import is_approximate
from axiomatics.prover.logic.solver import Solution, least
from axiomatics.prover.logic.terms import FALSE, Formula, Linear, combination, nodes
from axiomatics.prover.outcomes import RAISES
from axiomatics.prover.refusals import Nondeterministic, SolverGaveUp, Unsupported

MOST_ROUNDS = 500
"""After this many spurious solutions in a row, the search gives up."""
_FEW_VOTERS = (8, 16, 32)


def objectives(case: SymbolicCase) -> list[Linear]:
    """Return `Case.order` as linear forms: voters, ranked positions, then τ and each count."""
    ballots = [item for counts, _ in case.forms for item in counts.forms.items()]
    forms = [case.voters, combination((form, len(ranking)) for ranking, form in ballots)]
    for counts, tau in case.forms:
        forms += [tau, *reversed([*counts.forms.values()])]
    return forms


def below(forms: list[Linear], values: Values) -> Formula:
    """Return the condition that the forms are lexicographically less than at these values."""
    formula = FALSE
    for form in reversed(forms):
        is_less = ~at_least(form, values[form])
        formula = both(~above(form, values[form]), any_of((is_less, formula)))
    return formula


def smallest(
    finders: Sequence["WitnessFinder"], case: SymbolicCase, bound: Formula
) -> Solution | None:
    """Return the smallest counterexample within the bound that any finder has, or None."""
    found = _first(finders, case, bound)
    if not found:
        return None
    leader, best = found
    forms = objectives(case)
    for finder in sorted(finders, key=lambda each: each is not leader):
        while True:
            # Each bound is added permanently, so that the solver keeps all that it has learnt.
            finder.solver.add(below(forms, best.values))
            if not (smaller := finder.solve()):
                break
            is_small = smaller.values[case.voters] <= _FEW_VOTERS[-1]
            best = smaller if is_small else _minimised(finder, forms, smaller)
    return best


def _minimised(finder: "WitnessFinder", forms: list[Linear], best: Solution) -> Solution:
    """Minimise the objectives one after another, by bisection."""
    fixed: list[Formula] = []
    for objective in forms:
        best = least(objective, best, partial(finder.solve, *fixed))
        fixed.append(equal(objective, best.values[objective]))
    return best


def _first(
    finders: Sequence["WitnessFinder"], case: SymbolicCase, bound: Formula
) -> "tuple[WitnessFinder, Solution] | None":
    """Return any counterexample and its finder, trying small numbers of voters first."""
    # With few voters there are few possible shares, so refining products is sure to end.
    for few in map(case.at_most, (*_FEW_VOTERS, None)):
        for finder in finders:
            if solution := finder.solve(bound, few):
                return finder, solution
    return None


class WitnessFinder:
    """Finds the real counterexamples of one query, and passes each to `found`.

    If the query is about an error, a solution raises what the concrete run raises, or a refusal.
    """

    def __init__(
        self,
        encoding: Encoding,
        query: Query,
        examiner: Examiner,
        clock: Clock,
        found: Callable[[Finding], None] = lambda _: None,
        *,
        tie_proof: bool = False,
    ) -> None:
        self._encoding, self._query, self._examiner = encoding, query, examiner
        self._clock, self._found, self._tie_proof = clock, found, tie_proof
        self.solver = query.solver(clock)
        self.formulas = list(query.formulas)
        """The query and the facts that were added to it so far."""
        self.order_dependent: dict[Case, Nondeterministic] = {}
        """The cases that are counterexamples only under some iteration orders of a set."""

    def first(self, bound: Formula) -> Solution | None:
        found = _first([self], self._encoding.case, bound)
        return found[1] if found else None

    def solve(self, *bounds: Formula) -> Solution | None:
        """Return a solution within the bounds that is a real counterexample, or None."""
        for _ in range(MOST_ROUNDS):
            solution = self.solver.solve(*bounds)
            if solution is None or not (facts := self._refutation(solution)):
                return solution
            self.solver.add(*facts)
            self.formulas += facts
        why = "; the answer may turn on how floats are rounded" * bool(self._encoding.float_limit)
        if location := self._encoding.interpreter.product_at:
            why += f"; it multiplies or divides counts by counts ({location}), so try --max-voters"
        raise SolverGaveUp(
            f"z3 offered {MOST_ROUNDS:,} elections that were no counterexamples{why}"
        )

    def _refutation(self, solution: Solution) -> list[Formula]:
        """Return facts that rule out a spurious solution, or none for a real counterexample."""
        encoding, values, error = self._encoding, solution.values, self._query.error
        if (cuts := solution.cuts()) and not all(values[each] for each in self._query.formulas):
            return cuts
        if error and error != RAISES:
            raise error.refusal
        case = encoding.case.concrete(values)
        if not error and (fact := self._unmet_premise(solution, None)):
            return fact
        picks = self._query.picks
        is_labelled = all(each.value is not None for each in picks)
        choices = [each.choice(values) for each in picks if is_labelled or each.kind != "option"]
        if encoding.interpreter.set_order_at and (why := self._nondeterminism(case, choices)):
            if error:
                raise why
            self.order_dependent[case] = why
            return []
        if error:
            self._examiner.rule(case.profile, case.tau)
            list(self._examiner.findings(case, choices))
            return self._blocking_clause(solution)
        for finding in self._examiner.findings(case, choices, in_scope=True):
            if self._tie_proof and (order := next(saving_orders(self._examiner, finding), ())):
                facts = self._unmet_premise(solution, order) or [encoding.violation(picks, order)]
                if not values[facts[0]]:
                    return facts
            else:
                self._found(finding)
                return []
        return self._blocking_clause(solution)

    def _nondeterminism(self, case: Case, choices: list[Choice]) -> Nondeterministic | None:
        examiner, rule = self._examiner, self._encoding.outcomes.rule
        return nondeterminism(rule, examiner.axiom, examiner.domain, case, choices, self._clock)

    def _blocking_clause(self, solution: Solution) -> list[Formula]:
        """Rule out just this election with these picks, which an over-approximation let in."""
        values, has_approximations = solution.values, any(map(is_approximate, nodes(self.formulas)))
        if not (self._encoding.interpreter.set_order_at or self._tie_proof or has_approximations):
            raise Unsupported("a counterexample on symbolic counts is none on true ones")
        picked = [each.value for each in self._query.picks]
        ballots = [each for each in picked if isinstance(each, Counts)]
        forms = [each[ranking] for each in ballots for ranking in each.ballots(values)]
        forms += [each for each in picked if isinstance(each, Linear)]
        same_picks = all_of(equal(form, values[form]) for form in forms)
        return [~both(self._encoding.case.matches(values), same_picks)]

    def _unmet_premise(self, solution: Solution, order: Order) -> list[Formula]:
        """Return an instance of the `where` premise that the solution violates, if there is one."""
        encoding, examiner = self._encoding, self._examiner
        if order:
            rule = with_tie_break(examiner.rule, order, encoding.case.parties)
            examiner = replace(examiner, rule=rule)
        case = encoding.case.concrete(solution.values)
        # An instance for the axiom's own voter covers any ballot of hers, so it comes first.
        voters = [each for each in self._query.picks if each.kind == "voter"][:1]
        own = {each.choice(solution.values): each for each in voters}
        choices = examiner.excluding_choices(case, list(own))
        if own and choices is None:
            choices = examiner.excluding_choices(case)
        if choices is None:
            return []
        fact = encoding.premise([own.get(c) or encoding.case.picked(c) for c in choices], order)
        if not solution.values[fact]:
            return [fact]
        for when, reason in encoding.refusals:
            if solution.values[when] and reason != RAISES:
                raise reason.refusal
        if location := encoding.interpreter.set_order_at:
            raise Nondeterministic(f"its premise may follow the order of a set ({location})")
        return [fact, *self._blocking_clause(solution)]
