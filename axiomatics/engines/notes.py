"""The notes on a result that the program acts on, and does not only print.

A saved result holds its notes as plain text. So each of these has one template, which both writes
the note and recognises it. Rewording a template would change what older files mean.
"""

import re
from collections.abc import Iterable
from enum import StrEnum

from axiomatics.model.voting_methods import CONVENTIONS


class Note(StrEnum):
    EMPTY_QUESTION = "The question is empty: within these limits, {}."
    FALSE_WITH_MORE_PARTIES = (
        "It is false for {} parties, with τ = {} and the ballots {}. "
        "--max-parties any explains this counterexample."
    )
    ASSUMPTIONS = "With more than {} parties, it is assumed that {}."
    NO_PROOF_FOR_ANY_PARTIES = "No proof for any number of parties: {}."
    NO_PROOF_FOR_A_METHOD = (
        "There is no proof for any number of voters, because pref_voting counts actual numbers, "
        "and the prover has no model of its profiles."
    )
    METHOD_AS_RULE = CONVENTIONS
    NO_TIME_FOR_ANY_PARTIES = "No proof for any number of parties: the time ran out."
    NEXT_STEPS = "Try a longer --timeout; {}or --engine hypothesis, which only seeks a violation."

    def is_among(self, notes: Iterable[str]) -> bool:
        """Return whether one of the notes is this template with its gaps filled."""
        pattern = ".*?".join(map(re.escape, self.split("{}")))
        return any(re.fullmatch(pattern, note, re.DOTALL) for note in notes)
