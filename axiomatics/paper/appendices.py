"""The claims of Appendices A to C, except for the worked examples."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from axiomatics.paper import remarks
from axiomatics.paper.claim import Claim, not_checkable
from axiomatics.paper.constructions import feasible_means_independent, finds_largest_independent_set
from axiomatics.paper.main_text import SINGLE_WINNER, cell
from axiomatics.paper.quantities import title
from axiomatics.paper.rule_checks import Satisfies, follows_from
from axiomatics.paper.table import AXIOMS, RULES
from axiomatics.paper.theory_checks import no_rule_has

_MAX_RULES = ("maxp", "maxr")
_PLUS_RULES = ("do+", "stv+", "gp+")
_REDUCTION_TAU = 6
_STRATEGYPROOF_AND_UNANIMOUS = ("representative-sp", "unanimity")
_CLOSING_NOTE = "Appendix C.2"
_KEPT_BY_STV_PLUS = {
    "solid-coalitions": ("4: a > b, 4: b > a > c, 1: c, 1: c > a > b, 1: c > b > a, 4: d > c", 5),
    "clones": (
        "1: a, 2: a > b > c, 2: a > c > b, 5: b > c > d, 1: b > c > d > a, 7: c > b > a, 7: d > a",
        8,
    ),
}
"""The axioms that STV+ is said to keep, each with a tie-proof counterexample to replay."""


def _incentives() -> Iterator[Claim]:
    yield Claim(
        "impossible/dictatorship",
        "Proposition A.1",
        "With three or more parties and τ > n/2, a representative-strategyproof rule is "
        "dictatorial or imposing.",
        not_checkable(
            "A profile here does not say who cast which ballot, so no rule can have a dictator. "
            "The anonymous case is the claim impossible/single-winner."
        ),
    )
    yield Claim(
        "impossible/single-winner",
        "Proposition A.1",
        "On full rankings at τ = n, no anonymous rule has representative-sp and unanimity.",
        partial(no_rule_has, _STRATEGYPROOF_AND_UNANIMOUS, voters=3, domain=SINGLE_WINNER),
    )
    for tau in (2, 3):
        yield Claim(
            f"impossible/strategyproof-at-{tau}",
            "Proposition A.2",
            f"At τ = {tau}, no anonymous rule has representative-sp and unanimity.",
            partial(no_rule_has, _STRATEGYPROOF_AND_UNANIMOUS, voters=3, tau=tau),
            "The paper says so of every τ > 1, and calls unanimity efficiency.",
        )


def _optimisation() -> Iterator[Claim]:
    yield Claim(
        "reduction/np-hard",
        "Theorem B.1",
        "Computing MaxP or MaxR is NP-hard.",
        not_checkable("Hardness is about all sizes. The reduction is tested on small graphs."),
    )
    yield Claim(
        "reduction/feasible",
        "Theorem B.1",
        "In the election built from a 3-regular graph, the feasible sets are the independent ones.",
        partial(feasible_means_independent, _REDUCTION_TAU),
        kind="proof step",
    )
    for rule in _MAX_RULES:
        yield Claim(
            f"reduction/{rule}",
            "Theorem B.1",
            f"In that election, {title(rule)} selects a largest independent set.",
            partial(finds_largest_independent_set, rule, _REDUCTION_TAU),
            kind="proof step",
        )
    for rule in _MAX_RULES:
        yield cell(rule, "set-maximality", "Proposition B.2", holds=True)
        yield cell(rule, "direct-winners", "Appendix B.3", holds=False, kind="remark")
        yield cell(rule, "solid-coalitions", "Appendix B.3", holds=False, kind="remark")
        yield cell(rule, "threshold-monotonicity", "Proposition B.3", holds=False)
        yield cell(rule, "monotonicity", "Proposition B.4", holds=False)
        yield cell(rule, "clones", "Proposition B.5", holds=rule == "maxr")
        yield cell(rule, "representative-sp-one-risky", "After Proposition 4.21", holds=True)


def _unrepresented() -> Iterator[Claim]:
    for rule in (*RULES, *_MAX_RULES):
        yield cell(rule, "unrepresented-voters", "Proposition C.1", holds=False)
    yield Claim(
        "local-search-ends",
        "Proposition C.2",
        "The local search ends, from any feasible set and whichever parties it adds.",
        partial(follows_from, Satisfies("do", remarks.local_search_advances)),
        "We prove that each step raises the represented voters minus τ − 1 for each party.",
    )
    for rule in _PLUS_RULES:
        yield cell(rule, "unrepresented-voters", "Corollary C.3", holds=True)
        yield cell(rule, "direct-winners", _CLOSING_NOTE, holds=True, kind="remark")
        # The paper says that these rules fail "the following axioms", except that STV+ keeps two.
        # We take those axioms to be the later rows of Table 1.
        for axiom in AXIOMS[AXIOMS.index("solid-coalitions") :]:
            stored = _KEPT_BY_STV_PLUS.get(axiom) if rule == "stv+" else None
            claim = cell(rule, axiom, _CLOSING_NOTE, holds=stored is not None, kind="remark")
            yield replace(claim, check=Satisfies(rule, axiom, stored=stored)) if stored else claim


APPENDICES = (*_incentives(), *_optimisation(), *_unrepresented())
