"""One guided search, which expands the most constrained elections first."""

from collections.abc import Mapping, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count, islice

from axiomatics.checking.case import Case
from axiomatics.checking.definition import Axiom
from axiomatics.clock import Clock
from axiomatics.model import Election, Outcome, Profile, Ranking, Votes
from axiomatics.theory.confined import Outside
from axiomatics.theory.derivation import plain_runs
from axiomatics.theory.guided.case_splits import split_cases
from axiomatics.theory.guided.graph import ElectionNode, Graph, Place
from axiomatics.theory.guided.links import LinkFinder, Move, Relation, Slot
from axiomatics.theory.guided.recording import Shift, evaluate
from axiomatics.theory.guided.sampling import sample_elections
from axiomatics.theory.guided.space import ScoredProfile, SearchSpace, members

_LINK, _GROW = 1, 2
"""The two tasks of a node: applying the axioms to it, and adding a voter to it."""
_MOST_SECOND_ELECTIONS = 200
"""An axiom that combines two elections is tried with so many second elections."""
_MOST_CLAUSES = 1_500_000


class GuidedSearch:
    """The state of a search. Its `effort` counts steps of roughly equal cost, on any machine."""

    def __init__(
        self, axioms: Sequence[Axiom], space: SearchSpace, clock: Clock, *, backward: bool
    ) -> None:
        """With `backward`, a node is also linked to the elections whose axioms ask about it."""
        self._space, self._clock, self._backward = space, clock, backward
        self.effort = self._premise_effort = 0
        self.graph = Graph(space, self._allowed, self._enqueue)
        self._queue: list[tuple[bool, int, int, int, int, ElectionNode]] = []
        self._tickets = count()
        self._postponed: list[tuple[ElectionNode, int]] = []
        """The tasks to repeat when more voters are allowed."""
        self._ballots, self._second_elections = cache(space.ballots), cache(self._simple_elections)
        self._growth = cache(self._unlinked_ballots)
        self._mask = cache(lambda outcomes: sum(1 << space.number[each] for each in outcomes))
        finders = [LinkFinder(axiom, space, self._spend) for axiom in axioms]
        self._local = [finder for finder in finders if self._is_local(finder)]
        self._linking = [finder for finder in finders if finder not in self._local]

    def explore(self, voters: int, effort: int) -> bool:
        """Search elections of up to so many voters. Return whether `effort` sufficed for all.

        Raises:
            ConflictFound: Some of the elections leave no rule.
        """
        graph, start = self.graph, self.effort
        graph.most_voters = voters
        for ballot in self._ballots(self._space.parties):
            graph.place(Profile({ballot: 1}, self._space.parties), 1)
        for node, task in self._postponed:
            node.tasks &= ~task
            self._enqueue(node)
        self._postponed = []
        while self._queue and self.effort < start + effort:
            node = heappop(self._queue)[-1]
            for task, work in (_LINK, self._link), (_GROW, self._grow):
                if not node.tasks & task:
                    node.tasks |= task
                    graph.met_bound = False
                    work(node)
                    self._postponed += [(node, task)] * graph.met_bound
        is_finished = not self._queue
        most_clauses = _MOST_CLAUSES if is_finished else min(effort // 8, _MOST_CLAUSES)
        split_cases(graph, most_clauses, self._clock, self._spend)
        return is_finished

    def _spend(self, steps: int) -> None:
        self.effort += steps
        self._clock.tick()

    def _enqueue(self, node: ElectionNode) -> None:
        """Put first the elections that leave a choice, but among few outcomes.

        Of those, prefer a few large blocs of voters: a ballot that one voter casts counts twice.
        """
        if node.tasks != _LINK | _GROW:
            blocs = list(node.profile._counts.values())
            is_fixed, variety = node.first.bit_count() == 1, len(blocs) + blocs.count(1)
            priority = is_fixed, node.left.bit_count(), variety, -node.voters
            heappush(self._queue, (*priority, next(self._tickets), node))

    def _is_start(self, tau: Votes) -> bool:
        return self._space.bounds.tau in (None, tau)

    def _is_local(self, finder: LinkFinder) -> bool:
        """Guess if the axiom speaks of single elections. The sample also reveals its moves."""
        if finder.axiom.traits.where or finder.axiom.traits.elections == 2:
            return False
        found = [
            demands.is_local
            for profile, tau in sample_elections(
                self._space.bounds, self._ballots(self._space.parties)
            )
            for demands in finder.every_demand(Case(profile, tau))
        ]
        return all(found)

    def _allowed(self, profile: Profile, tau: int) -> int:
        """Return the mask of feasible outcomes that the axioms on single elections allow."""
        self._spend(2 + len(self._local))
        case = Case(scored := ScoredProfile(profile, tau), tau)
        mask: int = self._mask(scored.feasible)
        for finder in self._local if self._is_start(tau) else ():
            demands = finder.demands(case)
            for slots, forbids in demands.links:
                if slots == ((0, tau),):
                    mask &= ~forbids.involved[0]
            if not (demands.is_local or finder in self._linking):
                # The sample missed the elections in which this axiom asks about others.
                self._linking = [*self._linking, finder]
        return mask

    def _grow(self, node: ElectionNode) -> None:
        profile, parties = node.profile, self._space.parties
        if node.voters == self.graph.most_voters:
            self.graph.met_bound = True
        elif profile.parties == parties:
            wanted = self._space.bounds.tau
            allowed = self._space.bounds.domain.thresholds(node.voters + 1)
            taus = [min(node.tau + 1, wanted)] if wanted else [node.tau, node.tau + 1]
            for tau in (each for each in taus if each in allowed):
                for ballot in self._growth(tau - node.tau):
                    self._spend(1)
                    counts = {**profile._counts, ballot: profile._counts.get(ballot, 0) + 1}
                    self.graph.place(Profile._trusted(parties, counts), tau)

    def _unlinked_ballots(self, rise: int) -> list[Ranking]:
        """Return the ballots whose addition, as τ rises so much, no backward link covers."""
        parties = self._space.parties
        finders = self._linking if self._backward else []
        moves = {(move.shift, -move.tau) for each in finders for move in each.moves[parties]}
        return [
            each for each in self._ballots(parties) if (Shift(((each, -1),)), rise) not in moves
        ]

    def _link(self, node: ElectionNode) -> None:
        profile, tau = node.profile, node.tau
        known: dict[Slot, Place] = {(0, tau): (node, 0)}
        for finder in self._linking:
            if self._is_start(tau) and (context := self._premise(finder.axiom, node)) is not None:
                is_double = finder.axiom.traits.elections == 2
                for second in self._second_elections(profile.parties) if is_double else [None]:
                    if second and node.voters + second.profile.voters > self.graph.most_voters:
                        self.graph.met_bound = True
                        break
                    for demands in finder.every_demand(case := Case(profile, tau, second)):
                        for slots, forbids in demands.links:
                            if slots[0] not in known or forbids.involved[0] & node.left:
                                self._add(slots, forbids, case, known, context)
            if self._backward and not finder.axiom.traits.where:
                for move in list(finder.moves[profile.parties]):
                    self._link_backward(finder, node, move)

    def _link_backward(self, finder: LinkFinder, node: ElectionNode, move: Move) -> None:
        """Apply the axiom to the election that this move would turn into the node's."""
        if node.voters - move.voters > self.graph.most_voters:
            self.graph.met_bound = True
            return
        profile, tau = move.shift.apply(node.profile, -1), node.tau - move.tau
        if not profile or (move.voter is not None and move.voter not in profile._counts):
            return
        self._spend(1)
        start = self._is_start(tau) and self.graph.place(profile, tau)
        if start and not start[0].tasks & _LINK:
            case, end = Case(profile, tau), (move.shift if move.shift.changes else 0, node.tau)
            for slots, forbids in finder.demands(case, move.voter).links:
                if end in slots:
                    self._add(slots, forbids, case, {(0, tau): start, end: (node, 0)})

    def _add(
        self,
        slots: Sequence[Slot],
        forbids: Relation,
        case: Case,
        known: Mapping[Slot, Place],
        context: tuple[Place, ...] = (),
    ) -> None:
        """Add one link of a case to the graph. `known` has the place of the case, at least."""
        self._spend(len(slots))
        places, own = [], (0, case.tau)
        for slot in slots:
            if not (place := known.get(slot)):
                profile = evaluate(slot[0], [each.profile for each in case.elections])
                if not (place := profile and self.graph.place(profile, slot[1])):
                    return
            places.append(place)
        self.graph.link(forbids, places, context if own in slots else (*context, known[own]))

    def _premise(self, axiom: Axiom, node: ElectionNode) -> tuple[Place, ...] | None:
        """Return the elections that show the `where` premise true whatever they give, or None.

        Some premises take thousands of runs, so they get at most half of the effort.
        """
        if not axiom.traits.where:
            return ()
        if 2 * self._premise_effort > self.effort:
            return None
        places: dict[Election, Place] = {}

        def options(election: Election) -> list[Outcome]:
            if not (place := places.get(election) or self.graph.place(*election)):
                raise Outside
            other, renaming = places[election] = place
            renamed = self._space.renamed_outcome[renaming]
            return left.setdefault(
                election, [self._space.outcomes[renamed[each]] for each in members(other.left)]
            )

        left: dict[Election, list[Outcome]] = {}
        case, domain = Case(node.profile, node.tau), self._space.bounds.domain
        for holds, _, _ in plain_runs(axiom, axiom.in_scope, case, domain, options, self._clock):
            self.effort += 3
            self._premise_effort += 3
            if not holds:
                return None
        return tuple(places.values())

    def _simple_elections(self, parties: Ranking) -> list[Election]:
        """Return small elections in which all supporters of a party cast the same ballot."""
        bounds, ballots = self._space.bounds, self._ballots(parties)
        elections = (
            each
            for voters in range(1, bounds.max_voters)
            for each in bounds.simple_elections(ballots, parties, voters)
            if self._is_start(each.tau)
        )
        return list(islice(elections, _MOST_SECOND_ELECTIONS))
