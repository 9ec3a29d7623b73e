"""A plain rule as a decision tree: for each party, a formula that says when it is selected."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from threading import local
from types import FunctionType
from typing import Any, NamedTuple

from axiomatics.checking.clock import Clock
from axiomatics.model import Outcome, Party, Profile, Ranking, Rule, Votes
from axiomatics.model.checked import NamedRule, describe_error
from axiomatics.prover.counts import Counts, unknown_counts
from axiomatics.prover.crosscheck import crosscheck_rule
from axiomatics.prover.formula import Formula, at_least, either, substitute, truth
from axiomatics.prover.inspection import Inspection
from axiomatics.prover.linear import Linear, Values, unknown, variable_of
from axiomatics.prover.numbers import form_of, number
from axiomatics.prover.profile import SymbolicProfile
from axiomatics.prover.purity import pure, require_unchanged
from axiomatics.prover.runs import Explorer, Fork, Untraceable, current, refuse
from axiomatics.prover.solver import Model, Solver, least

_TAU = unknown("tau")
_FORESTS_KEPT = 10
_per_thread = local()


def is_usual(counts: Counts, tau: Linear) -> Formula:
    """1 ≤ τ ≤ n."""
    return at_least(tau, 1) & at_least(counts.voters, tau)


@dataclass(eq=False)
class Tree:
    counts: Counts
    selects: dict[Party, Formula]
    _instances: dict[object, dict[Party, Formula]] = field(default_factory=dict)

    def on(self, counts: Counts, tau: Linear) -> dict[Party, Formula]:
        """The same formulas about another election."""
        if (counts, tau) not in self._instances:
            forms = {variable_of(form): counts[r] for r, form in self.counts.forms.items()}
            images = substitute(self.selects.values(), forms | {variable_of(_TAU): tau})
            self._instances[counts, tau] = dict(zip(self.selects, images, strict=True))
        return self._instances[counts, tau]


class _Subject(NamedTuple):
    rule: Rule
    parties: tuple[Party, ...]
    rankings: tuple[Ranking, ...]
    usual: bool
    """Whether only 1 ≤ τ ≤ n is covered."""


class Forest:
    """The trees of one rule, and of the rules that it calls. Each is traced when first needed."""

    def __init__(self, rule: NamedRule, inspection: Inspection) -> None:
        self._rule, self.inspection = rule, inspection
        self._trees: dict[object, Tree | None] = {}

    def selects(self, counts: Counts, tau: Votes) -> dict[Party, Formula]:
        """When the rule selects each party. Call it during a run."""
        selects = self._selects(self._rule, counts, tau) if counts.parties else {}
        if selects is None:
            refuse("it runs the rule with a threshold that may be a fraction, or negative")
        return selects

    def delegate(self, rule: Rule, counts: Counts, tau: Votes) -> dict[Party, Formula] | None:
        # A closure may hold symbolic counts, which mean nothing in a tree of its own.
        if type(rule) is FunctionType and "<" not in rule.__qualname__:
            return self._selects(rule, counts, tau)
        return None

    def _selects(self, rule: Rule, counts: Counts, tau: Votes) -> dict[Party, Formula] | None:
        explorer, threshold = current(), form_of(tau)
        usual = explorer.is_implied(is_usual(counts, threshold))
        if threshold.denominator > 1 or not (usual or explorer.is_implied(at_least(threshold, 0))):
            return None
        tree = self.tree(_Subject(rule, counts.parties, counts.rankings, usual), explorer.clock)
        return tree.on(counts, threshold) if tree else None

    def tree(self, subject: _Subject, clock: Clock) -> Tree | None:
        is_own = subject.rule is self._rule
        # An axiom may call a rule that ours does not reach, and that has changed since.
        key = (None if is_own else (subject.rule, Inspection(subject.rule).digest), *subject[1:])
        if key not in self._trees:
            # While it is traced, a rule that calls itself finds no tree, and is simply called.
            self._trees[key] = None
            try:
                self._trees[key] = _Tracer(subject, self, clock).tree()
            except BaseException as error:
                if is_own or not isinstance(error, Untraceable | Exception):
                    del self._trees[key]
                    raise
        return self._trees[key]


def forest_of(rule: NamedRule) -> Forest:
    """The rule's trees are kept for as long as nothing that it reaches has changed."""
    inspection = pure(rule.function)
    kept: dict[object, Forest] = vars(_per_thread).setdefault("forests", {})
    key = rule.name, id(rule.function), inspection.digest
    kept[key] = forest = kept.pop(key, None) or Forest(rule, inspection)
    if len(kept) > _FORESTS_KEPT:
        del kept[next(iter(kept))]
    return forest


class _Leaf(NamedTuple):
    forks: list[Fork]
    outcome: Outcome
    values: Values


class _Tracer(Explorer):
    """Each run follows one model, and asks z3 for another wherever the other side is possible."""

    payload: Model

    def __init__(self, subject: _Subject, forest: Forest, clock: Clock) -> None:
        super().__init__(clock, watched=True)
        self._subject, self._forest = subject, forest
        self._counts = unknown_counts("n", subject.parties, subject.rankings)
        self._region = is_usual(self._counts, _TAU) if subject.usual else truth(True)
        self._solver = Solver(clock, self._region)

    def tree(self) -> Tree:
        leaves = []
        for outcome in self.runs(self._count, self._solver.model()):
            require_unchanged(self._forest.inspection)
            if isinstance(outcome, str):
                self._report(outcome)
            else:
                leaves.append(_Leaf(self.forks, outcome, self.payload.values))
        selects = dict(zip(self._counts.parties, self._formulas(leaves, 0), strict=True))
        models = [leaf.values for leaf in leaves]
        crosscheck_rule(self._subject.rule, selects, self._counts, _TAU, models, self.clock)
        require_unchanged(self._forest.inspection)
        return Tree(self._counts, selects)

    def _count(self) -> Outcome | str:
        """The outcome, or what went wrong."""
        rule, tau = self._subject.rule, number(_TAU)
        profile = SymbolicProfile(self._counts, self._forest.delegate)
        self.assume(self._region)
        try:
            function = rule.function if isinstance(rule, NamedRule) else rule
            outcome = frozenset(function(profile, tau))
            if profile.is_feasible(outcome, tau if isinstance(rule, NamedRule) else 0):
                return outcome
        except (Exception, SystemExit) as error:
            return f"on symbolic counts it raises {describe_error(error)}"
        return "on symbolic counts it returns an infeasible set"

    def _report(self, fault: str) -> None:
        """If the plain rule fails in the same way, that is the error to show."""
        model = least(
            self._counts.voters,
            self.payload,
            lambda bound: self._solver.model(*self.conditions, bound),
        )
        profile = Profile(self._counts.ballots(model.values), self._counts.parties)
        self._subject.rule(profile, _TAU.value(model.values))
        raise Untraceable(fault)

    def new_decision(self, formula: Formula) -> bool:
        def sides() -> list[tuple[int, Any]]:
            side = self.payload.truth[formula]
            other = self._solver.model(*self.conditions, ~formula if side else formula)
            return [(side, self.payload), *([(not side, other)] if other else [])]

        return bool(self.fork(formula, sides))

    def is_implied(self, formula: Formula) -> bool:
        return self.known.get(formula) or not self._solver.is_satisfiable(
            *self.conditions, ~formula
        )

    def _formulas(self, leaves: Sequence[_Leaf], depth: int) -> list[Formula]:
        """The leaves share their first `depth` forks. A fork with one possible side drops out."""
        if len(leaves) == 1:
            return [truth(party in leaves[0].outcome) for party in self._counts.parties]
        sides = {
            side: self._formulas(list(group), depth + 1)
            for side, group in groupby(leaves, lambda leaf: leaf.forks[depth].answer)
        }
        if len(sides) == 1:
            return sides.popitem()[1]
        condition: Any = leaves[0].forks[depth].question
        return [either(condition, *pair) for pair in zip(sides[True], sides[False], strict=True)]
