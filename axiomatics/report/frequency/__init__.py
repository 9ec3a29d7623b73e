"""How often axioms fail, as text and as a plot."""
