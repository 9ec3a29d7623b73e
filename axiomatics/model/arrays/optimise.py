"""The best feasible set for a `Reach` key, by branch and bound.

A branch has *chosen* some parties and may still add its *candidates*. Subsets of a feasible set are
feasible, so a party that cannot join the chosen ones is no candidate anywhere below. A branch is
left when even a generous bound on what its candidates add does not beat the best set so far.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from axiomatics.errors import InputError, PluginError
from axiomatics.model import Outcome, Profile, Reach, Votes
from axiomatics.model.arrays.rank_table import RankTable
from axiomatics.model.arrays.weights import Integers

Mask = NDArray[np.bool_]

_MOST_CELLS_AT_ONCE = 1 << 22
_WEIGHT_BITS = 60


class TimeLimitError(PluginError):
    """The search ran out of time. As a `PluginError` it passes through a checked rule unchanged."""


class _Limit(NamedTuple):
    deadline: float
    seconds: float


_limit: ContextVar[_Limit | None] = ContextVar("time_limit", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Within this block, MaxP and MaxR on an `ArrayProfile` give up after so many seconds in all.

    None sets no limit. An inner limit never extends an outer one.
    """
    if seconds is not None and not seconds > 0:
        raise InputError(f"a time limit is a positive number of seconds, not {seconds}")
    own = None if seconds is None else _Limit(time.monotonic() + seconds, seconds)
    token = _limit.set(min(filter(None, [own, _limit.get()]), default=None))
    try:
        yield
    finally:
        _limit.reset(token)


def best_by_reach(profile: Profile, tau: Votes, key: Reach, table: RankTable) -> Outcome:
    """What `Profile.best_feasible` returns. `table` holds the profile in tie-break order."""
    if tau <= 0:
        return frozenset(profile.parties)
    if tau > profile.voters:
        return frozenset()
    return _Search(profile, tau, key, table).run()


class _Standing(NamedTuple):
    """Orders sets of parties as the key and the tie-break do."""

    reach: Votes
    key: tuple[Votes, ...]
    holds: tuple[bool, ...]


class _Voters(NamedTuple):
    """The rows that a candidate could still win, sorted by `holder`."""

    weight: Integers
    holder: Integers
    """0 for the unrepresented, else 1 + the index of the representative among the chosen."""
    place: Integers
    """Where the representative stands on the ballot."""


class _Branch(NamedTuple):
    chosen: list[int]
    spare: Integers
    """The supporters that each chosen party can lose."""
    reach: int
    """The voters who have a chosen party within the key's first depth."""
    candidates: Integers
    places: Integers
    """Where each candidate stands on each voter's ballot."""
    voters: _Voters


class _Search:
    """Weights too fine for 64 bits are rounded up. That only loosens the bounds, and the profile
    itself judges every set before it counts as the best.
    """

    def __init__(self, profile: Profile, tau: Votes, key: Reach, table: RankTable) -> None:
        self._profile, self._tau, self._key, self._table = profile, tau, key, table
        self._scale = (table.total // table.weights.unit >> _WEIGHT_BITS) + 1
        self._rounding = 0 if self._scale == 1 else len(table.ranks)
        self._unit = table.weights.unit * self._scale
        self._needed = ceil(Fraction(tau) / self._unit)
        self._depth = min(key.depths[0], table.width) if key.depths else 0
        self._best: Outcome = frozenset()
        self._to_beat = self._standing(self._best)

    def run(self) -> Outcome:
        path = [iter([self._root()])]
        while path:
            _check_time()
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
        holder = np.zeros(len(weight), np.min_scalar_type(len(places) + 2))
        voters = _Voters(weight, holder, np.full(len(weight), self._table.width, places.dtype))
        return _Branch([], np.zeros(0, np.int64), 0, np.arange(len(places)), places, voters)

    def _branches(self, branch: _Branch) -> Iterator[_Branch]:
        """Add the first candidate; leave it out for good and add the second; and so on."""
        voters = branch.voters
        wins = branch.places < voters.place
        taken = _taken(wins, voters, len(branch.chosen))
        support = taken.sum(axis=1)
        able = np.flatnonzero((support >= self._needed) & (taken[:, 1:] <= branch.spare).all(1))
        if not len(able):
            return
        unreached = np.flatnonzero(voters.place >= self._depth)
        weight = voters.weight[unreached]
        reaches = branch.places[able].take(unreached, axis=1) < self._depth
        order = np.lexsort((branch.candidates[able], -_importance(reaches, weight)))
        able, reaches, wins = able[order], reaches[order], wins[able[order]]
        for turn, added in enumerate(able):
            in_play = wins[turn:].any(axis=0)
            room = self._room(branch, in_play)
            bound = branch.reach + _most_reached(reaches[turn:], weight, room)
            if not self._may_improve(bound, [*branch.chosen, *branch.candidates[able[turn:]]]):
                return
            kept, moved = np.flatnonzero(in_play & ~wins[turn]), np.flatnonzero(wins[turn])
            rows = np.concatenate([kept, moved])
            holder, place = voters.holder[rows], voters.place[rows]
            holder[len(kept) :] = len(branch.chosen) + 1
            place[len(kept) :] = branch.places[added, moved]
            yield _Branch(
                chosen=[*branch.chosen, branch.candidates[added]],
                spare=np.append(branch.spare - taken[added, 1:], support[added] - self._needed),
                reach=branch.reach + int(weight[reaches[turn]].sum()),
                candidates=branch.candidates[able[turn + 1 :]],
                places=branch.places[able[turn + 1 :]].take(rows, axis=1),
                voters=_Voters(voters.weight[rows], holder, place),
            )

    def _room(self, branch: _Branch, in_play: Mask) -> int:
        """The most parties that these voters can carry without sinking a chosen one."""
        [held] = _taken(in_play[None], branch.voters, len(branch.chosen))
        return int(held[0] + np.minimum(held[1:], branch.spare).sum()) // self._needed

    def _may_improve(self, bound: int, numbers: list[int]) -> bool:
        """Whether a subset of these parties whose reach is within the bound can beat the best."""
        if bound * self._unit < self._to_beat.reach:
            return False
        if (bound - self._rounding) * self._unit > self._to_beat.reach:
            return True
        # No subset stands higher than the whole set in any respect.
        whole = self._standing(self._names(numbers))
        return whole._replace(reach=min(whole.reach, bound * self._unit)) > self._to_beat

    def _offer(self, branch: _Branch) -> None:
        if branch.reach * self._unit >= self._to_beat.reach:
            parties = self._names(branch.chosen)
            standing = self._standing(parties)
            if standing > self._to_beat and self._profile.is_feasible(parties, self._tau):
                self._best, self._to_beat = parties, standing

    def _names(self, numbers: Iterable[int]) -> Outcome:
        return frozenset(self._profile.parties[number] for number in numbers)

    def _standing(self, parties: Outcome) -> _Standing:
        return _Standing(
            self._profile.represented(parties, self._depth),
            self._key(self._profile, parties),
            tuple(party in parties for party in self._profile.parties),
        )


def _taken(wins: Mask, voters: _Voters, chosen: int) -> Integers:
    """The weight that each candidate takes from the unrepresented and from each chosen party."""
    edges = np.searchsorted(voters.holder, np.arange(chosen + 2, dtype=voters.holder.dtype))
    holders = np.flatnonzero(edges[:-1] < edges[1:])
    taken = np.zeros((len(wins), chosen + 1), np.int64)
    if len(holders):
        for some in _batches(wins):
            won = wins[some] * voters.weight
            taken[some, holders] = np.add.reduceat(won, edges[holders], axis=1, dtype=won.dtype)
    return taken


def _importance(reaches: Mask, weight: Integers) -> NDArray[np.float64]:
    """Leaving out a party that voters have few substitutes for soon ends a branch: try it first."""
    return _sums(reaches, weight / np.maximum(reaches.sum(axis=0), 1) ** 2)


def _most_reached(reaches: Mask, weight: Integers, room: int) -> int:
    """A bound on the weight that `room` of the candidates reach together.

    Grant all voters whom more than a few candidates reach, and count the others once for each
    added party that reaches them. That is a bound whatever "a few" means, so take the least.
    """
    options = reaches.sum(axis=0, dtype=np.min_scalar_type(len(reaches)))
    bounds = []
    for few in (1, 2, 3, len(reaches)):
        scarce = weight * (options <= few)
        gains = sorted(_sums(reaches, scarce).tolist(), reverse=True)
        granted = int((weight - scarce).sum())
        bounds.append(granted + sum(gains[:room]))
        if not granted:
            break
    return int(min(bounds))


def _sums(mask: Mask, weight: Integers) -> Integers:
    # einsum forms no product in memory, and unlike `@` it starts no threads.
    return np.asarray(np.einsum("cv,v->c", mask, weight))


def _batches(mask: Mask) -> Iterator[slice]:
    step = max(_MOST_CELLS_AT_ONCE // mask.shape[1], 1)
    return (slice(start, start + step) for start in range(0, len(mask), step))


def _check_time() -> None:
    limit = _limit.get()
    if limit and time.monotonic() > limit.deadline:
        raise TimeLimitError(
            f"the best feasible set was not settled in {limit.seconds:g} s. MaxP and MaxR are "
            "NP-hard, and slowest where many parties are close to the threshold. "
            "Allow more time, raise the threshold or use another rule."
        )
