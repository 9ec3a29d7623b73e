"""The built-in axioms, a file for each family, and the names needed to write a new one."""

from axiomatics.checking.definition import Axiom, Pick, Selector, Violation, axiom

__all__ = ["Axiom", "Pick", "Selector", "Violation", "axiom"]
