"""The checks of what the paper says about one rule on every profile."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from axiomatics.axioms.catalogue import load_axiom
from axiomatics.axioms.strategyproofness import at_most_one_risky
from axiomatics.checking.witness import Witness
from axiomatics.engines.asking import GivenAxiom, GivenRule
from axiomatics.engines.result import Result
from axiomatics.model import Election
from axiomatics.model.ballot import show_ranking
from axiomatics.model.domain import Domain
from axiomatics.model.notation import plural
from axiomatics.paper.claim import Assessment, Check, Status, Ties
from axiomatics.paper.counterexamples import EVERY_BALLOT, Stored, with_stored_witness
from axiomatics.paper.quantities import classify_parties
from axiomatics.paper.searches import Searches
from axiomatics.rules import load_rule

_PARTIES_FOR_TIES = 3
"""With more parties, the search for a tie-proof witness takes minutes."""
_UNDER_EVERY_ORDER = "The counterexample works under every tie-break order."


@dataclass(frozen=True)
class Satisfies:
    """The check that a rule satisfies an axiom. One counterexample refutes it."""

    rule: GivenRule
    axiom: GivenAxiom
    domain: Domain = EVERY_BALLOT
    parties: int | None = None
    """A tighter limit on parties than the audit's, for a proof that would take too long."""
    stored: Stored | None = None
    """An election to replay in place of the search for a tie-proof witness, if that is too slow.

    It is used only after the ordinary search has refuted the claim.
    """

    def __call__(self, searches: Searches) -> Assessment:
        result = searches.search(self.rule, self.axiom, self.domain, parties=self.parties)
        if result.witness:
            return self._refutation(searches, result, result.witness)
        if result.verdict == "holds" and result.premise_met:
            return _assessment("confirmed", f"Proved for {_scope(result)}.", result)
        return _undecided(result)

    def _refutation(self, searches: Searches, result: Result, witness: Witness) -> Assessment:
        """Report the counterexample, preferring a tie-proof one even if it has more voters."""
        if witness.tie_proof:
            return self._refuted(result, witness, Ties(False, _UNDER_EVERY_ORDER))
        parties = max(witness.size.parties, _PARTIES_FOR_TIES)
        robust = with_stored_witness(result, self.rule, self.axiom, self.stored) or searches.search(
            self.rule, self.axiom, self.domain, parties=parties, tie_proof=True
        )
        if robust.witness:
            smaller = f"{_UNDER_EVERY_ORDER} One with {_size(witness)} needs a particular order."
            return self._refuted(robust, robust.witness, Ties(False, smaller))
        if robust.stopped == "finished":
            return self._refuted(result, witness, Ties(True, " ".join(robust.notes)))
        unknown = "The search for a counterexample that works under every order stopped early."
        return self._refuted(result, witness, Ties(None, unknown))

    def _refuted(self, result: Result, witness: Witness, ties: Ties) -> Assessment:
        summary = f"Counterexample with {_size(witness)}: {witness.reason}"
        found = _assessment("refuted", summary, result)
        return replace(found, ties=ties, notes=tuple(self._risky_parties(witness)))

    def _risky_parties(self, witness: Witness) -> Iterator[str]:
        """Show that the premise of at most one risky party is met, which the counts do not."""
        if load_axiom(self.axiom).traits.where is not at_most_one_risky:
            return
        rule, election = load_rule(self.rule), Election(witness.profile, witness.tau)
        for ranking, _ in witness.profile.items():
            classes = classify_parties(ranking, rule, election, self.domain)
            listed = ", ".join(f"{party} is {risk}" for party, risk in classes.items())
            yield f"For a voter with the ballot {show_ranking(ranking)}: {listed}."


@dataclass(frozen=True)
class Fails:
    """The check that a rule fails an axiom. A bounded search can never refute it."""

    rule: GivenRule
    axiom: GivenAxiom
    domain: Domain = EVERY_BALLOT

    def __call__(self, searches: Searches) -> Assessment:
        result = searches.search(self.rule, self.axiom, self.domain)
        if result.witness:
            caveat = "" if result.witness.tie_proof else ", under a particular tie-break order"
            summary = f"Counterexample with {_size(result.witness)}{caveat}."
            return _assessment("confirmed", summary, result)
        return _undecided(result)


def follows_from(stronger: Check, searches: Searches) -> Assessment:
    """Check a claim through a stronger one, whose failure leaves the claim undecided."""
    found = stronger(searches)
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
