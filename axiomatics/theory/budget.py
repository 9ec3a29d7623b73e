"""The limits that keep a question about all rules within memory."""

MOST_ELECTIONS = 200_000
MOST_PAIRS = 2_000_000
MOST_CLAUSES = 5_000_000


class GiveUp(BaseException):
    """Raised with the reason why a question stays undecided.

    It is no `Exception`, so that an `except Exception` in an axiom does not catch it.
    """
