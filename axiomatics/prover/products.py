"""Linear facts about a·b > c·d, which is how two shares compare.

The solver sees such a comparison as a free Boolean, bound only by these facts. That keeps every
query linear, and can only add models, so `unsat` still is a proof.
"""

from axiomatics.prover.formula import Formula, above, all_of, at_least
from axiomatics.prover.linear import Values


def necessary(product: Formula) -> Formula:
    """A larger product has no zero factor, and has a larger factor."""
    a, b, c, d = product.forms
    facts = above(a, 0) & above(b, 0) & (above(a, c) | above(b, d))
    return _natural(product).implies(product.implies(facts))


def cut(product: Formula, values: Values) -> Formula:
    """A fact that forces the comparison to its true value at these values.

    The comparison says a/d > c/b. No fixed ratio can lie between the two the wrong way round.
    """
    a, b, c, d = product.forms
    a0, b0, c0, d0 = (form.value(values) for form in product.forms)
    if a0 * b0 > c0 * d0:
        apart = above(a, 0) & at_least(a * d0, d * a0) & above(b * a0, c * d0)
        return _natural(product).implies(apart.implies(product))
    if not b0:
        return necessary(product)
    return _natural(product).implies(product.implies(above(a * b0, d * c0) | above(b * c0, c * b0)))


def _natural(product: Formula) -> Formula:
    return all_of(at_least(form, 0) for form in product.forms)
