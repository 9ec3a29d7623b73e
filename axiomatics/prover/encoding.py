"""The negation of an axiom for one rule, as queries for z3."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from axiomatics.checking.definition import Axiom, PremiseUnmet
from axiomatics.checking.witness import with_tie_break
from axiomatics.clock import Clock
from axiomatics.model import Party, Rule
from axiomatics.prover.cases import OUTCOME, Picked, SymbolicCase
from axiomatics.prover.counts import Counts
from axiomatics.prover.interpreter.numbers import VOTERS
from axiomatics.prover.interpreter.states import START, PathCondition, PathEnd, Reason
from axiomatics.prover.interpreter.values import Value
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.library.contents import concrete_members
from axiomatics.prover.library.picks import SymbolicPick, VoterWanted
from axiomatics.prover.library.registry import Model
from axiomatics.prover.logic.building import all_of, any_of, both, equal, truth
from axiomatics.prover.logic.one_hot import OneHotWriter
from axiomatics.prover.logic.products import is_nonlinear
from axiomatics.prover.logic.solver import IncrementalSolver
from axiomatics.prover.logic.terms import FALSE, TRUE, Formula, nodes, variable_of
from axiomatics.prover.outcomes import RAISES, Outcomes, union

Order = tuple[Party, ...] | None
"""A tie-break order, or None for the profile's own."""

PARTIES_FOR_A_CASE_SPLIT = 4
"""With fewer parties, z3 is fast without `Outcomes.case_split`."""
_PINS_IN_A_PREMISE = 4
_MOST_VOTERS_WITH_FLOATS = 10**9


class Query(NamedTuple):
    """Formulas whose solutions violate the axiom with these picks, or else run into `error`."""

    formulas: tuple[Formula, ...]
    picks: tuple[Picked, ...]
    error: Reason | None = None

    def solver(self, clock: Clock, *bounds: Formula) -> IncrementalSolver:
        """Return a solver that holds the query, with Booleans for its picked ballots."""
        ballots = (each.value.voters for each in self.picks if isinstance(each.value, Counts))
        return IncrementalSolver(clock, *self.formulas, *bounds, writer=OneHotWriter(ballots))


class Encoding:
    """The queries for one rule and one axiom at one number of parties.

    The axiom holds if all of `violations` and `errors` are unsatisfiable. They are independent of
    each other.
    """

    def __init__(
        self,
        rule: Rule,
        axiom: Axiom,
        case: SymbolicCase,
        clock: Clock,
        report: Callable[[str], None] = lambda _: None,
        pinned: Sequence[Picked] = (),
        by_outcome: bool = False,
    ) -> None:
        """Execute the axiom. `by_outcome` splits the queries by the first election's outcome."""
        self.axiom = axiom
        self.refusals: list[tuple[Formula, Reason]] = []
        """The conditions under which the latest premise could not be executed, and why."""
        for self.case in (case, replace(case, singles_out=True)):
            self.interpreter = Interpreter(clock, self.case.is_valid, report)
            self.outcomes = Outcomes(self.interpreter, rule)
            # Run the rule first, so that its errors are found even if the axiom never calls it.
            first: Value = SymbolicPick(self.case).election(0)
            self.interpreter.explore(START, self.outcomes, self.interpreter, *first)
            self.outcomes.covered = None if case.only else first
            try:
                self.ends = self._execute(axiom.judge, pinned, by_outcome=by_outcome)
            except VoterWanted:
                continue
            break
        self._errors = list(self.outcomes.errors)

    @cached_property
    def violations(self) -> list[Query]:
        """Return a query for each combination of picks with which the axiom may fail."""
        found = _by_picks(end for end in self.ends if is_violation(end))
        premises = self._initial_premises() if found else TRUE
        hint = TRUE
        if found and len(self.case.parties) >= PARTIES_FOR_A_CASE_SPLIT and not self.case.only:
            first: Value = SymbolicPick(self.case).election(0)
            hint = self.outcomes.case_split(*first)
        return [self._query(picks, None, hint, premises, when) for picks, when in found.items()]

    @cached_property
    def errors(self) -> list[Query]:
        """Return the queries for paths on which the code raises, or cannot be executed."""
        groups: dict[Reason, list[PathEnd]] = {}
        for end in [*self._errors, *filter(error_reason, self.ends)]:
            groups.setdefault(error_reason(end) or RAISES, []).append(end)
        return [
            self._query(picks, reason, when)
            for reason in sorted(groups, key=lambda each: not each.is_nondeterministic)
            for picks, when in _by_picks(groups[reason]).items()
        ]

    def _query(self, picks: tuple[Picked, ...], error: Reason | None, *facts: Formula) -> Query:
        formulas = self.case.is_valid, equal(VOTERS, self.case.voters), *facts
        return Query(formulas, tuple(each for each in picks if each.kind != OUTCOME), error)

    @property
    def has_products(self) -> bool:
        return any(map(is_nonlinear, nodes(query.formulas[-1] for query in self.violations)))

    @cached_property
    def float_limit(self) -> int | None:
        """Return up to how many voters rounding affects only exact ties. None if it never can."""
        found = nodes(f for query in (*self.violations, *self.errors) for f in query.formulas[2:])
        voters = variable_of(VOTERS)
        if not any(each is voters or getattr(each, "operator", "") == "backed" for each in found):
            return None
        bounds = [f.bound for f in found if isinstance(f, Formula) and f.forms == (VOTERS,)]
        return min([_MOST_VOTERS_WITH_FLOATS, *(bound - 1 for bound in bounds if bound > 1)])

    def violation(self, picked: Sequence[Picked], order: tuple[Party, ...]) -> Formula:
        """Return the condition that these picks may break the axiom under another tie-break."""
        prefix = "".join(order) + "-"
        ends, may_fail = self._execute_with_errors(self.axiom.judge, picked, prefix, order)
        return any_of((may_fail, union(end.state.path for end in ends if is_violation(end))))

    def premise(self, picked: Sequence[Picked], order: Order = None) -> Formula:
        """Return the condition that the axiom's `where` premise may be true for these picks."""
        ends, may_fail = self._execute_with_errors(self.axiom.in_scope, picked, None, order)
        answers = [(end.state.path, truth(end.value)) for end in ends if end.kind == "value"]
        fails = any_of(both(path.formula, ~is_met) for path, is_met in answers)
        in_another_order = (both(p.formula, is_met) for p, is_met in answers if p.order_dependence)
        raising = (end.state.path for end in ends if end.kind == "raise")
        unmet = (path.formula for path in raising if path.order_dependence)
        return any_of([may_fail, ~fails, *in_another_order, *unmet])

    def _execute_with_errors(
        self, test: Value, pinned: Sequence[Picked], prefix: str | None, order: Order
    ) -> tuple[list[PathEnd], Formula]:
        """Return the path ends of `test`, and the condition that it or the rule has an error."""
        self.outcomes.errors.clear()
        ends = self._execute(test, pinned, prefix, order)
        # The rule's own errors are ruled out only on the elections that the axiom asks about.
        errors = [*filter(error_reason, ends), *self.outcomes.errors]
        self.refusals = [(e.state.path.formula, e.value) for e in errors if e.kind == "stuck"]
        return ends, any_of(end.state.path.formula for end in errors)

    def _initial_premises(self) -> Formula:
        """Instantiate the premise for all options and the axiom's voter, ballot and thresholds.

        The whole premise is too large to state. `witnesses.py` adds each further instance when a
        solution violates it.
        """
        if not self.axiom.traits.where or self.case.only:
            return TRUE
        (counts, tau), voter = self.case.forms[0], self.case.singles_out and self.case.voter
        own = [Picked("voter", voter), Picked("ballot", voter)] if voter else []
        return all_of(
            self.premise([*own, Picked("threshold", threshold)] * _PINS_IN_A_PREMISE)
            for threshold in (tau, counts.voters)
        )

    def _execute(
        self,
        test: Value,
        pinned: Sequence[Picked],
        prefix: str | None = "",
        order: Order = None,
        by_outcome: bool = False,
    ) -> list[PathEnd]:
        """Execute `test`, which is the axiom or its premise, and return the end of each path."""
        pick, run = SymbolicPick(self.case, pinned, prefix), self.interpreter

        def call_test() -> Value:
            rule: Value = Model(self.outcomes)
            if by_outcome:
                selected = concrete_members(run, self.outcomes(run, *pick.election(0)))
                run.record_pick(Picked(OUTCOME, "".join(selected)))
            rule = run.call(with_tie_break, rule, order, self.case.parties) if order else rule
            return run.split(run.call(test, rule, *pick.election(0), pick))

        return run.explore(START, call_test)


def is_violation(end: PathEnd) -> bool:
    return end.kind == "value" and end.value is not None


def error_reason(end: PathEnd) -> Reason | None:
    """Return why this path ends in an error, or None. An unmet assumption is no error."""
    if end.kind == "raise":
        return None if end.value.label is PremiseUnmet else RAISES
    return end.value if end.kind == "stuck" else None


def _by_picks(ends: Iterable[PathEnd]) -> dict[tuple[Picked, ...], Formula]:
    """Group path ends by their picks, and return the condition of each group."""
    groups: dict[tuple[Picked, ...], list[PathCondition]] = {}
    for end in ends:
        groups.setdefault(end.state.picks, []).append(end.state.path)
    return {picks: when for picks, each in groups.items() if (when := union(each)) is not FALSE}
