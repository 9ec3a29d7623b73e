"""Checks of what the paper says about all rules at once."""

from dataclasses import dataclass, replace

from axiomatics.model.domain import Domain
from axiomatics.paper.characterisations import check_far
from axiomatics.paper.claim import Assessment, Status
from axiomatics.paper.rule_checks import Satisfies
from axiomatics.paper.solver import EVERY_BALLOT, PARTIES_FOR_ALL_RULES, Solver
from axiomatics.theory.answer import Answer
from axiomatics.theory.questions import exists

_RULES_TRIED = ("do", "stv", "gp")


@dataclass(frozen=True)
class Implies:
    """Every rule with the premise has the conclusion.

    A table that the solver finds may not extend to more voters, so only a real rule refutes this.
    """

    premise: str
    conclusion: str

    def assess(self, solver: Solver) -> Assessment:
        for rule in _RULES_TRIED:
            if refutation := self._refutation_by(rule, solver):
                return refutation
        answer = solver.implications[self.premise, self.conclusion]
        return _assessment("confirmed" if answer.verdict == "implied" else "undecided", answer)

    def _refutation_by(self, rule: str, solver: Solver) -> Assessment | None:
        # Most rules fail the premise with few parties, and that is quick to see.
        if solver.search(rule, self.premise, parties=PARTIES_FOR_ALL_RULES).witness:
            return None
        conclusion = Satisfies(rule, self.conclusion).assess(solver)
        if conclusion.status != "refuted":
            return None
        premise = Satisfies(rule, self.premise).assess(solver)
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
    """The axioms contradict each other. A rule within the bounds would not refute that."""

    axioms: tuple[str, ...]
    voters: int
    tau: int | None = None
    domain: Domain = EVERY_BALLOT

    def assess(self, solver: Solver) -> Assessment:
        answer = exists(
            self.axioms,
            max_parties=min(solver.max_parties, PARTIES_FOR_ALL_RULES),
            max_voters=self.voters,
            tau=self.tau,
            domain=self.domain,
            timeout=solver.timeout,
        )
        return _assessment("confirmed" if answer.verdict == "impossible" else "undecided", answer)


@dataclass(frozen=True)
class Characterises:
    """The axioms that the paper gives for this rule leave no other."""

    rule: str

    def assess(self, solver: Solver) -> Assessment:
        answers = [each.answer for each in check_far(self.rule, solver.max_parties, solver.timeout)]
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
    # A table has thousands of rows, and decides no claim.
    evidence = {"exists": replace(answer, table=None).to_json()}
    return Assessment(status, summary, notes=answer.notes, evidence=evidence)
