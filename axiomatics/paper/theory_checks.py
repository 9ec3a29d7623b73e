"""The checks of what the paper says about all rules at once."""

from dataclasses import replace
from typing import Any

from axiomatics.paper.characterisations import check_for_audit
from axiomatics.paper.claim import Assessment, Status
from axiomatics.paper.rule_checks import Satisfies
from axiomatics.paper.searches import PARTIES_FOR_ALL_RULES, Searches
from axiomatics.paper.table import RULES
from axiomatics.theory.answer import Answer, Verdict
from axiomatics.theory.questions import exists


def implication(premise: str, conclusion: str, searches: Searches) -> Assessment:
    """Check that every rule with the premise has the conclusion.

    Only a real rule refutes it, since a finite table of outcomes may not extend to more voters.
    """
    for rule in RULES:
        # Most rules fail the premise with few parties, and that is quick to see.
        if searches.search(rule, premise, parties=PARTIES_FOR_ALL_RULES).witness:
            continue
        second = Satisfies(rule, conclusion)(searches)
        if second.status != "refuted":
            continue
        first = Satisfies(rule, premise)(searches)
        if first.status == "confirmed":
            return replace(
                second,
                summary=f"{rule.upper()} has the first and fails the second. {second.summary}",
                notes=(f"{rule.upper()} satisfies {premise}. {first.summary}", *second.notes),
                evidence={**second.evidence, "premise": first.evidence["search"]},
            )
    return _assessment(searches.implications[premise, conclusion], confirming="implied")


def no_rule_has(
    axioms: tuple[str, ...], searches: Searches, *, voters: int, **limits: Any
) -> Assessment:
    """Check that the axioms are incompatible. A rule within the bounds cannot refute it.

    The `limits` are further options of `exists`, such as `tau` and `domain`.
    """
    parties, timeout = min(searches.max_parties, PARTIES_FOR_ALL_RULES), searches.timeout
    answer = exists(axioms, max_parties=parties, max_voters=voters, timeout=timeout, **limits)
    return _assessment(answer, confirming="impossible")


def characterisation(rule: str, searches: Searches) -> Assessment:
    """Check that no other rule has the axioms with which the paper characterises this one."""
    answers = check_for_audit(rule, searches.max_parties, searches.timeout)
    first, *others = found = [_assessment(answer, confirming="forced") for answer in answers]
    if undecided := [each for each in found if each.status == "undecided"]:
        return undecided[0]
    return replace(
        first,
        summary=" ".join(each.summary for each in found),
        notes=tuple(
            f"For {each.bounds}: {note}" if others else note
            for each in answers
            for note in each.notes
        ),
        evidence={**first.evidence, "further": [each.evidence["exists"] for each in others]},
    )


def _assessment(answer: Answer, confirming: Verdict) -> Assessment:
    """Confirm the claim if the answer has this verdict, and otherwise leave it undecided."""
    status: Status = "confirmed" if answer.verdict == confirming else "undecided"
    summary = answer.summary[:1].upper() + answer.summary[1:]
    # A rule's table has thousands of rows, and is no evidence for any claim.
    evidence = {"exists": replace(answer, table=None).to_json()}
    return Assessment(status, summary, notes=answer.notes, evidence=evidence)
