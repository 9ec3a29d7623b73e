"""All the facts about ballots that a proof for any number of parties assumes.

Below, E is a group of voters whose ballots are unknown. These terms describe it:

| term | is |
|---|---|
| `score E S c` | the supporters of c when exactly the set S is in, and 0 if c is not in S |
| `total E S` | the voters who rank a party of S |
| `backers E T` | `solid_backers` of the set T |
| `clones E a b` | `are_clones` |

The term E itself is the group's number of voters. The tests prove each fact for up to five parties.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from axiomatics.prover.general import terms as t
from axiomatics.prover.general.terms import ONE, ZERO, Predicate, Symbol, Term


class Scores(NamedTuple):
    """The scores of one group of voters when exactly these parties are selected."""

    parties: Predicate
    score: Predicate
    total: Term


def are_bounded(scores: Scores, voters: Term) -> Term:
    """State that 0 ≤ each score ≤ the represented voters ≤ all voters."""
    _, score, total = scores
    bounds = t.every(lambda c: t.conjunction(t.at_most(ZERO, score(c)), t.at_most(score(c), total)))
    return t.conjunction(bounds, t.at_most(total, voters))


def fewer_rivals(few: Scores, many: Scores) -> Term:
    """State that within a subset no party scores less, and no more voters are represented."""
    kept = t.within(few.parties, lambda c: t.at_most(many.score(c), few.score(c)))
    is_subset = t.within(few.parties, many.parties)
    return t.implication(is_subset, t.conjunction(t.at_most(few.total, many.total), kept))


def last_member_has_the_backers(scores: Scores, coalition: Predicate, backers: Term) -> Term:
    """State that a coalition's only selected member scores at least its solid backers."""

    def is_selected_member(c: Term) -> Term:
        return t.conjunction(scores.parties(c), coalition(c))

    def is_last(party: Term) -> Term:
        return t.same(is_selected_member, lambda c: t.equality(c, party))

    return t.within(is_last, lambda party: t.at_most(backers, scores.score(party)))


def clones_merged(kept: Term, gone: Term, parties: Predicate) -> Predicate:
    """Return the set in which the clone `gone` is replaced by the clone `kept`."""
    return lambda c: t.conjunction(
        t.different(c, gone),
        t.disjunction(parties(c), t.conjunction(t.equality(c, kept), parties(gone))),
    )


def clones_share_their_voters(one: Scores, other: Scores, kept: Term, gone: Term) -> Term:
    """State that exchanging two distinct clones keeps their joint score and all other scores."""

    def together(scores: Scores) -> Term:
        return t.plus(
            *(t.conditional(scores.parties(c), scores.score(c), ZERO) for c in (kept, gone))
        )

    def is_unaffected(c: Term) -> Term:
        is_third = t.conjunction(one.parties(c), t.different(c, kept), t.different(c, gone))
        return t.implication(is_third, t.equality(one.score(c), other.score(c)))

    return t.implication(
        t.same(clones_merged(kept, gone, one.parties), clones_merged(kept, gone, other.parties)),
        t.conjunction(t.equality(together(one), together(other)), t.every(is_unaffected)),
    )


def larger_product(a: Term, b: Term, c: Term, d: Term) -> Term:
    """State a linear consequence of a·b > c·d."""
    are_natural = t.conjunction(*(t.at_most(ZERO, each) for each in (a, b, c, d)))
    has_larger_factor = t.disjunction(t.less(c, a), t.less(d, b))
    return t.implication(
        are_natural, t.conjunction(t.less(ZERO, a), t.less(ZERO, b), has_larger_factor)
    )


@dataclass(frozen=True, eq=False)
class Vote:
    """One voter's ballot: whether it ranks each party, and each party's place on it."""

    ranks: Symbol = field(default_factory=lambda: Symbol("ranks", "Bool", "Party"))
    place: Symbol = field(default_factory=lambda: Symbol("place", "Int", "Party"))

    @property
    def is_strict(self) -> Term:
        return t.injective(self.place)

    def prefers(self, a: Term, b: Term) -> Term:
        is_above = t.disjunction(t.negation(self.ranks(b)), t.less(self.place(a), self.place(b)))
        return t.conjunction(self.ranks(a), is_above)

    def backs(self, parties: Predicate, party: Term) -> Term:
        is_beaten = t.some(lambda c: t.conjunction(parties(c), self.prefers(c, party)))
        return t.conjunction(parties(party), self.ranks(party), t.negation(is_beaten))

    def score(self, parties: Predicate, party: Term) -> Term:
        return t.conditional(self.backs(parties, party), ONE, ZERO)

    def total(self, parties: Predicate) -> Term:
        return t.conditional(t.some(lambda c: t.conjunction(parties(c), self.ranks(c))), ONE, ZERO)


def is_raised(party: Term, old: Vote, new: Vote) -> Iterator[Term]:
    """Yield facts that hold for each ranking `new` that `raised(party, old)` returns."""
    yield new.ranks(party)
    yield t.every(lambda c: t.implication(new.prefers(c, party), old.prefers(c, party)))

    def keeps_the_order(a: Term, b: Term) -> Term:
        are_others = t.conjunction(t.different(a, party), t.different(b, party))
        return t.implication(are_others, t.equality(new.prefers(a, b), old.prefers(a, b)))

    yield t.every_pair(keeps_the_order)
    yield t.every(
        lambda c: t.disjunction(t.equality(c, party), t.equality(new.ranks(c), old.ranks(c)))
    )
