"""Clauses over numbered variables, solved by z3."""

from collections.abc import Iterable, Sequence
from itertools import count, islice

from axiomatics.prover.refusals import SolverGaveUp
from axiomatics.supervision.clock import Clock
from axiomatics.theory.budget import MOST_CLAUSES, GiveUp

Literals = tuple[int, ...]
"""A literal is a variable's number, negative for its negation."""

_BATCH = 20_000


class Formula:
    """Each clause has its sources: numbers that name what it rests on."""

    def __init__(self, clock: Clock) -> None:
        from axiomatics.prover.logic.solver import Session

        self._clock = clock
        self._session = Session(clock, {"phase": "always_false"}, logic="QF_FD", apart=True)
        self._numbers = count(1)
        self._sources: dict[Literals, Literals] = {}
        self._unsent: list[Literals] = []
        self._declared: set[int] = set()

    def variable(self) -> int:
        return next(self._numbers)

    def add(self, clause: Iterable[int], sources: Iterable[int] = ()) -> None:
        literals = tuple(sorted(clause))
        if literals not in self._sources:
            self._sources[literals] = tuple(sources)
            self._unsent.append(literals)
            if len(self._sources) > MOST_CLAUSES:
                raise GiveUp(f"more than {MOST_CLAUSES:,} clauses do not fit in memory")

    def solve(self, assumed: Sequence[int] = ()) -> bool:
        """Whether the clauses can all be true while these variables are."""
        self._send()
        try:
            return self._session.is_satisfiable([f"v{each}" for each in assumed])
        except SolverGaveUp as error:
            raise GiveUp(str(error)) from None

    def true_variables(self) -> set[int]:
        """After a solution was found."""
        return {int(name[1:]) for name in self._session.assignment()}

    def blamed(self) -> set[int]:
        """After none was found: assumed variables that suffice for that."""
        return {int(name[1:]) for name in self._session.blamed()}

    def conflicting_sources(self, sources: Sequence[int]) -> list[int]:
        """Few sources whose clauses have no solution. The later ones are dropped first."""
        guarded = Formula(self._clock)
        for clause, guards in self._sources.items():
            guarded.add((*clause, *(-guard for guard in guards)))
        needed = list(sources)
        for source in [None, *reversed(sources)]:
            if source is None or source in needed:
                rest = [each for each in needed if each != source]
                if not guarded.solve(rest):
                    needed = sorted(guarded.blamed())
        return needed

    def _send(self) -> None:
        clauses, self._unsent = iter(self._unsent), []
        while batch := list(islice(clauses, _BATCH)):
            self._clock.tick()
            new = {abs(literal) for clause in batch for literal in clause} - self._declared
            self._declared |= new
            declarations = (f"(declare-const v{each} Bool)" for each in sorted(new))
            self._session.send("".join([*declarations, *map(_assertion, batch)]))


def _assertion(clause: Literals) -> str:
    literals = (f" v{each}" if each > 0 else f" (not v{-each})" for each in clause)
    return f"(assert (or false{''.join(literals)}))"
