"""Finding the best feasible set for a `Reach` key, by branch and bound.

A branch has *chosen* some parties and may still add its *candidates*. Subsets of a feasible set are
feasible, so a party that cannot join the chosen ones is no candidate anywhere below. A branch is
pruned when an upper bound on what its candidates add does not beat the best set so far.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from axiomatics.clock import Clock
from axiomatics.errors import InputError, PluginError
from axiomatics.model import Outcome, Profile, Reach, Votes
from axiomatics.model.arrays.rank_table import RankTable
from axiomatics.model.arrays.weights import Integers

Mask = NDArray[np.bool_]

_MOST_CELLS_AT_ONCE = 1 << 22
_WEIGHT_BITS = 60


class TimeLimitError(PluginError):
    """The search ran out of time. As a `PluginError` it passes through a checked rule unchanged."""


_clock: ContextVar[Clock] = ContextVar("clock")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Make MaxP and MaxR on an `ArrayProfile` give up once this block has taken `seconds`.

    None sets no limit. An inner limit never extends an outer one.
    """
    if seconds is not None and not seconds > 0:
        raise InputError(f"a time limit is a positive number of seconds, not {seconds}")
    token = _clock.set(min(Clock(seconds), _clock.get(Clock()), key=lambda clock: clock.deadline))
    try:
        yield
    finally:
        _clock.reset(token)


def best_by_reach(profile: Profile, tau: Votes, key: Reach, table: RankTable) -> Outcome:
    """Compute `Profile.best_feasible`. `table` holds the profile, in tie-break order."""
    if tau <= 0:
        return frozenset(profile.parties)
    if tau > profile.voters:
        return frozenset()
    return _BranchAndBound(profile, tau, key, table).run()


class _SortKey(NamedTuple):
    """A tuple that orders sets of parties as the `Reach` key and then the tie-break do."""

    reach: Votes
    key: tuple[Votes, ...]
    members: tuple[bool, ...]


class _Voters(NamedTuple):
    """The rows that a candidate could still win, sorted by `owner`."""

    weight: Integers
    owner: Integers
    """It is 0 for the unrepresented, and else 1 + the representative's index among the chosen."""
    place: Integers
    """Where the representative stands on the ballot."""


class _Branch(NamedTuple):
    chosen: list[int]
    slack: Integers
    """The supporters that each chosen party can lose."""
    reach: int
    """The voters who have a chosen party within the key's first depth."""
    candidates: Integers
    places: Integers
    """Where each candidate stands on each voter's ballot."""
    voters: _Voters


class _BranchAndBound:
    """One search for the best feasible set.

    Weights too fine for 64 bits are rounded up. That only loosens the bounds, because the exact
    profile judges every set before it counts as the best.
    """

    def __init__(self, profile: Profile, tau: Votes, key: Reach, table: RankTable) -> None:
        self._profile, self._tau, self._key, self._table = profile, tau, key, table
        self._scale = (table.total // table.weights.unit >> _WEIGHT_BITS) + 1
        self._rounding = 0 if self._scale == 1 else len(table.ranks)
        self._unit = table.weights.unit * self._scale
        self._needed = ceil(Fraction(tau) / self._unit)
        self._depth = min(key.depths[0], table.width) if key.depths else 0
        self._best: Outcome = frozenset()
        self._to_beat = self._sort_key(self._best)

    def run(self) -> Outcome:
        path, clock = [iter([self._root()])], _clock.get(Clock())
        while path:
            if clock.is_up():
                raise TimeLimitError(
                    f"the best feasible set was not settled in {clock}. MaxP and MaxR "
                    "are NP-hard, and slowest where many parties are close to the threshold. "
                    "Allow more time, raise the threshold or use another rule."
                )
            if (branch := next(path[-1], None)) is None:
                path.pop()
            else:
                self._offer(branch)
                path.append(self._branches(branch))
        return self._best

    def _root(self) -> _Branch:
        weight = (-(-self._table.weights.counts // self._scale)).astype(np.int64)
        if weight.sum() <= np.iinfo(np.int32).max:
            weight = weight.astype(np.int32)
        places = self._table.places()
        owner = np.zeros(len(weight), np.min_scalar_type(len(places) + 2))
        voters = _Voters(weight, owner, np.full(len(weight), self._table.width, places.dtype))
        return _Branch([], np.zeros(0, np.int64), 0, np.arange(len(places)), places, voters)

    def _branches(self, branch: _Branch) -> Iterator[_Branch]:
        """Yield the branch that adds the first candidate, then the one that skips it, and so on."""
        voters = branch.voters
        wins = branch.places < voters.place
        taken = _taken(wins, voters, len(branch.chosen))
        support = taken.sum(axis=1)
        eligible = np.flatnonzero((support >= self._needed) & (taken[:, 1:] <= branch.slack).all(1))
        if not len(eligible):
            return
        unreached = np.flatnonzero(voters.place >= self._depth)
        weight = voters.weight[unreached]
        reaches = branch.places[eligible].take(unreached, axis=1) < self._depth
        # Candidates whose voters have few substitutes come first. That order prunes soonest.
        importance = _sums(reaches, weight / np.maximum(reaches.sum(axis=0), 1) ** 2)
        order = np.lexsort((branch.candidates[eligible], -importance))
        eligible, reaches, wins = eligible[order], reaches[order], wins[eligible[order]]
        for turn, added in enumerate(eligible):
            in_play = wins[turn:].any(axis=0)
            additions = self._most_additions(branch, in_play)
            bound = branch.reach + _most_reached(reaches[turn:], weight, additions)
            if not self._may_improve(bound, [*branch.chosen, *branch.candidates[eligible[turn:]]]):
                return
            kept, moved = np.flatnonzero(in_play & ~wins[turn]), np.flatnonzero(wins[turn])
            rows = np.concatenate([kept, moved])
            owner, place = voters.owner[rows], voters.place[rows]
            owner[len(kept) :] = len(branch.chosen) + 1
            place[len(kept) :] = branch.places[added, moved]
            yield _Branch(
                chosen=[*branch.chosen, branch.candidates[added]],
                slack=np.append(branch.slack - taken[added, 1:], support[added] - self._needed),
                reach=branch.reach + int(weight[reaches[turn]].sum()),
                candidates=branch.candidates[eligible[turn + 1 :]],
                places=branch.places[eligible[turn + 1 :]].take(rows, axis=1),
                voters=_Voters(voters.weight[rows], owner, place),
            )

    def _most_additions(self, branch: _Branch, in_play: Mask) -> int:
        """Bound how many parties these voters can add without pushing a chosen one below τ."""
        [held] = _taken(in_play[None], branch.voters, len(branch.chosen))
        return int(held[0] + np.minimum(held[1:], branch.slack).sum()) // self._needed

    def _may_improve(self, bound: int, numbers: list[int]) -> bool:
        """Return whether a subset of these parties that reaches at most `bound` can be better."""
        if bound * self._unit < self._to_beat.reach:
            return False
        if (bound - self._rounding) * self._unit > self._to_beat.reach:
            return True
        # No subset has a greater sort key than the whole set in any component.
        whole = self._sort_key(self._names(numbers))
        return whole._replace(reach=min(whole.reach, bound * self._unit)) > self._to_beat

    def _offer(self, branch: _Branch) -> None:
        if branch.reach * self._unit >= self._to_beat.reach:
            parties = self._names(branch.chosen)
            sort_key = self._sort_key(parties)
            if sort_key > self._to_beat and self._profile.is_feasible(parties, self._tau):
                self._best, self._to_beat = parties, sort_key

    def _names(self, numbers: Iterable[int]) -> Outcome:
        return frozenset(self._profile.parties[number] for number in numbers)

    def _sort_key(self, parties: Outcome) -> _SortKey:
        return _SortKey(
            self._profile.represented(parties, self._depth),
            self._key(self._profile, parties),
            tuple(party in parties for party in self._profile.parties),
        )


def _taken(wins: Mask, voters: _Voters, chosen: int) -> Integers:
    """Return the weight that each candidate takes from the unrepresented and each chosen party."""
    edges = np.searchsorted(voters.owner, np.arange(chosen + 2, dtype=voters.owner.dtype))
    owners = np.flatnonzero(edges[:-1] < edges[1:])
    taken = np.zeros((len(wins), chosen + 1), np.int64)
    if len(owners):
        step = max(_MOST_CELLS_AT_ONCE // wins.shape[1], 1)
        for some in (slice(start, start + step) for start in range(0, len(wins), step)):
            won = wins[some] * voters.weight
            taken[some, owners] = np.add.reduceat(won, edges[owners], axis=1, dtype=won.dtype)
    return taken


def _most_reached(reaches: Mask, weight: Integers, additions: int) -> int:
    """Return an upper bound on the weight that so many of the candidates reach together.

    Assume that all voters whom more than a few candidates reach are reached, and count the others
    once for each added party that reaches them. That is a bound for any "few", so take the least.
    """
    options = reaches.sum(axis=0, dtype=np.min_scalar_type(len(reaches)))
    bounds = []
    for few in (1, 2, 3, len(reaches)):
        scarce = weight * (options <= few)
        gains = sorted(_sums(reaches, scarce).tolist(), reverse=True)
        assumed = int((weight - scarce).sum())
        bounds.append(assumed + sum(gains[:additions]))
        if not assumed:
            break
    return int(min(bounds))


def _sums(mask: Mask, weight: Integers) -> Integers:
    # einsum forms no product in memory, and unlike `@` it starts no threads.
    return np.asarray(np.einsum("cv,v->c", mask, weight))
