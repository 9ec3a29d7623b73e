"""Running the axiom on one election with one sequence of picks.

It runs twice. The run on plain integers decides whether the case is a counterexample. The run on
recording numbers only tells which other elections would take the same path.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from math import inf
from pathlib import PurePath
from typing import Any, Literal, NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.definition import PremiseUnmet, Selector
from axiomatics.checking.instances import Choice, Examiner, IntractableError
from axiomatics.checking.witness import saving_orders, with_tie_break
from axiomatics.concolic.elections import Space
from axiomatics.concolic.numbers import Recording, recording_fractions, true_value
from axiomatics.concolic.path import Meter, OutOfWork, RecordedPath
from axiomatics.concolic.picks import Picks, RepeatedPicks
from axiomatics.concolic.polynomials import ONE, Values, unknown
from axiomatics.concolic.profile import RecordingProfile
from axiomatics.concolic.solver import Context
from axiomatics.concolic.tracing import Lines, traced
from axiomatics.errors import OutOfBounds, PluginError
from axiomatics.model import Outcome, Profile, Ranking, Votes

_MOST_LINES_ON_TRUE_COUNTS = 500_000
_LINES_PER_WORK = 3
_WORK_OF_AN_INSTANCE = 25
_TYPE_DEPENDENT = "the code tells a recording count from an int"
RunStatus = Literal["kept", "premise unmet", "violated", "raised"]


class Exclusion(NamedTuple):
    """What keeps a violation from counting: the `where` premise, or a tie-break order."""

    order: Ranking | None
    """Another tie-break order, under which the same picks break nothing."""
    choices: Sequence[Choice] | None
    """The picks for which the axiom's `where` premise is false, under that order if any."""


@dataclass
class Execution:
    """The rule and the axiom, ready to be run on the elections of a space."""

    examiner: Examiner
    space: Space
    tie_proof: bool
    """If true, a counterexample must survive every tie-break order."""
    is_traced: bool
    """Whether lines are traced. Built-in code is known to end, and to ignore a count's type."""
    context: Context = field(default_factory=Context)

    def run(self, values: Values, pick_indices: Sequence[int], path: RecordedPath) -> Case | None:
        """Run one case and record its path. Return the case if the axiom or the code fails."""
        # This run comes first, so that the caches of the user's code hold no recording numbers.
        plain, exclusion = self._on_true_counts(values, pick_indices, path), None
        if plain.status in ("violated", "raised"):
            try:
                with self._tracing(path, set()):
                    exclusion = self._exclusion(plain, path)
                if not exclusion:
                    return plain.case
            except (IntractableError, OutOfBounds) as error:
                path.mark_unreliable(str(error))
            except PluginError:
                return plain.case

        def number(name: str) -> Recording:
            return Recording(values.get(name, 0), unknown(name), ONE, path)

        recorded = _AxiomRun(self, RecordingProfile, number, pick_indices, path)
        with recording_fractions(), self._tracing(path, recorded.lines):
            recorded.judge()
            if exclusion and not recorded.is_excluded(exclusion):
                path.mark_unreliable(_TYPE_DEPENDENT)
        # A bare `except` in the user's code may have swallowed the end of the budget.
        path.spend(0)
        if not (path.unreliable or plain.lines <= recorded.lines):
            # The first run may have filled a cache or imported a module.
            plain = self._on_true_counts(values, pick_indices, path)
        if extra_lines := plain.lines - recorded.lines:
            filename, line = min(extra_lines)
            path.mark_unreliable(f"{_TYPE_DEPENDENT} near {PurePath(filename).name}:{line}")
        if (plain.status, plain.outcomes) != (recorded.status, recorded.outcomes):
            path.mark_unreliable(_TYPE_DEPENDENT)
        return None

    def spot_check(self, values: Values, meter: Meter, work_of_a_count: int) -> Case | None:
        """Test one case with all picks, on plain integers alone. This is quick, but covers no path.

        Each call of the rule costs `work_of_a_count`. The case is returned if it fails.
        """

        def rule(profile: Profile, tau: Votes) -> Outcome:
            meter.spend(work_of_a_count)
            return self.examiner.rule(profile, tau)

        case = self.space.case(lambda name: values.get(name, 0), Profile)
        examiner = replace(self._metered(meter), rule=rule)
        lines = Meter(_LINES_PER_WORK * meter.most_work)
        try:
            with self._tracing(lines, set()):
                return case if is_counterexample(examiner, case, self.tie_proof) else None
        except (OutOfWork, IntractableError, OutOfBounds):
            return None
        except PluginError:
            return case
        finally:
            meter.work += lines.work // _LINES_PER_WORK

    def _on_true_counts(
        self, values: Values, pick_indices: Sequence[int], path: RecordedPath
    ) -> "_AxiomRun":
        # This work is not charged, since it depends on what earlier searches left in caches.
        most_lines = inf if path.most_work == inf else _MOST_LINES_ON_TRUE_COUNTS
        uncharged = RecordedPath({}, {}, most_lines)
        run = _AxiomRun(self, Profile, lambda name: values.get(name, 0), pick_indices, uncharged)
        with self._tracing(uncharged, run.lines):
            run.judge()
        return run

    def _exclusion(self, run: "_AxiomRun", meter: Meter) -> Exclusion | None:
        """Return why the run's violation is no counterexample, or None if it is one."""
        examiner, case, order = self._metered(meter), run.case, None
        examiner.rule(case.profile, case.tau)
        choices = [Choice(*each) for each in run.picks.made]
        if finding := next(examiner.findings(case, choices), None):
            if not (self.tie_proof and (order := next(saving_orders(examiner, finding), None))):
                return None
            examiner.rule = with_tie_break(examiner.rule, order, case.profile.parties)
        return Exclusion(order, examiner.excluding_choices(case))

    def _metered(self, meter: Meter) -> Examiner:
        def tick() -> None:
            self.examiner.tick()
            meter.spend(_WORK_OF_AN_INSTANCE)

        return replace(self.examiner, tick=tick, premise_met=True)

    def _tracing(self, meter: Meter, lines: Lines) -> AbstractContextManager[None]:
        return traced(meter, lines) if self.is_traced else nullcontext()


def is_counterexample(examiner: Examiner, case: Case, tie_proof: bool) -> bool:
    """Return whether some picks break the axiom, under every tie-break order if `tie_proof`."""
    findings = examiner.findings(case)
    return any(not (tie_proof and any(saving_orders(examiner, each))) for each in findings)


@dataclass
class _AxiomRun:
    """One run of the axiom on one case, with plain or with recording numbers."""

    execution: Execution
    kind: type[Profile]
    number: Callable[[str], Any]
    pick_indices: Sequence[int]
    path: RecordedPath
    status: RunStatus = "kept"
    outcomes: list[Outcome] = field(default_factory=list)
    lines: Lines = field(default_factory=set)

    def __post_init__(self) -> None:
        space = self.execution.space
        self.case = space.case(self.number, self.kind)
        self.picks = Picks(
            self.case, space.domain, space.rankings, self.path, self.pick_indices, self.number
        )
        self._counted: dict[tuple[int, int], tuple[Outcome, Profile, Votes]] = {}

    def judge(self) -> None:
        try:
            self.status = self._status(self._rule, self.picks)
            if not any(self.pick_indices):
                # The rule must work on every election, even where the axiom does not ask.
                self._rule(self.case.profile, self.case.tau)
        except (Exception, SystemExit):
            self.status = "raised"

    def is_excluded(self, exclusion: Exclusion) -> bool:
        """Repeat the exclusion on recording numbers, so the path covers only excluded cases."""
        rule: Selector = self._rule
        outcomes, (profile, tau, _) = list(self.outcomes), self.case
        if exclusion.order:
            rule = with_tie_break(rule, exclusion.order, profile.parties)
        try:
            if exclusion.choices is None:
                return self._status(rule, RepeatedPicks(self.picks, self.picks.made)) != "violated"
            picks = RepeatedPicks(self.picks, exclusion.choices)
            return not self.execution.examiner.axiom.in_scope(rule, profile, tau, picks)
        except (Exception, SystemExit, PremiseUnmet):
            return False
        finally:
            self.outcomes = outcomes
            self._concretise_formatted()

    def _status(self, rule: Selector, picks: Picks) -> RunStatus:
        axiom, (profile, tau, _) = self.execution.examiner.axiom, self.case
        try:
            status: RunStatus = "violated" if axiom.judge(rule, profile, tau, picks) else "kept"
        except PremiseUnmet:
            status = "premise unmet"
        if status == "violated":
            # The text was for the violation's reason, on which nothing depends.
            self.path.formatted.clear()
        self._concretise_formatted()
        return status

    def _rule(self, profile: Profile, tau: Votes) -> Outcome:
        if (key := (id(profile), id(tau))) not in self._counted:
            self._counted[key] = self.execution.examiner.rule(profile, tau), profile, tau
            self._concretise_formatted()
        self.outcomes.append(self._counted[key][0])
        return self.outcomes[-1]

    def _concretise_formatted(self) -> None:
        """Fix each count that was turned into text, since the code may depend on that text."""
        while self.path.formatted:
            true_value(self.path.formatted.pop())
