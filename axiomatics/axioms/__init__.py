"""The axioms, a file for each family, and what it takes to write one."""

from axiomatics.axioms.definition import Axiom, Pick, Selector, Violation, axiom

__all__ = ["Axiom", "Pick", "Selector", "Violation", "axiom"]
