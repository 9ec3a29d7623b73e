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
        self, query: Query, assumed: Sequence[Symbol], most: int, parties: int | None = None
    ) -> tuple[str, list[Symbol]] | None:
        """Return the refuted script and its unsat core, or None if this effort is not enough.

        With few parties z3 answers at once. A solution there spares it a hopeless search, and an
        unsat core there shows which formulas to try first. `parties` says how few to take.
        """
        if self.left <= 0:
            raise OutOfEffort("it took all the effort that it may")
        writer, formulas = Script(), [formula for formula, _ in query]
        script = writer.asserting(formulas)
        names = {writer.names[each]: each for each in assumed if each in writer.names}
        self.left -= len(script) * _EFFORT_PER_CHARACTER
        formulas += [each() for each in names.values()]
        try:
            needed = self._quickly(script, formulas, names, parties, min(most, SMALL_EFFORT))
        except SolverGaveUp:
            needed = self._at_length(script, list(names), most)
        if needed is None:
            return None
        used = [name for name in names if name in needed]
        return script + "".join(f"\n(assert {e})" for e in used), [names[e] for e in used]

    def _quickly(
        self,
        script: str,
        formulas: list[Term],
        names: dict[str, Symbol],
        parties: int | None,
        most: int,
    ) -> list[str] | None:
        """Return an unsat core, or None if there is a solution, or else raise `SolverGaveUp`."""
        if self._core(Script(parties or 2).asserting(formulas), [], most) is None:
            return None
        if parties:
            raise SolverGaveUp("only the full query can tell")
        with suppress(SolverGaveUp):
            return self._core(script, list(names), _GLANCE, has_quantifiers=True)
        few, switches = Script(3), {Symbol("on", "Bool"): each for each in formulas}
        text = few.asserting(("or", ("not", on()), each) for on, each in switches.items())
        if (core := self._core(text, [few.names[on] for on in switches], most)) is None:
            return None
        kept = [each for on, each in switches.items() if few.names[on] in core]
        if self._core(Script().asserting(kept), [], 2 * _GLANCE, has_quantifiers=True) is None:
            raise SolverGaveUp("more parties need more of the formulas")
        return [name for name, each in names.items() if each() in kept]

    def _core(
        self, script: str, assumed: list[str], most: int, *, has_quantifiers: bool = False
    ) -> list[str] | None:
        solver = self.workspace.solver(self.clock, most, has_quantifiers=has_quantifiers)
        solver.send(script)
        return solver.core(assumed)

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
