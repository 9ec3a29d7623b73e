"""From a query to true counterexamples: every model is replayed, and refuted if it is none."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from axiomatics.checking.clock import Clock
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.checking.witness import saving_orders, with_tie_break
from axiomatics.prover.formula import FALSE, TRUE, Formula, above, equal
from axiomatics.prover.linear import Linear, Values, combination
from axiomatics.prover.picks import SymbolicCase
from axiomatics.prover.products import cut
from axiomatics.prover.queries import Encoding, Order, Query
from axiomatics.prover.runs import Untraceable
from axiomatics.prover.solver import Model, Solver, SolverGaveUp, least

MOST_ROUNDS = 500
_FEW_VOTERS = (8, 16, 32)


def objectives(case: SymbolicCase) -> list[Linear]:
    """`Case.order` as linear forms: voters and ranked positions, then what makes it unique."""
    ballots = [item for counts, _ in case.forms for item in counts.forms.items()]
    forms = [case.voters, combination((form, len(ranking)) for ranking, form in ballots)]
    for counts, tau in case.forms:
        forms += [tau, *reversed([*counts.forms.values()])]
    return forms


def below(forms: list[Linear], values: Values) -> Formula:
    """The forms, read as a tuple, are less than they are at these values."""
    formula = FALSE
    for form in reversed(forms):
        bound = form.value(values)
        formula = ~above(form, bound) & (~equal(form, bound) | formula)
    return formula


def smallest(
    prospectors: Sequence["Prospector"], case: SymbolicCase, bound: Formula
) -> Model | None:
    """The least counterexample that any of them has, one objective after another."""
    found = _first(prospectors, case, [bound])
    if not found:
        return None
    leader, best = found
    contenders, fixed = {leader: best} | {p: None for p in prospectors if p is not leader}, [bound]
    for objective in objectives(case):
        reached: dict[Prospector, Model] = {}
        for prospector, model in contenders.items():
            value = objective.value(best.values)
            if model is None or objective.value(model.values) > value:
                model = prospector.model(*fixed, ~above(objective, value))
            if model:
                best = reached[prospector] = least(
                    objective, model, partial(prospector.model, *fixed)
                )
        fixed.append(equal(objective, objective.value(best.values)))
        contenders = {p: m for p, m in reached.items() if m.truth[fixed[-1]]}
    return best


def _first(
    prospectors: Sequence["Prospector"], case: SymbolicCase, bounds: Sequence[Formula]
) -> "tuple[Prospector, Model] | None":
    # Few voters give few shares, so there the cuts are sure to end.
    for few in [*(~above(case.voters, voters) for voters in _FEW_VOTERS), TRUE]:
        for prospector in prospectors:
            if model := prospector.model(*bounds, few):
                return prospector, model
    return None


class Prospector:
    """Finds the counterexamples of one query, and hands each to `found` as it goes."""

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
        self._found, self._tie_proof = found, tie_proof
        self._solver = Solver(clock, *query.formulas)
        self.formulas = list(query.formulas)
        """The query, and the facts added to it so far."""

    def first(self, *bounds: Formula) -> Model | None:
        found = _first([self], self._encoding.case, bounds)
        return found[1] if found else None

    def model(self, *bounds: Formula) -> Model | None:
        for _ in range(MOST_ROUNDS):
            model = self._solver.model(*bounds)
            if model is None or not (facts := self._refutation(model)):
                return model
            self._solver.add(*facts)
            self.formulas += facts
        raise SolverGaveUp(f"z3 offered {MOST_ROUNDS:,} elections that were no counterexamples")

    def _refutation(self, model: Model) -> list[Formula]:
        """Facts that rule the model out. There are none if it is a true counterexample."""
        if model.misjudged and not all(model.truth[each] for each in self.formulas):
            return [cut(product, model.values) for product in model.misjudged]
        case = self._encoding.case.concrete(model.values)
        if fact := self._unmet_premise(model, None):
            return [fact]
        for path in self._query.paths:
            if all(model.truth[each] for each in path.conditions):
                choices = [each.choice(model.values) for each in path.picked]
                finding = next(self._examiner.findings(case, choices), None)
                if finding is None:
                    raise _disagreement(path.fault)
                if self._tie_proof and (order := next(saving_orders(self._examiner, finding), ())):
                    fact = self._encoding.violation(path.picked, order)
                    return [self._unmet_premise(model, order) or fact]
                self._found(finding)
                return []
        raise _disagreement(None)

    def _unmet_premise(self, model: Model, order: Order) -> Formula | None:
        case, examiner = self._encoding.case, self._examiner
        if order:
            examiner = replace(examiner, rule=with_tie_break(examiner.rule, order))
        choices = examiner.excluding_choices(case.concrete(model.values))
        if choices is None:
            return None
        fact = self._encoding.premise(list(map(case.fixed, choices)), order)
        if model.truth[fact]:
            raise _disagreement(None)
        return fact


def _disagreement(fault: str | None) -> Untraceable:
    if fault:
        return Untraceable(f"on symbolic counts the axiom raises {fault}")
    return Untraceable("a counterexample on symbolic counts is none on true ones")
