"""Symbolic execution of a rule, which gives for each party the condition that it is selected."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from axiomatics.model import Party, Rule
from axiomatics.prover.counts import Counts, unknown_counts
from axiomatics.prover.interpreter.merging import Branch, as_number, merge_all
from axiomatics.prover.interpreter.numbers import VOTERS, Number
from axiomatics.prover.interpreter.states import START, PathCondition, PathEnd, Reason, State
from axiomatics.prover.interpreter.values import NOTHING, DictOrSet, Value, identity, is_constant
from axiomatics.prover.library.arithmetic import is_numeric
from axiomatics.prover.library.calls import Interpreter
from axiomatics.prover.library.contents import concrete_members, inherited, kind_of
from axiomatics.prover.library.profiles import counts_of, feasibility
from axiomatics.prover.library.sets import new_set
from axiomatics.prover.logic.building import all_of, any_of, both, implies, substitute
from axiomatics.prover.logic.products import is_approximate
from axiomatics.prover.logic.terms import (
    FALSE,
    TRUE,
    Formula,
    Linear,
    combination,
    nodes,
    unknown,
    variable_of,
)

_RUNS_BEFORE_GENERALISING = 3
_ANY_TAU = unknown("any-tau")
RAISES = Reason("it raises, or returns what it must not")


class SymbolicOutcome(NamedTuple):
    """The result of executing a rule on one symbolic election."""

    selects: dict[Party, Formula]
    errors: dict[Reason, Formula]
    """The conditions under which the rule is broken or unsupported. There `selects` is void."""


def union(paths: Iterable[PathCondition]) -> Formula:
    """Return the condition that one of these paths is taken."""
    branches = [Branch(State(path, {}), ()) for path in paths]
    merged = merge_all(branches, {}, lambda _: TRUE, by_force=True)
    return any_of(branch.state.path.formula for branch in merged)


@dataclass
class Outcomes:
    """The rule as an axiom sees it. It is executed once for each election that it is called on."""

    interpreter: Interpreter
    rule: Rule
    errors: list[PathEnd] = field(default_factory=list)
    """Each path on which a call by the axiom runs into an error of the rule."""
    covered: tuple[Counts, Value] | None = None
    """The most general election, on which the rule's errors are already in `errors`."""
    _asked: Counter[Hashable] = field(default_factory=Counter)
    _general: dict[Hashable, tuple[Counts, SymbolicOutcome] | None] = field(default_factory=dict)
    _known: dict[Hashable, SymbolicOutcome] = field(default_factory=dict)
    _paths: dict[Hashable, dict[frozenset[Party], list[PathCondition]]] = field(
        default_factory=dict
    )
    """For each execution that no set's order has affected, the paths that lead to each outcome."""

    def __call__(self, run: Interpreter, profile: Value, tau: Value) -> Value:
        if not is_numeric(tau):
            run.refuse("it runs the rule on a threshold that is no finite number")
        selects, errors = self.of(profile := counts_of(run, profile), tau)
        for reason, when in errors.items() if not self._is_covered(profile, tau) else ():
            self.errors.append(PathEnd("stuck", reason, run.state.assuming(when)))
        known = {party: run.state.path.truth(when) for party, when in selects.items()}
        entries = {
            p: (TRUE if known[p] else selects[p], None) for p in selects if known[p] is not False
        }
        return new_set(run, frozenset, DictOrSet(frozenset, entries))

    def _is_covered(self, profile: Counts, tau: Value) -> bool:
        """Return whether this election is an instance of `covered`, and so adds no error."""
        if not self.covered:
            return False
        every, every_tau = self.covered
        is_as_large = profile.voters is every.voters and identity(tau) == identity(every_tau)
        has_no_other_ballots = profile.forms.keys() <= every.forms.keys()
        return is_as_large and profile.parties == every.parties and has_no_other_ballots

    def of(self, profile: Counts, tau: Value) -> SymbolicOutcome:
        """Return the rule's selection on this election."""
        if (key := (profile, identity(tau))) not in self._known:
            self._known[key] = self._substituted(profile, tau) or self._execute(profile, tau)
        return self._known[key]

    def case_split(self, profile: Counts, tau: Value) -> Formula:
        """Return a true fact: the rule errs, or it takes a path to the very set that it selects.

        Without it, z3 may go through all rounds of a rule to see that its paths exclude each other.
        """
        selects, errors = self.of(profile, tau)
        if (outcomes := self._paths.get((profile, identity(tau)))) is None:
            return TRUE
        cases = (
            all_of([union(paths), *(when if p in each else ~when for p, when in selects.items())])
            for each, paths in outcomes.items()
        )
        return any_of([*errors.values(), *cases])

    def _substituted(self, profile: Counts, tau: Value) -> SymbolicOutcome | None:
        """Return the selection by substituting counts into a result for unknown counts, or None.

        That saves executing the rule again when many elections have the same rankings.
        """
        kinds = profile.parties, profile.rankings
        self._asked[kinds] += 1
        if self._asked[kinds] <= _RUNS_BEFORE_GENERALISING or as_number(tau).is_int is not TRUE:
            return None
        # An unknown is never negative, so it cannot stand for a threshold that may be.
        if as_number(tau).numerator.bounds[0] < 0:
            return None
        if kinds not in self._general:
            general = unknown_counts("any", *kinds)
            selects, errors = self._execute(general, Number(_ANY_TAU))
            terms = nodes([*selects.values(), *errors.values()])
            is_exact = not any(is_approximate(term) or term is VOTERS for term in terms)
            self._general[kinds] = (general, SymbolicOutcome(selects, errors)) if is_exact else None
        if not (found := self._general[kinds]):
            return None
        general, (selects, errors) = found
        forms = {variable_of(general[ranking]): profile[ranking] for ranking in profile.rankings}
        forms[variable_of(_ANY_TAU)] = as_number(tau).numerator

        def unknowns(form: Linear) -> Linear:
            return combination((forms[each], k) for each, k in form.terms.items() if not each.forms)

        new = iter(substitute([*selects.values(), *errors.values()], unknowns))
        selects = {party: next(new) for party in selects}
        errors = dict(zip(errors, new, strict=True))
        return SymbolicOutcome(
            selects, {why: when for why, when in errors.items() if when is not FALSE}
        )

    def _selected(self, profile: Counts, tau: Value) -> frozenset[Party] | None:
        """Call the rule as `NamedRule` does. Return None if the result is no set of parties."""
        run = self.interpreter
        returned = run.split(run.call(self.rule, profile, tau)) if profile.parties else ()
        kind = kind_of(run, returned)
        if issubclass(kind, str) or inherited(kind, "__iter__") is NOTHING:
            return None
        found = concrete_members(run, returned)
        if not all(is_constant(each) and each in profile.parties for each in found):
            return None
        return frozenset(found)

    def _execute(self, profile: Counts, tau: Value) -> SymbolicOutcome:
        """Execute the rule, and combine its paths. An infeasible outcome is an error."""
        self.interpreter.forget_conditions()
        ends = self.interpreter.explore(START, self._selected, profile, tau)
        errors: dict[Reason, list[PathCondition]] = {}
        outcomes: dict[frozenset[Party], list[PathCondition]] = {}
        for kind, value, (path, *_) in ends:
            if kind != "value" or value is None:
                errors.setdefault(value if kind == "stuck" else RAISES, []).append(path)
                continue
            outcomes.setdefault(value, []).append(path)
            fits = feasibility(profile, tuple(p for p in profile.parties if p in value), tau)
            if not path.truth(fits):
                errors.setdefault(RAISES, []).append(PathCondition(path, ~fits))
        set_order_at = next(filter(None, (end.state.path.order_dependence for end in ends)), "")
        if not set_order_at:
            self._paths[profile, identity(tau)] = outcomes
        if set_order_at and len(outcomes) > 1:
            guards = self._exclusive(outcomes.values(), set_order_at)
            pairs = list(zip(outcomes, guards, strict=True))
            selects = {p: any_of(g for each, g in pairs if p in each) for p in profile.parties}
        else:
            selects = {
                party: union(path for each in outcomes if party in each for path in outcomes[each])
                for party in profile.parties
            }
        return SymbolicOutcome(selects, {reason: union(paths) for reason, paths in errors.items()})

    def _exclusive(self, groups: Iterable[list[PathCondition]], location: str) -> list[Formula]:
        """Make the outcomes' conditions disjoint. Where a set's order decides, order bits do."""
        possible, run = list(map(union, groups)), self.interpreter
        chosen: list[Formula] = []
        for number, guard in enumerate(possible):
            rivals = [n for n, each in enumerate(possible) if both(guard, each) is not FALSE]
            later = any_of(possible[n] for n in rivals if n > number)
            earlier = any_of(chosen[n] for n in rivals if n < number)
            is_taken = TRUE if later is FALSE else implies(later, run.order_bit(location))
            chosen.append(all_of([guard, ~earlier, is_taken]))
        return chosen
