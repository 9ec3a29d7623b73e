"""Candidates for the nearest true statement to two of GP's cells in Table 1."""

from axiomatics.checking.definition import Predicate
from axiomatics.model.domain import Domain
from axiomatics.paper import variants
from axiomatics.paper.claim import Claim
from axiomatics.paper.rule_checks import Satisfies

_ONE_RISKY = "representative-sp-one-risky"
_REPRESENTATIVE_FIRST = "share-sp-representative-first"
_PLACES = {_ONE_RISKY: "Proposition 4.22", _REPRESENTATIVE_FIRST: "Proposition 4.25"}


def _variant(near: str, predicate: Predicate, statement: str) -> Claim:
    name = predicate.__name__
    return Claim(
        f"variant/{name.replace('_', '-')}",
        _PLACES[near],
        "variant",
        statement,
        Satisfies("gp", predicate),
        f"As an axiom: {predicate.__module__}:{name}",
    )


def _on_full_rankings(near: str) -> Claim:
    return Claim(
        f"variant/{near}/full-rankings",
        _PLACES[near],
        "variant",
        f"GP satisfies {near} if every ballot, true or not, ranks every party.",
        Satisfies("gp", near, Domain(full_rankings=True)),
    )


NEAREST = (
    _variant(
        _ONE_RISKY,
        variants.vote_for_the_gain,
        "With at most one risky party for each voter, nobody gains a party under GP by a "
        "misreport that is counted for that party.",
    ),
    _variant(
        _ONE_RISKY,
        variants.only_direct_winners_selected,
        "With at most one risky party for each voter, GP is representative-strategyproof where "
        "it selects direct winners only.",
    ),
    _variant(
        _ONE_RISKY,
        variants.same_risky_party,
        "GP is representative-strategyproof where all voters together have at most one risky "
        "party.",
    ),
    _on_full_rankings(_ONE_RISKY),
    _variant(
        _REPRESENTATIVE_FIRST,
        variants.direct_winner_first,
        "Under GP, a voter whose representative is a direct winner gains nothing by ranking it "
        "first.",
    ),
    _variant(
        _REPRESENTATIVE_FIRST,
        variants.share_alone,
        "Under GP, ranking her representative first never lifts its share.",
    ),
    _variant(
        _REPRESENTATIVE_FIRST,
        variants.representative_alone,
        "Under GP, ranking her representative first never gets a voter a better one.",
    ),
    _variant(
        _REPRESENTATIVE_FIRST,
        variants.rest_of_ballot_kept,
        "Under GP, a voter gains nothing by moving her representative to the top and leaving the "
        "rest of her ballot as it is.",
    ),
    _on_full_rankings(_REPRESENTATIVE_FIRST),
)
