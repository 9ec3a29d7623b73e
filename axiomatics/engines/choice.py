"""Answering one question with the engine that it names."""

from collections.abc import Callable, Container
from dataclasses import replace
from pathlib import Path

from axiomatics.checking.clock import Clock, TimeUp
from axiomatics.engines.enumeration import enumerate_all, enumerate_some
from axiomatics.engines.question import Question
from axiomatics.engines.record import Record
from axiomatics.engines.result import Result, Scope
from axiomatics.engines.shrinking import smaller_fault
from axiomatics.model.checked import BrokenRuleError

QUICK_PARTIES = 3
"""Up to here z3 has the smallest counterexample sooner than Hypothesis has any."""
SHORT_HUNT = 40
FALLBACK_HUNT = 500
FULL_HUNT = 5_000
FALLBACK_RUNS = 100_000
ASKED_FALLBACK_RUNS = 3_000_000


def answer(
    question: Question,
    *,
    announce: Callable[[str], None] = lambda _: None,
    smtlib: Path | None = None,
    refuted: Container[str] = (),
) -> Result:
    """A time-out and Ctrl-C both give the best result so far."""
    notes = []
    if bounded := _within_table(question):
        question = bounded
        notes.append("The rule is a table: whatever needs an election outside it is skipped.")
    record = Record(question, Clock(question.timeout), announce, notes=notes)
    try:
        with record.clock.enforced():
            if question.engine == "hypothesis":
                _hunt(record, FULL_HUNT)
                record.stopped = "finished" if record.best else "budget"
            elif question.engine == "enumerate":
                enumerate_all(record, question.parties, question.voters or 0)
            else:
                _prove(record, smtlib, refuted)
            record.settle_picks()
            record.clock.tick()
    except TimeUp:
        record.stopped = "timeout"
    except KeyboardInterrupt:
        record.stopped = "interrupted"
    except BrokenRuleError as error:
        raise smaller_fault(question.rule, error, question.domain) from None
    return record.result()


def _prove(record: Record, smtlib: Path | None, refuted: Container[str]) -> None:
    from axiomatics.prover.proof import MISSED, Prover
    from axiomatics.prover.runs import Erratic, Untraceable
    from axiomatics.prover.solver import SolverGaveUp

    asked = record.question
    is_auto, is_erratic = asked.engine == "auto", False
    # With a time-out the hunt comes first, so that a slow trace cannot leave us with nothing.
    hunt_after = 0 if asked.timeout else min(QUICK_PARTIES, asked.parties)
    try:
        prover = Prover(record, smtlib, refuted)
        for parties in range(asked.parties + 1):
            if parties:
                prover.settle(parties)
            if record.best and record.best.case.size.parties <= parties:
                return prover.certify()
            if is_auto and parties == hunt_after:
                _hunt(record, SHORT_HUNT)
                if record.best and record.best.case.size.parties <= parties:
                    raise Untraceable(MISSED)
        return prover.test_premise()
    except Untraceable as error:
        record.clock.tick()
        record.scope, record.stopped = Scope(), "untraceable"
        is_erratic = isinstance(error, Erratic)
        record.notes.append(f"z3 cannot follow this: {error}.")
    except SolverGaveUp as error:
        record.stopped = "gave-up"
        record.notes.append(f"{error}.")
    if is_auto:
        _fall_back(record, is_erratic)
    return None


def _fall_back(record: Record, is_erratic: bool) -> None:
    asked = record.question
    if not record.best:
        _hunt(record, FALLBACK_HUNT)
    if record.best or record.scope.parties:
        return
    record.stopped = "untraceable" if is_erratic else "finished"
    if asked.voters:
        enumerate_some(record, asked.parties, asked.voters, ASKED_FALLBACK_RUNS)
    else:
        enumerate_some(record, min(asked.parties, QUICK_PARTIES), None, FALLBACK_RUNS)


def _hunt(record: Record, profiles: int) -> None:
    from axiomatics.engines.hunt import hunt

    hunt(record, profiles)


def _within_table(question: Question) -> Question | None:
    """A rule that `exists` saved is a table, and can only be looked up within its bounds."""
    table = question.rule.function
    parties, voters, domain = (
        getattr(table, n, None) for n in ("max_parties", "max_voters", "domain")
    )
    if not (parties and voters and domain):
        return None
    return replace(
        question,
        engine="enumerate",
        max_parties=min(question.max_parties or parties, parties),
        max_voters=min(question.max_voters or voters, voters),
        domain=question.domain if question.domain.limits() else domain,
    )
