"""What an axiom demands of an election and its neighbours, derived by running its definition."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from math import prod
from typing import Any, NamedTuple

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom, Pick, PremiseUnmet
from axiomatics.checking.instances import ForkingWalk, blaming
from axiomatics.model import Ballot, Election, Outcome, Profile, Ranking, Votes
from axiomatics.theory.confined import Outside
from axiomatics.theory.guided.recording import (
    Call,
    Expression,
    Log,
    LoggingProfile,
    Shift,
    Unrecordable,
    asker,
    evaluate,
    is_shift,
)
from axiomatics.theory.guided.space import SearchSpace

_FIRST_CREDIT = 200_000
"""The runs that may go into an axiom's cache before the cache has saved any."""

Slot = tuple[Expression, Votes]
"""An election that an axiom asks the rule about: how to make its profile, and its threshold."""


class Relation:
    """The combinations of outcomes that an axiom forbids for some elections."""

    __slots__ = ("forbidden", "involved", "live", "supported")

    def __init__(self, forbidden: frozenset[tuple[int, ...]]) -> None:
        self.forbidden = forbidden
        self.involved = [
            sum({1 << each for each in column}) for column in zip(*forbidden, strict=True)
        ]
        """For each election, the mask of its outcomes that are in some forbidden combination."""
        self.live = cache(self._live)
        self.supported = cache(self._supported)

    def _live(self, *masks: int) -> list[tuple[int, ...]]:
        """Return the forbidden combinations among the outcomes in these masks."""
        return [
            outcomes
            for outcomes in sorted(self.forbidden)
            if all(mask >> each & 1 for mask, each in zip(masks, outcomes, strict=True))
        ]

    def _supported(self, *masks: int) -> tuple[int, ...]:
        """Return the masks without the outcomes that are forbidden in every combination."""
        total, kept = prod(map(int.bit_count, masks)), list(masks)
        for place, column in enumerate(zip(*self.live(*masks), strict=True)):
            for outcome, times in Counter(column).items():
                if times * masks[place].bit_count() == total:
                    kept[place] ^= 1 << outcome
        return tuple(kept)


relation = cache(Relation)


class Move(NamedTuple):
    """How an axiom turns an election into a neighbour, once it has picked a voter or none."""

    voter: Ranking | None
    shift: Shift
    voters: Votes
    tau: Votes


@dataclass(slots=True)
class Demands:
    """All that an axiom forbids when it is applied to one case."""

    links: list[tuple[tuple[Slot, ...], Relation]] = field(default_factory=list)
    picks_voter: bool = False
    is_local: bool = False
    """Whether they concern no other election than the case's own."""
    runs: int = 0


class _Question(NamedTuple):
    """An inner node of the decision tree that caches an axiom's demands."""

    call: Call
    ask: Callable[[Sequence[Profile]], Any]
    answers: dict[Hashable, "_Question | Demands"]


class LinkFinder:
    """The demands of one axiom, cached by what the axiom asks of the profile.

    The runs for each voter are kept apart, since most axioms ask nothing but her ballot.
    """

    def __init__(self, axiom: Axiom, space: SearchSpace, spend: Callable[[int], None]) -> None:
        self.axiom, self._space, self._spend = axiom, space, spend
        self.moves: dict[Ranking, dict[Move, None]] = defaultdict(dict)
        """The moves seen so far, for each set of parties."""
        self._trees: dict[Hashable, _Question | Demands] = {}
        self._credit = _FIRST_CREDIT

    def every_demand(self, case: Case) -> Iterator[Demands]:
        """Yield the demands of the runs that pick no voter, and then those for each voter."""
        yield (demands := self.demands(case))
        for voter in case.profile._counts if demands.picks_voter else ():
            yield self.demands(case, voter)

    def demands(self, case: Case, voter: Ranking | None = None) -> Demands:
        """Return the demands of the runs whose first voter has this ballot, or that pick none."""
        profile, tau, second = case
        key = profile.parties, tau, voter, second and second.tau
        profiles = (profile, second.profile) if second else (profile,)
        found = self._trees.get(key)
        try:
            while type(found) is _Question:
                found = found.answers.get(found.ask(profiles))
        except Exception:
            found = None
        if isinstance(found, Demands):
            self._credit += found.runs >> 2
            return found
        case = Case(Profile._trusted(profile.parties, profile._counts), tau, second)
        if self._credit > 0:
            # The cache must serve elections with other feasible sets too, so the axiom gets sets
            # that are infeasible here. If it crashes on those, it is run without the cache.
            try:
                log: Log = {}
                return self._remember(key, log, self._run(case, voter, log))
            except (Exception, Unrecordable):
                self._credit -= _FIRST_CREDIT // 100
        with blaming(self.axiom, case):
            return self._run(case, voter, None)

    def _remember(self, key: Hashable, log: Log, demands: Demands) -> Demands:
        branches = self._trees
        for call, answer in log.items():
            question = branches.setdefault(key, _Question(call, asker(call), {}))
            if not isinstance(question, _Question) or question.call != call:
                raise Unrecordable
            branches, key = question.answers, answer
        branches[key] = demands
        return demands

    def _run(self, case: Case, voter: Ranking | None, log: Log | None) -> Demands:
        """Run the axiom for all picks and all outcomes. With a log, its questions are recorded."""
        space, demands = self._space, Demands()
        profiles = [each.profile for each in case.elections]
        given = [p if log is None else LoggingProfile(p, at, log) for at, p in enumerate(profiles)]
        outcomes: dict[Slot, Outcome] = {}

        @cache
        def options(slot: Slot) -> Sequence[Outcome]:
            profile = evaluate(slot[0], profiles)
            if log is not None:
                return space.possible_outcomes(profile.parties)
            return space.bounds.outcomes(Election(profile, slot[1]))

        def rule(profile: Profile, tau: Votes) -> Outcome:
            if not profile.parties:
                return frozenset()
            if not set(profile.parties) <= set(space.parties):
                raise Outside
            slot = 0 if profile is given[0] else getattr(profile, "expression", profile), tau
            if (outcome := outcomes.get(slot)) is None:
                outcome = outcomes[slot] = walk.fork(options(slot))
            return outcome

        def run(pick: Pick) -> bool:
            demands.runs += 1
            self._spend(1)
            if log is not None:
                self._credit -= 1
                if self._credit < 0:
                    raise Unrecordable
            outcomes.clear()
            walk.has_voter = False
            is_broken = self.axiom.judge(rule, given[0], case.tau, pick) is not None
            return is_broken and walk.has_voter == (voter is not None)

        walk = _WalkForOneVoter(run, case, given, voter, space)
        forbidden: dict[tuple[Slot, ...], set[tuple[int, ...]]] = defaultdict(set)
        own = ((0, case.tau),)
        for _ in filter(None, walk):
            if outcomes:
                forbidden[tuple(outcomes)].add(tuple(space.number[o] for o in outcomes.values()))
            else:
                # An axiom that fails without asking the rule leaves its own election no outcome.
                forbidden[own].update((number,) for number in space.number.values())

        @cache
        def simplified(slot: Slot) -> Slot:
            expression, tau = slot
            other = evaluate(expression, profiles)
            if case.second or other.parties != case.profile.parties:
                return slot
            shift = Shift.between(case.profile, other)
            if log is not None and not is_shift(expression):
                return slot
            size = sum(abs(int(change)) for _, change in shift.changes)
            if size <= 2 < case.profile.voters and (shift.changes or tau != case.tau):
                move = Move(voter, shift, other.voters - case.profile.voters, tau - case.tau)
                self.moves[other.parties][move] = None
            return shift if shift.changes else 0, tau

        for slots, numbers in forbidden.items():
            demands.links.append((tuple(map(simplified, slots)), relation(frozenset(numbers))))
        demands.picks_voter = walk.wants_voter
        demands.is_local = not walk.wants_voter and all(each == own for each, _ in demands.links)
        return demands


class _WalkForOneVoter(ForkingWalk[bool]):
    """A walk in which the first pick of a voter gives a fixed ballot, or ends the run if None."""

    def __init__(
        self,
        run: Callable[[Pick], bool],
        case: Case,
        profiles: Sequence[Profile],
        voter: Ranking | None,
        space: SearchSpace,
    ) -> None:
        second = case.second and Election(profiles[1], case.second.tau)
        super().__init__(run, case._replace(second=second), space.bounds.domain)
        self._profile, self._voter = profiles[0], voter
        self.has_voter = self.wants_voter = False

    def voter(self, profile: Profile) -> Ballot:
        if self.has_voter or profile is not self._profile:
            return super().voter(profile)
        self.has_voter = self.wants_voter = True
        if self._voter is None:
            raise PremiseUnmet
        return Ballot(self._voter)

    def threshold(self, at_least: Votes = 1) -> Votes:
        # The options depend on the number of voters, so the cache must too.
        self.assume(self._profile.voters)
        return super().threshold(at_least)
