"""Formulas over whole numbers, and the one place that talks to z3."""
