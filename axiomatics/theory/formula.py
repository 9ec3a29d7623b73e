"""A propositional formula in conjunctive normal form, solved by the SAT solver CaDiCaL."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random

from axiomatics.clock import Clock
from axiomatics.theory.budget import MOST_CLAUSES, GiveUp

Literals = tuple[int, ...]
"""A literal is a variable's number, negative for its negation."""

_CONFLICTS_BETWEEN_TICKS = 2_000
_FEW_SOURCES = 1_000
_SHUFFLES = 12


class CnfFormula:
    """A growing set of clauses. Each has *sources*: numbers that name the elections it rests on."""

    def __init__(self, clock: Clock) -> None:
        from pysat.solvers import Cadical195

        self._clock = clock
        self._solver = Cadical195()
        # The solver tries False first, which keeps a rule close to its first guess.
        self._solver.configure({"phase": 0, "forcephase": 1, "lucky": 0})
        self._numbers = count(1)
        self._sources: dict[Literals, Literals] = {}

    def variable(self) -> int:
        return next(self._numbers)

    def add(self, clause: Iterable[int], sources: Iterable[int] = ()) -> None:
        literals = tuple(sorted(clause))
        if literals not in self._sources:
            self._sources[literals] = tuple(sources)
            self._solver.add_clause(literals)
            if len(self._sources) > MOST_CLAUSES:
                raise GiveUp(f"more than {MOST_CLAUSES:,} clauses do not fit in memory")

    def solve(self, assumed: Sequence[int] = ()) -> bool:
        """Return whether the clauses can all be true while the assumed variables are."""
        # On the main thread, PySAT takes over Ctrl-C and leaves the solver in a broken state.
        with ThreadPoolExecutor(1) as thread:
            while True:
                self._clock.tick()
                self._solver.conf_budget(_CONFLICTS_BETWEEN_TICKS)
                answer = thread.submit(self._solver.solve_limited, list(assumed)).result()
                if answer is not None:
                    return bool(answer)

    def true_variables(self) -> set[int]:
        """Return the variables that are true in the solution that `solve` has just found."""
        return {literal for literal in self._solver.get_model() or () if literal > 0}

    def unsat_core(self) -> set[int]:
        """After `solve` has failed, return assumed variables that suffice to make it fail."""
        return set(self._solver.get_core() or ())

    def conflicting_sources(self, sources: Sequence[int]) -> list[int]:
        """Return a minimal set of sources whose clauses have no solution.

        Earlier sources are preferred. If there are few, other orders are tried for a smaller set.
        """
        guarded = CnfFormula(self._clock)
        for clause, guards in self._sources.items():
            guarded.add((*clause, *(-guard for guard in guards)))
        shuffles = _SHUFFLES if len(sources) <= _FEW_SOURCES else 0
        orders = [Random(seed).sample(sources, len(sources)) for seed in range(shuffles)]
        smallest = min(map(guarded._minimal_core, [sources, *orders]), key=len)
        return sorted(smallest)

    def _minimal_core(self, assumed: Sequence[int]) -> list[int]:
        """Drop each assumption in turn, from the last, if the others still have no solution."""
        needed = list(assumed)
        for dropped in [None, *reversed(assumed)]:
            if dropped is None or dropped in needed:
                rest = [each for each in needed if each != dropped]
                if not self.solve(rest):
                    core = self.unsat_core()
                    needed = [each for each in rest if each in core]
        return needed
