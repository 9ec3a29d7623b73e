"""The analyses of how many voters are represented, and by which of their choices."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from axiomatics.experiments.dataset import Dataset
from axiomatics.experiments.settings import Settings
from axiomatics.model import Party
from axiomatics.model.arrays.profile import rank_table, table_profile
from axiomatics.model.arrays.rank_table import EMPTY, RankTable
from axiomatics.model.arrays.weights import Integers

OFFICIAL = "official result"


class Representation(NamedTuple):
    dataset: str
    rule: str
    unrepresented: Fraction
    parties: int
    ranked_one_party: Fraction | None
    """This is the share of the unrepresented voters who ranked a single party."""
    selected: tuple[Party, ...]
    newcomers: tuple[Party, ...]
    """These selected parties fell below the threshold in the official results."""


class Rank(NamedTuple):
    dataset: str
    threshold: Fraction
    rule: str
    rank: int | None
    """This is the representative's position on the ballot, or None for the unrepresented."""
    share: Fraction


class Length(NamedTuple):
    dataset: str
    length: int
    share: Fraction


class Truncation(NamedTuple):
    dataset: str
    ranks: int
    rule: str
    unrepresented: Fraction
    parties: int


class AtThreshold(NamedTuple):
    dataset: str
    threshold: Fraction
    rule: str
    unrepresented: Fraction
    parties: int


def representation(dataset: Dataset, settings: Settings) -> Iterator[Representation]:
    profile, official = dataset.profile, settings.official
    passed = profile.parties
    if official:
        needed = settings.threshold.share(profile.voters)
        passed = tuple(party for party, share in official.items() if share >= needed)
        wasted = Fraction(1 - sum(official[party] for party in passed))
        yield Representation(dataset.name, OFFICIAL, wasted, len(passed), None, passed, ())
    table = rank_table(profile)
    single = _lengths(table) == 1
    singles = table_profile(
        RankTable(table.parties, table.ranks[single], table.weights.take(single))
    )
    for count in settings.counts(profile, uninominal=True):
        selected = tuple(party for party in profile.parties if party in count.selected)
        lost = count.unrepresented * profile.voters
        yield Representation(
            dataset.name,
            count.rule,
            count.unrepresented,
            len(selected),
            (singles.voters - singles.represented(selected)) / lost if lost else None,
            selected,
            tuple(party for party in selected if party not in passed),
        )


def ranks(dataset: Dataset, settings: Settings, sweep: bool = False) -> Iterator[Rank]:
    for count in settings.counts(dataset.profile, sweep=sweep):
        reached = map(count.represented, range(rank_table(dataset.profile).width + 1))
        for rank, (above, down_to_here) in enumerate(pairwise(reached), 1):
            yield Rank(dataset.name, count.threshold, count.rule, rank, down_to_here - above)
        yield Rank(dataset.name, count.threshold, count.rule, None, count.unrepresented)


def lengths(dataset: Dataset, _: Settings) -> Iterator[Length]:
    table = rank_table(dataset.profile)
    ranked = _lengths(table)
    for length in range(1, table.width + 1):
        share = Fraction(table.weights.total(ranked == length), table.total)
        yield Length(dataset.name, length, share)


def truncation(dataset: Dataset, settings: Settings) -> Iterator[Truncation]:
    for kept in range(1, rank_table(dataset.profile).width + 1):
        for count in settings.counts(dataset.profile.truncate(kept)):
            parties = len(count.selected)
            yield Truncation(dataset.name, kept, count.rule, count.unrepresented, parties)


def thresholds(dataset: Dataset, settings: Settings) -> Iterator[AtThreshold]:
    for count in settings.counts(dataset.profile, sweep=True, uninominal=True):
        parties = len(count.selected)
        yield AtThreshold(dataset.name, count.threshold, count.rule, count.unrepresented, parties)


def _lengths(table: RankTable) -> Integers:
    ranked: Integers = (table.ranks != EMPTY).sum(axis=1)
    return ranked
