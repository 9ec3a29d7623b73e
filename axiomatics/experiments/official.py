"""The results of the real election, which a survey is weighted by and compared with."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset
from axiomatics.experiments.party_matcher import PartyMatcher
from axiomatics.model import Party, Votes

Shares = dict[Party, Fraction]


def shares_of(votes: Mapping[Party, Votes]) -> Shares:
    total = sum(votes.values())
    return {party: Fraction(count, total) for party, count in votes.items()}


def matched_results(votes: Mapping[str, Votes], parties: Sequence[Party]) -> dict[Party, Votes]:
    """Return the official votes under the ballots' spelling of each party. Other parties stay."""
    if not any(votes.values()):
        raise InputError("the official results hold no votes")
    ours = PartyMatcher(parties)
    matched: dict[Party, Votes] = {}
    for label, count in votes.items():
        party = ours.find(label) or label
        if party in matched:
            raise InputError(f"the official results have two rows for {party!r}")
        matched[party] = count
    if missing := [party for party in parties if party not in matched]:
        others = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        unused = [label for label in matched if label not in parties]
        hint = f"They have {unused[0]!r}, which no ballot has" if unused else "Add a row, even of 0"
        raise InputError(f"the official results lack the party {missing[0]!r}{others}. {hint}")
    return matched


def intended_votes(dataset: Dataset) -> dict[Party, Votes]:
    """Return the total weight of the voters who intend to vote for each party."""
    votes: dict[Party, Votes] = dict.fromkeys(dataset.profile.parties, 0)
    for response in dataset.counted:
        if response.intention:
            votes[response.intention] = votes.get(response.intention, 0) + response.votes
    return votes
