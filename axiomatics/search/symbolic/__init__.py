"""Running plain rules and axioms on symbolic counts, and asking z3 about the result."""
