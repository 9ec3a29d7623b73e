"""Ballots, profiles, scores, feasibility and ties: what a rule or an axiom works with.

Read `ballot` and `profile` first. `arrays/` is the same model in NumPy, for large elections.
"""

from axiomatics.model.ballot import Ballot, Party, Ranking
from axiomatics.model.objectives import Reach
from axiomatics.model.profile import Election, Outcome, Profile, Rule, Votes

__all__ = [
    "Ballot",
    "Election",
    "Outcome",
    "Party",
    "Profile",
    "Ranking",
    "Reach",
    "Rule",
    "Votes",
]
