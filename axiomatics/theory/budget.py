"""How much memory a question may take."""

MOST_ELECTIONS = 200_000
MOST_PAIRS = 2_000_000
MOST_CLAUSES = 5_000_000


class GiveUp(BaseException):
    """The question stays undecided, for this reason. It passes an axiom's own handlers."""
