"""The `z3` engine: a proof or the smallest counterexample, for one number of parties at a time."""

from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any, Protocol

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.clock import Clock
from axiomatics.files import write_file
from axiomatics.model.domain import party_names
from axiomatics.model.notation import plural
from axiomatics.prover.cases import SymbolicCase
from axiomatics.prover.determinism import nondeterminism, sampled_elections
from axiomatics.prover.encoding import Encoding, Query
from axiomatics.prover.flows import on_flows
from axiomatics.prover.logic.smtlib import script
from axiomatics.prover.logic.solver import is_refuted
from axiomatics.prover.logic.terms import FALSE, Formula
from axiomatics.prover.refusals import (
    TOO_LARGE_FOR_NUMPY,
    Nondeterministic,
    SolverGaveUp,
    Unsupported,
)
from axiomatics.prover.stage import Stage
from axiomatics.prover.witnesses import WitnessFinder, below, objectives, smallest

MISSED_FAILURE = "it fails on true counts where it does not on symbolic ones"
_ELECTIONS_SAMPLED = 12
_MOST_VOTERS_WITH_NUMPY = 10**9
_PARTIES_FOR_FLOWS = 4
_MOST_PARTIES_FOR_BOOLEANS = 4
_PARTIES_FOR_A_TRIAL = 2


class SearchRecord(Protocol):
    """The part of a search's record (`engines/record.py`) that the prover reads and updates."""

    question: Any
    scope: Any
    clock: Clock
    examiner: Examiner
    best: Finding | None
    numpy_voters: int | None
    minimal: bool
    notes: list[str]
    tie_dependent: bool
    stage: Stage | None

    def announce(self, doing: str) -> None: ...
    def offer(self, finding: Finding) -> None: ...
    def proved(self, parties: int, voters: int | None) -> None: ...


class BoundedProver:
    """Decides one question for bounded numbers of parties, and writes the results to `record`."""

    def __init__(
        self, record: SearchRecord, smtlib: Path | None = None, refuted: Container[str] = ()
    ) -> None:
        """Queries are saved in the folder `smtlib`. Those in `refuted` are known to be unsat."""
        self._record, self._asked, self._clock = record, record.question, record.clock
        self._smtlib, self._refuted = smtlib, refuted
        self._voters: int | None = self._asked.voters
        """The bound on voters: the one asked for, or a lower one if floats require that."""
        self._singles_out = False
        self._by_outcome: bool | None = None
        """Whether to split queries by outcome. One that compares shares is too large otherwise."""
        for pattern in ("parties-*-case-*-of-*.smt2", "any-parties-step-*-of-*.smt2"):
            for earlier in smtlib.glob(pattern) if smtlib else ():
                earlier.unlink()

    def prove_or_refute(self, parties: int) -> None:
        """Find the smallest counterexample with this many parties, or prove that there is none."""
        record, encoding = self._record, self._encoding(self._asked.axiom, parties)
        limit = encoding.float_limit
        voters = min(filter(None, (self._voters, limit)), default=None)
        self._rule_out_errors(encoding, voters)
        if self._asked.tie_proof and not record.tie_dependent:
            record.tie_dependent = self._has_counterexample(encoding, voters)
        if not self._minimise(encoding, voters) and voters != self._voters:
            queries = [*encoding.errors, *encoding.violations]
            if left := self._unrefuted(encoding, queries, self._voters):
                self._voters, why = voters, "how floats are rounded. Fraction is exact"
                if any(each.error and TOO_LARGE_FOR_NUMPY in each.error.text for each in left):
                    why = "the widths of NumPy's ints and floats"
                    record.numpy_voters = _MOST_VOTERS_WITH_NUMPY
                record.notes[:] = [note for note in record.notes if "floats" not in note]
                record.notes.append(
                    f"With more than {voters:,} voters, the answer may turn on {why}."
                )
        record.proved(parties, self._voters)

    def check_minimality(self) -> None:
        """Record whether the witness is minimal. A bound on voters may hide a smaller one."""
        fewer = self._asked.domain.party_counts(self._record.scope.parties - 1)
        self._record.minimal = not self._voters or all(map(self._holds_for_any_voters, fewer))

    def _holds_for_any_voters(self, parties: int) -> bool:
        encoding = self._encoding(self._asked.axiom, parties)
        if self._unrefuted(encoding, encoding.errors, None):
            return False
        if encoding.float_limit:
            return not self._unrefuted(encoding, encoding.violations, None)
        return not self._has_counterexample(encoding, None, self._asked.tie_proof)

    def check_premise(self) -> None:
        """Record whether any case within the bounds meets the axiom's premise."""
        examiner, vacuity = self._record.examiner, self._asked.axiom.vacuity
        examiner.premise_met = examiner.premise_met or any(
            self._has_counterexample(self._encoding(vacuity, parties), self._voters)
            for parties in self._asked.domain.party_counts(self._asked.parties)
        )

    def require_determinism(self, parties: int, voters: int) -> None:
        """Raise `Nondeterministic` if concrete runs within these bounds may vary by process."""
        asked = self._asked
        for size in asked.domain.party_counts(parties):
            try:
                encoding = self._encoding(asked.axiom, size)
                self._rule_out_errors(encoding, voters)
                if encoding.interpreter.set_order_at:
                    self._minimise(encoding, voters)
            except Nondeterministic:
                raise
            except (Unsupported, SolverGaveUp):
                for election in sampled_elections(asked.domain, size, _ELECTIONS_SAMPLED):
                    case = Case(*election, election if asked.axiom.traits.elections > 1 else None)
                    given = asked.rule.function, asked.axiom, asked.domain, case, (), self._clock
                    if case.size.voters <= max(voters, 3) and (why := nondeterminism(*given)):
                        raise why from None

    def scripts(self, parties: int) -> list[str]:
        """Return SMT-LIB scripts. If all are unsat, the axiom holds with this many parties."""
        encoding = self._encoding(self._asked.axiom, parties)
        queries = [*encoding.errors, *encoding.violations]
        return list(_scripts(encoding, queries, self._voters))

    def _encoding(self, axiom: Axiom, parties: int) -> Encoding:
        doing = f"reading at {plural(parties, 'party')}"

        def report(crowding: str) -> None:
            self._record.stage = Stage(parties, crowding)
            self._record.announce(f"{doing}: {crowding}" if crowding else doing)

        if parties > _PARTIES_FOR_A_TRIAL and self._by_outcome is None:
            self._encoding(axiom, _PARTIES_FOR_A_TRIAL)
        report("")
        names, elections = party_names(parties), axiom.traits.elections
        case = SymbolicCase(names, self._asked.domain, elections, self._singles_out)
        rule = self._asked.rule.function
        by_outcome = bool(self._by_outcome) and parties >= _PARTIES_FOR_FLOWS
        encoding = Encoding(rule, axiom, case, self._clock, report, by_outcome=by_outcome)
        if parties == _PARTIES_FOR_A_TRIAL:
            self._by_outcome = encoding.has_products
        self._record.stage = Stage(parties, encoding.interpreter.branching_summary, is_solving=True)
        self._singles_out = encoding.case.singles_out
        return encoding

    def _unrefuted(
        self, encoding: Encoding, queries: list[Query], voters: int | None
    ) -> list[Query]:
        """Return those of the queries that are satisfiable with at most this many voters."""
        case, left, texts = encoding.case, [], _scripts(encoding, queries, voters)
        parties = plural(len(case.parties), "party")
        # Booleans for a voter's ballot beat flows, unless there are many ballots or products.
        uses_booleans = case.singles_out and len(case.parties) <= _MOST_PARTIES_FOR_BOOLEANS
        for done, query in enumerate(queries):
            self._record.announce(f"solving at {parties}: {done + 1} of {len(queries)}")
            if uses_booleans and not self._by_outcome:
                is_left = query.solver(self._clock, case.at_most(voters)).is_satisfiable()
            else:
                text = next(texts)
                is_left = not (text in self._refuted or is_refuted(text, self._clock))
            left += [query] * is_left
        return left

    def _rule_out_errors(self, encoding: Encoding, voters: int | None) -> None:
        """Raise if the rule or the axiom raises, or is unsupported, on some election."""
        for query in self._unrefuted(encoding, encoding.errors, voters):
            finder = WitnessFinder(encoding, query, self._record.examiner, self._clock)
            finder.first(encoding.case.at_most(voters))

    def _has_counterexample(
        self, encoding: Encoding, voters: int | None, tie_proof: bool = False
    ) -> bool:
        examiner = replace(self._record.examiner, axiom=encoding.axiom)
        bound, clock = encoding.case.at_most(voters), self._clock
        return any(
            WitnessFinder(encoding, query, examiner, clock, tie_proof=tie_proof).first(bound)
            for query in encoding.violations
        )

    def _minimise(self, encoding: Encoding, voters: int | None) -> bool:
        """Offer the smallest counterexample to the record, and return whether there is one."""
        record, tie_proof, case = self._record, self._asked.tie_proof, encoding.case
        is_known = record.best is not None and record.best.case.size.parties == len(case.parties)
        if record.best and is_known:
            voters = int(record.best.case.size.voters)
        finders = {
            query: WitnessFinder(
                encoding, query, record.examiner, self._clock, record.offer, tie_proof=tie_proof
            )
            for query in self._unrefuted(encoding, encoding.violations, voters)
        }
        record.announce(f"seeking the smallest at {plural(len(case.parties), 'party')}")
        best = smallest(list(finders.values()), case, case.at_most(voters))
        if is_known and not best:
            raise Unsupported(MISSED_FAILURE)
        least = best and case.concrete(best.values)
        if least and not (record.best and record.best.case == least):
            raise next(filter(None, (f.order_dependent.get(least) for f in finders.values())))
        if self._smtlib:
            bounds = [case.at_most(voters)]
            bounds += [below(objectives(case), best.values)] if best else []
            solved = [finders.get(query, query).formulas for query in encoding.violations]
            queries = [[*formulas, *bounds] for formulas in solved]
            queries += [[*query.formulas, *bounds] for query in encoding.errors]
            self._export(self._smtlib, len(case.parties), queries, bool(best))
        return bool(best)

    def _export(
        self, folder: Path, parties: int, queries: list[list[Formula]], has_witness: bool
    ) -> None:
        """Save the queries as SMT-LIB files, so that another solver can check them."""
        claim = "smaller counterexample" if has_witness else "failure"
        # Where the axiom repeats the rule's own comparison, no path reaches a violation at all.
        queries = queries or [[FALSE]]
        for number, formulas in enumerate(queries, 1):
            about = f"{self._asked.rule.name!a} against {self._asked.axiom.name!a}"
            write_file(
                folder / f"parties-{parties}-case-{number}-of-{len(queries)}.smt2",
                f"; {about}. unsat means: this case holds no {claim}.\n"
                f"(set-logic QF_LIA)\n{script(formulas)}\n(check-sat)\n",
            )


def _scripts(encoding: Encoding, queries: list[Query], voters: int | None) -> Iterator[str]:
    """Yield the text of each query. Those that differ only in the outcome are rewritten at once."""
    uses_flows = len(encoding.case.parties) >= _PARTIES_FOR_FLOWS
    for _, alike in groupby(queries, lambda q: (q.picks, q.error, q.formulas[-1].zeros)):
        batch = [[*query.formulas, encoding.case.at_most(voters)] for query in alike]
        yield from map(script, on_flows(*batch) if uses_flows else batch)
