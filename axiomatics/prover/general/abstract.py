"""The values that the reader gets in place of parties, containers of them, and profiles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from axiomatics.checking.definition import Pick
from axiomatics.model import Ballot, Profile
from axiomatics.prover.general import terms as t
from axiomatics.prover.general.facts import Vote
from axiomatics.prover.general.terms import Predicate, Term, X, Y
from axiomatics.prover.interpreter.values import Node


class Abstract(Node):
    """Only the models of this package can work with it. Its label is all that it is."""

    def __init__(self, label: Any, parts: tuple[Any, ...] = ()) -> None:
        super().__init__(label, parts)


class AnyParty(Abstract):
    """Label: its term."""


class Opaque(Abstract):
    """Any value at all. Whatever is done with it may come out in any way."""


OPAQUE = Opaque(None)
TAKEN = Opaque("taken")
"""An iterator whose items were all taken ahead of time.

Any further use turns it into OPAQUE, so a loop that relies on those items sees a change.
"""
ITSELF: Term = ("party", X)
UNKNOWN: Term = ("opaque",)


class Family(NamedTuple):
    """A container with an item for each of some parties. The terms have the holes X and Y."""

    kind: type
    member: Term
    before: Term = t.FALSE
    """As much as is known of the order."""
    item: Term = ITSELF
    """`party`, `number` or `bool` and a term; a `tuple` of items; or `opaque`. A dict's value."""
    is_distinct: bool = True
    """No party has two items."""

    def has(self, party: Term) -> Term:
        return t.substituted(self.member, {X: party})

    def precedes(self, one: Term, other: Term) -> Term:
        return t.substituted(self.before, {X: one, Y: other})

    def at(self, party: Term) -> Term:
        return t.substituted(self.item, {X: party})

    @property
    def backwards(self) -> Family:
        return self._replace(before=self.precedes(Y, X))


class Container(Abstract):
    """Label: a `Family`."""


class Accumulator(Abstract):
    """A container in one round of a loop that only adds to it, or only takes from it.

    Label: what it held before the loop; the item that this round has added or `removed`; and the
    round's party, unless that may have had a round before.
    """


class Stream(Abstract):
    """An iterator. Label: a `Family`, and what its parts held when it was made."""


class Combinatorial(Abstract):
    """What `pick.one_of` can choose from. Label: the function that made it, a `Family`, a size."""


class Electorate(NamedTuple):
    """Groups of voters and single ones, added up. Restricting it changes `parties` and no score."""

    groups: tuple[Term, ...]
    votes: tuple[Vote, ...] = ()
    parties: Term = t.TRUE

    def has(self, party: Term) -> Term:
        return t.substituted(self.parties, {X: party})

    def score(self, parties: Predicate, party: Term) -> Term:
        shares = [("score", group, t.set_of(parties), party) for group in self.groups]
        return t.plus(*shares, *(vote.score(parties, party) for vote in self.votes))

    def total(self, parties: Predicate) -> Term:
        shares = [("total", group, t.set_of(parties)) for group in self.groups]
        return t.plus(*shares, *(vote.total(parties) for vote in self.votes))

    def is_feasible(self, parties: Predicate, tau: Term) -> Term:
        return t.within(parties, lambda c: t.at_most(tau, self.score(parties, c)))


class AnyProfile(Abstract):
    """Label: an `Electorate`."""


class AnyBallot(Abstract):
    """Label: a `Vote`."""


class AnyRanking(Abstract):
    """A ballot as a tuple. Label: a `Vote`."""


class Raised(Abstract):
    """What `raised` gives. Label: the party, and the `Vote`."""


class AnyPick(Abstract):
    """Label: a `Setting`."""


@dataclass(frozen=True, eq=False)
class Setting:
    """The elections that an axiom is read on."""

    elections: tuple[tuple[AnyProfile, Any], ...]
    voter: Vote | None
    """The one who is singled out."""
    is_premise: bool = False
    """Then the voter is that one, and casts her own ballot."""


KINDS: dict[type, type] = {
    AnyParty: str,
    AnyProfile: Profile,
    AnyBallot: Ballot,
    AnyRanking: tuple,
    AnyPick: Pick,
}
