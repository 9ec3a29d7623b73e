"""Linear approximations of the non-linear terms: products, quotients of counts, and a·b > c·d.

The solver sees each such term as a new unknown, constrained only by true linear facts. That can
only add solutions, so `unsat` is still a proof. If a solution has the wrong value for the term, a
further fact (a cut) excludes it.
"""

from axiomatics.prover.logic.building import (
    above,
    all_of,
    any_of,
    at_least,
    both,
    equal,
    implies,
    same,
)
from axiomatics.prover.logic.evaluation import Values
from axiomatics.prover.logic.terms import Formula, Term, Variable, formula, linear

_SMALL_QUOTIENTS = range(4)


def is_nonlinear(term: Term) -> bool:
    if isinstance(term, Variable):
        is_by_a_count = term.definition == "quotient" and bool(term.forms[1].terms)
        return is_by_a_count or term.definition == "product"
    return isinstance(term, Formula) and term.operator == "product above"


def is_approximate(term: Term) -> bool:
    """Return whether the term stands for the order of a set, or for the rounding of a float."""
    return isinstance(term, Formula) and term.operator in ("free", "backed")


def necessary(term: Formula | Variable) -> Formula:
    """Return the linear facts that are stated about a non-linear term from the start."""
    if isinstance(term, Formula):
        # A larger product has no zero factor, and has a larger factor.
        a, b, c, d = term.forms
        facts = all_of([above(a, 0), above(b, 0), any_of([above(a, c), above(b, d)])])
        return implies(both(_natural(term), term), facts)
    if term.definition == "quotient":
        return all_of(_reaches(term, whole) for whole in _SMALL_QUOTIENTS)
    return all_of(_tangent(term, one, other) for one in (0, 1) for other in (0, 1))


def cut(term: Formula | Variable, values: Values) -> Formula:
    """Return a linear fact that forces the term to its true value at these values."""
    if isinstance(term, Formula):
        return _ratio_cut(term, values)
    if term.definition == "quotient":
        return both(_reaches(term, values[term]), _reaches(term, values[term] + 1))
    return _tangent(term, *(values[form] for form in term.forms))


def _reaches(quotient: Variable, whole: int) -> Formula:
    """Return the fact that quotient ≥ whole exactly if dividend ≥ divisor · whole."""
    dividend, divisor = quotient.forms
    # `at_least` would simplify this to the other side, and leave the quotient unconstrained.
    reached = formula("at least", forms=(linear({quotient: 1}),), bound=whole)
    return implies(above(divisor, 0), same(reached, at_least(dividend, divisor * whole)))


def _tangent(product: Variable, a0: int, b0: int) -> Formula:
    """Return the fact that (a − a0)·(b − b0) has the sign that its two factors give it."""
    a, b = product.forms
    offset = linear({product: 1}) - a * b0 - b * a0 + a0 * b0
    on_a_line = any_of([equal(a, a0), equal(b, b0)])
    sign = same(above(offset, 0), same(above(a, a0), above(b, b0)))
    return both(same(on_a_line, equal(offset, 0)), implies(~on_a_line, sign))


def _ratio_cut(comparison: Formula, values: Values) -> Formula:
    """Return a cut for a·b > c·d, read as a/d > c/b, by comparing both with a constant ratio."""
    a, b, c, d = comparison.forms
    a0, b0, c0, d0 = (values[form] for form in comparison.forms)
    if min(a0, b0, c0, d0) < 0:
        here = all_of(equal(form, values[form]) for form in comparison.forms)
        return implies(here, comparison if values[comparison] else ~comparison)
    if a0 * b0 > c0 * d0:
        apart = all_of([above(a, 0), at_least(a * d0, d * a0), above(b * a0, c * d0)])
        return implies(both(_natural(comparison), apart), comparison)
    if not b0:
        return necessary(comparison)
    between = any_of([above(a * b0, d * c0), above(b * c0, c * b0)])
    return implies(both(_natural(comparison), comparison), between)


def _natural(comparison: Formula) -> Formula:
    return all_of(at_least(form, 0) for form in comparison.forms)
