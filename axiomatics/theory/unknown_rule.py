"""An unknown rule as Boolean variables, and the conjunctions of them that break an axiom."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, cast

from axiomatics.axioms.catalogue import is_built_in_axiom
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Pick, Selector
from axiomatics.checking.instances import ForkingWalk, blaming
from axiomatics.checking.lazy_outcome import LazyOutcome
from axiomatics.clock import Clock
from axiomatics.model import Election, Outcome, Party, Profile, Votes
from axiomatics.theory.bounds import Bounds, feasible_outcomes
from axiomatics.theory.budget import MOST_ELECTIONS, GiveUp
from axiomatics.theory.confined import Outside
from axiomatics.theory.formula import CnfFormula, Literals

Test = Callable[[Selector, Profile, Votes, Pick], object]


@dataclass(eq=False, slots=True)
class Row:
    """The variables that say what the rule selects in one election."""

    number: int
    election: Election
    feasible: tuple[Outcome, ...]
    selects: dict[Party, int]
    """For each party that is feasible alone, the literal that says that it is selected."""
    guess: Outcome

    def infeasible(self) -> Iterator[Literals]:
        """Yield the literals of each set that is one party too large to be feasible."""
        for parties in self.feasible:
            for added in self.selects:
                if (grown := parties | {added}) not in self.feasible:
                    yield tuple(each for party, each in self.selects.items() if party in grown)

    def literals(self, outcome: Outcome) -> Literals:
        """Return the conjunction that says that this feasible set is the outcome."""
        return tuple(each if party in outcome else -each for party, each in self.selects.items())


class Path(NamedTuple):
    """One run of an axiom: the rows that it asked about, the answers that it used, its result."""

    rows: tuple[int, ...]
    literals: Literals
    result: bool


class TooManyRuns(BaseException):
    """Raised when an axiom has more paths on one case than the caller allows."""


@dataclass
class UnknownRule:
    """A rule whose outcomes are variables of a formula, made when an axiom first asks for them."""

    bounds: Bounds
    first_guess: Selector
    """A variable is true where the rule departs from this one, and the solver tries false first."""
    formula: CnfFormula
    clock: Clock
    rows: dict[Election, Row] = field(default_factory=dict)

    def row(self, election: Election) -> Row:
        return self.rows.get(election) or self._new_row(election)

    def _new_row(self, election: Election) -> Row:
        if election not in self.bounds:
            raise Outside
        if len(self.rows) > 2 * MOST_ELECTIONS:
            raise GiveUp("the elections that the axioms ask about do not fit in memory")
        feasible, guess = feasible_outcomes(election), self.first_guess(*election)
        selects = {
            party: self.formula.variable() * (-1 if party in guess else 1)
            for party in election.profile.parties
            if {party} in feasible
        }
        row = self.rows[election] = Row(self.formula.variable(), election, feasible, selects, guess)
        for literals in row.infeasible():
            self.formula.add(-each for each in literals)
        return row

    def read_guess(self) -> Iterator[Row]:
        """Take the solver's solution as the guess, and yield the rows that this changes."""
        true = self.formula.true_variables()
        for row in self.rows.values():
            guess = {p for p, each in row.selects.items() if (abs(each) in true) == (each > 0)}
            if guess != row.guess:
                row.guess = frozenset(guess)
                yield row

    def paths(
        self, axiom: Axiom, test: Test, case: Case, most_runs: int | None = None
    ) -> list[Path]:
        """Run `test`, the axiom or its premise, for all picks and all outcomes of the rule."""
        # Only the built-in axioms are known to treat a lazy set as they treat a real one.
        lazy = is_built_in_axiom(axiom)
        given = [self.row(election) for election in case.elections]
        runs = 0

        def run(pick: Pick) -> Path:
            nonlocal runs
            self.clock.tick()
            runs += 1
            if most_runs and runs > most_runs:
                raise TooManyRuns
            answers = _Answers(self, walk, given[0], lazy)
            result = test(answers.select, case.profile, case.tau, pick)
            rows = {row.number for row in (*given, *answers.outcomes)}
            return Path(tuple(rows), tuple(answers.literals), bool(result))

        walk: ForkingWalk[Path] = ForkingWalk(run, case, self.bounds.domain)
        with blaming(axiom, case):
            return list(walk)


class _Answers:
    """The outcomes that the unknown rule gives during one run of an axiom."""

    def __init__(self, rule: UnknownRule, walk: ForkingWalk[Path], first: Row, lazy: bool) -> None:
        self._rule, self._walk, self._first, self._lazy = rule, walk, first, lazy
        self.outcomes: dict[Row, Outcome] = {}
        self.literals: list[int] = []

    def select(self, profile: Profile, tau: Votes) -> Outcome:
        row = self._first
        if profile is not row.election.profile or tau != row.election.tau:
            row = self._rule.row(Election(profile, tau))
        if row not in self.outcomes:
            if self._lazy:
                lazy = LazyOutcome(profile.parties, partial(self._decide, row, {}, set()))
                self.outcomes[row] = cast(Outcome, lazy)
            else:
                self.outcomes[row] = self._walk.fork(row.feasible)
                self.literals += row.literals(self.outcomes[row])
        return self.outcomes[row]

    def _decide(self, row: Row, known: dict[Party, bool], inside: set[Party], party: Party) -> bool:
        if party not in known:
            if party not in row.selects or (inside and inside | {party} not in row.feasible):
                return False
            known[party] = self._walk.fork((False, True))
            self.literals.append(row.selects[party] if known[party] else -row.selects[party])
            if known[party]:
                inside.add(party)
        return known[party]
