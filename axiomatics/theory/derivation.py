"""Showing without a solver that no rule has the axioms on a few elections.

The searches only suggest the elections, and nothing here uses their formulas or their caches. The
plain axioms run on plain sets, and exclude one outcome of one election at a time, until an election
has none left. Where that stalls, the argument splits into cases.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Pick, Selector
from axiomatics.checking.instances import ForkingWalk, blaming
from axiomatics.clock import Clock
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.model.domain import Domain
from axiomatics.theory.bounds import WIDEST, Bounds, feasible_outcomes
from axiomatics.theory.confined import Outside, confine
from axiomatics.theory.proof import Argument, Breach, Proof, Remaining, Step

Result = TypeVar("Result")
Test = Callable[[Selector, Profile, Votes, Pick], Result]
"""An axiom or its premise."""
Run = tuple[Result, dict[Election, Outcome], ForkingWalk[Any]]
"""The result of one run, the outcomes that it was given, and the walk, which has its picks."""


def plain_runs(
    axiom: Axiom,
    test: Test[Result],
    case: Case,
    domain: Domain,
    options: Callable[[Election], Sequence[Outcome]],
    clock: Clock,
) -> Iterator[Run[Result]]:
    """Run `test`, the axiom or its premise, for all picks and all `options` of each election."""

    def run(pick: Pick) -> Run[Result]:
        clock.tick()
        outcomes: dict[Election, Outcome] = {}

        def rule(profile: Profile, tau: Votes) -> Outcome:
            if not profile.parties:
                return frozenset()
            election = Election(profile, tau)
            if (outcome := outcomes.get(election)) is None:
                outcome = outcomes[election] = walk.fork(options(election))
            return outcome

        return test(rule, case.profile, case.tau, pick), outcomes, walk

    walk: ForkingWalk[Any] = ForkingWalk(run, case, domain)
    with blaming(axiom, case):
        yield from walk


class _Forbidden(NamedTuple):
    """The combinations of outcomes that one axiom, applied to one case, forbids."""

    axiom: Axiom
    case: Case
    start: int
    needs: frozenset[int]
    reads: tuple[int, ...]
    breaches: dict[tuple[Outcome, ...], Breach]


class ProofSearch:
    """The search for a step-by-step proof on a given list of elections."""

    def __init__(
        self, axioms: Sequence[Axiom], elections: Sequence[Election], bounds: Bounds, clock: Clock
    ) -> None:
        self._elections, self._domain, self._clock = elections, bounds.domain, clock
        self._number = {election: number for number, election in enumerate(elections)}
        self._feasible = dict(enumerate(map(feasible_outcomes, elections)))
        constraints = (
            constraint
            for axiom in axioms
            for case in bounds.cases_among(axiom, elections)
            for constraint in self._constraints_of(confine(axiom), case)
        )
        self._constraints = sorted(constraints, key=lambda each: len(each.reads))
        self._affected: dict[int, set[int]] = defaultdict(set)
        """For each election, the constraints that may give a new step when it loses an outcome."""
        for index, constraint in enumerate(self._constraints):
            for number in self._feasible if constraint.axiom.traits.where else constraint.needs:
                self._affected[number].add(index)

    def proofs(self) -> Iterator[Proof]:
        """Yield proofs on ever fewer elections, the last one minimal, or none if there is none."""
        argument = self._refute(self._feasible)
        if argument is None:
            return
        yield self._proof(argument)
        for number in reversed(self._feasible):
            if number in (used := argument.uses()):
                rest = {each: self._feasible[each] for each in sorted(used - {number})}
                if shorter := self._refute(rest):
                    yield self._proof(argument := shorter)
        yield replace(self._proof(argument), minimal=True)

    def _proof(self, argument: Argument) -> Proof:
        return Proof({each: self._elections[each] for each in sorted(argument.uses())}, argument)

    def _refute(self, remaining: Remaining, split: int | None = None) -> Argument | None:
        """Return a contradiction, or None if some choice of remaining outcomes breaks no axiom.

        `split` is the only election that has changed since no step was left, if there is one.
        """
        remaining, steps = dict(remaining), []
        pending = set(range(len(self._constraints)) if split is None else self._affected[split])
        while pending:
            pending.remove(index := min(pending))
            if step := self._step(self._constraints[index], remaining):
                steps.append(step)
                number, outcome = step.excluded
                remaining[number] = tuple(each for each in remaining[number] if each != outcome)
                if not remaining[number]:
                    return _after(steps, Argument((), number, ()))
                pending |= self._affected[number]
        split = self._best_split(remaining)
        if split is None:
            return None
        cases = []
        for outcome in remaining[split]:
            argument = self._refute({**remaining, split: (outcome,)}, split)
            if argument is None or split not in argument.uses():
                return argument and _after(steps, argument)
            cases.append((outcome, argument))
        return _after(steps, Argument((), split, tuple(cases)))

    def _step(self, constraint: _Forbidden, remaining: Remaining) -> Step | None:
        """Find an outcome that the constraint forbids with all remaining outcomes of the others."""
        self._clock.tick()
        axiom, _, start, needs, reads, breaches = constraint
        if not needs <= remaining.keys():
            return None
        for number in reads or (start,):
            for outcome in remaining[number]:
                options = [(outcome,) if each == number else remaining[each] for each in reads]
                if not all(each in breaches for each in product(*options)):
                    continue
                found = tuple(breaches[each] for each in product(*options))
                step = Step((number, outcome), axiom.name, start, found, None, needs)
                if not axiom.traits.where:
                    return step
                premise = self._premise(constraint, {**remaining, number: (outcome,)})
                if premise is not None:
                    return step._replace(premise=premise, uses=needs | premise)
        return None

    def _premise(self, constraint: _Forbidden, remaining: Remaining) -> frozenset[int] | None:
        """Return the elections that the premise asks about, if it is true whatever they give."""
        axiom, asked = constraint.axiom, set[Election]()
        for holds, outcomes, _ in self._runs(axiom, axiom.in_scope, constraint.case, remaining):
            if not holds:
                return None
            asked.update(outcomes)
        return frozenset(map(self._number.__getitem__, asked))

    def _best_split(self, remaining: Remaining) -> int | None:
        """Choose an open election with few outcomes that many possible breaches depend on."""
        stakes = Counter(
            number
            for constraint in self._constraints
            if constraint.needs <= remaining.keys()
            for breach in constraint.breaches.values()
            if all(outcome in remaining[number] for number, outcome in breach.outcomes)
            for number in constraint.reads
        )
        undecided = [number for number, outcomes in remaining.items() if len(outcomes) > 1]
        return max(undecided, key=lambda each: stakes[each] / len(remaining[each]), default=None)

    def _constraints_of(self, axiom: Axiom, case: Case) -> Iterator[_Forbidden]:
        grouped: dict[tuple[int, ...], dict[tuple[Outcome, ...], Breach]] = defaultdict(dict)
        for violation, outcomes, walk in self._runs(axiom, axiom.judge, case, self._feasible):
            if violation:
                reads, given = tuple(map(self._number.__getitem__, outcomes)), (*outcomes.values(),)
                facts = tuple(zip(reads, given, strict=True))
                grouped[reads].setdefault(given, Breach(facts, walk.choices, violation.reason))
        own = [self._number[election] for election in case.elections]
        for reads, breaches in grouped.items():
            yield _Forbidden(axiom, case, own[0], frozenset((*own, *reads)), reads, breaches)

    def _runs(
        self, axiom: Axiom, test: Test[Result], case: Case, remaining: Remaining
    ) -> Iterator[Run[Result]]:
        def options(election: Election) -> Sequence[Outcome]:
            number = self._number.get(election)
            if number is None or number not in remaining:
                raise Outside
            return remaining[number]

        return plain_runs(axiom, test, case, self._domain, options, self._clock)


def smallest_proof(axioms: Sequence[Axiom], elections: Sequence[Election]) -> Proof | None:
    """Return a proof on a minimal set of these elections, or None if they allow a rule."""
    return [None, *ProofSearch(axioms, elections, WIDEST, Clock()).proofs()][-1]


def _after(steps: Sequence[Step], argument: Argument) -> Argument:
    """Return the argument, preceded by those of the steps that it relies on."""
    needed, kept = argument.uses(), []
    for step in reversed(steps):
        if step.excluded[0] in needed:
            kept.append(step)
            needed |= step.uses
    return argument._replace(steps=(*reversed(kept), *argument.steps))
