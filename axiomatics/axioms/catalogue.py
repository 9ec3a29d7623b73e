"""The axioms by name."""

from axiomatics import plugins
from axiomatics.axioms import (
    clones,
    efficiency,
    monotonicity,
    reinforcement,
    representation,
    strategyproofness,
    thresholds,
)
from axiomatics.checking.definition import Axiom, Predicate
from axiomatics.errors import InputError, unknown_name

_ENTRY_POINTS = "axiomatics.axioms"
_PREDICATES: tuple[Predicate, ...] = (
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
BUILTIN = {plugins.canonical(predicate.__name__): predicate for predicate in _PREDICATES}


def axiom_names() -> list[str]:
    """Table 1's axioms in its order, the paper's other six, then those of installed packages."""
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
