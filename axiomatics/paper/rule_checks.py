"""Checks of what the paper says about one rule on every profile."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.axioms.strategyproofness import at_most_one_risky
from axiomatics.checking.case import Case
from axiomatics.checking.definition import Predicate
from axiomatics.checking.instances import Examiner
from axiomatics.checking.witness import Witness, witness_of
from axiomatics.engines.result import Result, Scope
from axiomatics.model import Election, Rule
from axiomatics.model.ballot import show_ranking
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural
from axiomatics.paper.claim import Assessment, Check, Status, Ties
from axiomatics.paper.quantities import fates_for
from axiomatics.paper.solver import EVERY_BALLOT, Solver
from axiomatics.rules import load_rule

_PARTIES_FOR_TIES = 3
"""Beyond this, the search under every tie-break order at once takes minutes."""
_UNDER_EVERY_ORDER = Ties(False, "The counterexample works under every tie-break order.")


@dataclass(frozen=True)
class Satisfies:
    """The rule satisfies the axiom. One counterexample refutes that."""

    rule: str | Rule
    axiom: str | Predicate
    domain: Domain = EVERY_BALLOT
    parties: int | None = None
    """Fewer than the audit's, for a proof that would take too long."""
    suspect: Case | None = None
    """An election to try under every tie-break order, where the search for one is too slow.

    It is looked at only after the search has refuted the claim by itself.
    """

    def assess(self, solver: Solver) -> Assessment:
        result = solver.search(self.rule, self.axiom, self.domain, parties=self.parties)
        if result.witness:
            return self._refutation(solver, result, result.witness)
        if result.verdict == "holds" and result.premise_met:
            return _assessment("confirmed", f"Proved for {_scope(result)}.", result)
        return _undecided(result)

    def _refutation(self, solver: Solver, result: Result, witness: Witness) -> Assessment:
        """A counterexample that needs no particular tie-break is worth a few more voters."""
        if witness.tie_proof:
            return self._refuted(result, witness, _UNDER_EVERY_ORDER)
        parties = max(witness.size.parties, _PARTIES_FOR_TIES)
        sturdy = self._replayed_suspect(result) or solver.search(
            self.rule, self.axiom, self.domain, parties=parties, tie_proof=True
        )
        if sturdy.witness:
            smaller = f" One with {_size(witness)} needs a particular order."
            return self._refuted(
                sturdy, sturdy.witness, Ties(False, _UNDER_EVERY_ORDER.explanation + smaller)
            )
        if sturdy.stopped == "finished":
            return self._refuted(result, witness, Ties(True, " ".join(sturdy.notes)))
        unknown = "The search for a counterexample that works under every order stopped early."
        return self._refuted(result, witness, Ties(None, unknown))

    def _refuted(self, result: Result, witness: Witness, ties: Ties) -> Assessment:
        summary = f"Counterexample with {_size(witness)}: {witness.reason}"
        found = _assessment("refuted", summary, result)
        return replace(found, ties=ties, notes=tuple(self._risky_parties(witness)))

    def _risky_parties(self, witness: Witness) -> Iterator[str]:
        """The counts of a witness do not show that this premise is met."""
        if load_axiom(self.axiom).traits.where is not at_most_one_risky:
            return
        rule, election = load_rule(self.rule), Election(witness.profile, witness.tau)
        for ranking, _ in witness.profile.items():
            fates = fates_for(ranking, rule, election, self.domain)
            listed = ", ".join(f"{party} is {fate}" for party, fate in fates.items())
            yield f"For a voter with the ballot {show_ranking(ranking)}: {listed}."

    def _replayed_suspect(self, result: Result) -> Result | None:
        examiner = Examiner(load_rule(self.rule), load_axiom(self.axiom), self.domain)
        for finding in examiner.findings(self.suspect) if self.suspect else ():
            if (witness := witness_of(examiner, finding)).tie_proof:
                return replace(result, witness=witness, scope=Scope(), minimal=False)
        return None


@dataclass(frozen=True)
class Fails:
    """The rule fails the axiom. No bounded search refutes that: more parties may break it."""

    rule: str | Rule
    axiom: str | Predicate
    domain: Domain = EVERY_BALLOT

    def assess(self, solver: Solver) -> Assessment:
        result = solver.search(self.rule, self.axiom, self.domain)
        if result.witness:
            caveat = "" if result.witness.tie_proof else ", under a particular tie-break order"
            summary = f"Counterexample with {_size(result.witness)}{caveat}."
            return _assessment("confirmed", summary, result)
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
    return ", ".join([result.covered, *result.domain.limits()])


def _size(witness: Witness) -> str:
    parties, voters, _ = witness.size
    return f"{plural(parties, 'party')} and {plural(voters, 'voter')}"
