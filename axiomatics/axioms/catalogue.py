"""The axioms by name."""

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
from axiomatics.errors import InputError, unknown_name
from axiomatics.model.domain import Domain

_ENTRY_POINTS = "axiomatics.axioms"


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
    """The axiom as it is read in this domain. Where τ = n, a few need a wording of their own."""
    for general, reading in _FOR_A_SINGLE_WINNER.items() if domain.single_winner else ():
        if axiom.predicate is general:
            return replace(axiom, predicate=reading)
    return axiom


def is_built_in_axiom(axiom: Axiom) -> bool:
    return axiom.predicate in (*BUILTIN.values(), *_FOR_A_SINGLE_WINNER.values())


def group_of(name: str) -> str:
    """A key of `GROUPS`, or "other"."""
    return next((group for group, names in GROUPS.items() if name in names), "other")


def axiom_names() -> list[str]:
    """Table 1's axioms in its order, the paper's other six, the literature's, then plug-ins."""
    return [*BUILTIN, *sorted(plugins.entry_points(_ENTRY_POINTS).keys() - BUILTIN.keys())]


def load_axiom(axiom: str | Predicate | Axiom) -> Axiom:
    """The axiom behind a name, `file.py:function`, `module:function` or a callable."""
    if isinstance(axiom, Axiom):
        return axiom
    if callable(axiom):
        name, predicate = plugins.name_of(axiom, BUILTIN.get), axiom
    elif not isinstance(axiom, str):
        raise InputError(f"an axiom is a name or a function, not {axiom!r}")
    elif plugins.is_reference(axiom):
        name, predicate = axiom, plugins.load_reference(axiom)
    elif (name := plugins.canonical(axiom)) in BUILTIN:
        predicate = BUILTIN[name]
    elif reference := plugins.entry_points(_ENTRY_POINTS).get(name):
        predicate = plugins.load_reference(reference)
    else:
        raise unknown_name("axiom", axiom, axiom_names())
    plugins.require_parameters(predicate, f"axiom {name}", "rule", "profile", "tau", "pick")
    return Axiom(name, predicate)
