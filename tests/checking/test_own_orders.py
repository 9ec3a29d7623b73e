"""Axioms that set the tie-break order themselves."""

import pytest

from axiomatics import InputError, Violation, all_outcomes, implies, search


def ties_never_matter(rule, profile, tau, pick):
    return Violation("They do.") if len(all_outcomes(rule, profile, tau)) > 1 else None


@pytest.mark.parametrize("engine", ["z3", "enumerate"])
def test_a_breach_over_all_orders_leans_on_none(engine):
    result = search("stv", ties_never_matter, engine=engine, max_parties=2, tie_proof=True)
    assert (result.witness.size.voters, result.witness.tie_proof) == (2, True)


def test_a_table_is_not_asked_about_orders():
    with pytest.raises(InputError, match="tie-break orders"):
        implies("unanimity", "clones-all-universes", max_parties=2, max_voters=2)
