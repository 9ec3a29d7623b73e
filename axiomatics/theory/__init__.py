"""Questions about all rules at once: is there a rule with these axioms, and what must it do?

The rule is unknown, so its outcome in each election is a variable, and the axioms constrain those.
`questions.py` is the entry. Where all elections within the bounds can be listed, `rule_space.py`
gives them to a SAT solver. Where they cannot, `guided/` looks for a few that contradict each other.
Neither is trusted: `derivation.py` and `recheck.py` check each answer with the plain axioms.
"""
