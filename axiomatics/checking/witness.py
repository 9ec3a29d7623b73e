"""A counterexample that has been replayed through the plain rule and the plain axiom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

from axiomatics.checking.case import Case, Size
from axiomatics.checking.definition import Selector
from axiomatics.checking.instances import Choice, Examiner, Finding, Walk
from axiomatics.display import show
from axiomatics.errors import PluginError
from axiomatics.model import Election, Outcome, Party, Profile, Votes
from axiomatics.model.rounds import Explanation, explain

MOST_PARTIES_REORDERED = 6


class UnrepeatableError(PluginError):
    """The rule or the axiom gave two different answers to one question."""


class Count(NamedTuple):
    """An election that the axiom passed to the rule, with the rule's outcome and its rounds."""

    election: Election
    explanation: Explanation


@dataclass(frozen=True)
class Witness:
    """A counterexample: the case, the picks, what went wrong, and each election counted."""

    case: Case
    choices: tuple[Choice, ...]
    reason: str
    counts: tuple[Count, ...]
    tie_proof: bool | None
    """Whether the same picks break the axiom under every tie-break order, or None if untried."""
    saving_order: tuple[Party, ...] | None
    """A tie-break order under which they do not."""

    @property
    def profile(self) -> Profile:
        return self.case.profile

    @property
    def tau(self) -> Votes:
        return self.case.tau

    @property
    def second(self) -> Election | None:
        return self.case.second

    @property
    def size(self) -> Size:
        return self.case.size

    def __str__(self) -> str:
        return show(self, "text")

    def _repr_html_(self) -> str:
        return show(self, "html")


def witness_of(
    examiner: Examiner, finding: Finding, most_reordered: int = MOST_PARTIES_REORDERED
) -> Witness:
    """Run the finding again from scratch, and keep what a reader needs to follow it."""
    case, choices, _ = finding
    counted: dict[Election, Outcome] = {}

    def recorded(profile: Profile, tau: Votes) -> Outcome:
        counted[Election(profile, tau)] = outcome = examiner.rule(profile, tau)
        return outcome

    recorded(case.profile, case.tau)
    runs = Walk(
        lambda pick: examiner.axiom.judge(recorded, case.profile, case.tau, pick),
        case,
        examiner.domain,
        choices,
    )
    violation = next(filter(None, runs), None)
    counts = tuple(Count(each, explain(examiner.rule, *each)) for each in counted)
    if (
        violation is None
        or examiner.excluding_choices(case) is not None
        or any(count.explanation.outcome != counted[count.election] for count in counts)
    ):
        raise UnrepeatableError(
            f"a counterexample to {examiner.axiom.name} did not repeat: the rule or the axiom "
            f"keeps state or is random, so it gives different answers with τ = {case.tau} on\n"
            f"{case.profile}"
        )
    if len(case.profile.parties) > most_reordered:
        return Witness(case, choices, violation.reason, counts, None, None)
    order = next(saving_orders(examiner, finding), None)
    return Witness(case, choices, violation.reason, counts, order is None, order)


def saving_orders(examiner: Examiner, finding: Finding) -> Iterator[tuple[Party, ...]]:
    """Yield the tie-break orders under which the finding is no counterexample."""
    own = finding.case.profile.parties
    for order in permutations(own):
        other = replace(examiner, rule=with_tie_break(examiner.rule, order, own), premise_met=True)
        if not next(other.findings(finding.case, finding.choices), None):
            yield order


def with_tie_break(rule: Selector, order: Sequence[Party], own: Sequence[Party]) -> Selector:
    """Return the rule with ties broken by `order` in place of the case's `own` order.

    If an axiom reorders the parties itself, the same permutation is applied to its order.
    """

    def reordered(profile: Profile, tau: Votes) -> Outcome:
        old, new = ([p for p in each if p in profile.parties] for each in (own, order))
        return rule(profile.reorder([new[old.index(p)] for p in profile.parties]), tau)

    return reordered
