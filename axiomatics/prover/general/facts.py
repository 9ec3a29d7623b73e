"""All the facts about ballots that a proof for any number of parties assumes.

Below, E is a group of voters whose ballots are unknown. These terms describe it:

| term | is |
|---|---|
| `score E S c` | the supporters of c when exactly the set S is in, and 0 if c is not in S |
| `total E S` | the voters who rank a party of S |
| `backers E T` | `solid_backers` of the set T |
| `clones E a b` | `are_clones` |
| `reach E S` | `Reach` of S for all depths from 1, read as the digits of a number in a huge base |
| `size S` | the number of parties in S |

The term E itself is the group's number of voters. The tests check each fact against `Profile`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from axiomatics.prover.general.terms import (
    ONE,
    ZERO,
    Predicate,
    Symbol,
    Term,
    at_most,
    conditional,
    conjunction,
    different,
    disjunction,
    equality,
    every,
    every_pair,
    implication,
    injective,
    less,
    negation,
    plus,
    same,
    set_of,
    some,
    within,
)


class Scores(NamedTuple):
    """The scores of one group of voters when exactly these parties are selected."""

    parties: Predicate
    score: Predicate
    total: Term


def are_bounded(scores: Scores, voters: Term) -> Term:
    """State that 0 ≤ each score ≤ the represented voters ≤ all voters, and ∅ represents nobody."""
    parties, score, total = scores
    bounds = every(lambda c: conjunction(at_most(ZERO, score(c)), at_most(score(c), total)))
    is_filled = disjunction(equality(total, ZERO), some(parties))
    return conjunction(bounds, at_most(total, voters), is_filled)


def add_up(scores: Scores) -> Term:
    """State that no voter supports two parties, and that a lone party has all who rank it."""
    parties, score, total = scores
    differ = every_pair(
        lambda a, b: disjunction(equality(a, b), at_most(plus(score(a), score(b)), total))
    )
    has_all = within(parties, lambda c: equality(score(c), total))
    return conjunction(differ, implication(_has_at_most_one(parties), has_all))


def fewer_rivals(few: Scores, many: Scores) -> Term:
    """State that within a subset no party scores less, and no more voters are represented."""
    kept = every(lambda c: implication(few.parties(c), at_most(many.score(c), few.score(c))))
    is_subset = within(few.parties, many.parties)
    return implication(is_subset, conjunction(at_most(few.total, many.total), kept))


def _has_at_most_one(parties: Predicate) -> Term:
    return every_pair(lambda a, b: implication(conjunction(parties(a), parties(b)), equality(a, b)))


class Measure(NamedTuple):
    """A set of parties, and a number that describes it."""

    parties: Predicate
    number: Term


def size_of(parties: Predicate) -> Term:
    return "size", set_of(parties)


def is_a_size(size: Measure) -> Term:
    """State that only the empty set has size 0, and only a set of one party has size 1."""
    return conjunction(
        at_most(ZERO, size.number),
        equality(less(ZERO, size.number), some(size.parties)),
        equality(at_most(size.number, ONE), _has_at_most_one(size.parties)),
    )


def subsets_are_smaller(few: Measure, many: Measure) -> Term:
    """State that a proper subset is smaller, and smaller by 1 if it lacks just one party."""

    def lacking(c: Term) -> Term:
        return conjunction(many.parties(c), negation(few.parties(c)))

    sizes = conjunction(
        at_most(few.number, many.number),
        equality(less(few.number, many.number), some(lacking)),
        equality(at_most(many.number, plus(few.number, ONE)), _has_at_most_one(lacking)),
    )
    return implication(within(few.parties, many.parties), sizes)


def reaches_further(one: Measure, other: Measure, first: Scores) -> Term:
    """State that `other` reaches no less if it is a superset, and more if it has a majority.

    `first` has the first places, of which one party that `one` lacks must have the majority.
    """

    def is_decisive(c: Term) -> Term:
        has_majority = less(first.total, plus(first.score(c), first.score(c)))
        return conjunction(other.parties(c), negation(one.parties(c)), has_majority)

    return conjunction(
        implication(within(one.parties, other.parties), at_most(one.number, other.number)),
        implication(some(is_decisive), less(one.number, other.number)),
    )


def wins_ties(best: Predicate, other: Predicate, tie: Predicate) -> Term:
    """State that `best` has the earliest party on which the sets differ, if they differ at all."""

    def is_earliest(party: Term) -> Term:
        agree = within(lambda c: less(tie(c), tie(party)), lambda c: equality(best(c), other(c)))
        return conjunction(best(party), negation(other(party)), agree)

    return disjunction(same(best, other), some(is_earliest))


def last_member_has_the_backers(scores: Scores, coalition: Predicate, backers: Term) -> Term:
    """State that a coalition's only selected member scores at least its solid backers."""

    def is_last(party: Term) -> Term:
        return same(
            lambda c: conjunction(scores.parties(c), coalition(c)), lambda c: equality(c, party)
        )

    return every(lambda party: implication(is_last(party), at_most(backers, scores.score(party))))


def clones_merged(kept: Term, gone: Term, parties: Predicate) -> Predicate:
    """Return the set in which the clone `gone` is replaced by the clone `kept`."""
    return lambda c: conjunction(
        different(c, gone),
        disjunction(parties(c), conjunction(equality(c, kept), parties(gone))),
    )


def clones_share_their_voters(one: Scores, other: Scores, kept: Term, gone: Term) -> Term:
    """State that exchanging two distinct clones keeps their joint score and all other scores."""

    def together(scores: Scores) -> Term:
        return plus(*(conditional(scores.parties(c), scores.score(c), ZERO) for c in (kept, gone)))

    def is_unaffected(c: Term) -> Term:
        is_third = conjunction(one.parties(c), different(c, kept), different(c, gone))
        return implication(is_third, equality(one.score(c), other.score(c)))

    return implication(
        same(clones_merged(kept, gone, one.parties), clones_merged(kept, gone, other.parties)),
        conjunction(equality(together(one), together(other)), every(is_unaffected)),
    )


def larger_product(a: Term, b: Term, c: Term, d: Term) -> Term:
    """State a linear consequence of a·b > c·d."""
    are_natural = conjunction(*(at_most(ZERO, each) for each in (a, b, c, d)))
    has_larger_factor = disjunction(less(c, a), less(d, b))
    return implication(are_natural, conjunction(less(ZERO, a), less(ZERO, b), has_larger_factor))


@dataclass(frozen=True, eq=False)
class Vote:
    """One voter's ballot: whether it ranks each party, and each party's place on it."""

    ranks: Symbol = field(default_factory=lambda: Symbol("ranks", "Bool", "Party"))
    place: Symbol = field(default_factory=lambda: Symbol("place", "Int", "Party"))

    def __post_init__(self) -> None:
        self.ranks.origin = self.place.origin = self

    @property
    def is_strict(self) -> Term:
        return injective(self.place)

    def prefers(self, a: Term, b: Term) -> Term:
        is_above = disjunction(negation(self.ranks(b)), less(self.place(a), self.place(b)))
        return conjunction(self.ranks(a), is_above)

    def backs(self, parties: Predicate, party: Term) -> Term:
        is_beaten = some(lambda c: conjunction(parties(c), self.prefers(c, party)))
        return conjunction(parties(party), self.ranks(party), negation(is_beaten))

    def score(self, parties: Predicate, party: Term) -> Term:
        return conditional(self.backs(parties, party), ONE, ZERO)

    def total(self, parties: Predicate) -> Term:
        return conditional(some(lambda c: conjunction(parties(c), self.ranks(c))), ONE, ZERO)


def is_raised(party: Term, old: Vote, new: Vote) -> Iterator[Term]:
    """Yield facts that hold for each ranking `new` that `raised(party, old)` returns."""
    yield new.ranks(party)
    yield every(lambda c: implication(new.prefers(c, party), old.prefers(c, party)))

    def keeps_the_order(a: Term, b: Term) -> Term:
        are_others = conjunction(different(a, party), different(b, party))
        return implication(are_others, equality(new.prefers(a, b), old.prefers(a, b)))

    yield every(lambda a: every(lambda b: keeps_the_order(a, b)))
    yield every(lambda c: disjunction(equality(c, party), equality(new.ranks(c), old.ranks(c))))


def is_extended(old: Vote, new: Vote) -> Term:
    """State that the parties on the old ballot are at the top of the new one, in the same order."""
    keeps_the_order = every_pair(
        lambda a, b: implication(old.ranks(a), equality(new.prefers(a, b), old.prefers(a, b)))
    )
    return conjunction(within(old.ranks, new.ranks), keeps_the_order)
