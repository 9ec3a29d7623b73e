"""An axiom, as far as it can be judged from a finite table."""

from dataclasses import dataclass, field

from axiomatics.axioms.clones import clones_all_universes
from axiomatics.checking.definition import Axiom, Pick, PremiseUnmet, Selector, Violation
from axiomatics.errors import InputError
from axiomatics.model import Profile, Votes


class Outside(BaseException):
    """The table has no such election. This passes an axiom's own handlers."""


@dataclass(frozen=True)
class Confined(Axiom):
    """It demands nothing where it, or its `where` premise, asks about an election outside."""

    strayed: set[str] = field(default_factory=set, compare=False)
    """Not empty once that has happened, so that the answer can say so. An `Event` won't pickle."""

    def judge(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> Violation | None:
        try:
            return super().judge(rule, profile, tau, pick)
        except Outside:
            self.strayed.add("axiom")
            raise PremiseUnmet from None

    def in_scope(self, rule: Selector, profile: Profile, tau: Votes, pick: Pick) -> bool:
        try:
            return super().in_scope(rule, profile, tau, pick)
        except Outside:
            self.strayed.add("premise")
            return False


def confine(axiom: Axiom) -> Confined:
    if axiom.predicate is clones_all_universes:
        raise InputError(f"{axiom.name} needs tie-break orders, and a rule's table has none")
    return Confined(axiom.name, axiom.predicate)
