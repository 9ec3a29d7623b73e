"""The record of a running search, from which a result can be made at any moment."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace

from axiomatics.checking.case import Case, Size
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.checking.witness import UnrepeatableError, Witness, saving_orders, witness_of
from axiomatics.clock import Clock
from axiomatics.engines.notes import Note
from axiomatics.engines.question import ANY, Question
from axiomatics.engines.result import Confirmation, Result, Scope, Stop
from axiomatics.engines.stopping import undecided
from axiomatics.model.notation import plural
from axiomatics.prover.refusals import Nondeterministic, SetOrderMatters, Unsupported
from axiomatics.prover.stage import Stage
from axiomatics.supervision import channel

_FEW_VOTERS = 1_000


@dataclass
class SearchRecord:
    """The best counterexample and the proved scope so far. Every engine writes into it."""

    question: Question
    clock: Clock
    report: Callable[[Result], None] = lambda _: None
    """It is called with the result that a time-out would give, whenever that changes."""
    best: Finding | None = None
    scope: Scope = field(default_factory=Scope)
    """Within these bounds there is no counterexample, or none smaller than `best`."""
    numpy_voters: int | None = None
    """The bound on voters that NumPy's widths require. It applies if none was asked for."""
    minimal: bool = False
    engine: str = ""
    stopped: Stop = "finished"
    notes: list[str] = field(default_factory=list)
    tie_dependent: bool = False
    """Whether a counterexample was set aside because another tie-break order undoes it."""
    proof: tuple[str, ...] = ()
    """The steps of the proof for any number of parties, if there is one."""
    is_proved: bool = False
    """Whether all that was asked for is proved, so that a time-out no longer spoils the verdict."""
    is_nondeterministic: bool = False
    """Whether the code may give other answers in another run, so that nothing can hold."""
    stage: Stage | None = None
    """What the prover is working on, if anything."""
    sampled: list[Size] = field(default_factory=list)
    """The size of each case that a random search has tried."""
    _order_dependence: Nondeterministic | None = None
    _reported: object = None
    _cached_witness: tuple[Finding, Witness] | None = None

    def __post_init__(self) -> None:
        asked = self.question
        self.examiner = Examiner(asked.rule, asked.axiom, asked.domain, self.clock.tick)
        self.engine = asked.engine

    def findings(self, case: Case) -> Iterator[Finding]:
        """Yield the counterexamples on this case that are of the kind asked for."""
        for finding in self.examiner.findings(case):
            if self.question.tie_proof and next(saving_orders(self.examiner, finding), None):
                self.tie_dependent = True
            elif self._is_reproducible(finding):
                yield finding

    def _is_reproducible(self, finding: Finding) -> bool:
        """Return whether the finding is a counterexample whatever the iteration order of sets."""
        asked = self.question
        if not asked.has_users_code or asked.rule.is_table:
            return True
        from axiomatics.prover.determinism import nondeterminism

        rule, (case, choices, _) = asked.rule.function, finding
        why = nondeterminism(rule, asked.axiom, asked.domain, case, choices, self.clock)
        if isinstance(why, SetOrderMatters):
            self._order_dependence = self._order_dependence or why
        return not isinstance(why, SetOrderMatters)

    def note_refusal(self, error: Unsupported) -> None:
        """Record that the prover cannot handle the code."""
        self.stopped, self.minimal, self.stage = "untraceable", False, None
        self.notes.append(f"z3 cannot follow this: {error}.")
        if isinstance(error, Nondeterministic):
            self.is_nondeterministic, self.scope = True, Scope()

    def give_up(self, error: BaseException) -> None:
        self.stopped, self.stage = "gave-up", None
        self.notes.append(f"{error}.")

    def offer(self, finding: Finding) -> None:
        """Keep this counterexample if it is smaller than the best so far."""
        if self.best is None or finding.case.order < self.best.case.order:
            self.best = finding
            self._report_if_changed()

    def announce(self, activity: str) -> None:
        channel.announce(activity)
        self._report_if_changed()

    def _report_if_changed(self) -> None:
        progress = self.scope, self.stage, len(self.sampled)
        state = (self.best, self.minimal, self.is_proved, *progress, *self.notes)
        if state != self._reported:
            self._reported, stopped = state, copy(self)
            stopped.notes = list(self.notes)
            stopped.note_timeout()
            self.report(stopped.result(is_provisional=True))
            self._cached_witness = stopped._cached_witness

    def note_timeout(self) -> None:
        if not self.is_proved:
            self.stopped = "timeout"
            if self.stage:
                self.notes.append(str(self.stage))
            if self.stage and not self.best:
                self.notes.append(Note.NEXT_STEPS.format(self._next_steps(self.stage)))
        elif not (self.proof or self.notes):
            self.notes.append(Note.NO_TIME_FOR_ANY_PARTIES.value)

    def _next_steps(self, stage: Stage) -> str:
        """List what to try after a time-out at this stage, beside more time and a random search."""
        steps = ""
        if 0 < self.scope.parties < stage.parties:
            steps += f"--max-parties {self.scope.parties}, which was finished; "
        if stage.crowding and self.question.has_users_code:
            steps += "fewer branches there, as with profile.count for a loop over the ballots; "
        return steps

    def _note_random_search(self) -> None:
        """Say what a random search has tried in vain, beyond the scope."""
        sizes = [size for size in self.sampled if not self.scope.covers(size)]
        if sizes and not (self.best or self.tie_dependent or self._order_dependence):
            pairs = "pairs of " * (self.question.axiom.traits.elections > 1)
            parties = plural(max(size.parties for size in sizes), "party")
            voters = plural(max(size.voters for size in sizes), "voter")
            tried = f"{pairs}elections with up to {parties} and {voters}"
            self.notes.append(f"A random search found nothing in {len(sizes):,} {tried}.")

    def proved(self, parties: int, voters: int | None) -> None:
        self.engine, self.scope, self.stage = "z3", Scope(parties, voters), None
        self._report_if_changed()

    def use_first_picks(self) -> None:
        """Give the best case its first violating picks, so that all engines give one witness."""
        if self.best and self.best.case.size.voters <= _FEW_VOTERS:
            self.best = next(self.findings(self.best.case), self.best)

    def _witness(self, best: Finding, is_provisional: bool) -> Witness:
        examiner = Examiner(self.question.rule, self.question.axiom, self.question.domain)
        if not is_provisional:
            return witness_of(examiner, best)
        if not (self._cached_witness and self._cached_witness[0] is best):
            self._cached_witness = best, witness_of(examiner, best, most_reordered=0)
        return self._cached_witness[1]

    def result(self, *, is_provisional: bool = False) -> Result:
        """Return the result. A provisional one skips the witness's other tie-break orders."""
        if self._order_dependence and not (self.best or self.is_nondeterministic):
            self.note_refusal(self._order_dependence)
        asked, witness, scope = self.question, None, self.scope
        if self.best:
            try:
                witness = self._witness(self.best, is_provisional)
            except UnrepeatableError as error:
                self.notes.append(f"No verdict: {error}")
                self.stopped, scope = "gave-up", Scope()
        elif self.tie_dependent:
            where = f"for {scope.within(asked.domain)}" if scope.parties else "among those found"
            self.notes.append(
                f"The axiom fails, but no counterexample {where} survives every tie-break order."
            )
            scope = Scope()
        voters = asked.voters or (None if asked.max_parties == ANY else self.numpy_voters)
        is_covered = self.stopped == "finished" and scope == (asked.parties, voters)
        holds = is_covered and not witness
        if not holds:
            self._note_random_search()
        is_minimal = bool(witness) and self.minimal
        has_claim = holds or is_minimal or (self.engine == "z3" and scope.parties)
        has_claim = has_claim and not asked.voting_methods
        pending = Confirmation("off" if asked.confirm == 0 else "unfinished")
        return replace(
            undecided(asked, self.stopped, *self.notes),
            verdict="violated" if witness else "holds" if holds else "undecided",
            scope=scope,
            witness=witness,
            minimal=is_minimal,
            engine=self.engine,
            premise_met=self.examiner.premise_met,
            proof=self.proof if holds else (),
            confirmation=pending if has_claim else None,
        )
