"""The interface to z3. Queries are sent as text, which is faster than z3's Python API."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from threading import local

import z3

from axiomatics.clock import Clock
from axiomatics.prover.logic.building import above
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.products import cut, is_nonlinear
from axiomatics.prover.logic.smtlib import Writer
from axiomatics.prover.logic.terms import Formula, Linear
from axiomatics.prover.refusals import SolverGaveUp

_LONGEST_TIMEOUT = 2**31
_LATE_MS = 10
"""z3 stops this long after the clock does, so that a time-out can be told from giving up."""
_ASSIGNMENT = re.compile(r"\(define-fun (\S+) \(\) (?:Int|Bool)\s+(\d+|\(- \d+\)|true)\)")
# The older simplex core is the faster one on our queries.
_FOR_COUNTS = {"arith.solver": 2}
_per_thread = local()


class Session:
    """One z3 solver. With `apart`, it has its own context, so earlier queries cannot affect it."""

    def __init__(
        self,
        clock: Clock,
        options: Mapping[str, object] = _FOR_COUNTS,
        *,
        logic: str | None = None,
        apart: bool = False,
    ) -> None:
        if not (apart or hasattr(_per_thread, "context")):
            _per_thread.context = z3.Context()
        context = z3.Context() if apart else _per_thread.context
        self._z3 = z3.SolverFor(logic, ctx=context) if logic else z3.SimpleSolver(ctx=context)
        self._clock = clock
        for option in {**options, "ctrl_c": False}.items():
            self._z3.set(*option)
        self.send = self._z3.from_string

    def is_satisfiable(self, assumed: Sequence[str] = ()) -> bool:
        self._clock.tick()
        if (left := self._clock.left()) is not None:
            self._z3.set("timeout", min(ceil(left * 1000) + _LATE_MS, _LONGEST_TIMEOUT))
        answer = self._z3.check([z3.Bool(name, self._z3.ctx) for name in assumed])
        if answer != z3.unknown:
            return bool(answer == z3.sat)
        self._clock.tick()
        raise SolverGaveUp(f"z3 answered unknown ({self._z3.reason_unknown()})")

    @property
    def effort(self) -> int:
        """Return the resources spent so far, in z3's units, which are the same on every machine."""
        return int(self._z3.statistics().get_key_value("rlimit count"))

    def assignment(self) -> dict[str, int]:
        """Return the solution that was just found. True is 1, and a missing name is 0."""
        return {
            name: 1 if text == "true" else int(text.strip("()").replace(" ", ""))
            for name, text in _ASSIGNMENT.findall(self._z3.model().sexpr())
        }

    def blamed(self) -> list[str]:
        """Return the unsat core: assumed names that suffice to refute the last query."""
        return [each.decl().name() for each in self._z3.unsat_core()]


def is_refuted(script: str, clock: Clock) -> bool:
    """Return whether the script is unsatisfiable."""
    session = Session(clock)
    session.send(script)
    return not session.is_satisfiable()


@dataclass
class Solution:
    """A value for each unknown that satisfies a query, in which products are approximated."""

    values: Values
    cuts: Callable[[], list[Formula]]
    """It returns a fact for each non-linear term that the solver gave a wrong value."""


class IncrementalSolver:
    """A solver to which formulas are added permanently, or assumed for one call."""

    def __init__(self, clock: Clock, *formulas: Formula, writer: Writer | None = None) -> None:
        self._writer = writer or Writer()
        # Relevancy lets z3 ignore the definitions that a query does not use. Else it only costs.
        options = {**_FOR_COUNTS, "relevancy": 2 * self._writer.names_conjunctions}
        self._session = Session(clock, options)
        self.switches: dict[Formula, str] = {}
        """For each formula that has been assumed, the Boolean unknown that implies it."""
        self.add(*formulas)

    def add(self, *formulas: Formula) -> None:
        for formula in formulas:
            self._session.send("\n".join(self._writer.write(formula)))

    def is_satisfiable(self, *assumed: Formula) -> bool:
        """Check with these assumptions. Each is sent only once, and z3 keeps what it has learnt."""
        for formula in assumed:
            if formula not in self.switches:
                name = self.switches[formula] = f"switch.{len(self.switches)}"
                texts = f"(declare-const {name} Bool)", *self._writer.write(formula, name)
                self._session.send("\n".join(texts))
        return self._session.is_satisfiable([self.switches[formula] for formula in assumed])

    def solve(self, *assumed: Formula) -> Solution | None:
        if not self.is_satisfiable(*assumed):
            return None
        assigned = self._session.assignment()
        said = {term: assigned.get(name, 0) for name, term in self._writer.open.items()}
        values = Values({term: value for term, value in said.items() if not is_nonlinear(term)})
        return Solution(values, lambda: [cut(t, values) for t in said if values[t] != said[t]])


def least(
    objective: Linear, start: Solution, solve: Callable[[Formula], Solution | None]
) -> Solution:
    """Minimise a non-negative objective. `solve` returns a solution within a bound, or None."""
    best, ruled_out, step = start, -1, 1
    while (value := int(best.values[objective])) > ruled_out + 1:
        # Ruling a bound out costs more than meeting it, so the steps down start small.
        bound = max(value - step, (ruled_out + value) // 2)
        if better := solve(~above(objective, bound)):
            best, step = better, step * 2
        else:
            ruled_out, step = bound, 1
    return best
