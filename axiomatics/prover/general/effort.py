"""The calls of z3 in a proof for any number of parties, and the limit on their work."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from axiomatics.clock import Clock
from axiomatics.prover.general.queries import Query
from axiomatics.prover.general.terms import Script, Symbol, Term
from axiomatics.prover.logic.solver import Session
from axiomatics.prover.logic.switches import Workspace
from axiomatics.prover.refusals import SolverGaveUp, Unsupported

SMALL_EFFORT = 150_000
LARGE_EFFORT = 1_200_000
_EFFORT_PER_CHARACTER = 20
"""Writing a query is charged too, so that many easy queries cannot take long either."""
_BOTH_METHODS: list[dict[str, bool]] = [{}]
_EACH_METHOD = [{"mbqi": False}, {"ematching": False}]
"""z3 has two methods to instantiate quantifiers. On a hard query they hinder each other."""
_GLANCE = 20_000
"""Most queries that z3 refutes at all need less than this."""


class OutOfEffort(Unsupported):
    """The proof has used up its budget."""


@dataclass
class Budget:
    """The effort that is left for a proof, in z3's units, which are the same on every machine."""

    left: int
    clock: Clock
    workspace: Workspace = field(default_factory=Workspace)

    def refutes(
        self, query: Query, assumed: Sequence[Symbol], most: int, parties: int = 2
    ) -> tuple[str, list[Symbol]] | None:
        """Return the refuted script and its unsat core, or None if this effort is not enough.

        If the query has a solution with at most so many parties, z3 sees that at once, and is
        spared a hopeless search.
        """
        if self.left <= 0:
            raise OutOfEffort("it took all the effort that it may")
        writer, formulas = Script(), [formula for formula, _ in query]
        script = writer.asserting(formulas)
        names = {writer.names[each]: each for each in assumed if each in writer.names}
        self.left -= len(script) * _EFFORT_PER_CHARACTER
        formulas += [each() for each in assumed]
        if self._has_a_solution(formulas, parties, most):
            return None
        needed = self._at_a_glance(script, list(names))
        if needed is None and (parties > 4 or not self._has_a_solution(formulas, 4, most)):
            needed = self._at_length(script, list(names), most)
        if needed is None:
            return None
        used = [name for name in names if name in needed]
        return script + "".join(f"\n(assert {e})" for e in used), [names[e] for e in used]

    def _has_a_solution(self, formulas: list[Term], parties: int, most: int) -> bool:
        solver = self.workspace.solver(self.clock, min(most, SMALL_EFFORT), has_quantifiers=False)
        solver.send(Script(parties).asserting(formulas))
        with suppress(SolverGaveUp):
            return solver.core([]) is None
        return False

    def _at_a_glance(self, script: str, assumed: list[str]) -> list[str] | None:
        solver = self.workspace.solver(self.clock, _GLANCE, has_quantifiers=True)
        solver.send(script)
        with suppress(SolverGaveUp):
            return solver.core(assumed)
        return None

    def _at_length(self, script: str, assumed: list[str], most: int) -> list[str] | None:
        left = self.left + len(script) * _EFFORT_PER_CHARACTER
        for options in _BOTH_METHODS if most <= SMALL_EFFORT else _EACH_METHOD:
            if left <= 0:
                raise OutOfEffort("it took all the effort that it may")
            session = Session(self.clock, {"rlimit": min(most, left), **options}, apart=True)
            session.send(script)
            try:
                needed = None if session.is_satisfiable(assumed) else session.blamed()
            except SolverGaveUp:
                needed = None
            left = self.left = self.left - session.effort
            if needed is not None:
                return needed
        return None
