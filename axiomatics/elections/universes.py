"""The search for parallel universes: all outcomes that some way of breaking ties gives."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby, permutations
from math import factorial

from axiomatics.clock import Clock
from axiomatics.errors import InputError
from axiomatics.model import Outcome, Party, Profile, Reach, Votes
from axiomatics.model.arrays.profile import rank_table
from axiomatics.model.checked import NamedRule
from axiomatics.model.rounds import Explanation
from axiomatics.rules import is_built_in

MOST_STATES = 20_000
MOST_PARTIES_FOR_ANY_RULE = 7
_MOST_STATES_UNASKED = 120
_MOST_BALLOTS_UNASKED = 50_000
"""This limits the distinct ballots times the orders under which a user's rule is run unasked."""


class TooManyTiesError(InputError):
    """There are too many ways to break the ties."""


def parallel_universes(
    rule: NamedRule, profile: Profile, tau: Votes, timeout: float | None = None
) -> list[Outcome]:
    """Return every outcome that some breaking of ties gives, those with earlier parties first."""
    return _TieSearch(rule, profile, tau, Clock(timeout), MOST_STATES).outcomes()


def rival_outcomes(
    rule: NamedRule, profile: Profile, tau: Votes, count: Explanation, timeout: float | None
) -> Iterator[Outcome]:
    """Yield other outcomes that some breaking of ties gives, at a cost near that of the count.

    Raises `TooManyTiesError` if so little work cannot tell whether there are more.
    """
    parties, outcome = profile.parties, count.outcome
    tallies = [profile.scores(parties).values(), *(each.scores.values() for each in count.rounds)]
    has_equals = any(len(set(scores)) < len(scores) for scores in tallies)
    name = rule.name if is_built_in(rule) else ""
    if name == "do" or (name in ("stv", "gp") and not has_equals):
        return
    search = _TieSearch(rule, profile, tau, Clock(timeout), _MOST_STATES_UNASKED + 2 * len(parties))
    outsiders_first = sorted(parties, key=outcome.__contains__)
    if name in ("maxp", "maxr"):
        # Any other best set holds an outsider, and so wins the tie in this order.
        if len(outcome) < len(parties):
            yield from {search.run(outsiders_first)} - {outcome}
        return
    ballots = len(rank_table(profile).ranks)
    is_cheap = len(parties) < 6 and factorial(len(parties)) * ballots <= _MOST_BALLOTS_UNASKED
    try:
        if not (name or is_cheap):
            raise TooManyTiesError("there are too many orders of the parties")
        yield from (each for each in search.outcomes() if each != outcome)
    except TooManyTiesError:
        search = _TieSearch(rule, profile, tau, Clock(timeout), MOST_STATES)
        for order in (outsiders_first, parties[::-1]) if has_equals else ():
            yield from {search.run(order)} - {outcome}
        raise


@dataclass
class _TieSearch:
    """A search through the ways to break one rule's ties, within a limit on states and on time."""

    _rule: NamedRule
    _profile: Profile
    _tau: Votes
    _clock: Clock
    _most_states: int
    _states: int = 0

    def outcomes(self) -> list[Outcome]:
        found = self._of_builtin() if is_built_in(self._rule) else self._under_every_order()
        return sorted(found, key=lambda each: [p not in each for p in self._profile.parties])

    def _of_builtin(self) -> set[Outcome]:
        """Return the outcomes of a built-in rule, by branching at each tie that it meets."""
        name, everyone = self._rule.name, frozenset(self._profile.parties)
        match name.removesuffix("+"):
            case "do":
                outcomes = {self._passing(self._profile.scores(everyone))}
            case "stv":
                outcomes = self._terminal([everyone], self._eliminations)
            case "gp":
                outcomes = self._greedy()
            case "maxp":
                outcomes = self._optima(Reach(range(1, len(everyone) + 1)))
            case "maxr":
                outcomes = self._optima(Reach([len(everyone)]))
        if name.endswith("+"):
            return self._terminal(outcomes, self._local_search_steps)
        return outcomes

    def _under_every_order(self) -> set[Outcome]:
        parties = self._profile.parties
        if len(parties) > MOST_PARTIES_FOR_ANY_RULE:
            raise TooManyTiesError(
                "the ties of this rule show only by running it under every order of the parties, "
                f"which is done for up to {MOST_PARTIES_FOR_ANY_RULE} parties"
            )
        return {self.run(order) for order in permutations(parties)}

    def run(self, order: Iterable[Party]) -> Outcome:
        self._count_state()
        return self._rule(self._profile.reorder(order), self._tau)

    def _count_state(self) -> None:
        self._states += 1
        if self._states > self._most_states:
            raise TooManyTiesError(f"the ties branch into more than {self._most_states:,} counts")
        if self._clock.is_up():
            raise TooManyTiesError(f"following the ties took more than {self._clock}")

    def _terminal(
        self, starts: Iterable[Outcome], steps: Callable[[Outcome], Iterable[Outcome]]
    ) -> set[Outcome]:
        """Follow `steps` from the starts along every branch, and return the sets with no step."""
        seen = set(starts)
        waiting, ends = list(seen), set()
        while waiting:
            self._count_state()
            state = waiting.pop()
            following = set(steps(state))
            if not following:
                ends.add(state)
            waiting += following - seen
            seen |= following
        return ends

    def _passing(self, scores: dict[Party, Votes]) -> Outcome:
        return frozenset(party for party, score in scores.items() if score >= self._tau)

    def _eliminations(self, remaining: Outcome) -> list[Outcome]:
        """Return the sets of parties that can remain after STV's next elimination."""
        scores = self._profile.scores(remaining)
        safe = self._passing(scores)
        short = sorted(remaining - safe, key=scores.__getitem__)
        lowest = [party for party in short if scores[party] == scores[short[0]]]
        if len(lowest) > 1:
            # The order cannot matter if none of the parties below τ can ever reach it.
            if not any(self._profile.is_feasible(safe | {party}, self._tau) for party in short):
                return [safe]
            # Nor can it if the weakest few stay below the next party even by pooling their votes.
            targets = [*(scores[party] for party in short[1:]), self._tau]
            pooled = accumulate(scores[party] for party in short)
            for size, (votes, target) in enumerate(zip(pooled, targets, strict=True), 1):
                if votes < target:
                    return [remaining.difference(short[:size])]
        return [remaining - {party} for party in lowest]

    def _greedy(self) -> set[Outcome]:
        first = self._profile.scores(self._profile.parties)
        outcomes: set[Outcome] = {frozenset()}
        for _, tied in groupby(sorted(first, key=lambda party: -first[party]), first.__getitem__):
            outcomes = self._maximal_sets(outcomes, frozenset(tied))
        return outcomes

    def _maximal_sets(self, starts: Iterable[Outcome], candidates: Outcome) -> set[Outcome]:
        """Return each set that adding candidates one at a time can reach when no more fit."""

        def additions(selected: Outcome) -> list[Outcome]:
            larger = (selected | {party} for party in candidates - selected)
            grown = [each for each in larger if self._profile.is_feasible(each, self._tau)]
            together = selected.union(*grown)
            return [together] if grown and self._profile.is_feasible(together, self._tau) else grown

        return self._terminal(starts, additions)

    def _optima(self, key: Reach) -> set[Outcome]:
        """Return all feasible sets that tie for the best `key`, for MaxP and MaxR."""
        parties = self._profile.parties
        best = contenders = self.run(parties)
        for party in parties:
            # A party that is in any best set is selected when it stands first in the order.
            if party not in contenders and self._profile.is_feasible([party], self._tau):
                contenders |= self.run(dict.fromkeys([party, *parties]))
        # The tie-break never prefers a set to a larger one, and adding a party never lowers a key.
        largest = self._maximal_sets([frozenset()], contenders)
        target = key(self._profile, best)
        return {each for each in largest if key(self._profile, each) == target}

    def _local_search_steps(self, selected: Outcome) -> list[Outcome]:
        """Return the sets that one step of a `+` rule's local search can lead to."""
        profile = self._profile
        represented = profile.represented(selected)
        gains = {
            party: profile.represented(selected | {party}) - represented
            for party in profile.parties
            if party not in selected
        }
        needed = max([self._tau, *gains.values()])
        newcomers = [party for party, gain in gains.items() if gain == needed]
        return [self._passing(profile.scores(selected | {party})) for party in newcomers]
