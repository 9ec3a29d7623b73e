"""The rules that satisfy some axioms, as a formula that grows as far as a question needs.

A case that takes few runs becomes clauses at once. A dearer one, such as every misreport of every
voter, is only tested on the solver's guess, and becomes clauses when a guess breaks it. A dear
`where` premise is taken to be true until a contradiction rests on that.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.checking.instances import Examiner
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.supervision.clock import Clock
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.formula import Formula, Literals
from axiomatics.theory.unknown_rule import Row, TooManyRuns, UnknownRule

FEW_RUNS = 100


@dataclass(eq=False, slots=True)
class _Duty:
    """One axiom on one case."""

    axiom: Axiom
    case: Case


class RuleSpace:
    def __init__(self, bounds: Bounds, first_guess: Selector, clock: Clock) -> None:
        self.formula = Formula(clock)
        self.rule = UnknownRule(bounds, first_guess, self.formula, clock)
        self._dear: set[Axiom] = set()
        # Dictionaries serve as ordered sets.
        self._unstated: dict[_Duty, None] = {}
        self._untested: dict[_Duty, None] = {}
        self._readers: dict[Row, list[_Duty]] = defaultdict(list)
        self._presumed: dict[int, _Duty] = {}
        """Keyed by the variable that says that the duty's premise is true."""

    def require(self, axiom: Axiom, cases: Iterable[Case]) -> None:
        for case in cases:
            self.rule.clock.tick()
            duty = _Duty(axiom, case)
            if axiom not in self._dear:
                try:
                    self._state(duty, FEW_RUNS)
                    continue
                except TooManyRuns:
                    self._dear.add(axiom)
            self._unstated[duty] = self._untested[duty] = None

    def state(self, wanted: Callable[[Case], bool] = lambda _: True) -> None:
        """Turn what is required on these cases into clauses now, however dear."""
        for duty in [duty for duty in self._unstated if wanted(duty.case)]:
            self._state(duty)

    def solve(self, *goals: int) -> bool:
        """Whether some rule meets all that is required, and the goals. It is the new guess."""
        while self.is_consistent(*goals):
            for row in self.rule.read_guess():
                self._untested.update(dict.fromkeys(self._readers.pop(row, ())))
            untested, self._untested = self._untested, {}
            broken = [duty for duty in untested if duty in self._unstated and self._breaks(duty)]
            if not broken:
                return True
            for duty in broken:
                self._state(duty)
        return False

    def is_consistent(self, *goals: int) -> bool:
        """Whether the clauses so far allow the goals. False is final, and True is not."""
        while not self.formula.solve([*goals, *self._presumed]):
            doubtful = self.formula.blamed() & self._presumed.keys()
            if not doubtful:
                return False
            applies = max(doubtful)
            self._state_premise(self._presumed.pop(applies), applies)
        return True

    def guess(self, profile: Profile, tau: Votes) -> Outcome:
        return self.rule.row(Election(profile, tau)).guess

    def one_of(self, conjunctions: Iterable[Literals], rows: Iterable[int] = ()) -> int:
        """A new variable that is true only if one of the conjunctions is."""
        marks = []
        for literals in dict.fromkeys(conjunctions):
            marks.append(mark := self.formula.variable())
            for literal in literals:
                self.formula.add((-mark, literal))
        self.formula.add((-(goal := self.formula.variable()), *marks), rows)
        return goal

    def conflict(self) -> Sequence[Election]:
        """After `solve()` failed: a few elections on which no rule meets what is required."""
        elections = {row.number: election for election, row in self.rule.rows.items()}
        return [elections[row] for row in self.formula.conflicting_sources(list(elections))]

    def _breaks(self, duty: _Duty) -> bool:
        read: set[Row] = set()

        def watched(profile: Profile, tau: Votes) -> Outcome:
            read.add(row := self.rule.row(Election(profile, tau)))
            return row.guess

        domain, tick = self.rule.bounds.domain, self.rule.clock.tick
        examiner = Examiner(watched, duty.axiom, domain, tick, premise_met=True)
        if next(examiner.findings(duty.case), None):
            return True
        for row in read:
            self._readers[row].append(duty)
        return False

    def _state(self, duty: _Duty, most_runs: int | None = None) -> None:
        runs = self.rule.paths(duty.axiom, duty.axiom.judge, duty.case, most_runs)
        violations = [path for path in runs if path.result]
        self._unstated.pop(duty, None)
        conditions = [self._premise(duty)] if violations and duty.axiom.traits.where else []
        for path in violations:
            self.formula.add((-each for each in (*path.literals, *conditions)), path.rows)

    def _premise(self, duty: _Duty) -> int:
        applies = self.formula.variable()
        try:
            self._state_premise(duty, applies, FEW_RUNS)
        except TooManyRuns:
            self._presumed[applies] = duty
        return applies

    def _state_premise(self, duty: _Duty, applies: int, most_runs: int | None = None) -> None:
        runs = self.rule.paths(duty.axiom, duty.axiom.in_scope, duty.case, most_runs)
        # That the premise has no other way to be false rests on every row that it asks about.
        asked = {row for path in runs for row in path.rows}
        excused = self.one_of((path.literals for path in runs if not path.result), asked)
        self.formula.add((applies, excused))
