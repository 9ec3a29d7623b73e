"""The `z3` engine: upward in the number of parties, a proof or the smallest counterexample."""

from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, Protocol

from axiomatics.checking.case import Case
from axiomatics.checking.clock import Clock
from axiomatics.checking.definition import Axiom
from axiomatics.checking.instances import Examiner, Finding
from axiomatics.files import write_file
from axiomatics.model.notation import plural
from axiomatics.prover.crosscheck import sampled_cases
from axiomatics.prover.formula import FALSE, TRUE, Formula, above
from axiomatics.prover.queries import Encoding
from axiomatics.prover.runs import Untraceable
from axiomatics.prover.shipping import digest
from axiomatics.prover.smtlib import script
from axiomatics.prover.solver import is_refuted
from axiomatics.prover.tracing import forest_of
from axiomatics.prover.witnesses import Prospector, below, objectives, smallest

_MOST_PARTIES_SAMPLED = 3
MISSED = "it fails on true counts where it does not on symbolic ones"


class Record(Protocol):
    """What the prover needs of the search that it works for."""

    question: Any
    scope: Any
    clock: Clock
    examiner: Examiner
    best: Finding | None
    minimal: bool
    tie_dependent: bool

    @property
    def announce(self) -> Callable[[str], None]: ...
    def findings(self, case: Case) -> Iterator[Finding]: ...
    def offer(self, finding: Finding) -> None: ...
    def proved(self, parties: int, voters: int | None) -> None: ...


class Prover:
    def __init__(
        self, record: Record, smtlib: Path | None = None, refuted: Container[str] = ()
    ) -> None:
        """`refuted` has the digests of scripts that are known to be unsatisfiable."""
        self._record, self._asked, self._clock = record, record.question, record.clock
        self._smtlib, self._refuted = smtlib, refuted
        self._forest = forest_of(self._asked.rule)
        for earlier in smtlib.glob("parties-*-case-*-of-*.smt2") if smtlib else ():
            earlier.unlink()

    def settle(self, parties: int) -> None:
        """Find the smallest counterexample with so many parties, or rule them all out."""
        record, voters = self._record, self._asked.voters
        record.announce(f"tracing at {plural(parties, 'party')}")
        encoding = self._encoding(self._asked.axiom, parties)
        if encoding.is_users and parties <= _MOST_PARTIES_SAMPLED:
            for case in sampled_cases(record.examiner, parties):
                if case.size.voters <= (voters or case.size.voters):
                    for finding in islice(record.findings(case), 1):
                        record.offer(finding)
        if self._asked.tie_proof and not record.tie_dependent:
            record.tie_dependent = self._has_any(encoding, voters)
        self._minimise(encoding)
        record.proved(parties, voters)

    def certify(self) -> None:
        """A bound on voters hides cases with fewer parties, which would be smaller."""
        fewer = range(1, self._record.scope.parties) if self._asked.voters else ()
        self._record.minimal = not any(
            self._has_any(self._encoding(self._asked.axiom, parties), None, self._asked.tie_proof)
            for parties in fewer
        )

    def test_premise(self) -> None:
        """Whether any case within the bounds meets the premise, if none has so far."""
        examiner, vacuity = self._record.examiner, self._asked.axiom.vacuity
        examiner.premise_met = examiner.premise_met or any(
            self._has_any(self._encoding(vacuity, parties), self._asked.voters)
            for parties in range(1, self._asked.parties + 1)
        )

    def scripts(self, parties: int) -> list[str]:
        """If z3 refutes each of these, the axiom holds at so many parties."""
        encoding = self._encoding(self._asked.axiom, parties)
        bound = _at_most(encoding, self._asked.voters)
        return [script([*query.formulas, bound], presolved=True) for query in encoding.queries()]

    def _encoding(self, axiom: Axiom, parties: int) -> Encoding:
        return Encoding(self._forest, axiom, parties, self._asked.domain, self._clock)

    def _has_any(self, encoding: Encoding, voters: int | None, tie_proof: bool = False) -> bool:
        examiner = replace(self._record.examiner, axiom=encoding.axiom)
        return any(
            Prospector(encoding, query, examiner, self._clock, tie_proof=tie_proof).first(
                _at_most(encoding, voters)
            )
            for query in encoding.queries(same_picks=tie_proof)
        )

    def _minimise(self, encoding: Encoding) -> None:
        record, tie_proof, parties = self._record, self._asked.tie_proof, len(encoding.case.parties)
        voters = self._asked.voters
        is_known = record.best is not None and record.best.case.size.parties == parties
        if record.best and is_known:
            voters = int(record.best.case.size.voters)
        within, queries = _at_most(encoding, voters), encoding.queries(same_picks=tie_proof)
        prospectors = {}
        for number, query in enumerate(queries):
            record.announce(
                f"solving at {plural(parties, 'party')}: {number + 1} of {len(queries)}"
            )
            text = script([*query.formulas, within], presolved=True)
            if not (digest(text) in self._refuted or is_refuted(text, self._clock)):
                prospectors[number] = Prospector(
                    encoding, query, record.examiner, self._clock, record.offer, tie_proof=tie_proof
                )
        record.announce(f"seeking the smallest at {plural(parties, 'party')}")
        best = smallest(list(prospectors.values()), encoding.case, within)
        if is_known and not best:
            raise Untraceable(MISSED)
        if self._smtlib:
            bounds = [within, *([below(objectives(encoding.case), best.values)] if best else [])]
            solved = [
                prospectors.get(number, query).formulas for number, query in enumerate(queries)
            ]
            self._export(self._smtlib, parties, [[*formulas, *bounds] for formulas in solved])

    def _export(self, folder: Path, parties: int, queries: list[list[Formula]]) -> None:
        best = self._record.best
        claim = (
            "smaller counterexample" if best and best.case.size.parties == parties else "failure"
        )
        # Where the axiom repeats the rule's own comparison, no path reaches a violation at all.
        queries = queries or [[FALSE]]
        for number, formulas in enumerate(queries, 1):
            about = f"{self._asked.rule.name!a} against {self._asked.axiom.name!a}"
            write_file(
                folder / f"parties-{parties}-case-{number}-of-{len(queries)}.smt2",
                f"; {about}. unsat means: this case holds no {claim}.\n"
                f"(set-logic QF_LIA)\n{script(formulas)}\n(check-sat)\n",
            )


def _at_most(encoding: Encoding, voters: int | None) -> Formula:
    return TRUE if voters is None else ~above(encoding.case.voters, voters)
