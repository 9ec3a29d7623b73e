"""The analysis of how the unrepresented share varies when the voters' weights are perturbed."""

from collections.abc import Iterator
from fractions import Fraction
from statistics import median, quantiles
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from axiomatics.experiments.dataset import Dataset
from axiomatics.experiments.settings import STEP, Settings
from axiomatics.model import Profile
from axiomatics.model.arrays.profile import table_profile
from axiomatics.model.arrays.rank_table import RankTable, rank_rows
from axiomatics.model.arrays.weights import Integers, Weights
from axiomatics.rules import is_built_in
from axiomatics.supervision import channel

_STEPS = 10**6
"""A multiplier is a whole number of millionths, so that noisy weights are exact too."""


class Noise(NamedTuple):
    """The percentiles of the unrepresented share over all runs, for one threshold and rule."""

    dataset: str
    threshold: Fraction
    rule: str
    percentile_20: Fraction
    median: Fraction
    percentile_80: Fraction


def noise(dataset: Dataset, settings: Settings) -> Iterator[Noise]:
    shares: dict[tuple[Fraction, str], list[Fraction]] = {}
    for profile in noisy_profiles(dataset, settings):
        for count in settings.counts(profile, sweep=True, uninominal=True):
            shares.setdefault((count.threshold, count.rule), []).append(count.unrepresented)
        channel.announce(STEP)
    for (share, rule), found in shares.items():
        low, _, _, high = quantiles(found, n=5, method="inclusive")
        yield Noise(dataset.name, share, rule, low, median(found), high)


def noisy_profiles(dataset: Dataset, settings: Settings) -> Iterator[Profile]:
    """Yield profiles with each weight times two normal multipliers: the party's and the voter's.

    A voter's party is her intention, or else her first choice. The n voters of one response share
    one draw for the mean of their multipliers, whose deviation is √n times smaller.
    """
    responses, parties = dataset.counted, dataset.profile.parties
    votes = Weights.of(each.votes for each in responses)
    table = RankTable(parties, rank_rows(parties, [each.ranking for each in responses]), votes)
    backed = [each.intention or each.ranking[0] for each in responses]
    number = {party: index for index, party in enumerate(dict.fromkeys([*parties, *backed]))}
    party_of = np.array([number[party] for party in backed])
    of_parties = np.full(len(number), settings.noise)
    of_voters = settings.noise / np.sqrt([float(each.voters) for each in responses])
    # Unlike Generator, RandomState promises the same draws in every version of NumPy.
    random = np.random.RandomState(settings.seed)
    # Integers count several times faster than fractions. A built-in rule selects the same when all
    # counts and τ are multiplied by one number, but a user's rule may need the true scale.
    unit = 1 if all(map(is_built_in, settings.rules.values())) else Fraction(votes.unit, _STEPS**2)
    for _ in range(settings.runs):
        factors = _multipliers(random, of_parties)[party_of] * _multipliers(random, of_voters)
        yield table_profile(table.reweighted(Weights(_product(votes.counts, factors), unit)))


def _multipliers(random: np.random.RandomState, deviations: NDArray[np.float64]) -> Integers:
    steps: Integers = np.rint(random.normal(1, deviations) * _STEPS).astype(np.int64)
    return steps.clip(min=1)


def _product(counts: Integers, factors: Integers) -> Integers:
    fits = int(counts.max()) * int(factors.max()) < 2**63
    product: Integers = counts * factors if fits else counts.astype(object) * factors.astype(object)
    return product
