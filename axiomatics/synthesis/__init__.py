"""From axioms to a rule that has them, or to a proof that there is none.

`grammar.py` has the steps from which `candidates.py` builds short rules. `sieve.py` drops those
that fail on known counterexamples, and `rule_search.py` gives the rest to the prover, whose
counterexamples go back to the sieve. `conflict_search.py` looks for impossibilities with `theory/`.
The entry points are `design.py`, for one set of axioms, and `atlas.py`, for all its subsets.
"""
