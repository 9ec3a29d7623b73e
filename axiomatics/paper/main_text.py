"""The claims of Sections 2 to 4, except for the worked examples."""

from collections.abc import Iterator
from functools import partial

from axiomatics.checking.definition import Predicate
from axiomatics.model.domain import Domain
from axiomatics.paper import remarks, wording
from axiomatics.paper.claim import Check, Claim, Kind, not_checkable
from axiomatics.paper.constructions import cycle_neighbour_objects, no_stable_outcome
from axiomatics.paper.implications import implication_graph
from axiomatics.paper.quantities import title
from axiomatics.paper.rule_checks import Fails, Satisfies, follows_from
from axiomatics.paper.table import PUBLISHED, RULES, TITLES
from axiomatics.paper.theory_checks import characterisation, implication, no_rule_has
from axiomatics.paper.universes import PARALLEL_UNIVERSES

SINGLE_WINNER = Domain(full_rankings=True, single_winner=True)
_CYCLE_VOTERS = 8

_TITLES = {
    **TITLES,
    "weak-efficiency": "Weak efficiency",
    "unrepresented-voters": "Representation of unrepresented voters",
}
_ROW_PLACES = {
    "set-maximality": "Proposition 4.2",
    "direct-winners": "Section 4.2",
    "solid-coalitions": "Proposition 4.5",
    "threshold-monotonicity": "Proposition 4.9",
    "losing-parties": "Theorem 4.11, Corollary 4.12",
    "clones": "Proposition 4.14",
    "reinforcement": "Theorem 4.16, Corollary 4.17",
    "monotonicity": "Proposition 4.19",
    "representative-sp-one-risky": "Proposition 4.22",
    "share-sp-safe-top-two": "Proposition 4.24",
    "share-sp-representative-first": "Proposition 4.25",
}
_NUMBERED_IMPLICATIONS = {("set-maximality", "representative-sp-one-risky"): "Proposition 4.21"}

_remark = partial(Claim, kind="remark")
_proof_step = partial(Claim, kind="proof step")
_wording = partial(Claim, kind="wording")


def cell(rule: str, axiom: str, place: str, *, holds: bool, kind: Kind = "result") -> Claim:
    """Return the claim that a rule satisfies an axiom, or that it fails it."""
    statement = f"{title(rule)} {'satisfies' if holds else 'fails'} “{_TITLES[axiom]}”."
    check = Satisfies(rule, axiom) if holds else Fails(rule, axiom)
    return Claim(f"{rule}/{axiom}", place, statement, check, kind=kind)


def _of_feasibility(predicate: Predicate, *, full_rankings: bool = False) -> Check:
    """Check a statement about feasibility alone. A search needs some rule, so it is given DO."""
    return Satisfies("do", predicate, Domain(full_rankings))


def _remarks_on_the_model() -> Iterator[Claim]:
    yield _remark(
        "remark/subsets-feasible",
        "Section 2",
        "The empty set is feasible, and so is each subset of a feasible set.",
        _of_feasibility(remarks.subsets_stay_feasible),
    )
    yield _remark(
        "remark/singletons-feasible",
        "Section 2",
        "On full rankings, any single party is feasible.",
        _of_feasibility(remarks.singletons_are_feasible, full_rankings=True),
    )
    yield _remark(
        "remark/threshold-zero",
        "Section 2",
        "At τ = 0, every set is feasible.",
        _of_feasibility(remarks.all_feasible_at_zero),
    )
    yield _remark(
        "remark/threshold-one",
        "Section 2",
        "On full rankings at τ = 1, the feasible sets are exactly those in which no party "
        "Pareto-dominates another.",
        _of_feasibility(remarks.feasible_means_undominated, full_rankings=True),
        "The claim is about feasibility alone. The count of DO only shows the scores.",
    )
    yield _remark(
        "remark/threshold-majority",
        "Section 2",
        "On full rankings with τ > n/2, the feasible sets are those of at most one party.",
        _of_feasibility(remarks.majority_threshold_admits_one, full_rankings=True),
    )
    for rule in ("stv", "gp"):
        yield _remark(
            f"remark/uninominal-{rule}",
            "Section 3",
            f"If no ballot ranks two parties, {title(rule)} selects as DO does.",
            Satisfies(rule, remarks.agrees_with_do, Domain(max_ranks=1)),
        )
    yield PARALLEL_UNIVERSES
    yield _remark(
        "remark/polynomial-time",
        "Section 3",
        "DO, STV and GP run in polynomial time.",
        not_checkable("No finite set of elections shows how a running time grows."),
    )


def _table() -> Iterator[Claim]:
    for (rule, axiom), holds in PUBLISHED.items():
        yield cell(rule, axiom, f"Table 1, {_ROW_PLACES[axiom]}", holds=holds)
    for rule in RULES:
        yield cell(rule, "weak-efficiency", "Proposition 4.2", holds=rule == "gp")


def _all_rules() -> Iterator[Claim]:
    for premise, conclusion, edge in implication_graph().edges(data=True):
        numbered = _NUMBERED_IMPLICATIONS.get((premise, conclusion))
        yield Claim(
            f"implies/{premise}/{conclusion}",
            numbered or f"Section 4, {edge['section']}",
            f"Every rule with {premise} has {conclusion}.",
            partial(implication, premise, conclusion),
            kind="result" if numbered else "remark",
        )
    yield Claim(
        "impossible/local-stability",
        "Proposition 4.7",
        "No rule is locally stable at a threshold other than 1 and n.",
        partial(no_rule_has, ("local-stability",), voters=3, tau=2),
        "We leave out τ = 0, where selecting every party is locally stable.",
    )
    yield Claim(
        "characterises/stv",
        "Theorem 4.11",
        "On generic profiles, only STV has direct-winners and losing-parties.",
        partial(characterisation, "stv"),
    )
    yield Claim(
        "characterises/do",
        "Theorem 4.16",
        "Only DO has direct-winners and reinforcement.",
        partial(characterisation, "do"),
    )


def _remarks_of_section_4() -> Iterator[Claim]:
    yield _remark(
        "remark/supersets",
        "Section 4.1",
        "Adding parties gives no voter a worse representative, and some voter a better one.",
        _of_feasibility(remarks.larger_sets_serve_better),
        "The larger set is feasible and strictly larger.",
    )
    for rule in ("stv", "gp"):
        yield _remark(
            f"remark/contains-do-{rule}",
            "Section 4.2",
            f"{title(rule)} selects all that DO does, and represents at least as many voters.",
            Satisfies(rule, remarks.represents_as_many_as_do),
        )
    yield _remark(
        "remark/stable-at-one",
        "Section 4.2",
        "At τ = 1, selecting every party with a first place is locally stable.",
        Satisfies("do", remarks.locally_stable_at_one),
    )
    yield _remark(
        "remark/stable-at-n",
        "Section 4.2",
        "At τ = n, selecting an undominated party that everyone ranks is locally stable.",
        Satisfies(remarks.undominated_choice, "local-stability", Domain(single_winner=True)),
        "Of several such parties, the earliest is selected.",
    )
    yield _remark(
        "remark/generic-no-ties",
        "Section 4.3",
        "On generic profiles, the tie-break order makes no difference to STV.",
        Satisfies("stv", remarks.ignores_tie_break, parties=3),
    )
    yield _remark(
        "remark/gp-is-plurality",
        "Section 4.4",
        "On full rankings at τ = n, GP is the plurality rule.",
        Satisfies("gp", remarks.selects_plurality_winner, SINGLE_WINNER),
    )
    yield _remark(
        "remark/plurality-clones",
        "Section 4.4",
        "GP is not independent of clones even on full rankings at τ = n.",
        Fails("gp", "clones", SINGLE_WINNER),
    )
    yield _remark(
        "remark/clones-parallel-universes",
        "Section 4.4",
        "With parallel-universe tie-breaking, STV is independent of clones on every profile.",
        Satisfies("stv", remarks.clones_in_parallel_universes),
        "A party wins if some way of breaking ties selects it.",
    )
    yield _remark(
        "remark/single-winner-monotonicity",
        "Section 4.6",
        "STV fails monotonicity even on full rankings at τ = n.",
        Fails("stv", "monotonicity", SINGLE_WINNER),
    )
    for rule in RULES:
        yield _remark(
            f"remark/safe-{rule}",
            "Section 4.7.1",
            f"Under {title(rule)}, a party with more than τ + 1 first places is safe.",
            Satisfies(rule, remarks.clear_winners_are_safe),
        )
        yield _remark(
            f"remark/out-{rule}",
            "Section 4.7.1",
            f"Under {title(rule)}, a party is out if fewer than τ − 1 voters rank it without "
            "putting a safe party first.",
            partial(follows_from, Satisfies(rule, remarks.clear_losers_are_out)),
            "The party in question is not itself safe.",
        )


def _proof_steps() -> Iterator[Claim]:
    yield _proof_step(
        "proof/cycle-profiles",
        "Proposition 4.7",
        "The proof's profiles, built on a Condorcet cycle, have no locally stable outcome.",
        partial(no_stable_outcome, _CYCLE_VOTERS),
    )
    yield _proof_step(
        "proof/cycle-index",
        "Proposition 4.7",
        "In the cycle, τ voters prefer c(i+1) to the outcome {c(i)}.",
        partial(cycle_neighbour_objects, 1, _CYCLE_VOTERS),
        "The proof needs only that some party objects, which is the claim proof/cycle-profiles.",
    )
    yield _proof_step(
        "proof/lone-party",
        "Theorem 4.11",
        "STV selects a lone party exactly if more than τ voters rank it.",
        Satisfies("stv", remarks.lone_party_needs_more_than_tau),
        "We take 'more than' strictly. The proof goes through with 'at least'.",
    )
    yield _proof_step(
        "proof/feasible-before",
        "Proposition 4.21",
        "With one risky party, the outcome after a misreport that pays is also feasible on the "
        "true ballots.",
        Satisfies("gp", remarks.manipulated_outcome_was_feasible),
        "The proof says so of every set-maximal rule. We test it on GP.",
    )


def _wordings() -> Iterator[Claim]:
    yield _wording(
        "wording/solid-coalitions",
        "Definition 4.4, Proposition 4.5",
        "STV represents solid coalitions, with the definition read to the letter.",
        Satisfies("stv", wording.literal_solid_coalitions),
        "To the letter, every voter backs the set of all parties. Elsewhere we ask that she rank "
        "the parties that she backs, and the claim is then stv/solid-coalitions.",
    )
    yield _wording(
        "wording/clones-adjacent",
        "Section 4.4",
        "By the definition of clones, a ballot that ranks one of them has the other next to it.",
        _of_feasibility(wording.literal_clones_are_adjacent),
        "The definition compares the two clones with third parties only.",
    )
    yield _wording(
        "wording/clones",
        "Definition 4.13, Proposition 4.14",
        "STV is independent of clones, with the definition read to the letter.",
        Satisfies("stv", wording.literal_clones),
        "Elsewhere we ask that clones be adjacent or both absent on each ballot, and the claim is "
        "then stv/clones.",
    )


MAIN_TEXT = (
    *_remarks_on_the_model(),
    *_table(),
    *_all_rules(),
    *_remarks_of_section_4(),
    *_proof_steps(),
    *_wordings(),
)
