"""Weights that make a sample's voting intentions match the official results."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from axiomatics.errors import InputError
from axiomatics.experiments.dataset import Dataset, Response, Shares, shares_of
from axiomatics.experiments.settings import Settings
from axiomatics.model import Party, Votes


class Weight(NamedTuple):
    dataset: str
    intention: Party
    respondents: int
    sample_share: Fraction
    official_share: Fraction | None
    weighted_share: Fraction
    mean_weight: Fraction | None


def weighted_by_intention(dataset: Dataset, official: Shares) -> Dataset:
    """Weight each voter by her party's official share, divided by its share of the sample.

    A voter with no intention weighs 0. A party that nobody intends to vote for cannot be matched,
    so the others share its part in proportion. The weights average 1.
    """
    intending = _respondents(each for each in dataset.responses or () if each.ranking)
    covered = sum(official[party] for party in intending)
    if not covered:
        raise InputError(f"{dataset.name}: nobody intends to vote for a party with official votes")
    voters = sum(count for party, count in intending.items() if official[party])
    weights: dict[Party | None, Votes] = {
        party: official[party] / covered * voters / count for party, count in intending.items()
    }
    return dataset.reweighted(lambda response: weights.get(response.intention, 0))


def weights(dataset: Dataset, settings: Settings) -> Iterator[Weight]:
    """Yield each intention's share of the sample, before and after weighting."""
    official, respondents = settings.official, _respondents(dataset.counted)
    votes = dataset.intended_votes()
    weighted = shares_of(votes)
    sizes = official or weighted
    for party in sorted(sizes, key=lambda party: -sizes[party]):
        count = respondents[party]
        yield Weight(
            dataset.name,
            party,
            count,
            Fraction(count, respondents.total()),
            official[party] if official else None,
            weighted.get(party, Fraction(0)),
            Fraction(votes[party], count) if count else None,
        )


def _respondents(responses: Iterable[Response]) -> Counter[Party]:
    counts: Counter[Party] = Counter()
    for response in responses:
        if response.intention and response.voters:
            counts[response.intention] += response.voters
    return counts
