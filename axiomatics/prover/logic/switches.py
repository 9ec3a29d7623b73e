"""Many small z3 queries in one context, in which a Boolean unknown switches each formula on."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import z3

from axiomatics.clock import Clock
from axiomatics.prover.refusals import SolverGaveUp


class Switchboard:
    """A solver to which formulas are sent as text, and in which switches can be assumed."""

    def __init__(self, context: Any, clock: Clock, options: Mapping[str, object]) -> None:
        self._z3, self._clock = z3.SimpleSolver(ctx=context), clock
        self._z3.set(**options)
        self.send = self._z3.from_string
        self._switches: dict[str, Any] = {}

    def core(self, names: Sequence[str]) -> list[str] | None:
        """Return some of these switches that cannot all be on, or None if they all can."""
        self._clock.tick()
        context, solver = self._z3.ctx, self._z3.solver
        for name in names:
            if name not in self._switches:
                self._switches[name] = z3.Bool(name, context)
        # z3's Python classes take longer than these checks do, so its C functions are called.
        assumed = (z3.Ast * len(names))(*(self._switches[name].ast for name in names))
        answer = z3.Z3_solver_check_assumptions(context.ref(), solver, len(names), assumed)
        if answer == z3.Z3_L_UNDEF:
            raise SolverGaveUp(f"z3 answered unknown ({self._z3.reason_unknown()})")
        if answer == z3.Z3_L_TRUE:
            return None
        blamed = self._z3.unsat_core().sexpr().replace(")", " ").split()
        return [name for name in names if name in blamed]


class Workspace:
    """A context for several solvers. Solvers in other contexts cannot affect their answers."""

    @cached_property
    def _context(self) -> Any:
        return z3.Context()

    def solver(self, clock: Clock, effort: int, *, has_quantifiers: bool) -> Switchboard:
        """Return a new solver, each of whose checks may take this effort, in z3's units."""
        options = {"rlimit": effort, "ctrl_c": False, "arith.solver": 2}
        # Relevancy keeps quantifiers from being instantiated needlessly, but costs time otherwise.
        return Switchboard(self._context, clock, {**options, "relevancy": 2 * has_quantifiers})
