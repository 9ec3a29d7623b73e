"""The two theorems behind the stars of Table 1, checked within bounds."""

from dataclasses import replace
from typing import NamedTuple

from axiomatics.theory.answer import Answer, Verdict
from axiomatics.theory.questions import DEFAULT_TIMEOUT, forces


class Theorem(NamedTuple):
    rule: str
    axioms: tuple[str, ...]
    generic: bool
    """It speaks of generic profiles only."""
    adds_voters: bool
    """Its proof joins a second election to the one in question."""
    quick_voters: int


THEOREMS = (
    Theorem(
        "do", ("direct-winners", "reinforcement"), generic=False, adds_voters=True, quick_voters=2
    ),
    # No profile of three parties and two voters is generic.
    Theorem(
        "stv", ("direct-winners", "losing-parties"), generic=True, adds_voters=False, quick_voters=3
    ),
)


class Characterisation(NamedTuple):
    rule: str
    axioms: tuple[str, ...]
    verdict: Verdict
    """`forced` confirms the theorem within the bounds."""
    scope: str
    """How far it was checked, such as "up to 3 parties and 2 voters"."""
    answer: Answer


def check_characterisations(
    *, max_parties: int = 3, max_voters: int | None = None, timeout: float | None = DEFAULT_TIMEOUT
) -> list[Characterisation]:
    """Ask of each theorem whether its axioms force its rule. `timeout` is for each.

    Without `max_voters`, each gets as many voters as take about a second.
    """
    checked = []
    for rule, axioms, generic, adds_voters, quick_voters in THEOREMS:
        voters = quick_voters if max_voters is None else max_voters
        # The second election has a voter for the party in question, and τ + 1 for each other.
        room = 1 + (max_parties - 1) * (voters + 1) if adds_voters else 0
        answer = forces(
            axioms,
            rule,
            max_parties=max_parties,
            max_voters=voters,
            generic=generic,
            room=room,
            timeout=timeout,
        )
        reached = replace(answer.bounds, max_parties=answer.most_parties or max_parties)
        scope = f"{'generic profiles of ' * generic}{reached}"
        checked.append(Characterisation(rule, axioms, answer.verdict, scope, answer))
    return checked
