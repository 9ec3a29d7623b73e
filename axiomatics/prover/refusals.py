"""The reasons why the prover may have no answer.

They extend `BaseException`, so that an `except Exception` in a user's rule does not catch them.
"""

TOO_LARGE_FOR_NUMPY = "its numbers may be too large for NumPy; use smaller ones, or Python's ints"
UNSTABLE_SORT = "argsort at "
"""The start of a location at which NumPy may put ties in any order, as Python does with a set."""


class Unsupported(BaseException):
    """The code does something that the interpreter does not model. The message names the line."""


class Nondeterministic(Unsupported):
    """The code may not be a function of its arguments, so no search can say that an axiom holds."""


class SetOrderMatters(Nondeterministic):
    """The answer depends on the iteration order of a Python set."""


class SolverGaveUp(BaseException):
    """z3 found neither a counterexample nor a proof."""
