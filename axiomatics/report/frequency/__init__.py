"""Reports of how often axioms fail, as text and as a plot."""
