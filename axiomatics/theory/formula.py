"""Clauses over numbered variables, solved by z3."""

import re
from collections.abc import Iterable, Sequence
from itertools import count, islice

from axiomatics.checking.clock import Clock
from axiomatics.theory.budget import MOST_CLAUSES, GiveUp

Literals = tuple[int, ...]
"""A literal is a variable's number, negative for its negation."""

_LONGEST_WAIT_MS = 2**32 - 1
_LATE_MS = 10
"""z3 stops just after the clock does, so that a time-out is told from Ctrl-C."""
_BATCH = 20_000


class Formula:
    """Each clause has its sources: numbers that name what it rests on."""

    def __init__(self, clock: Clock) -> None:
        import z3

        self._clock = clock
        # With a context of its own, the answer does not depend on earlier questions.
        self._solver = z3.SolverFor("QF_FD", ctx=z3.Context())
        self._solver.set("phase", "always_false")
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
        import z3

        self._send()
        self._clock.tick()
        if (seconds := self._clock.left()) is not None:
            self._solver.set("timeout", int(min(seconds * 1000 + _LATE_MS, _LONGEST_WAIT_MS)))
        answer = self._solver.check([z3.Bool(f"v{each}", self._solver.ctx) for each in assumed])
        if answer != z3.unknown:
            return bool(answer == z3.sat)
        self._clock.tick()
        reason = self._solver.reason_unknown()
        if "cancel" in reason or "interrupt" in reason:
            # z3 catches Ctrl-C itself.
            raise KeyboardInterrupt
        raise GiveUp(f"the solver gave up ({reason})")

    def true_variables(self) -> set[int]:
        """After a solution was found."""
        found = re.findall(r"v(\d+) \(\) Bool\s+true", self._solver.model().sexpr())
        return set(map(int, found))

    def blamed(self) -> set[int]:
        """After none was found: assumed variables that suffice for that."""
        return {int(each.decl().name()[1:]) for each in self._solver.unsat_core()}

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
        # Parsing text is many times faster than building terms through the Python API.
        clauses, self._unsent = iter(self._unsent), []
        while batch := list(islice(clauses, _BATCH)):
            self._clock.tick()
            new = {abs(literal) for clause in batch for literal in clause} - self._declared
            self._declared |= new
            declarations = (f"(declare-const v{each} Bool)" for each in sorted(new))
            self._solver.from_string("".join([*declarations, *map(_assertion, batch)]))


def _assertion(clause: Literals) -> str:
    literals = (f" v{each}" if each > 0 else f" (not v{-each})" for each in clause)
    return f"(assert (or false{''.join(literals)}))"
