"""The calls of z3 in a proof for any number of parties, and the limit on their work."""

from collections.abc import Sequence
from dataclasses import dataclass

from axiomatics.clock import Clock
from axiomatics.prover.logic.solver import Session
from axiomatics.prover.refusals import SolverGaveUp, Unsupported

SMALL_EFFORT = 150_000
LARGE_EFFORT = 1_200_000
_EFFORT_PER_CHARACTER = 20
"""Writing a query is charged too, so that many easy queries cannot take long either."""
_BOTH_METHODS: list[dict[str, bool]] = [{}]
_EACH_METHOD = [{"mbqi": False}, {"ematching": False}]
"""z3 has two methods to instantiate quantifiers. On a hard query they hinder each other."""


class OutOfEffort(Unsupported):
    """The proof has used up its budget."""


@dataclass
class Budget:
    """The effort that is left for a proof, in z3's units, which are the same on every machine."""

    left: int
    clock: Clock

    def refutes(self, script: str, assumed: Sequence[str], most: int) -> list[str] | None:
        """Return the script's unsat core, or None if z3 does not refute it with this effort."""
        for options in _BOTH_METHODS if most <= SMALL_EFFORT else _EACH_METHOD:
            if self.left <= 0:
                raise OutOfEffort("it took all the effort that it may")
            session = Session(self.clock, {"rlimit": min(most, self.left), **options}, apart=True)
            session.send(script)
            try:
                needed = None if session.is_satisfiable(assumed) else session.blamed()
            except SolverGaveUp:
                needed = None
            self.left -= session.effort + len(script) * _EFFORT_PER_CHARACTER
            if needed is not None:
                return needed
        return None
