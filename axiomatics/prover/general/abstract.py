"""The abstract values for parties, containers and profiles with any number of parties."""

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
    """A value that only this package's models can work with. Its label describes it fully."""


class AnyParty(Abstract):
    """A party. The label is its term."""


class Opaque(Abstract):
    """A value of which nothing is known. An operation on it may have any result."""


OPAQUE = Opaque(None)
TAKEN = Opaque("taken")
"""An iterator whose items were all taken ahead of time.

Any further use turns it into OPAQUE, so a loop that relies on those items sees a change.
"""


class Range(Opaque):
    """A `range` whose bounds are not constant. The label has its start, its stop and its step."""


class Ballots(Opaque):
    """The list that `Profile.items` returns. The label is the profile's `Electorate`."""


class Counted(Opaque):
    """An unused iterator over its one part, which was a `Range` or `Ballots` when it was made."""


class FullReach(Opaque):
    """A `Reach` whose depths are a `Range`. The label is that of the range."""


class DefaultTally(Opaque):
    """A `defaultdict` of counts. The label is X's count. Its keys are unknown: reading adds one."""


class TailCall(Abstract):
    """The result of a function's last call, if it is of itself. The parts are the new variables."""


ITSELF: Term = ("party", X)
"""The item of a container that holds the parties themselves."""
UNKNOWN: Term = ("opaque",)


class Family(NamedTuple):
    """The contents of a container that has an item for each party X that satisfies `member`."""

    kind: type
    member: Term
    before: Term = t.FALSE
    """A condition under which X comes before Y. It need not fix the whole order."""
    item: Term = ITSELF
    """X's item or dict value: a tagged `party`, `number`, `bool` or `tuple`, or `opaque`."""
    is_distinct: bool = True
    """Whether no party has more than one item."""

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
    """A set, list, tuple or dict. The label is its `Family`."""


class Accumulator(Abstract):
    """A container during one round of a loop that only adds to it, or only removes from it.

    The label has its `Family` before the loop, the item that this round has added or removed, and
    the round's party. The last is None if a party may have several rounds.
    """


class Tally(Accumulator):
    """A dict of counts during one round of a loop over ballots.

    The last entry of its label is the function that gives each party's count before this round.
    """


class Stream(Abstract):
    """An iterator. The label has its `Family`, and the contents of its sources when it was made."""


class Combinatorial(Abstract):
    """Subsets, combinations or permutations. The label has that function, a `Family` and a size."""


class Electorate(NamedTuple):
    """The voters of a profile: groups with unknown ballots, and single voters.

    Restricting a profile changes `parties`, but not the score of a party within a given set.
    """

    groups: tuple[Term, ...]
    votes: tuple[Vote, ...] = ()
    parties: Term = t.TRUE

    @property
    def voters(self) -> Term:
        return t.plus(*self.groups, t.integer(len(self.votes)))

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
    """A profile. The label is its `Electorate`."""


class AnyBallot(Abstract):
    """A ballot. The label is its `Vote`."""


class AnyRanking(Abstract):
    """A ballot's ranking, which the code sees as a tuple. The label is its `Vote`."""


class Raised(Abstract):
    """The rankings that `raised` returns. The label has the party and the original `Vote`."""


class Extended(Abstract):
    """The rankings that `extended` returns. The label is the original `Vote`."""


class AnyPick(Abstract):
    """The `pick` argument of an axiom. The label is its `Setting`."""


@dataclass(frozen=True, eq=False)
class Setting:
    """The elections on which an axiom is executed."""

    elections: tuple[tuple[AnyProfile, Any], ...]
    voter: Vote | None
    """The voter who is singled out for `pick.voter`, if any."""
    is_premise: bool = False
    """In a premise, every picked voter is `voter`, and every picked ballot is hers."""


KINDS: dict[type, type] = {
    AnyParty: str,
    AnyProfile: Profile,
    AnyBallot: Ballot,
    AnyRanking: tuple,
    AnyPick: Pick,
}
