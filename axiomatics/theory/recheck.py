"""The second check of `forced` and `implied`, which shares no encoding or solver with the first.

The first check only says on which cases it applied the axioms. Here they run again on plain sets,
each outcome of each election is one variable, and z3 must agree that no rule is an exception.
"""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import combinations, permutations

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.clock import Clock
from axiomatics.model import Election, Outcome, Party, Profile
from axiomatics.prover.refusals import SolverGaveUp
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.budget import GiveUp
from axiomatics.theory.derivation import plain_runs


class Recheck:
    """The rules that keep some axioms on some cases, as assertions in SMT-LIB."""

    def __init__(
        self, required: Iterable[tuple[Axiom, Case]], bounds: Bounds, clock: Clock
    ) -> None:
        from axiomatics.prover.logic.solver import Session

        self._bounds, self._clock = bounds, clock
        self._session = Session(clock, {}, logic="QF_FD", apart=True)
        self._variables: dict[Election, dict[Outcome, str]] = {}
        self._script: list[str] = []
        for axiom, case in required:
            self._script.append(f"(assert (not {self.breaks(axiom, case)}))")

    def breaks(self, axiom: Axiom, case: Case, *, with_premise: bool = True) -> str:
        """Return a formula that says that the rule breaks the axiom on this case."""
        violated = _any_of(self._paths(axiom, axiom.judge, case, True))
        if not (with_premise and axiom.traits.where):
            return violated
        return f"(and {violated} (not {_any_of(self._paths(axiom, axiom.in_scope, case, False))}))"

    def differs(self, rule: Selector, election: Election) -> str:
        """Return a formula that says that the unknown rule differs from this one."""
        return f"(not {self._of(election)[rule(*election)]})"

    def excludes(self, formulas: Iterable[str]) -> bool:
        """Return whether no rule makes any of the formulas true."""
        # One at a time, z3 looks only at the elections near each.
        for number, formula in enumerate(formulas):
            goal = f"(declare-const goal{number} Bool)(assert (=> goal{number} {formula}))"
            self._session.send("".join([*self._script, goal]))
            self._script.clear()
            try:
                if self._session.is_satisfiable([f"goal{number}"]):
                    return False
            except SolverGaveUp as error:
                raise GiveUp(str(error)) from None
        return True

    def _paths(
        self, axiom: Axiom, test: Callable[..., object], case: Case, wanted: bool
    ) -> Iterator[str]:
        domain, clock = self._bounds.domain, self._clock
        runs = plain_runs(axiom, test, case, domain, lambda each: [*self._of(each)], clock)
        for result, outcomes, _ in runs:
            if bool(result) == wanted:
                yield f"(and true {' '.join(self._of(e)[o] for e, o in outcomes.items())})"

    def _of(self, election: Election) -> dict[Outcome, str]:
        """Return the election's variables, of which exactly one is true."""
        if not (names := self._variables.get(election)):
            feasible, number = self._bounds.outcomes(election), len(self._variables)
            names = {outcome: f"e{number}_{place}" for place, outcome in enumerate(feasible)}
            self._variables[election] = names
            self._script += (f"(declare-const {name} Bool)" for name in names.values())
            self._script += (
                f"(assert (not (and {a} {b})))" for a, b in combinations(names.values(), 2)
            )
            self._script.append(f"(assert {_any_of(names.values())})")
        return names


def _any_of(formulas: Iterable[str]) -> str:
    return f"(or false {' '.join(dict.fromkeys(formulas))})"


def is_renaming_of_one(
    case: Case, checked: Container[Case], parties: tuple[Party, ...], rule: Selector | None = None
) -> bool:
    """Return whether some renaming of the case was checked, and `rule` treats the two alike."""
    if case in checked:
        return True
    for image in permutations(parties, len(case.profile.parties)):
        names = dict(zip(case.profile.parties, image, strict=True))
        first, *second = (
            Election(
                Profile([([*map(names.__getitem__, r)], n) for r, n in p.items()], sorted(image)),
                tau,
            )
            for p, tau in case.elections
        )
        if Case(*first, *second) in checked and (
            rule is None or rule(*first) == {names[each] for each in rule(case.profile, case.tau)}
        ):
            return True
    return False
