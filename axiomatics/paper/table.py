"""Table 1 as the paper prints it. Verdicts are compared with it, and never derived from it."""

from axiomatics.engines.result import ONE_ELECTION, Result

RULES = ("do", "stv", "gp")
_ROWS = {
    "set-maximality": ("Set-maximal", "✗ ✗ ✓"),
    "direct-winners": ("Inclusion of direct winners", "✓* ✓* ✓"),
    "solid-coalitions": ("Representation of solid coalitions", "✗ ✓ ✗"),
    "threshold-monotonicity": ("Threshold monotonicity", "✓ ✓ ✗"),
    "losing-parties": ("Independence of definitely losing parties", "✗ ✓* ✗"),
    "clones": ("Independence of clones", "✗ ✓ ✗"),
    "reinforcement": ("Reinforcement for winning parties", "✓* ✗ ✗"),
    "monotonicity": ("Monotonicity", "✓ ✗ ✗"),
    "representative-sp-one-risky": ("Representative-strategyproof (one risky party)", "✗ ✗ ✓"),
    "share-sp-safe-top-two": ("Share-strategyproof (safe first or second)", "✓ ✗ ✗"),
    "share-sp-representative-first": ("Share-strategyproof (representative ranked first)", "✓ ✗ ✓"),
}

AXIOMS = tuple(_ROWS)
TITLES = {axiom: row[0] for axiom, row in _ROWS.items()}
MARKS = {
    (rule, axiom): mark
    for axiom, (_, marks) in _ROWS.items()
    for rule, mark in zip(RULES, marks.split(), strict=True)
}
"""A star marks an axiom that the paper uses to characterise the rule."""
PUBLISHED = {cell: mark.startswith("✓") for cell, mark in MARKS.items()}


def published(cell: Result) -> str:
    """Return the mark that Table 1 has for this result's rule and axiom, or "" if it has none."""
    return "" if cell.engine == ONE_ELECTION else MARKS.get((cell.rule, cell.axiom), "")


def agrees(result: Result) -> bool | None:
    """Return whether the result agrees with Table 1, or None if it cannot tell.

    A ✓ within bounds does not contradict a ✗, whose counterexample may lie beyond them.
    """
    holds = PUBLISHED.get((result.rule, result.axiom))
    if holds is None or result.verdict == "undecided":
        return None
    if result.verdict == "holds":
        if not holds and result.any_parties and not result.domain.limits():
            return False
        return True if holds and result.engine != ONE_ELECTION else None
    # A limit on ballots changes which parties are safe or risky, and so the axiom itself.
    return None if holds and result.domain.is_narrowed else not holds
