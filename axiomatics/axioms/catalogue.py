"""The built-in axioms by name, and the loading of any axiom."""

from dataclasses import replace

from axiomatics import plugins
from axiomatics.axioms import (
    clones,
    duels,
    efficiency,
    invariance,
    later_preferences,
    monotonicity,
    participation,
    reinforcement,
    representation,
    single_winner,
    strategyproofness,
    thresholds,
)
from axiomatics.checking.definition import Axiom, Predicate
from axiomatics.model.domain import Domain


def _by_name(*predicates: Predicate) -> dict[str, Predicate]:
    return {plugins.canonical(predicate.__name__): predicate for predicate in predicates}


PAPER = _by_name(
    efficiency.set_maximality,
    representation.direct_winners,
    representation.solid_coalitions,
    thresholds.threshold_monotonicity,
    thresholds.losing_parties,
    clones.clones,
    reinforcement.reinforcement,
    monotonicity.monotonicity,
    strategyproofness.representative_sp_one_risky,
    strategyproofness.share_sp_safe_top_two,
    strategyproofness.share_sp_representative_first,
    efficiency.weak_efficiency,
    representation.local_stability,
    representation.unrepresented_voters,
    strategyproofness.representative_sp,
    strategyproofness.share_sp,
    efficiency.unanimity,
)
LITERATURE = _by_name(
    participation.participation,
    participation.positive_involvement,
    participation.negative_involvement,
    later_preferences.later_no_harm,
    later_preferences.later_no_help,
    duels.pareto,
    duels.condorcet_winner,
    duels.condorcet_loser,
    invariance.candidacy,
    invariance.homogeneity,
    clones.clones_all_universes,
)
BUILTIN = PAPER | LITERATURE
GROUPS = {"paper": PAPER, "literature": LITERATURE}

_FOR_A_SINGLE_WINNER: dict[Predicate, Predicate] = {
    participation.participation: single_winner.participation,
    participation.positive_involvement: single_winner.positive_involvement,
    participation.negative_involvement: single_winner.negative_involvement,
    thresholds.threshold_monotonicity: single_winner.threshold_monotonicity,
}


def within(axiom: Axiom, domain: Domain) -> Axiom:
    """Return the version of the axiom for this domain. A few have their own for τ = n."""
    for general, variant in _FOR_A_SINGLE_WINNER.items() if domain.single_winner else ():
        if axiom.predicate is general:
            return replace(axiom, predicate=variant)
    return axiom


def is_built_in_axiom(axiom: Axiom) -> bool:
    return axiom.predicate in (*BUILTIN.values(), *_FOR_A_SINGLE_WINNER.values())


def group_of(name: str) -> str:
    """Return the key of `GROUPS` that has this axiom, or "other"."""
    return next((group for group, names in GROUPS.items() if name in names), "other")


def axiom_names() -> list[str]:
    """Return the names of Table 1's axioms, the paper's others, the literature's and plug-ins."""
    return [*BUILTIN, *sorted(_REGISTRY.entry_points().keys() - BUILTIN.keys())]


def load_axiom(axiom: str | Predicate | Axiom) -> Axiom:
    """Return the axiom for a name, `file.py:function`, `module:function` or a callable."""
    return axiom if isinstance(axiom, Axiom) else Axiom(*_REGISTRY.load(axiom))


_REGISTRY = plugins.Registry("axiom", ("rule", "profile", "tau", "pick"), BUILTIN.get, axiom_names)
