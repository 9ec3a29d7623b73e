"""What a running search knows so far. It is at hand whenever the search stops."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field

from axiomatics.checking.case import Case
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.checking.witness import UnrepeatableError, Witness, saving_orders, witness_of
from axiomatics.engines.question import Question
from axiomatics.engines.result import Confirmation, Result, Scope, Stop
from axiomatics.engines.stopping import NO_TIME_FOR_ANY_PARTIES
from axiomatics.prover.refusals import Erratic, SetOrderMatters, Unreadable
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock

_FEW_VOTERS = 1_000


@dataclass
class Record:
    question: Question
    clock: Clock
    report: Callable[[Result], None] = lambda _: None
    """Told what a time-out would give, whenever that changes."""
    best: Finding | None = None
    scope: Scope = field(default_factory=Scope)
    """Within it there is no counterexample, or none smaller than `best`."""
    minimal: bool = False
    engine: str = ""
    stopped: Stop = "finished"
    notes: list[str] = field(default_factory=list)
    tie_dependent: bool = False
    """A counterexample was set aside because it does not survive every tie-break order."""
    proof: tuple[str, ...] = ()
    """Its steps, if there is one for any number of parties."""
    is_settled: bool = False
    """All that was asked for is proved, whatever more is tried."""
    is_erratic: bool = False
    """The code may give other answers in another run, so nothing holds."""
    crowding: str = ""
    """Where the cases multiplied in the last reading."""
    _doubt: Erratic | None = None
    _reported: object = None
    _replayed: tuple[Finding, Witness] | None = None

    def __post_init__(self) -> None:
        asked = self.question
        self.examiner = Examiner(asked.rule, asked.axiom, asked.domain, self.clock.tick)
        self.engine = asked.engine

    def findings(self, case: Case) -> Iterator[Finding]:
        """The counterexamples on this case that are of the kind asked for."""
        for finding in self.examiner.findings(case):
            if self.question.tie_proof and next(saving_orders(self.examiner, finding), None):
                self.tie_dependent = True
            elif self._is_steady(finding):
                yield finding

    def _is_steady(self, finding: Finding) -> bool:
        """Whether it is a counterexample in every process."""
        asked = self.question
        if not asked.has_users_code or asked.rule.is_table:
            return True
        from axiomatics.prover.steadiness import unsteadiness

        rule, (case, choices, _) = asked.rule.function, finding
        why = unsteadiness(rule, asked.axiom, asked.domain, case, choices, self.clock)
        if isinstance(why, SetOrderMatters):
            self._doubt = self._doubt or why
        return not isinstance(why, SetOrderMatters)

    def refuse(self, error: Unreadable) -> None:
        self.stopped, self.minimal, self.crowding = "untraceable", False, ""
        self.notes.append(f"z3 cannot follow this: {error}.")
        if isinstance(error, Erratic):
            self.is_erratic, self.scope = True, Scope()

    def offer(self, finding: Finding) -> None:
        if self.best is None or finding.case.order < self.best.case.order:
            self.best = finding
            self._keep()

    def announce(self, doing: str) -> None:
        channel.announce(doing)
        self._keep()

    def _keep(self) -> None:
        state = (self.best, self.scope, self.minimal, self.crowding, self.is_settled, *self.notes)
        if state != self._reported:
            self._reported, stopped = state, copy(self)
            stopped.notes = list(self.notes)
            stopped.time_out()
            self.report(stopped.result(is_hurried=True))
            self._replayed = stopped._replayed

    def time_out(self) -> None:
        if not self.is_settled:
            self.stopped = "timeout"
            if self.crowding:
                self.notes.append(f"The cases multiply here: {self.crowding}.")
        elif not (self.proof or self.notes):
            self.notes.append(NO_TIME_FOR_ANY_PARTIES)

    def proved(self, parties: int, voters: int | None) -> None:
        self.engine, self.scope = "z3", Scope(parties, voters)
        self._keep()

    def settle_picks(self) -> None:
        """Of the picks that work on the best case, keep the first, whichever engine found it."""
        if self.best and self.best.case.size.voters <= _FEW_VOTERS:
            self.best = next(self.findings(self.best.case), self.best)

    def _witness(self, best: Finding, is_hurried: bool) -> Witness:
        examiner = Examiner(self.question.rule, self.question.axiom, self.question.domain)
        if not is_hurried:
            return witness_of(examiner, best)
        if not (self._replayed and self._replayed[0] is best):
            self._replayed = best, witness_of(examiner, best, most_reordered=0)
        return self._replayed[1]

    def result(self, *, is_hurried: bool = False) -> Result:
        """In a hurry, the witness is replayed under its own tie-break order alone."""
        if self._doubt and not (self.best or self.is_erratic):
            self.refuse(self._doubt)
        asked, witness, scope = self.question, None, self.scope
        if self.best:
            try:
                witness = self._witness(self.best, is_hurried)
            except UnrepeatableError as error:
                self.notes.append(f"No verdict: {error}")
                self.stopped, scope = "gave-up", Scope()
        elif self.tie_dependent:
            where = f"for {scope.within(asked.domain)}" if scope.parties else "among those found"
            self.notes.append(
                f"The axiom fails, but no counterexample {where} survives every tie-break order."
            )
            scope = Scope()
        is_covered = self.stopped == "finished" and scope == (asked.parties, asked.voters)
        holds = is_covered and not witness
        is_minimal = bool(witness) and self.minimal
        has_claim = holds or is_minimal or (self.engine == "z3" and scope.parties)
        pending = Confirmation("off" if asked.confirm == 0 else "unfinished")
        return Result(
            asked.rule.name,
            asked.axiom.name,
            "violated" if witness else "holds" if holds else "undecided",
            scope,
            witness,
            minimal=is_minimal,
            engine=self.engine,
            stopped=self.stopped,
            premise_met=self.examiner.premise_met,
            domain=asked.domain,
            tie_proof=asked.tie_proof,
            notes=tuple(self.notes),
            proof=self.proof if holds else (),
            confirmation=pending if has_claim else None,
        )
