"""An axiom restricted to a finite set of elections."""

from dataclasses import dataclass, field

from axiomatics.axioms.clones import clones_all_universes
from axiomatics.checking.definition import Axiom, Pick, PremiseUnmet, Selector, Violation
from axiomatics.errors import InputError
from axiomatics.model import Profile, Votes


class Outside(BaseException):
    """Raised when an axiom asks the rule about an election that is not in the set.

    It is no `Exception`, so that an `except Exception` in an axiom does not catch it.
    """


@dataclass(frozen=True)
class Confined(Axiom):
    """An axiom that demands nothing wherever it, or its premise, asks about another election."""

    left_bounds: set[str] = field(default_factory=set, compare=False)
    """Which of the two has done so. The answer then says that instances were left out."""

    def judge(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        try:
            return super().judge(rule, profile, tau, pick)
        except Outside:
            self.left_bounds.add("axiom")
            raise PremiseUnmet from None

    def in_scope(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
        try:
            return super().in_scope(rule, profile, tau, pick)
        except Outside:
            self.left_bounds.add("premise")
            return False


def confine(axiom: Axiom) -> Confined:
    if axiom.predicate is clones_all_universes:
        raise InputError(f"{axiom.name} needs tie-break orders, and a rule's table has none")
    return Confined(axiom.name, axiom.predicate)
