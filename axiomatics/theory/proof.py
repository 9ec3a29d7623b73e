"""Showing without a solver that no rule has the axioms on a few elections.

Nothing here uses the formula. The plain axioms run on plain sets, and strike out one outcome of
one election at a time, until an election has none left. Where that stalls, cases are told apart.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Pick, Selector
from axiomatics.checking.instances import Choice
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.supervision.clock import Clock
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.confined import Outside, confine
from axiomatics.theory.forking import ForkingWalk, blaming, feasible_outcomes

Result = TypeVar("Result")
Fact = tuple[int, Outcome]
"""An election, by its place in the list, and an outcome."""
Remaining = Mapping[int, tuple[Outcome, ...]]
"""The outcomes that each election may still have."""


class Breach(NamedTuple):
    """With these outcomes, the axiom fails."""

    outcomes: tuple[Fact, ...]
    choices: tuple[Choice, ...]
    reason: str


class Step(NamedTuple):
    """An outcome is struck out: it breaks the axiom whatever the other elections give."""

    struck: Fact
    axiom: str
    start: int
    """The election that the axiom is applied to."""
    breaches: tuple[Breach, ...]
    premise: frozenset[int] | None
    """The elections that show the axiom's `where` premise to be true, if it has one."""
    uses: frozenset[int]


class Argument(NamedTuple):
    """Some steps, and then a contradiction for each outcome that one election has left."""

    steps: tuple[Step, ...]
    election: int
    cases: tuple[tuple[Outcome, "Argument"], ...]

    def uses(self) -> set[int]:
        below = (argument.uses() for _, argument in self.cases)
        return {self.election}.union(*(step.uses for step in self.steps), *below)


@dataclass(frozen=True)
class Proof:
    elections: Mapping[int, Election]
    argument: Argument
    minimal: bool = False
    """Without any one of the elections, a rule has the axioms on the others."""


class _Constraint(NamedTuple):
    """What one axiom, applied to one case, forbids on a few elections."""

    axiom: Axiom
    case: Case
    start: int
    needs: frozenset[int]
    reads: tuple[int, ...]
    breaches: dict[tuple[Outcome, ...], Breach]


class Prover:
    def __init__(
        self, axioms: Sequence[Axiom], elections: Sequence[Election], bounds: Bounds, clock: Clock
    ) -> None:
        self._elections, self._domain, self._clock = elections, bounds.domain, clock
        self._place = {election: place for place, election in enumerate(elections)}
        self._feasible = dict(enumerate(map(feasible_outcomes, elections)))
        constraints = (
            constraint
            for axiom in axioms
            for case in bounds.cases_among(axiom, elections)
            for constraint in self._constraints_of(confine(axiom), case)
        )
        self._constraints = sorted(constraints, key=lambda each: len(each.reads))

    def proofs(self) -> Iterator[Proof]:
        """Proofs on ever fewer elections, the last one minimal. None if the axioms can be met."""
        argument = self._refute(self._feasible)
        if argument is None:
            return
        yield self._proof(argument)
        for place in reversed(self._feasible):
            if place in (used := argument.uses()):
                rest = {each: self._feasible[each] for each in sorted(used - {place})}
                if shorter := self._refute(rest):
                    yield self._proof(argument := shorter)
        yield replace(self._proof(argument), minimal=True)

    def _proof(self, argument: Argument) -> Proof:
        return Proof({each: self._elections[each] for each in sorted(argument.uses())}, argument)

    def _refute(self, remaining: Remaining) -> Argument | None:
        """None means that some choice among the remaining outcomes breaks no axiom."""
        remaining, steps = dict(remaining), []
        live = [each for each in self._constraints if each.needs <= remaining.keys()]
        while step := next(self._steps(live, remaining), None):
            steps.append(step)
            place, outcome = step.struck
            remaining[place] = tuple(each for each in remaining[place] if each != outcome)
            if not remaining[place]:
                return _after(steps, Argument((), place, ()))
        split = self._best_split(live, remaining)
        if split is None:
            return None
        cases = []
        for outcome in remaining[split]:
            argument = self._refute({**remaining, split: (outcome,)})
            if argument is None or split not in argument.uses():
                return argument and _after(steps, argument)
            cases.append((outcome, argument))
        return _after(steps, Argument((), split, tuple(cases)))

    def _steps(self, live: Sequence[_Constraint], remaining: Remaining) -> Iterator[Step]:
        self._clock.tick()
        for constraint in live:
            axiom, _, start, needs, reads, breaches = constraint
            for place in reads or (start,):
                for outcome in remaining[place]:
                    options = [(outcome,) if each == place else remaining[each] for each in reads]
                    if not all(each in breaches for each in product(*options)):
                        continue
                    found = tuple(breaches[each] for each in product(*options))
                    step = Step((place, outcome), axiom.name, start, found, None, needs)
                    if not axiom.traits.where:
                        yield step
                        continue
                    premise = self._premise(constraint, {**remaining, place: (outcome,)})
                    if premise is not None:
                        yield step._replace(premise=premise, uses=needs | premise)

    def _premise(self, constraint: _Constraint, remaining: Remaining) -> frozenset[int] | None:
        """The elections that the premise asks about, if it is true whatever they give."""
        axiom, asked = constraint.axiom, set[int]()
        for holds, outcomes, _ in self._runs(axiom, axiom.in_scope, constraint.case, remaining):
            if not holds:
                return None
            asked.update(outcomes)
        return frozenset(asked)

    def _best_split(self, live: Sequence[_Constraint], remaining: Remaining) -> int | None:
        """An open election with few outcomes that many possible breaches depend on."""
        stakes = Counter(
            place
            for constraint in live
            for breach in constraint.breaches.values()
            if all(outcome in remaining[place] for place, outcome in breach.outcomes)
            for place in constraint.reads
        )
        undecided = [place for place, outcomes in remaining.items() if len(outcomes) > 1]
        return max(undecided, key=lambda each: stakes[each] / len(remaining[each]), default=None)

    def _constraints_of(self, axiom: Axiom, case: Case) -> Iterator[_Constraint]:
        grouped: dict[tuple[int, ...], dict[tuple[Outcome, ...], Breach]] = {}
        for violation, outcomes, walk in self._runs(axiom, axiom.judge, case, self._feasible):
            if violation:
                breach = Breach(tuple(outcomes.items()), walk.choices, violation.reason)
                grouped.setdefault(tuple(outcomes), {}).setdefault((*outcomes.values(),), breach)
        given = [self._place[election] for election in case.elections]
        for reads, breaches in grouped.items():
            yield _Constraint(axiom, case, given[0], frozenset((*given, *reads)), reads, breaches)

    def _runs(
        self,
        axiom: Axiom,
        test: Callable[[Selector, Profile, Votes, Pick], Result],
        case: Case,
        remaining: Remaining,
    ) -> Iterator[tuple[Result, dict[int, Outcome], ForkingWalk[object]]]:
        """The test's result for all picks and all remaining outcomes, with the outcomes used."""

        def run(pick: Pick) -> tuple[Result, dict[int, Outcome], ForkingWalk[object]]:
            self._clock.tick()
            outcomes: dict[int, Outcome] = {}

            def rule(profile: Profile, tau: Votes) -> Outcome:
                if not profile.parties:
                    return frozenset()
                place = self._place.get(Election(profile, tau))
                if place is None or place not in remaining:
                    raise Outside
                if place not in outcomes:
                    outcomes[place] = walk.fork(remaining[place])
                return outcomes[place]

            return test(rule, case.profile, case.tau, pick), outcomes, walk

        walk: ForkingWalk[Any] = ForkingWalk(run, case, self._domain)
        with blaming(axiom, case):
            yield from walk


def _after(steps: Sequence[Step], argument: Argument) -> Argument:
    """The argument, preceded by those of the steps that it relies on."""
    needed, kept = argument.uses(), []
    for step in reversed(steps):
        if step.struck[0] in needed:
            kept.append(step)
            needed |= step.uses
    return argument._replace(steps=(*reversed(kept), *argument.steps))
