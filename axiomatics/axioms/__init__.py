"""The axioms, a file for each family. The names to write one with are released here too."""

from axiomatics.checking.definition import Axiom, Pick, Selector, Violation, axiom

__all__ = ["Axiom", "Pick", "Selector", "Violation", "axiom"]
