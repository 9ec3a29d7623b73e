"""Our candidates for the nearest true statement to two of GP's cells in Table 1."""

from collections.abc import Iterator
from functools import partial

from axiomatics.checking.definition import Predicate
from axiomatics.model.domain import Domain
from axiomatics.paper import variants
from axiomatics.paper.claim import Claim
from axiomatics.paper.rule_checks import Satisfies

_ONE_RISKY: dict[Predicate, str] = {
    variants.vote_for_the_gain: "With at most one risky party for each voter, nobody gains a "
    "party under GP by a misreport that is counted for that party.",
    variants.only_direct_winners_selected: "With at most one risky party for each voter, GP is "
    "representative-strategyproof where it selects direct winners only.",
    variants.same_risky_party: "GP is representative-strategyproof where all voters together "
    "have at most one risky party.",
}
_REPRESENTATIVE_FIRST: dict[Predicate, str] = {
    variants.direct_winner_first: "Under GP, a voter whose representative is a direct winner "
    "gains nothing by ranking it first.",
    variants.share_alone: "Under GP, ranking her representative first never lifts its share.",
    variants.representative_alone: "Under GP, ranking her representative first never gets a "
    "voter a better one.",
    variants.rest_of_ballot_kept: "Under GP, a voter gains nothing by moving her representative "
    "to the top and leaving the rest of her ballot as it is.",
}


def _variants_of(axiom: str, place: str, statements: dict[Predicate, str]) -> Iterator[Claim]:
    """Yield a claim for each statement, and one for the axiom itself on full rankings."""
    variant = partial(Claim, kind="variant")
    for predicate, statement in statements.items():
        name, check = predicate.__name__, Satisfies("gp", predicate)
        reading = f"As an axiom: {predicate.__module__}:{name}"
        yield variant(f"variant/{name.replace('_', '-')}", place, statement, check, reading)
    statement = f"GP satisfies {axiom} if every ballot, true or not, ranks every party."
    check = Satisfies("gp", axiom, Domain(full_rankings=True))
    yield variant(f"variant/{axiom}/full-rankings", place, statement, check)


NEAREST = (
    *_variants_of("representative-sp-one-risky", "Proposition 4.22", _ONE_RISKY),
    *_variants_of("share-sp-representative-first", "Proposition 4.25", _REPRESENTATIVE_FIRST),
)
