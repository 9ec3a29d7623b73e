"""The rules that satisfy some axioms, as a formula that grows as far as a question needs.

A constraint that takes few runs of its axiom is encoded as clauses at once. An expensive one, such
as every misreport of every voter, is only tested on the solver's current guess, and is encoded when
a guess breaks it. An expensive `where` premise is assumed true until a contradiction rests on it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Selector
from axiomatics.checking.instances import Examiner
from axiomatics.clock import Clock
from axiomatics.model import Election, Outcome, Profile, Votes
from axiomatics.theory.bounds import Bounds
from axiomatics.theory.formula import CnfFormula, Literals
from axiomatics.theory.unknown_rule import Row, TooManyRuns, UnknownRule

FEW_RUNS = 100


@dataclass(eq=False, slots=True)
class Constraint:
    """The demand that one axiom holds on one case."""

    axiom: Axiom
    case: Case


class RuleSpace:
    """The set of all rules that meet the constraints required so far."""

    def __init__(self, bounds: Bounds, first_guess: Selector, clock: Clock) -> None:
        self.formula = CnfFormula(clock)
        self.rule = UnknownRule(bounds, first_guess, self.formula, clock)
        self._encoded: list[Constraint] = []
        self._expensive: set[Axiom] = set()
        # Dictionaries serve as ordered sets.
        self._unencoded: dict[Constraint, None] = {}
        self._untested: dict[Constraint, None] = {}
        self._watchers: dict[Row, list[Constraint]] = defaultdict(list)
        self._assumed: dict[int, Constraint] = {}
        """The constraints whose premise is assumed, by the variable that stands for it."""

    def require(self, axiom: Axiom, cases: Iterable[Case]) -> None:
        for case in cases:
            self.rule.clock.tick()
            constraint = Constraint(axiom, case)
            if axiom not in self._expensive:
                try:
                    self._encode(constraint, FEW_RUNS)
                    continue
                except TooManyRuns:
                    self._expensive.add(axiom)
            self._unencoded[constraint] = self._untested[constraint] = None

    def require_everywhere(self, axioms: Sequence[Axiom]) -> bool:
        """Require the axioms on all cases within the bounds, and return whether a rule has them.

        Small elections come first, so that a conflict is small too.
        """
        for level in self.rule.bounds.levels():
            for axiom in axioms:
                self.require(axiom, self.rule.bounds.cases(axiom, level))
            if not self.solve():
                return False
        return True

    def relied_on(self) -> list[tuple[Axiom, Case]]:
        """Return the constraints that every finding of "no such rule" so far rests on."""
        unused = set(self._assumed.values())
        return [(each.axiom, each.case) for each in self._encoded if each not in unused]

    def encode(self, wanted: Callable[[Case], bool] = lambda _: True) -> None:
        """Encode the constraints on these cases as clauses now, however expensive that is."""
        for constraint in [each for each in self._unencoded if wanted(each.case)]:
            self._encode(constraint)

    def solve(self, *goals: int) -> bool:
        """Return whether a rule meets the constraints and the goals, and make it the guess."""
        while self.is_consistent(*goals):
            for row in self.rule.read_guess():
                self._untested.update(dict.fromkeys(self._watchers.pop(row, ())))
            untested, self._untested = self._untested, {}
            broken = [each for each in untested if each in self._unencoded and self._breaks(each)]
            if not broken:
                return True
            for constraint in broken:
                self._encode(constraint)
        return False

    def is_consistent(self, *goals: int) -> bool:
        """Return whether the clauses so far allow the goals. Only a False is final."""
        while not self.formula.solve([*goals, *self._assumed]):
            doubtful = self.formula.unsat_core() & self._assumed.keys()
            if not doubtful:
                return False
            applies = max(doubtful)
            self._encode_premise(self._assumed.pop(applies), applies)
        return True

    def guess(self, profile: Profile, tau: Votes) -> Outcome:
        return self.rule.row(Election(profile, tau)).guess

    def one_of(self, conjunctions: Iterable[Literals], rows: Iterable[int] = ()) -> int:
        """Return a new variable that is true only if one of the conjunctions is."""
        marks = []
        for literals in dict.fromkeys(conjunctions):
            marks.append(mark := self.formula.variable())
            for literal in literals:
                self.formula.add((-mark, literal))
        self.formula.add((-(goal := self.formula.variable()), *marks), rows)
        return goal

    def conflict(self) -> Sequence[Election]:
        """After `solve` has failed, return a few elections on which the constraints conflict."""
        elections = {row.number: election for election, row in self.rule.rows.items()}
        return [elections[row] for row in self.formula.conflicting_sources(list(elections))]

    def _breaks(self, constraint: Constraint) -> bool:
        """Test the guess. If it passes, note which rows must change before it could fail."""
        read: set[Row] = set()

        def watched(profile: Profile, tau: Votes) -> Outcome:
            read.add(row := self.rule.row(Election(profile, tau)))
            return row.guess

        domain, tick = self.rule.bounds.domain, self.rule.clock.tick
        examiner = Examiner(watched, constraint.axiom, domain, tick, premise_met=True)
        if next(examiner.findings(constraint.case), None):
            return True
        for row in read:
            self._watchers[row].append(constraint)
        return False

    def _encode(self, constraint: Constraint, most_runs: int | None = None) -> None:
        runs = self.rule.paths(constraint.axiom, constraint.axiom.judge, constraint.case, most_runs)
        violations = [path for path in runs if path.result]
        self._unencoded.pop(constraint, None)
        self._encoded += [constraint] * bool(violations)
        conditions = (
            [self._premise(constraint)] if violations and constraint.axiom.traits.where else []
        )
        for path in violations:
            self.formula.add((-each for each in (*path.literals, *conditions)), path.rows)

    def _premise(self, constraint: Constraint) -> int:
        applies = self.formula.variable()
        try:
            self._encode_premise(constraint, applies, FEW_RUNS)
        except TooManyRuns:
            self._assumed[applies] = constraint
        return applies

    def _encode_premise(
        self, constraint: Constraint, applies: int, most_runs: int | None = None
    ) -> None:
        runs = self.rule.paths(
            constraint.axiom, constraint.axiom.in_scope, constraint.case, most_runs
        )
        # That these are the only paths to a false premise rests on every row that it asks about.
        asked = {row for path in runs for row in path.rows}
        excused = self.one_of((path.literals for path in runs if not path.result), asked)
        self.formula.add((applies, excused))
