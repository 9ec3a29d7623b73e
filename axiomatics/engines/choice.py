"""Answering one question with the engine that it names."""

from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from axiomatics.engines.enumeration import enumerate_all, enumerate_some
from axiomatics.engines.question import ANY, Question
from axiomatics.engines.record import Record
from axiomatics.engines.result import Result
from axiomatics.engines.shrinking import smaller_fault
from axiomatics.errors import BeyondTable, InputError
from axiomatics.model.checked import TABLE_BOUNDS, BrokenRuleError
from axiomatics.prover.refusals import Erratic, SolverGaveUp, Unreadable
from axiomatics.supervision import channel
from axiomatics.supervision.clock import Clock, TimeUp

QUICK_PARTIES = 3
"""Up to here z3 has the smallest counterexample sooner than Hypothesis has any."""
SHORT_HUNT = 40
FALLBACK_HUNT = 500
FULL_HUNT = 5_000
FALLBACK_RUNS = 100_000
ASKED_FALLBACK_RUNS = 3_000_000
_TOO_DEEP = "its conditions or its values nest too deep"


def answer(
    question: Question,
    *,
    report: Callable[[Result], None] = channel.report,
    smtlib: Path | None = None,
    refuted: Container[str] = (),
) -> Result:
    """This runs the user's code, and so belongs in a worker."""
    notes = []
    if bounded := _within_table(question):
        question = bounded
        notes.append("The rule is a table: whatever needs an election outside it is skipped.")
    record = Record(question, Clock(question.timeout), report, notes=notes)
    try:
        if question.engine == "hypothesis":
            _hunt(record, FULL_HUNT)
            record.stopped = "finished" if record.best else "budget"
        elif question.engine == "enumerate":
            enumerate_all(record, question.parties, question.voters or 0)
            _doubt_plain_runs(record)
        else:
            _prove(record, smtlib, refuted)
        record.settle_picks()
        record.clock.tick()
    except TimeUp:
        record.time_out()
    except BeyondTable as error:
        record.stopped = "gave-up"
        record.notes.append(f"{error}.")
    except BrokenRuleError as error:
        raise smaller_fault(question.rule, error, question.domain) from None
    result = record.result()
    if result.confirmation:
        from axiomatics.engines.confirmation import confirmed
        from axiomatics.engines.vacuity import with_vacuity_noted

        report(result)
        with suppress(TimeUp):
            result = with_vacuity_noted(question, result, record.clock)
        result = confirmed(question, result, record.clock, report)
    return result


def _prove(record: Record, smtlib: Path | None, refuted: Container[str]) -> None:
    from axiomatics.prover.proof import MISSED, Prover

    asked, prover = record.question, Prover(record, smtlib, refuted)
    is_auto = asked.engine == "auto"
    # With a time-out the hunt comes first, so that a slow proof cannot leave us with nothing.
    hunt_after = 0 if asked.timeout else min(QUICK_PARTIES, asked.parties)
    try:
        for parties in range(asked.parties + 1):
            if parties >= asked.domain.fewest_parties:
                prover.settle(parties)
            if record.best and record.best.case.size.parties <= parties:
                return prover.certify()
            if is_auto and parties == hunt_after:
                _hunt(record, SHORT_HUNT)
                if record.best and record.scope.covers(record.best.case.size):
                    raise Erratic(MISSED)
        prover.test_premise()
        return _prove_for_any_parties(record, smtlib) if asked.tries_any_parties else None
    except Unreadable as error:
        record.clock.tick()
        record.refuse(error)
    except RecursionError:
        record.refuse(Unreadable(_TOO_DEEP))
    except SolverGaveUp as error:
        record.stopped = "gave-up"
        record.notes.append(f"{error}.")
    return _fall_back(record) if is_auto else None


def _prove_for_any_parties(record: Record, smtlib: Path | None) -> None:
    """Where this fails, the bounded result stands."""
    from axiomatics.prover.general.proof import prove

    asked = record.question
    if record.scope.voters or record.tie_dependent:
        return
    record.is_settled = asked.max_parties != ANY
    record.announce("seeking a proof for any number of parties")
    try:
        proof = prove(asked.rule.function, asked.axiom, record.clock)
    except (Unreadable, RecursionError) as error:
        why = error if isinstance(error, Unreadable) else _TOO_DEEP
        record.notes.append(f"No proof for any number of parties: {why}.")
        record.stopped = "finished" if record.is_settled else "gave-up"
        return
    record.proof, record.is_settled = proof.lines, True
    if proof.assumed:
        beyond = f"With more than {asked.parties} parties"
        record.notes.append(f"{beyond}, it is assumed that {', and that '.join(proof.assumed)}.")
    if smtlib:
        proof.write(smtlib)


def _fall_back(record: Record) -> None:
    asked = record.question
    if not record.best:
        _hunt(record, FALLBACK_HUNT)
    if record.best or (record.scope.parties and not asked.voters):
        return
    record.stopped = "untraceable" if record.is_erratic else "finished"
    if asked.voters:
        enumerate_some(record, asked.parties, asked.voters, ASKED_FALLBACK_RUNS)
    else:
        parties = max(min(asked.parties, QUICK_PARTIES), asked.domain.fewest_parties)
        enumerate_some(record, parties, None, FALLBACK_RUNS)
    _doubt_plain_runs(record)


def _doubt_plain_runs(record: Record) -> None:
    """Trying every election shows nothing if another process might have counted them otherwise."""
    if record.question.has_users_code and not record.is_erratic and record.scope.voters:
        from axiomatics.prover.proof import Prover

        try:
            Prover(record).require_steadiness(record.scope.parties, record.scope.voters)
        except Erratic as error:
            record.refuse(error)


def _hunt(record: Record, profiles: int) -> None:
    from axiomatics.engines.hunt import hunt

    hunt(record, profiles)


def _within_table(question: Question) -> Question | None:
    """A rule that `exists` saved is a table, and can only be looked up within its bounds."""
    if not question.rule.is_table:
        return None
    parties, voters, domain = (getattr(question.rule.function, name) for name in TABLE_BOUNDS)
    if question.max_parties == ANY:
        raise InputError(
            f"{question.rule.name} is a table, and has no answer for any number of parties"
        )
    if not question.domain.is_narrowed:
        question = replace(
            question, domain=replace(domain, min_parties=question.domain.min_parties)
        )
    return replace(
        question,
        engine="enumerate",
        max_parties=min(question.parties if question.max_parties else parties, parties),
        max_voters=min(question.max_voters or voters, voters),
    )
