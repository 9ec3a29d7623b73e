"""The first prover: it turns a rule and an axiom into formulas, and asks z3 for a counterexample.

For a fixed number of parties, the number of voters who cast each ranking is an unknown, and so is
τ. The Python code is executed symbolically, on those unknowns. That gives the conditions under
which the axiom fails. If z3 finds them unsatisfiable, the axiom holds for any number of voters.
Otherwise z3's solution is replayed on real counts. Read in this order:

1. `proof.py` runs the search for one number of parties after another.
2. `cases.py` and `counts.py` set up the unknowns.
3. `outcomes.py` turns the rule into formulas, and `encoding.py` the axiom into queries.
4. `witnesses.py` replays solutions, and finds the smallest counterexample.
5. `interpreter/` does the symbolic execution, with the models of built-ins in `library/`.
6. `logic/` has the formulas and the calls to z3, and `flows.py` makes large queries smaller.
7. `general/` extends a proof to any number of parties.
"""
