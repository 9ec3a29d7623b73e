"""Answering a question: choosing the engine, falling back to another, and confirming."""

from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from axiomatics.clock import Clock, TimeUp
from axiomatics.engines.bounded_search import search_small_elections
from axiomatics.engines.enumeration import enumerate_all, enumerate_some
from axiomatics.engines.notes import Note
from axiomatics.engines.question import ANY, Question
from axiomatics.engines.record import SearchRecord
from axiomatics.engines.result import Result
from axiomatics.engines.shrinking import smaller_fault
from axiomatics.errors import BeyondTable, InputError
from axiomatics.model.checked import TABLE_BOUNDS, BrokenRuleError
from axiomatics.prover.refusals import Nondeterministic, SolverGaveUp, Unsupported
from axiomatics.supervision import channel

if TYPE_CHECKING:
    from axiomatics.prover.general.proof import GeneralProof

QUICK_PARTIES = 3
"""Up to so many parties, z3 finds the smallest counterexample before Hypothesis finds any."""
SHORT_SEARCH_PROFILES = 40
FALLBACK_SEARCH_PROFILES = 500
FULL_SEARCH_PROFILES = 5_000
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
    """Run the search, and return its result. This runs the user's code, so call it in a job.

    `report` is called with each result that a time-out would give. The solver's queries are written
    to the folder `smtlib`, and those in `refuted` are known to be unsatisfiable.
    """
    notes = []
    if question.rule.is_table:
        question = _within_table(question)
        notes.append("The rule is a table: whatever needs an election outside it is skipped.")
    if methods := question.voting_methods:
        notes += dict.fromkeys(each.conventions for each in methods)
        notes.append(Note.NO_PROOF_FOR_A_METHOD.value)
    record = SearchRecord(question, Clock(question.timeout), report, notes=notes)
    try:
        if question.engine == "hypothesis":
            _search_randomly(record, FULL_SEARCH_PROFILES)
            record.stopped = "finished" if record.best else "budget"
        elif question.engine == "enumerate":
            enumerate_all(record, question.parties, question.voters or 0)
            _require_determinism(record)
        elif methods and question.engine == "z3":
            record.stopped = "untraceable"
        elif methods:
            search_small_elections(record)
        else:
            _prove(record, smtlib, refuted)
        record.use_first_picks()
        record.clock.tick()
    except TimeUp:
        record.note_timeout()
    except BeyondTable as error:
        record.give_up(error)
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


def _prove(record: SearchRecord, smtlib: Path | None, refuted: Container[str]) -> None:
    """Run the prover on one number of parties after another, and fall back if it fails."""
    from axiomatics.prover.proof import MISSED_FAILURE, BoundedProver

    asked, prover = record.question, BoundedProver(record, smtlib, refuted)
    is_auto = asked.engine == "auto"
    # With a time-out the random search comes first, so a slow proof cannot leave us with nothing.
    random_after = 0 if asked.timeout else min(QUICK_PARTIES, asked.parties)
    # A bounded proof also guards against a fault of the general prover, so users' code always gets
    # one. For built-in code, the tests and `make overview` provide that guard.
    may_skip = not (asked.has_users_code or asked.timeout or smtlib)
    general_proof = cache(partial(_general_proof, record))

    def may_generalise() -> bool:
        return asked.tries_any_parties and not (record.scope.voters or record.tie_dependent)

    try:
        for parties in range(asked.parties + 1):
            if parties >= asked.domain.fewest_parties:
                prover.prove_or_refute(parties)
            if record.best and record.best.case.size.parties <= parties:
                return prover.check_minimality()
            if may_skip and parties == record.scope.parties == QUICK_PARTIES and may_generalise():
                proof = general_proof()
                if not (isinstance(proof, str) or proof.assumed):
                    record.proved(asked.parties, None)
                    break
            if is_auto and parties == random_after:
                _search_randomly(record, SHORT_SEARCH_PROFILES)
                if record.best and record.scope.covers(record.best.case.size):
                    raise Nondeterministic(MISSED_FAILURE)
        prover.check_premise()
        record.stage = None
        if may_generalise():
            record.is_proved = asked.max_parties != ANY
            _record_general_proof(record, general_proof(), smtlib)
        return None
    except Unsupported as error:
        record.clock.tick()
        record.note_refusal(error)
    except RecursionError:
        record.note_refusal(Unsupported(_TOO_DEEP))
    except SolverGaveUp as error:
        record.give_up(error)
    return _fall_back(record) if is_auto else None


def _general_proof(record: SearchRecord) -> "GeneralProof | str":
    """Return a proof for any number of parties, or the reason why there is none."""
    from axiomatics.prover.general.proof import prove

    record.announce("seeking a proof for any number of parties")
    try:
        return prove(record.question.rule.function, record.question.axiom, record.clock)
    except (Unsupported, RecursionError) as error:
        return str(error) if isinstance(error, Unsupported) else _TOO_DEEP


def _record_general_proof(
    record: SearchRecord, proof: "GeneralProof | str", smtlib: Path | None
) -> None:
    """Add the proof to the record. If there is none, the bounded result stays."""
    if isinstance(proof, str):
        record.notes.append(Note.NO_PROOF_FOR_ANY_PARTIES.format(proof))
        record.stopped = "finished" if record.is_proved else "gave-up"
        return
    record.proof, record.is_proved = proof.lines, True
    if proof.assumed:
        assumed = ", and that ".join(proof.assumed)
        record.notes.append(Note.ASSUMPTIONS.format(record.question.parties, assumed))
    if smtlib:
        proof.write(smtlib)


def _fall_back(record: SearchRecord) -> None:
    """Search at random and then enumerate, for code that the prover cannot handle."""
    asked = record.question
    if not record.best:
        _search_randomly(record, FALLBACK_SEARCH_PROFILES)
    if record.best or (record.scope.parties and not asked.voters):
        return
    record.stopped = "untraceable" if record.is_nondeterministic else "finished"
    if asked.voters:
        enumerate_some(record, asked.parties, asked.voters, ASKED_FALLBACK_RUNS)
    else:
        parties = max(min(asked.parties, QUICK_PARTIES), asked.domain.fewest_parties)
        enumerate_some(record, parties, None, FALLBACK_RUNS)
    _require_determinism(record)


def _require_determinism(record: SearchRecord) -> None:
    """Withdraw the scope of an enumeration if the code might answer otherwise in another run."""
    if record.question.has_users_code and not record.is_nondeterministic and record.scope.voters:
        from axiomatics.prover.proof import BoundedProver

        try:
            BoundedProver(record).require_determinism(record.scope.parties, record.scope.voters)
        except Nondeterministic as error:
            record.note_refusal(error)


def _search_randomly(record: SearchRecord, profiles: int) -> None:
    from axiomatics.engines.random_search import random_search

    random_search(record, profiles)


def _within_table(question: Question) -> Question:
    """Cut the question to the bounds of its rule, which is a table that `exists` saved."""
    parties, voters, domain = (getattr(question.rule.function, name) for name in TABLE_BOUNDS)
    if question.max_parties == ANY:
        raise InputError(
            f"{question.rule.name} is a table, and has no answer for any number of parties"
        )
    domain = replace(domain, min_parties=question.domain.min_parties)
    return replace(
        question,
        engine="enumerate",
        domain=question.domain if question.domain.is_narrowed else domain,
        max_parties=min(question.parties if question.max_parties else parties, parties),
        max_voters=min(question.max_voters or voters, voters),
    )
