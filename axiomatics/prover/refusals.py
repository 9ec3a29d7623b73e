"""Why the prover has no answer. These pass through a rule's own handlers."""


class Unreadable(BaseException):
    """The code does something that the reader does not model. The message has the line."""


class Erratic(Unreadable):
    """The code may not be a function of its arguments, so no search can say that it holds."""


class SetOrderMatters(Erratic):
    """The answer follows the order of a Python set."""


class SolverGaveUp(BaseException):
    """Neither a model nor a proof."""
