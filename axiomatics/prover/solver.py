"""z3, behind the few calls that we need."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from threading import current_thread, local, main_thread

import z3

from axiomatics.checking.clock import Clock
from axiomatics.prover.formula import Formula, Truth, above
from axiomatics.prover.linear import Linear, Values
from axiomatics.prover.smtlib import Writer

_LONGEST_TIMEOUT = 2**31
_ASSIGNMENT = re.compile(r"\(define-fun (\S+) \(\) (?:Int\s+(\d+)|Bool\s+true)\)")
_per_thread = local()


class SolverGaveUp(BaseException):
    """Neither a model nor a proof. It passes through a rule's own handlers."""


@dataclass
class Model:
    values: Values
    truth: Truth
    misjudged: list[Formula]
    """The comparisons of shares that the solver took the wrong way."""


class Solver:
    """Formulas are added for good, or assumed for one call."""

    def __init__(self, clock: Clock, *formulas: Formula) -> None:
        self._z3, self._clock, self._writer = _new_solver(), clock, Writer()
        self._assumed: list[Formula] = []
        self.add(*formulas)

    def add(self, *formulas: Formula) -> None:
        self._keep(0)
        for formula in formulas:
            self._z3.from_string("\n".join(self._writer.write(formula)))

    def is_satisfiable(self, *assumed: Formula) -> bool:
        """Assumptions that start as those of the last call did are not sent again."""
        shared = 0
        while shared < len(assumed) and self._assumed[shared : shared + 1] == [assumed[shared]]:
            shared += 1
        self._keep(shared)
        for formula in assumed[shared:]:
            declarations, assertion = self._writer.write(formula)
            if declarations:
                # What is known of a new name must outlive this assumption.
                self._keep(0)
                self._z3.from_string(declarations)
                return self.is_satisfiable(*assumed)
            self._z3.push()
            self._z3.from_string(assertion)
            self._assumed.append(formula)
        return _check(self._z3, self._clock)

    def model(self, *assumed: Formula) -> Model | None:
        if not self.is_satisfiable(*assumed):
            return None
        assigned = dict(_ASSIGNMENT.findall(self._z3.model().sexpr()))
        values = Values(
            (variable, int(assigned[name]))
            for name, variable in self._writer.variables.items()
            if name in assigned and not variable.quotient
        )
        truth = Truth(values)
        products = self._writer.products.items()
        misjudged = [each for each, name in products if truth[each] != (name in assigned)]
        return Model(values, truth, misjudged)

    def _keep(self, assumptions: int) -> None:
        if surplus := len(self._assumed) - assumptions:
            self._z3.pop(surplus)
            del self._assumed[assumptions:]


def least(objective: Linear, start: Model, model: Callable[[Formula], Model | None]) -> Model:
    """A model with the least value of a natural `objective`. `model` finds one under a bound."""
    best, ruled_out, step = start, -1, 1
    while (value := int(objective.value(best.values))) > ruled_out + 1:
        # Ruling a bound out costs more than meeting it, so the steps down start small.
        bound = max(value - step, (ruled_out + value) // 2)
        if better := model(~above(objective, bound)):
            best, step = better, step * 2
        else:
            ruled_out, step = bound, 1
    return best


def is_refuted(script: str, clock: Clock) -> bool:
    solver = _new_solver()
    solver.from_string(script)
    return not _check(solver, clock)


def _new_solver() -> z3.Solver:
    if not hasattr(_per_thread, "context"):
        _per_thread.context = z3.Context()
    solver = z3.SimpleSolver(ctx=_per_thread.context)
    # The older simplex core is the faster one on our queries.
    solver.set("arith.solver", 2)
    # z3 catches Ctrl-C while it works, which it may do only in the main thread.
    solver.set("ctrl_c", current_thread() is main_thread())
    return solver


def _check(solver: z3.Solver, clock: Clock) -> bool:
    clock.tick()
    if (left := clock.left()) is not None:
        solver.set("timeout", min(ceil(left * 1000) + 1, _LONGEST_TIMEOUT))
    answer = solver.check()
    if answer != z3.unknown:
        return bool(answer == z3.sat)
    clock.tick()
    reason = solver.reason_unknown()
    if "cancel" in reason or "interrupt" in reason:
        raise KeyboardInterrupt
    raise SolverGaveUp(f"z3 answered unknown ({reason})")
