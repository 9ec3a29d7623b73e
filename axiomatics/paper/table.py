"""Table 1 as the paper prints it. We compare with it; it never feeds a verdict."""

from axiomatics.engines.result import ONE_ELECTION, Result

RULES = ("do", "stv", "gp")
_ROWS = {
    "set-maximality": ("Set-maximal", "✗", "✗", "✓"),
    "direct-winners": ("Inclusion of direct winners", "✓*", "✓*", "✓"),
    "solid-coalitions": ("Representation of solid coalitions", "✗", "✓", "✗"),
    "threshold-monotonicity": ("Threshold monotonicity", "✓", "✓", "✗"),
    "losing-parties": ("Independence of definitely losing parties", "✗", "✓*", "✗"),
    "clones": ("Independence of clones", "✗", "✓", "✗"),
    "reinforcement": ("Reinforcement for winning parties", "✓*", "✗", "✗"),
    "monotonicity": ("Monotonicity", "✓", "✗", "✗"),
    "representative-sp-one-risky": (
        "Representative-strategyproof (one risky party)",
        "✗",
        "✗",
        "✓",
    ),
    "share-sp-safe-top-two": ("Share-strategyproof (safe first or second)", "✓", "✗", "✗"),
    "share-sp-representative-first": (
        "Share-strategyproof (representative ranked first)",
        *("✓", "✗", "✓"),
    ),
}

AXIOMS = tuple(_ROWS)
TITLES = {axiom: row[0] for axiom, row in _ROWS.items()}
MARKS = {
    (rule, axiom): mark
    for axiom, (_, *marks) in _ROWS.items()
    for rule, mark in zip(RULES, marks, strict=True)
}
"""A star marks a characterisation."""
PUBLISHED = {cell: mark.startswith("✓") for cell, mark in MARKS.items()}


def agrees(result: Result) -> bool | None:
    """None where the result can neither bear the paper out nor contradict it.

    A ✓ within bounds does not contradict a ✗, whose counterexample may lie beyond them.
    """
    published = PUBLISHED.get((result.rule, result.axiom))
    if published is None or result.verdict == "undecided":
        return None
    if result.verdict == "holds":
        if not published and result.any_parties and not result.domain.limits():
            return False
        return True if published and result.engine != ONE_ELECTION else None
    # A limit on ballots changes which parties are safe or risky, and so the axiom itself.
    return None if published and result.domain.is_narrowed else not published
