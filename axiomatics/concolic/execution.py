"""One election with one set of picks, run on true counts and then again on recording ones.

Only the first run is believed. The second tells which other elections would run alike.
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
from axiomatics.concolic.path import Meter, OutOfWork, Path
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
_UNLIKE_AN_INT = "the code tells a recording count from an int"
Ending = Literal["kept", "premise unmet", "violated", "raised"]


class Excuse(NamedTuple):
    """Why a violation is no counterexample."""

    order: Ranking | None
    """Another tie-break order, under which the same picks are none."""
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
    """Our own rules and axioms are known to end, and to treat a recording count as an int."""
    context: Context = field(default_factory=Context)

    def run(self, values: Values, script: Sequence[int], path: Path) -> Case | None:
        """Fill in the path. If the case is a counterexample or breaks the code, return it."""
        # This run comes first, so that the caches of the user's code hold no recording numbers.
        plain, excuse = self._on_true_counts(values, script, path), None
        if plain.ending in ("violated", "raised"):
            try:
                with self._watching(path, set()):
                    excuse = self._excuse(plain, path)
                if not excuse:
                    return plain.case
            except (IntractableError, OutOfBounds) as error:
                path.distrust(str(error))
            except PluginError:
                return plain.case

        def number(name: str) -> Recording:
            return Recording(values.get(name, 0), unknown(name), ONE, path)

        recorded = _Run(self, RecordingProfile, number, script, path)
        with recording_fractions(), self._watching(path, recorded.lines):
            recorded.judge()
            if excuse and not recorded.is_excused(excuse):
                path.distrust(_UNLIKE_AN_INT)
        # A bare `except` in the user's code may have swallowed the end of the budget.
        path.spend(0)
        if not (path.doubt or plain.lines <= recorded.lines):
            # The first run may have filled a cache or imported a module.
            plain = self._on_true_counts(values, script, path)
        if strange := plain.lines - recorded.lines:
            filename, line = min(strange)
            path.distrust(f"{_UNLIKE_AN_INT} near {PurePath(filename).name}:{line}")
        if (plain.ending, plain.outcomes) != (recorded.ending, recorded.outcomes):
            path.distrust(_UNLIKE_AN_INT)
        return None

    def screen(self, values: Values, meter: Meter, work_of_a_count: int) -> Case | None:
        """Like `run`, but with all picks and on true counts alone. It is quick, and covers no path.

        Each time that the rule counts an election, that costs `work_of_a_count`.
        """

        def rule(profile: Profile, tau: Votes) -> Outcome:
            meter.spend(work_of_a_count)
            return self.examiner.rule(profile, tau)

        case = self.space.case(lambda name: values.get(name, 0), Profile)
        examiner = replace(self._metered(meter), rule=rule)
        lines = Meter(_LINES_PER_WORK * meter.most_work)
        try:
            with self._watching(lines, set()):
                return case if is_counterexample(examiner, case, self.tie_proof) else None
        except (OutOfWork, IntractableError, OutOfBounds):
            return None
        except PluginError:
            return case
        finally:
            meter.work += lines.work // _LINES_PER_WORK

    def _on_true_counts(self, values: Values, script: Sequence[int], path: Path) -> "_Run":
        # This work is not charged, since it depends on what earlier searches left in caches.
        uncharged = Path({}, {}, inf if path.most_work == inf else _MOST_LINES_ON_TRUE_COUNTS)
        run = _Run(self, Profile, lambda name: values.get(name, 0), script, uncharged)
        with self._watching(uncharged, run.lines):
            run.judge()
        return run

    def _excuse(self, run: "_Run", meter: Meter) -> Excuse | None:
        """Ask the examiner that replays every witness. None means that it is a counterexample."""
        examiner, case, order = self._metered(meter), run.case, None
        examiner.rule(case.profile, case.tau)
        choices = [Choice(*each) for each in run.picks.made]
        if finding := next(examiner.findings(case, choices), None):
            if not (self.tie_proof and (order := next(saving_orders(examiner, finding), None))):
                return None
            examiner.rule = with_tie_break(examiner.rule, order, case.profile.parties)
        return Excuse(order, examiner.excluding_choices(case))

    def _metered(self, meter: Meter) -> Examiner:
        def tick() -> None:
            self.examiner.tick()
            meter.spend(_WORK_OF_AN_INSTANCE)

        return replace(self.examiner, tick=tick, premise_met=True)

    def _watching(self, meter: Meter, lines: Lines) -> AbstractContextManager[None]:
        return traced(meter, lines) if self.is_traced else nullcontext()


def is_counterexample(examiner: Examiner, case: Case, tie_proof: bool) -> bool:
    """Whether some picks break the axiom, under every tie-break order if `tie_proof` is true."""
    findings = examiner.findings(case)
    return any(not (tie_proof and any(saving_orders(examiner, each))) for each in findings)


@dataclass
class _Run:
    """What the axiom did on one case, on either kind of count."""

    execution: Execution
    kind: type[Profile]
    number: Callable[[str], Any]
    script: Sequence[int]
    path: Path
    ending: Ending = "kept"
    outcomes: list[Outcome] = field(default_factory=list)
    lines: Lines = field(default_factory=set)

    def __post_init__(self) -> None:
        space = self.execution.space
        self.case = space.case(self.number, self.kind)
        self.picks = Picks(
            self.case, space.domain, space.rankings, self.path, self.script, self.number
        )
        self._counted: dict[tuple[int, int], tuple[Outcome, Profile, Votes]] = {}

    def judge(self) -> None:
        try:
            self.ending = self._ending(self._rule, self.picks)
            if not any(self.script):
                # The rule must work on every election, even where the axiom does not ask.
                self._rule(self.case.profile, self.case.tau)
        except (Exception, SystemExit):
            self.ending = "raised"

    def is_excused(self, excuse: Excuse) -> bool:
        """Run what excuses a violation, so that the path covers only elections that it excuses."""
        rule: Selector = self._rule
        outcomes, (profile, tau, _) = list(self.outcomes), self.case
        if excuse.order:
            rule = with_tie_break(rule, excuse.order, profile.parties)
        try:
            if excuse.choices is None:
                return self._ending(rule, RepeatedPicks(self.picks, self.picks.made)) != "violated"
            picks = RepeatedPicks(self.picks, excuse.choices)
            return not self.execution.examiner.axiom.in_scope(rule, profile, tau, picks)
        except (Exception, SystemExit, PremiseUnmet):
            return False
        finally:
            self.outcomes = outcomes
            self._pin_what_was_written()

    def _ending(self, rule: Selector, picks: Picks) -> Ending:
        axiom, (profile, tau, _) = self.execution.examiner.axiom, self.case
        try:
            ending: Ending = "violated" if axiom.judge(rule, profile, tau, picks) else "kept"
        except PremiseUnmet:
            ending = "premise unmet"
        if ending == "violated":
            # The text was for the violation's reason, on which nothing depends.
            self.path.written.clear()
        self._pin_what_was_written()
        return ending

    def _rule(self, profile: Profile, tau: Votes) -> Outcome:
        if (key := (id(profile), id(tau))) not in self._counted:
            self._counted[key] = self.execution.examiner.rule(profile, tau), profile, tau
            self._pin_what_was_written()
        self.outcomes.append(self._counted[key][0])
        return self.outcomes[-1]

    def _pin_what_was_written(self) -> None:
        """The code may have looked at a count through its text."""
        while self.path.written:
            true_value(self.path.written.pop())
