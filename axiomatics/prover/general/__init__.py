"""Proofs for any number of parties.

The same interpreter executes the code, but a party is now a first-order term, and a set of parties
is a predicate. What has no model becomes opaque: it may have any value. A failure of the axiom is
then refuted from a few facts about scores, and from loop invariants that are proved by induction.
This can only prove an axiom, and never finds a counterexample. Read in this order:

1. `proof.py` has the outline, and `facts.py` all that is assumed about ballots.
2. `terms.py` and `abstract.py` define the terms and the values.
3. `run.py` and `interpreter.py` execute code, with models in `containers.py` and `elections.py`.
4. `loops.py` and `closed_forms.py` summarise a loop, and `recursion.py` turns recursion into one.
5. `obligations.py` states what must be proved.
6. `induction.py` proves it, with the queries of `queries.py`.
7. `lemmas.py` seeks the lemmas for that, among the candidates of `invariants.py`.

The other files write the finished proof down, and cannot affect a verdict:

8. `clauses.py` cuts terms into small statements, and `argument.py` links these into a chain.
9. `notation.py` prints a term, `narration.py` a chain, and `scene.py` the elections and loops.
10. `writing.py` puts the paragraphs together, with the fixed sentences of `glossary.py`.
"""
