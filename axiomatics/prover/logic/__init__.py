"""Formulas of linear integer arithmetic, and the interface to z3. Nothing here knows of elections.

`terms.py` defines linear forms and formulas, `building.py` builds and simplifies them, and
`evaluation.py` evaluates them. `products.py` approximates what is not linear. `smtlib.py` writes
formulas as text, and `solver.py` sends that text to z3.
"""
