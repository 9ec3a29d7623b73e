"""An axiom's negation as formulas: each path on which it reports a violation, grouped in cases."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from axiomatics.checking.clock import Clock
from axiomatics.checking.definition import Axiom, Pick, PremiseUnmet, Selector, Violation
from axiomatics.checking.witness import with_tie_break
from axiomatics.errors import PluginError
from axiomatics.model import Party, Profile, Votes
from axiomatics.model.checked import describe_error
from axiomatics.model.domain import Domain, party_names
from axiomatics.prover.formula import FALSE, TRUE, Formula, all_of, any_of, either
from axiomatics.prover.outcome import SymbolicOutcome
from axiomatics.prover.picks import Picked, SymbolicCase, SymbolicPick, VoterWanted
from axiomatics.prover.profile import counts_of
from axiomatics.prover.purity import pure, require_unchanged
from axiomatics.prover.runs import CaughtException, Explorer, Untraceable
from axiomatics.prover.solver import Solver
from axiomatics.prover.tracing import Forest

Order = tuple[Party, ...] | None
"""A tie-break order other than that of the profile."""
Test = Callable[[Selector, Profile, Votes, Pick], object]

MOST_PATHS_IN_A_CASE = 8
_PINS_IN_A_PREMISE = 4


class Path(NamedTuple):
    conditions: tuple[Formula, ...]
    picked: tuple[Picked, ...]
    fault: str | None
    """The axiom raised. No plain run may take such a path, so it is hunted as a violation is."""


@dataclass(frozen=True)
class Query:
    """Some of the ways to break the axiom. No query depends on another."""

    formulas: tuple[Formula, ...]
    paths: Sequence[Path]


class Encoding:
    """One rule and one axiom at one number of parties."""

    def __init__(
        self, forest: Forest, axiom: Axiom, parties: int, domain: Domain, clock: Clock
    ) -> None:
        self.case = SymbolicCase(party_names(parties), domain, axiom.traits.elections)
        self._forest, self.axiom, self._clock = forest, axiom, clock
        self._inspection = pure(axiom.predicate)
        self.is_users = bool(self._inspection.functions)
        self._implied: dict[tuple[Formula, ...], bool] = {}
        try:
            self._violations = self._paths(axiom.judge)
        except VoterWanted:
            self.case = replace(self.case, singles_out=True)
            self._violations = self._paths(axiom.judge)

    def queries(self, *, same_picks: bool = False) -> list[Query]:
        """With `same_picks`, the paths of one query all make the same picks."""
        groups: dict[object, list[Path]] = defaultdict(list)
        for path in self._violations:
            groups[path.picked if same_picks else None].append(path)
        most = max(min(MOST_PATHS_IN_A_CASE, len(self._violations) // 4), 1)
        parts = [part for group in groups.values() for part in _split(group, 0, most)]
        given = self.case.is_valid, self._likely_premises()
        return [Query((*given, _union(paths, 0)), paths) for paths in parts]

    def violation(self, picked: Sequence[Picked], order: tuple[Party, ...]) -> Formula:
        """These picks break the axiom under another tie-break order."""
        return _union(self._paths(self.axiom.judge, picked, f"{''.join(order)}-", order), 0)

    def premise(self, picked: Sequence[Picked], order: Order = None) -> Formula:
        """The axiom's `where` premise, for these picks alone."""
        failures = self._paths(lambda *run: not self.axiom.in_scope(*run), picked, None, order)
        return ~_union([path for path in failures if not path.fault], 0)

    def _likely_premises(self) -> Formula:
        """The premise for all its options, and for the axiom's own voter, ballot and thresholds.

        The rest of it is too big to state, and is added where a model breaks it.
        """
        if not self.axiom.traits.where:
            return TRUE
        (counts, tau), voter = self.case.forms[0], self.case.voter
        own = [Picked("voter", voter), Picked("ballot", voter)] if self.case.singles_out else []
        return all_of(
            self.premise([*own, Picked("threshold", threshold)] * _PINS_IN_A_PREMISE)
            for threshold in (tau, counts.voters)
        )

    def _paths(
        self,
        test: Test,
        pinned: Sequence[Picked] = (),
        prefix: str | None = "",
        order: Order = None,
    ) -> list[Path]:
        """The runs on which the test gives something true."""

        def explore(lazy: bool) -> list[Path]:
            def rule(profile: Profile, tau: Votes) -> Any:
                outcome = SymbolicOutcome(self._forest.selects(counts_of(profile), tau))
                return outcome if lazy else outcome.whole()

            selector = with_tie_break(rule, order) if order else rule
            explorer = AxiomExplorer(self._clock, self._implied, watched=self.is_users)
            return explorer.paths(
                lambda: SymbolicPick(self.case, self._forest.delegate, pinned, prefix),
                lambda pick: test(selector, *pick.election(0), pick),
                self.case.is_valid,
            )

        try:
            paths = explore(lazy=True)
        except CaughtException:
            paths = None
        if paths is None or any(path.fault for path in paths):
            paths = explore(lazy=False)
        require_unchanged(self._inspection)
        return paths


class AxiomExplorer(Explorer):
    """Takes both sides of every decision unasked. The solver sorts out impossible paths later."""

    in_axiom = True

    def __init__(
        self, clock: Clock, implied: dict[tuple[Formula, ...], bool], *, watched: bool
    ) -> None:
        super().__init__(clock, watched=watched)
        self._implied = implied

    def paths(
        self,
        new_pick: Callable[[], SymbolicPick],
        test: Callable[[SymbolicPick], object],
        given: Formula,
    ) -> list[Path]:
        def run() -> Path | None:
            self.assume(given)
            pick, fault = new_pick(), None
            try:
                found = test(pick)
            except PremiseUnmet:
                found = False
            except PluginError:
                raise
            except (Exception, SystemExit) as error:
                found, fault = True, describe_error(error)
            # True text could only turn a violation into none, which costs a replay and no more.
            if self.made_text and not isinstance(found, Violation):
                raise Untraceable(self.made_text)
            return Path(tuple(self.conditions), tuple(pick.picked), fault) if found else None

        return [path for path in self.runs(run) if path]

    def new_decision(self, formula: Formula) -> bool:
        return not self.choose(2)

    def is_implied(self, formula: Formula) -> bool:
        if self.known.get(formula):
            return True
        # The given facts mostly settle it, and spare the solver the trees among the conditions.
        for key in ((*self.conditions[:1], ~formula), (*self.conditions, ~formula)):
            if key not in self._implied:
                self._implied[key] = not Solver(self.clock).is_satisfiable(*key)
            if self._implied[key]:
                return True
        return False


def _branches(paths: Sequence[Path], depth: int) -> dict[Formula | None, list[Path]]:
    branches: dict[Formula | None, list[Path]] = defaultdict(list)
    for path in paths:
        branches[path.conditions[depth] if depth < len(path.conditions) else None].append(path)
    return branches


def _union(paths: Sequence[Path], depth: int) -> Formula:
    """One of the paths is taken, given their first `depth` conditions."""
    if len(paths) == 1:
        return all_of(paths[0].conditions[depth:])
    sides = {}
    for condition, branch in _branches(paths, depth).items():
        if condition is None:
            return TRUE
        sides[condition] = _union(branch, depth + 1)
    ways = []
    while sides:
        condition, then = sides.popitem()
        ways.append(either(condition, then, sides.pop(~condition, FALSE)))
    return any_of(reversed(ways))


def _split(paths: Sequence[Path], depth: int, most: int) -> Iterator[list[Path]]:
    """Part the paths at their early conditions, unless the later ones do not matter."""
    if len(paths) <= most or _union(paths, depth) is TRUE:
        yield list(paths)
        return
    for branch in _branches(paths, depth).values():
        yield from _split(branch, depth + 1, most)
