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
    far: tuple[tuple[int, int], ...]
    """Bounds on parties and voters for the audit. Those of both theorems take about a minute."""


THEOREMS = (
    Theorem(
        "do",
        ("direct-winners", "reinforcement"),
        generic=False,
        adds_voters=True,
        quick_voters=2,
        far=((3, 3), (4, 2)),
    ),
    # No profile of three parties and two voters is generic, nor one of four and four.
    Theorem(
        "stv",
        ("direct-winners", "losing-parties"),
        generic=True,
        adds_voters=False,
        quick_voters=3,
        far=((3, 5),),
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
    return [
        _check(each, max_parties, each.quick_voters if max_voters is None else max_voters, timeout)
        for each in THEOREMS
    ]


def check_far(rule: str, max_parties: int, timeout: float | None) -> list[Characterisation]:
    """This rule's theorem, at each of its far bounds that no other covers."""
    (theorem,) = (each for each in THEOREMS if each.rule == rule)
    most_voters = {min(parties, max_parties): n for parties, n in sorted(theorem.far, reverse=True)}
    return [_check(theorem, *bounds, timeout) for bounds in sorted(most_voters.items())]


def _check(theorem: Theorem, parties: int, voters: int, timeout: float | None) -> Characterisation:
    # The second election has a voter for the party in question, and τ + 1 for each other.
    room = 1 + (parties - 1) * (voters + 1) if theorem.adds_voters else 0
    answer = forces(
        theorem.axioms,
        theorem.rule,
        max_parties=parties,
        max_voters=voters,
        generic=theorem.generic,
        room=room,
        timeout=timeout,
    )
    reached = replace(answer.bounds, max_parties=answer.most_parties or parties)
    scope = f"{'generic profiles of ' * theorem.generic}{reached}"
    return Characterisation(theorem.rule, theorem.axioms, answer.verdict, scope, answer)
