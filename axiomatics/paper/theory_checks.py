"""The checks of what the paper says about all rules at once."""

from dataclasses import dataclass, replace

from axiomatics.model.domain import Domain
from axiomatics.paper.characterisations import check_for_audit
from axiomatics.paper.claim import Assessment, Status
from axiomatics.paper.counterexamples import EVERY_BALLOT
from axiomatics.paper.rule_checks import Satisfies
from axiomatics.paper.searches import PARTIES_FOR_ALL_RULES, Searches
from axiomatics.paper.table import RULES
from axiomatics.theory.answer import Answer
from axiomatics.theory.questions import exists


@dataclass(frozen=True)
class Implies:
    """The check that every rule with the premise has the conclusion.

    Only a real rule refutes it, since a finite table of outcomes may not extend to more voters.
    """

    premise: str
    conclusion: str

    def assess(self, searches: Searches) -> Assessment:
        for rule in RULES:
            if refutation := self._refutation_by(rule, searches):
                return refutation
        answer = searches.implications[self.premise, self.conclusion]
        return _assessment("confirmed" if answer.verdict == "implied" else "undecided", answer)

    def _refutation_by(self, rule: str, searches: Searches) -> Assessment | None:
        # Most rules fail the premise with few parties, and that is quick to see.
        if searches.search(rule, self.premise, parties=PARTIES_FOR_ALL_RULES).witness:
            return None
        conclusion = Satisfies(rule, self.conclusion).assess(searches)
        if conclusion.status != "refuted":
            return None
        premise = Satisfies(rule, self.premise).assess(searches)
        if premise.status != "confirmed":
            return None
        return replace(
            conclusion,
            summary=f"{rule.upper()} has the first and fails the second. {conclusion.summary}",
            notes=(
                f"{rule.upper()} satisfies {self.premise}. {premise.summary}",
                *conclusion.notes,
            ),
            evidence={**conclusion.evidence, "premise": premise.evidence["search"]},
        )


@dataclass(frozen=True)
class NoRuleHas:
    """The check that the axioms are incompatible. A rule within the bounds cannot refute it."""

    axioms: tuple[str, ...]
    voters: int
    tau: int | None = None
    domain: Domain = EVERY_BALLOT

    def assess(self, searches: Searches) -> Assessment:
        answer = exists(
            self.axioms,
            max_parties=min(searches.max_parties, PARTIES_FOR_ALL_RULES),
            max_voters=self.voters,
            tau=self.tau,
            domain=self.domain,
            timeout=searches.timeout,
        )
        return _assessment("confirmed" if answer.verdict == "impossible" else "undecided", answer)


@dataclass(frozen=True)
class Characterises:
    """The check that no other rule has the axioms with which the paper characterises this one."""

    rule: str

    def assess(self, searches: Searches) -> Assessment:
        checked = check_for_audit(self.rule, searches.max_parties, searches.timeout)
        answers = [each.answer for each in checked]
        for answer in answers:
            if answer.verdict != "forced":
                return _assessment("undecided", answer)
        first, *others = (_assessment("confirmed", answer) for answer in answers)
        return replace(
            first,
            summary=" ".join(each.summary for each in (first, *others)),
            notes=tuple(
                f"For {each.bounds}: {note}" if others else note
                for each in answers
                for note in each.notes
            ),
            evidence={**first.evidence, "further": [each.evidence["exists"] for each in others]},
        )


def _assessment(status: Status, answer: Answer) -> Assessment:
    summary = answer.summary[:1].upper() + answer.summary[1:]
    # A rule's table has thousands of rows, and is no evidence for any claim.
    evidence = {"exists": replace(answer, table=None).to_json()}
    return Assessment(status, summary, notes=answer.notes, evidence=evidence)
