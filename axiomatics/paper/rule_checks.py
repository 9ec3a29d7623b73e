"""Checks of what the paper says about one rule on every profile."""

from dataclasses import dataclass, replace

from axiomatics.axioms.definition import Predicate
from axiomatics.axioms.witness import Witness
from axiomatics.model import Rule
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural
from axiomatics.paper.claim import Assessment, Check, Status, Ties
from axiomatics.paper.solver import EVERY_BALLOT, Solver
from axiomatics.search.result import Result

_UNDER_EVERY_ORDER = Ties(False, "The counterexample works under every tie-break order.")


@dataclass(frozen=True)
class Satisfies:
    """The rule satisfies the axiom. One counterexample refutes that."""

    rule: str | Rule
    axiom: str | Predicate
    domain: Domain = EVERY_BALLOT
    parties: int | None = None
    """Fewer than the audit's, for a proof that would take too long."""

    def assess(self, solver: Solver) -> Assessment:
        result = self._search(solver, self.parties)
        if result.witness:
            return self._refutation(solver, result, result.witness)
        if result.verdict == "holds" and result.premise_met:
            return _assessment("confirmed", f"Proved for {_scope(result)}.", result)
        return _undecided(result)

    def _search(self, solver: Solver, parties: int | None, *, tie_proof: bool = False) -> Result:
        return solver.search(
            self.rule, self.axiom, self.domain, parties=parties, tie_proof=tie_proof
        )

    def _refutation(self, solver: Solver, result: Result, witness: Witness) -> Assessment:
        """A counterexample that needs no particular tie-break is worth a few more voters."""
        ties = _UNDER_EVERY_ORDER
        if not witness.tie_proof:
            sturdy = self._search(solver, self.parties, tie_proof=True)
            if sturdy.witness:
                result, witness = sturdy, sturdy.witness
            elif sturdy.stopped == "finished":
                ties = Ties(True, " ".join(sturdy.notes))
            else:
                ties = Ties(
                    None,
                    "This counterexample needs its tie-break order, and the search for one "
                    "that does not stopped early.",
                )
        summary = f"{_size(witness)}: {witness.reason}"
        return replace(_assessment("refuted", summary, result), ties=ties)


@dataclass(frozen=True)
class Fails:
    """The rule fails the axiom. No bounded search refutes that: more parties may break it."""

    rule: str | Rule
    axiom: str | Predicate
    domain: Domain = EVERY_BALLOT

    def assess(self, solver: Solver) -> Assessment:
        result = solver.search(self.rule, self.axiom, self.domain)
        if result.witness:
            return _assessment("confirmed", f"{_size(result.witness)}.", result)
        return _undecided(result)


@dataclass(frozen=True)
class FollowsFrom:
    """The claim follows from a stronger one, whose failure would not refute it."""

    stronger: Check

    def assess(self, solver: Solver) -> Assessment:
        found = self.stronger.assess(solver)
        if found.status != "refuted":
            return found
        summary = f"The stronger statement that was tested is false. {found.summary}"
        return replace(found, status="undecided", summary=summary)


def _assessment(status: Status, summary: str, result: Result) -> Assessment:
    witness = str(result.witness) if result.witness else ""
    return Assessment(status, summary, witness, evidence={"search": result.to_json()})


def _undecided(result: Result) -> Assessment:
    covered = [f"There is no counterexample for {_scope(result)}."] * bool(result.scope.parties)
    why = result.caveats or ["More parties may give one."]
    return _assessment("undecided", " ".join([*covered, *why]), result)


def _scope(result: Result) -> str:
    return ", ".join([str(result.scope), *result.domain.limits()])


def _size(witness: Witness) -> str:
    parties, voters, _ = witness.size
    return f"Counterexample with {plural(parties, 'party')} and {plural(voters, 'voter')}"
